using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Simulation.Vectors;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>An <see cref="Interval"/> in each lane. An end is NaN where it is not known.</summary>
internal readonly record struct LaneRange(Lane Low, Lane High, bool IsNonNegative = false)
{
    public bool IsPoint => Low == High;

    public LaneRange Magnitude() => IsNonNegative ? this : new(Low.Greater(-High).AtLeast(0), High.Greater(-Low), true);
}

/// <summary>Interval arithmetic in lanes, over a range of t and of the noise, for the operations that <see cref="CanBound"/>.</summary>
/// <param name="state">For what reads neither.</param>
/// <param name="given">The ranges of t and of the noise, and perhaps of formulas of them; null for any other.</param>
internal sealed class LaneRanges(LaneFormulas state, Func<Expression, LaneRange?> given)
{
    private readonly Dictionary<Expression, LaneRange> known = new(ReferenceEqualityComparer.Instance);

    /// <summary>False once a formula has had t or the noise inside a tangent or a function of the library's user.</summary>
    public bool CanBound { get; private set; } = true;

    public LaneRange Of(Expression tree)
    {
        if (!known.TryGetValue(tree, out var range))
        {
            known[tree] = range =
                !state.Constants.Varies(tree) ? At(state.Of(tree))
                : given(tree) is { } own ? own
                : tree is Call { Operation: not Operation.Tan } call ? Compute(call)
                : Refuse();
        }

        return range;
    }

    private static LaneRange At(LaneValue value) => new(value.Lane, value.Lane, value.IsNonNegative);

    private static LaneRange Multiply(LaneRange x, LaneRange y)
    {
        if ((x.IsNonNegative && (x.IsPoint || y.IsNonNegative)) || (y.IsNonNegative && y.IsPoint))
        {
            return new(x.Low * y.Low, x.High * y.High, x.IsNonNegative && y.IsNonNegative);
        }

        Lane[] corners = [.. new[] { x.Low * y.Low, x.Low * y.High, x.High * y.Low, x.High * y.High }.Distinct()];
        return new(corners.Aggregate((a, b) => a.Lesser(b)), corners.Aggregate((a, b) => a.Greater(b)));
    }

    private static LaneRange Inverse(LaneRange x)
    {
        var isApart = x.IsPoint || x.IsNonNegative ? Lane.True : (x.Low > 0) | (x.High < 0);
        return new((1 / x.High).OnlyWhere(isApart), (1 / x.Low).OnlyWhere(isApart), x.IsNonNegative);
    }

    private static LaneRange Rising(Operation operation, LaneRange x, bool isNonNegative = false)
    {
        Lane Apply(Lane end) => LaneFormulas.Smooth(operation, end) ?? LaneFormulas.Stepped(operation, end);
        return new(Apply(x.Low), Apply(x.High), isNonNegative);
    }

    // Numbers within round-off of each other may count as equal.
    private static LaneRange Widen(LaneRange x) =>
        new(Lane.Fma(x.Low.Abs(), -2 * RoundOff.Closeness, x.Low), Lane.Fma(x.High.Abs(), 2 * RoundOff.Closeness, x.High));

    // A comparison with NaN is false, so an end that is not known leaves both truths possible.
    private static LaneRange Truth(Lane isTrue, Lane isFalse) => new(isTrue & 1, ~isFalse & 1, true);

    private static (Lane IsTrue, Lane IsFalse) Read(LaneRange x) => ((x.Low > 0) | (x.High < 0), x.Low.Is(0) & x.High.Is(0));

    private LaneRange Refuse()
    {
        CanBound = false;
        return At(state.Of(new Number(0)));
    }

