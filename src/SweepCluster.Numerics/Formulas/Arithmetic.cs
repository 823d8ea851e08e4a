namespace SweepCluster.Numerics.Formulas;

/// <summary>
/// What the operations give before <see cref="RoundOff"/> has its say. NaN passes through all of them, so that no test can
/// hide one, except from the operand that and, or or if does not need.
/// </summary>
internal static class Arithmetic
{
    /// <param name="y">Ignored by an operation on one operand.</param>
    public static double Apply(Operation operation, double x, double y) =>
        operation switch
        {
            Operation.Negate => -x,
            Operation.Abs => Math.Abs(x),
            Operation.Sign => double.IsNaN(x) ? x : Math.Sign(x),
            Operation.Sqrt => Math.Sqrt(x),
            Operation.Exp => Math.Exp(x),
            Operation.Ln => Math.Log(x),
            Operation.Log2 => Math.Log2(x),
            Operation.Log10 => Math.Log10(x),
            Operation.Sin => Math.Sin(x),
            Operation.Cos => Math.Cos(x),
            Operation.Tan => Math.Tan(x),
            Operation.Sinh => Math.Sinh(x),
            Operation.Cosh => Math.Cosh(x),
            Operation.Tanh => Math.Tanh(x),
            Operation.Atan => Math.Atan(x),
            Operation.Round => Round(x),
            Operation.Floor => Math.Floor(x),
            Operation.Ceiling => Math.Ceiling(x),
            Operation.Not => Truth(x == 0, x, 0),
            Operation.Add => x + y,
            Operation.Subtract => x - y,
            Operation.Multiply => x * y,
            Operation.Divide => x / y,
            Operation.Power => Power(x, y),
            Operation.Mod => Mod(x, y),
            Operation.Min => Math.Min(x, y),
            Operation.Max => Math.Max(x, y),
            Operation.Less => Truth(x < y, x, y),
            Operation.LessOrEqual => Truth(x <= y, x, y),
            Operation.Equal => Truth(x == y, x, y),
            Operation.NotEqual => Truth(x != y, x, y),
            Operation.And => x == 0 ? 0 : Truth(y != 0, x, y),
            Operation.Or => x is > 0 or < 0 ? 1 : Truth(y != 0, x, y),
            _ => throw new ArgumentOutOfRangeException(nameof(operation), operation, "It takes three operands."),
        };

    /// <summary>Halves go up, even one that floating point left just short, as in 50/(1.8 − 1).</summary>
    public static double Round(double x) => Math.Floor(x + Math.Min(1e-12 * Math.Abs(x), 1e-6) + 0.5);

    public static double Power(double x, double y) =>
        y == 2 ? x * x
        : double.IsNaN(x) || double.IsNaN(y) ? double.NaN
        : Math.Pow(x, y);

    // With the sign of the divisor, as in R, Python, MATLAB and Excel.
    private static double Mod(double x, double y)
    {
        var rest = x % y;
        return rest != 0 && (rest < 0) != (y < 0) ? rest + y : rest + 0.0;
    }

    private static double Truth(bool holds, double x, double y) =>
        double.IsNaN(x) || double.IsNaN(y) ? double.NaN
        : holds ? 1
        : 0;
}
