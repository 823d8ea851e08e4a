using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Numerics;

/// <summary>A number, or a formula as sweep files write it. Pass either where a term is wanted.</summary>
public sealed class Term
{
    private readonly Func<IReadOnlyList<string>, Formula> parse;

    private Term(Func<IReadOnlyList<string>, Formula> parse) => this.parse = parse;

    /// <summary>A number.</summary>
    public static implicit operator Term(double number) => new(_ => Formula.Constant(number));

    /// <summary>A formula, such as <c>B*n^2/(n + N)</c>.</summary>
    public static implicit operator Term(string formula) => new(names => Formula.Parse(formula, names));

    /// <summary>A function of the one species and the environment, the third last and the last of the variables.</summary>
    internal static Term Of(Func<double, double, double> function) =>
        new(names =>
        {
            var size = names.Count - 3;
            var environment = names.Count - 1;
            var call = new Expression.Callback(values => function(values[size], values[environment]), [size, environment]);
            return new("a function", call);
        });

    /// <exception cref="ArgumentException">It is not a formula of these names.</exception>
    internal Formula Parse(IReadOnlyList<string> names) => Arguments.Parsed(() => parse(names));
}
