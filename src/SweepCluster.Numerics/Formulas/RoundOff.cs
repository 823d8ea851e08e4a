using System.Runtime.CompilerServices;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Formulas;

/// <summary>
/// Gives a formula the value that its author means where doubles miss it by rounding: 0.7 − 0.01·70 is 0, 0.2 + 0.1 ≤ 0.3
/// holds, and ceil(0.1·30) is 3. Sums, comparisons, floor, ceil and mod take two numbers as equal if they differ by no more
/// than a bound on their rounding errors. Working that bound out is slow, so compiled code asks for it only where
/// <see cref="AreClose"/> holds.
/// </summary>
internal static class RoundOff
{
    /// <summary>Numbers that differ by more than this fraction are different, however they were computed.</summary>
    public const double Closeness = 1e-10;

    // Four times the largest relative error of one rounding. It stays below 1e-15, the step of n/K at the largest size.
    private const double Unit = 2.0 / (1L << 52);

    /// <summary>Whether two different numbers might be equal but for rounding. Whole numbers never are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AreClose(double x, double y) =>
        Math.Abs(x - y) < Closeness * Math.Abs(x) && x != y && !(IsWhole(x) && IsWhole(y));

    /// <summary>False only if <see cref="Arithmetic"/> gives the value of an operation on these operands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool MayDecide(Operation operation, double x, double y) =>
        operation switch
        {
            Operation.Add => AreClose(x, -y),
            Operation.Subtract or Operation.Less or Operation.LessOrEqual or Operation.Equal or Operation.NotEqual => AreClose(
                x,
                y
            ),
            Operation.Floor or Operation.Ceiling => AreClose(x, Math.Round(x)),
            Operation.Mod => !double.IsInteger(y) || AreClose(x, y * Math.Round(x / y)),
            _ => false,
        };

    /// <summary>The value of an expression. Compiled code must give the same bits.</summary>
    public static double Evaluate(Expression expression, ReadOnlySpan<double> values) => Bound(expression, values).Value;

    // Past 2^53 every double is whole, and few are exact.
    private static bool IsWhole(double x) => double.IsInteger(x) && Math.Abs(x) <= 1L << 53;

    private static Bounded Bound(Expression expression, ReadOnlySpan<double> values) =>
        expression switch
        {
            Number number => Rounded(number.Value, 0),
            Stored part => Bound(part.Tree, values),

            // A parameter may be a formula, and so have been rounded more than once.
            Variable variable => Rounded(values[variable.Position], RoundingOf(values[variable.Position])),
            Callback callback => Rounded(callback.Evaluate(values), 0),
            _ => Bound((Call)expression, values),
        };

    private static Bounded Bound(Call call, ReadOnlySpan<double> values)
    {
        var x = Bound(call.First, values);
        if (call.Operation == Operation.If)
        {
            return double.IsNaN(x.Value) ? x : Bound(x.Value == 0 ? call.Third! : call.Second!, values);
        }

        var y = call.Second is null ? default : Bound(call.Second, values);
        switch (call.Operation)
        {
            case Operation.Add when AreEqual(x, y with { Value = -y.Value }):
            case Operation.Subtract when AreEqual(x, y) && !IsExpm1(call):
            case Operation.Mod when IsMultiple(x, y):
                return default;
            case Operation.Less or Operation.LessOrEqual or Operation.Equal or Operation.NotEqual when AreEqual(x, y):
                y = x;
                break;
            case Operation.Floor or Operation.Ceiling when AreEqual(x, new(Math.Round(x.Value), 0)):
                return new(Math.Round(x.Value), 0);
        }

        var value = Arithmetic.Apply(call.Operation, x.Value, y.Value);
        return Rounded(value, InheritedError(call.Operation, x, y, Math.Abs(value)));
    }

    // To first order. The functions left out pass on no more than they add themselves, or give whole numbers.
    private static double InheritedError(Operation operation, Bounded x, Bounded y, double size) =>
        operation switch
        {
            Operation.Negate or Operation.Abs or Operation.Sin or Operation.Cos => x.Error,
            Operation.Add or Operation.Subtract or Operation.Min or Operation.Max or Operation.Mod => x.Error + y.Error,
            Operation.Multiply => (x.Error * Math.Abs(y.Value)) + (y.Error * Math.Abs(x.Value)),
            Operation.Divide => (x.Error + (y.Error * size)) / Math.Abs(y.Value),
            Operation.Power => size * Math.Abs(y.Value * x.Error / x.Value),
            Operation.Sqrt => x.Error / (2 * size),
            Operation.Exp => size * x.Error,
            Operation.Ln or Operation.Log2 or Operation.Log10 => x.Error / x.Value,
            _ => 0,
        };

    // 1 − exp(−x) is small because x is, not because it was meant to be 0.
    private static bool IsExpm1(Call difference) =>
        (difference.First, difference.Second)
            is
                (Number { Value: 1 }, Call { Operation: Operation.Exp })
                or
                (Call { Operation: Operation.Exp }, Number { Value: 1 });

    private static bool AreEqual(Bounded x, Bounded y) =>
        AreClose(x.Value, y.Value) && Math.Abs(x.Value - y.Value) <= x.Error + y.Error;

    // The remainder is exact, so mod(1, 0.1) leaves nearly 0.1 although 10·0.1 rounds to 1.
    private static bool IsMultiple(Bounded x, Bounded y)
    {
        var times = Math.Round(x.Value / y.Value);
        var multiple = Rounded(y.Value * times, y.Error * Math.Abs(times));
        return AreEqual(x, multiple) || (x.Value == multiple.Value && !double.IsInteger(y.Value));
    }

    private static Bounded Rounded(double value, double inherited) =>
        new(value, RoundingOf(value) + (double.IsFinite(inherited) ? inherited : 0));

    private static double RoundingOf(double value) => IsWhole(value) || !double.IsFinite(value) ? 0 : Unit * Math.Abs(value);

    private readonly record struct Bounded(double Value, double Error);
}