    private LaneRange Compute(Call call)
    {
        var x = Of(call.First);
        var y = call.Second is null ? x : Of(call.Second);
        var areNonNegative = x.IsNonNegative && y.IsNonNegative;
        Lane IsBelow(LaneRange left, LaneRange right) => Widen(left).High < right.Low;
        return call.Operation switch
        {
            Operation.Negate => new(-x.High, -x.Low),
            Operation.Abs => x.Magnitude(),
            Operation.Cosh => Rising(call.Operation, x.Magnitude(), true),
            Operation.Exp => Rising(call.Operation, x, true),
            Operation.Sqrt or Operation.Ln or Operation.Log2 or Operation.Log10 => Rising(
                call.Operation,
                x with { Low = x.Low.AtLeast(0) },
                call.Operation == Operation.Sqrt
            ),
            Operation.Floor or Operation.Ceiling => Rising(call.Operation, Widen(x)),
            Operation.Sin or Operation.Cos => Wave(call.Operation, x),
            Operation.Add => new(x.Low + y.Low, x.High + y.High, areNonNegative),
            Operation.Subtract => new(x.Low - y.High, x.High - y.Low),
            Operation.Multiply => Multiply(x, y),
            Operation.Divide => Multiply(x, Inverse(y)),
            Operation.Power => Power(x, y, state.Constants.ValueOf(call.Second!)),
            Operation.Mod => Mod(x, y),
            Operation.Min => new(x.Low.Lesser(y.Low), x.High.Lesser(y.High), areNonNegative),
            Operation.Max => new(x.Low.Greater(y.Low), x.High.Greater(y.High), x.IsNonNegative || y.IsNonNegative),
            Operation.Less or Operation.LessOrEqual => Truth(IsBelow(x, y), IsBelow(y, x)),
            Operation.Equal => Truth(Lane.False & x.Low, IsBelow(x, y) | IsBelow(y, x)),
            Operation.NotEqual => Truth(IsBelow(x, y) | IsBelow(y, x), Lane.False & x.Low),
            Operation.Not => Truth(Read(x).IsFalse, Read(x).IsTrue),
            Operation.And => Truth(Read(x).IsTrue & Read(y).IsTrue, Read(x).IsFalse | Read(y).IsFalse),
            Operation.Or => Truth(Read(x).IsTrue | Read(y).IsTrue, Read(x).IsFalse & Read(y).IsFalse),
            Operation.If => Choose(Read(x), y, Of(call.Third!)),
            _ => Rising(call.Operation, x, x.IsNonNegative),
        };
    }

    // Its slope is at most 1, so one value bounds it.
    private static LaneRange Wave(Operation operation, LaneRange x)
    {
        var reach = (x.High - x.Low) * 0.5;
        var middle = LaneFormulas.Smooth(operation, x.Low + reach)!.Value;
        return new((middle - reach).AtLeast(-1), (middle + reach).AtMost(1));
    }

    private static LaneRange Power(LaneRange x, LaneRange y, double? power)
    {
        if (power is not { } whole || !double.IsInteger(whole) || Math.Abs(whole) is 0 or > LaneFormulas.LargestWholePower)
        {
            return Rising(Operation.Exp, Multiply(y, Rising(Operation.Ln, x)), true);
        }

        x = whole % 2 == 0 ? x.Magnitude() : x;
        x = whole < 0 ? Inverse(x) : x;
        var times = (int)Math.Abs(whole);
        return new(LaneMath.WholePower(x.Low, times), LaneMath.WholePower(x.High, times), x.IsNonNegative);
    }

    private static LaneRange Mod(LaneRange x, LaneRange y)
    {
        var wide = Widen(x);
        var times = (wide.Low / y.Low).RoundDown();
        var isStraight = times.Is((wide.High / y.Low).RoundDown()) & y.Low.Is(y.High);
        return new(
            isStraight.Then(Lane.Fma(-times, y.Low, x.Low), y.Low.AtMost(0)),
            isStraight.Then(Lane.Fma(-times, y.Low, x.High), y.High.AtLeast(0)),
            y.IsNonNegative
        );
    }

    private static LaneRange Choose((Lane IsTrue, Lane IsFalse) condition, LaneRange then, LaneRange otherwise) =>
        new(
            condition.IsTrue.Then(then.Low, condition.IsFalse.Then(otherwise.Low, then.Low.Lesser(otherwise.Low))),
            condition.IsTrue.Then(then.High, condition.IsFalse.Then(otherwise.High, then.High.Greater(otherwise.High))),
            then.IsNonNegative && otherwise.IsNonNegative
        );
}
