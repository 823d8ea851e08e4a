using System.Text.RegularExpressions;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Formulas;

/// <summary>The built-in functions and constants, under the names that R, Python, MATLAB and Excel give them.</summary>
internal static partial class Functions
{
    // The first name of each is the one that messages suggest.
    private static readonly (string Names, Function Function)[] Table =
    [
        ("exp", Unary(Operation.Exp)),
        ("ln", Unary(Operation.Ln)),
        ("log10", Unary(Operation.Log10)),
        ("log2", Unary(Operation.Log2)),
        ("sqrt", Unary(Operation.Sqrt)),
        ("abs fabs absolute", Unary(Operation.Abs)),
        ("sign", Unary(Operation.Sign)),
        ("round", Unary(Operation.Round)),
        ("floor", Unary(Operation.Floor)),
        ("ceil ceiling", Unary(Operation.Ceiling)),
        ("sin", Unary(Operation.Sin)),
        ("cos", Unary(Operation.Cos)),
        ("tan", Unary(Operation.Tan)),
        ("sinh", Unary(Operation.Sinh)),
        ("cosh", Unary(Operation.Cosh)),
        ("tanh", Unary(Operation.Tanh)),
        ("atan arctan", Unary(Operation.Atan)),
        ("pow power", Chain(Operation.Power, 2)),
        ("mod", Chain(Operation.Mod, 2)),
        ("min pmin minimum", Chain(Operation.Min)),
        ("max pmax maximum", Chain(Operation.Max)),
        ("and", Chain(Operation.And)),
        ("or", Chain(Operation.Or)),
        ("if ifelse if_else where", new(3, 3, operands => new Call(Operation.If, operands[0], operands[1], operands[2]))),
    ];

    private static readonly Dictionary<string, Function> ByName = Table
        .SelectMany(row => row.Names.Split(' ').Select(name => (name, row.Function)))
        .Append(("log", new(1, 2, Logarithm)))
        .Append(("pi", new(0, 0, _ => new Number(Math.PI))))
        .ToDictionary();

    public static IReadOnlyList<string> Names { get; } = [.. Table.Select(row => row.Names.Split(' ')[0])];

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
            "e" when HasModule(name) => Math.E,
            _ => null,
        };

    private static Function Unary(Operation operation) => new(1, 1, operands => new Call(operation, operands[0]));

    private static Function Chain(Operation operation, int most = int.MaxValue) =>
        new(2, most, operands => operands.Aggregate((left, right) => new Call(operation, left, right)));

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
