namespace SweepCluster.Numerics.Formulas;

/// <summary>How an operation's value follows its operands.</summary>
internal enum OperationKind
{
    /// <summary>A sum, a product or a quotient.</summary>
    Rational,

    /// <summary>Any other smooth function.</summary>
    Curved,

    /// <summary>Continuous, with a corner.</summary>
    Corner,

    /// <summary>A whole number, constant between steps.</summary>
    Rounding,

    /// <summary>Straight between steps.</summary>
    Remainder,

    /// <summary>1 or 0, from two numbers.</summary>
    Comparison,

    /// <summary>1 or 0, from truths.</summary>
    Logical,

    /// <summary>One of two values, by a truth.</summary>
    Choice,
}

/// <param name="Names">Under which a formula can call it. Messages suggest the first.</param>
internal sealed record OperationFacts(Operation Operation, OperationKind Kind, int Operands, string Names = "")
{
    /// <summary>Whether a call may have more operands, which are then taken from the left.</summary>
    public bool TakesMore { get; init; }
}

/// <summary>What is known of each operation but its value, which <see cref="Arithmetic"/> gives.</summary>
internal static class Operations
{
    public static IReadOnlyList<OperationFacts> All { get; } =
    [
        new(Operation.Negate, OperationKind.Rational, 1),
        new(Operation.Add, OperationKind.Rational, 2),
        new(Operation.Subtract, OperationKind.Rational, 2),
        new(Operation.Multiply, OperationKind.Rational, 2),
        new(Operation.Divide, OperationKind.Rational, 2),
        new(Operation.Exp, OperationKind.Curved, 1, "exp"),
        new(Operation.Ln, OperationKind.Curved, 1, "ln"),
        new(Operation.Log10, OperationKind.Curved, 1, "log10"),
        new(Operation.Log2, OperationKind.Curved, 1, "log2"),
        new(Operation.Sqrt, OperationKind.Curved, 1, "sqrt"),
        new(Operation.Abs, OperationKind.Corner, 1, "abs fabs absolute"),
        new(Operation.Sign, OperationKind.Rounding, 1, "sign"),
        new(Operation.Round, OperationKind.Rounding, 1, "round"),
        new(Operation.Floor, OperationKind.Rounding, 1, "floor"),
        new(Operation.Ceiling, OperationKind.Rounding, 1, "ceil ceiling"),
        new(Operation.Sin, OperationKind.Curved, 1, "sin"),
        new(Operation.Cos, OperationKind.Curved, 1, "cos"),
        new(Operation.Tan, OperationKind.Curved, 1, "tan"),
        new(Operation.Sinh, OperationKind.Curved, 1, "sinh"),
        new(Operation.Cosh, OperationKind.Curved, 1, "cosh"),
        new(Operation.Tanh, OperationKind.Curved, 1, "tanh"),
        new(Operation.Atan, OperationKind.Curved, 1, "atan arctan"),
        new(Operation.Power, OperationKind.Curved, 2, "pow power"),
        new(Operation.Mod, OperationKind.Remainder, 2, "mod"),
        new(Operation.Min, OperationKind.Corner, 2, "min pmin minimum") { TakesMore = true },
        new(Operation.Max, OperationKind.Corner, 2, "max pmax maximum") { TakesMore = true },
        new(Operation.Less, OperationKind.Comparison, 2),
        new(Operation.LessOrEqual, OperationKind.Comparison, 2),
        new(Operation.Equal, OperationKind.Comparison, 2),
        new(Operation.NotEqual, OperationKind.Comparison, 2),
        new(Operation.Not, OperationKind.Logical, 1),
        new(Operation.And, OperationKind.Logical, 2, "and") { TakesMore = true },
        new(Operation.Or, OperationKind.Logical, 2, "or") { TakesMore = true },
        new(Operation.If, OperationKind.Choice, 3, "if ifelse if_else where"),
    ];

    private static readonly OperationFacts[] ByOperation = Index();

    public static OperationFacts Of(Operation operation) => ByOperation[(int)operation];

    private static OperationFacts[] Index()
    {
        var rows = new OperationFacts[All.Count];
        foreach (var row in All)
        {
            rows[(int)row.Operation] = row;
        }

        return rows;
    }
}
