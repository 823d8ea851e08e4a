using System.Text.RegularExpressions;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Formulas;

/// <summary>The built-in functions and constants, under the names that R, Python, MATLAB and Excel give them.</summary>
internal static partial class Functions
{
    private static readonly OperationFacts[] Named = [.. Operations.All.Where(row => row.Names != "")];

    private static readonly Dictionary<string, Function> ByName = Named
        .SelectMany(row => row.Names.Split(' ').Select(name => (name, FunctionOf(row))))
        .Append(("log", new(1, 2, Logarithm)))
        .Append(("not", FunctionOf(Operations.Of(Operation.Not))))
        .Append(("pi", new(0, 0, _ => new Number(Math.PI))))
        .ToDictionary();

    public static IReadOnlyList<string> Names { get; } = [.. Named.Select(row => row.Names.Split(' ')[0])];

    /// <summary>The name in lower case, without np. or math. before it.</summary>
    public static string Bare(string name) => Module().Replace(name, "").ToLowerInvariant();

    public static bool HasModule(string name) => Module().IsMatch(name);

    public static Function? Find(string name) => ByName.GetValueOrDefault(Bare(name));

    public static double? Constant(string name) =>
        Bare(name) switch
        {
            "pi" or "π" => Math.PI,
            "inf" => double.PositiveInfinity,
            "true" => 1,
            "false" => 0,
            "true_" when HasModule(name) => 1,
            "false_" when HasModule(name) => 0,
            "e" when HasModule(name) => Math.E,
            _ => null,
        };

    private static Function FunctionOf(OperationFacts row) =>
        row.TakesMore
            ? new(row.Operands, int.MaxValue, operands =>
                operands.Aggregate((left, right) => new Call(row.Operation, left, right))
            )
            : new(row.Operands, row.Operands, operands => new Call(
                row.Operation,
                operands[0],
                operands.ElementAtOrDefault(1),
                operands.ElementAtOrDefault(2)
            ));

    private static Call Logarithm(IReadOnlyList<Expression> operands) =>
        operands switch
        {
            [var x] => new(Operation.Ln, x),
            [var x, Number { Value: 2 }] => new(Operation.Log2, x),
            [var x, Number { Value: 10 }] => new(Operation.Log10, x),
            _ => new(Operation.Divide, new Call(Operation.Ln, operands[0]), new Call(Operation.Ln, operands[1])),
        };

    [GeneratedRegex(@"^(?:np|numpy|[Mm]ath)\.")]
    private static partial Regex Module();

    internal sealed record Function(int FewestArguments, int MostArguments, Func<IReadOnlyList<Expression>, Expression> Apply);
}
