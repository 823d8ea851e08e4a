using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Formulas;

/// <summary>
/// The numbers from <paramref name="Low"/> to <paramref name="High"/>. Interval arithmetic gives a range that holds every value
/// that a formula takes over a box, to rounding; it may be wider than need be. Values that are NaN are left out.
/// </summary>
internal readonly record struct Interval(double Low, double High)
{
    public static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    public bool IsTrue => Low > 0 || High < 0;

    public bool IsFalse => Low == 0 && High == 0;

    public bool IsPoint => Low == High;

    public static Interval At(double value) => new(value, value);

    /// <param name="box">The range of each variable.</param>
    public static Interval Of(Expression expression, ReadOnlySpan<Interval> box)
    {
        if (expression is not Call call)
        {
            return expression switch
            {
                Number number => At(number.Value),
                Variable variable => box[variable.Position],
                _ => Everything,
            };
        }

        var x = Of(call.First, box);
        if (call.Operation == Operation.If)
        {
            return x.IsTrue ? Of(call.Second!, box)
                : x.IsFalse ? Of(call.Third!, box)
                : Of(call.Second!, box).Join(Of(call.Third!, box));
        }

        var range = Apply(call.Operation, x, call.Second is null ? default : Of(call.Second, box));
        return range.Low <= range.High ? range : Everything;
    }

    public static Interval Apply(Operation operation, Interval x, Interval y) =>
        operation switch
        {
            Operation.Less or Operation.LessOrEqual or Operation.Equal or Operation.NotEqual => Compare(operation, x, y),
            _ when x.IsPoint && y.IsPoint => At(Arithmetic.Apply(operation, x.Low, y.Low)),
            Operation.Not => Truth(x.IsFalse, x.IsTrue),
            Operation.And => Truth(x.IsTrue && y.IsTrue, x.IsFalse || y.IsFalse),
            Operation.Or => Truth(x.IsTrue || y.IsTrue, x.IsFalse && y.IsFalse),
            Operation.Sin => Wave(operation, x, Math.PI / 2),
            Operation.Cos => Wave(operation, x, 0),
            Operation.Tan when x.Contains(Math.PI / 2, Math.PI) => Everything,
            Operation.Abs or Operation.Cosh => Corners(operation, x.Magnitude(), y),
            Operation.Sqrt or Operation.Ln or Operation.Log2 or Operation.Log10 => Corners(
                operation,
                new(Math.Max(0, x.Low), x.High),
                y
            ),
            Operation.Divide when !y.IsTrue => y.Low == 0 && x.Low >= 0
                ? new(x.Low / y.High, x.IsFalse ? 0 : double.PositiveInfinity)
                : Everything,
            Operation.Power when x.Low < 0 && y.IsPoint && double.IsEvenInteger(y.Low) => Corners(operation, x.Magnitude(), y),
            Operation.Power when x.Low < 0 && !(y.IsPoint && double.IsOddInteger(y.Low) && (y.Low > 0 || x.High < 0)) =>
                Everything,
            Operation.Mod when !(y.IsPoint && Math.Floor(x.Low / y.Low) == Math.Floor(x.High / y.Low)) => y.Join(default),
            _ => Corners(operation, x, y),
        };

    // For an operation that only rises or only falls with each operand. An infinite end stands for finite values, so 0·∞ is 0.
    private static Interval Corners(Operation operation, Interval x, Interval y)
    {
        Interval Corner(double left, double right)
        {
            var value = Arithmetic.Apply(operation, left, right);
            return At(
                double.IsNaN(value) && operation is Operation.Multiply or Operation.Divide or Operation.Add or Operation.Subtract
                    ? 0
                    : value
            );
        }

        return Corner(x.Low, y.Low).Join(Corner(x.Low, y.High)).Join(Corner(x.High, y.Low)).Join(Corner(x.High, y.High));
    }

    // Numbers within round-off of each other may count as equal or not.
    private static Interval Compare(Operation operation, Interval x, Interval y)
    {
        var isBelow = x.High < y.Low && !RoundOff.AreClose(x.High, y.Low);
        var isAbove = x.Low > y.High && !RoundOff.AreClose(x.Low, y.High);
        var isSame = x.IsPoint && x == y;
        return operation switch
        {
            Operation.Less => Truth(isBelow, x.Low >= y.High),
            Operation.LessOrEqual => Truth(x.High <= y.Low, isAbove),
            Operation.Equal => Truth(isSame, isBelow || isAbove),
            _ => Truth(isBelow || isAbove, isSame),
        };
    }

    private static Interval Wave(Operation operation, Interval x, double crest)
    {
        var ends = Corners(operation, x, default);
        return new(x.Contains(crest + Math.PI, Math.Tau) ? -1 : ends.Low, x.Contains(crest, Math.Tau) ? 1 : ends.High);
    }

    private static Interval Truth(bool isTrue, bool isFalse) => new(isTrue ? 1 : 0, isFalse ? 0 : 1);

    private bool Contains(double offset, double period) => Math.Ceiling((Low - offset) / period) <= (High - offset) / period;

    public Interval Magnitude() => new(Math.Max(0, Math.Max(Low, -High)), Math.Max(-Low, High));

    public Interval Join(Interval other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));
}
