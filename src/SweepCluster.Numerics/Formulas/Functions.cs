using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Formulas;

/// <summary>The functions and operators of formulas. NaN passes through all of them, so that no test can hide one.</summary>
internal static class Functions
{
    public static IReadOnlyDictionary<string, Function> All { get; } =
        new Dictionary<string, Function>
        {
            ["exp"] = Unary(Math.Exp),
            ["ln"] = Unary(Math.Log),
            ["log10"] = Unary(Math.Log10),
            ["sqrt"] = Unary(Math.Sqrt),
            ["abs"] = Unary(Math.Abs),
            ["round"] = Unary(Problem.RoundSize),
            ["floor"] = Unary(Math.Floor),
            ["ceil"] = Unary(Math.Ceiling),
            ["min"] = new(2, int.MaxValue, arguments =>
                arguments.Aggregate((left, right) => values => Math.Min(left(values), right(values)))
            ),
            ["max"] = new(2, int.MaxValue, arguments =>
                arguments.Aggregate((left, right) => values => Math.Max(left(values), right(values)))
            ),
            ["if"] = new(3, 3, arguments => If(arguments[0], arguments[1], arguments[2])),
        };

    public static Evaluator Not(Evaluator operand) => If(operand, _ => 0, _ => 1);

    public static Evaluator Binary(string symbol, Evaluator left, Evaluator right) =>
        symbol switch
        {
            "+" => values => left(values) + right(values),
            "-" => values => left(values) - right(values),
            "*" => values => left(values) * right(values),
            "/" => values => left(values) / right(values),
            "^" or "**" => values => Power(left(values), right(values)),
            "and" => If(left, If(right, _ => 1, _ => 0), _ => 0),
            "or" => If(left, _ => 1, If(right, _ => 1, _ => 0)),
            "<" => Compare(left, right, (x, y) => x < y),
            "<=" => Compare(left, right, (x, y) => x <= y),
            ">" => Compare(left, right, (x, y) => x > y),
            ">=" => Compare(left, right, (x, y) => x >= y),
            "==" or "=" => Compare(left, right, (x, y) => x == y),
            "!=" or "<>" => Compare(left, right, (x, y) => x != y),
            _ => throw new ArgumentOutOfRangeException(nameof(symbol), symbol, "Not an operator."),
        };

    private static double Power(double x, double y) =>
        double.IsNaN(x) || double.IsNaN(y) ? double.NaN
        : y == 2 ? x * x
        : Math.Pow(x, y);

    private static Function Unary(Func<double, double> function) =>
        new(1, 1, arguments => values => function(arguments[0](values)));

    private static Evaluator If(Evaluator condition, Evaluator then, Evaluator otherwise) =>
        values =>
            condition(values) switch
            {
                double.NaN => double.NaN,
                0 => otherwise(values),
                _ => then(values),
            };

    private static Evaluator Compare(Evaluator left, Evaluator right, Func<double, double, bool> holds) =>
        values =>
        {
            var (x, y) = (left(values), right(values));
            return double.IsNaN(x) || double.IsNaN(y) ? double.NaN
                : holds(x, y) ? 1
                : 0;
        };

    internal sealed record Function(int FewestArguments, int MostArguments, Func<Evaluator[], Evaluator> Apply);
}
