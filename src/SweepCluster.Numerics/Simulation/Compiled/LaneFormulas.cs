using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Simulation.Vectors;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>A value in lanes, and what is known of it unless it is NaN.</summary>
internal readonly record struct LaneValue(Lane Lane, bool IsNonNegative = false, bool IsWhole = false);

/// <summary>The masks of the lanes where a formula holds, and of those where that can be trusted.</summary>
internal readonly record struct LaneTruth(Lane Holds, Lane IsKnown);

/// <summary>
/// A model's formulas at one state in each lane. A lane gets the value of <see cref="ScalarCompiler"/> to rounding, or NaN where
/// that must decide, as where <see cref="RoundOff"/> might have a say.
/// </summary>
/// <param name="variable">The value at a position past the parameters.</param>
internal sealed class LaneFormulas(LaneConstants constants, Func<int, LaneValue> variable)
{
    /// <summary>Up to it, a whole power is a product.</summary>
    public const int LargestWholePower = 32;

    private readonly Dictionary<Expression, LaneValue> values = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Expression, LaneTruth> truths = new(ReferenceEqualityComparer.Instance);

    public LaneConstants Constants => constants;

    /// <summary>A function of one operand that has no branch and no step; otherwise null.</summary>
    public static Lane? Smooth(Operation operation, Lane x) =>
        operation switch
        {
            Operation.Negate => -x,
            Operation.Abs => x.Abs(),
            Operation.Sqrt => x.SquareRoot(),
            Operation.Exp => LaneMath.Exp(x),
            Operation.Ln => LaneMath.Log(x),
            Operation.Log2 => LaneMath.Log(x) * (1 / 0.6931471805599453),
            Operation.Log10 => LaneMath.Log(x) * (1 / 2.302585092994046),
            Operation.Sin => LaneMath.Sin(x),
            Operation.Cos => LaneMath.Cos(x),
            Operation.Tanh => LaneMath.Tanh(x),
            Operation.Tan or Operation.Sinh or Operation.Cosh or Operation.Atan => x.Program!.Call(
                arguments => Arithmetic.Apply(operation, arguments[0], 0),
                x
            ),
            _ => default(Lane?),
        };

    /// <summary>A function of one operand whose values are whole.</summary>
    public static Lane Stepped(Operation operation, Lane x) =>
        operation switch
        {
            Operation.Sign => (x > 0).Then(1, (x < 0).Then(-1, x + 0)),
            Operation.Round => (x + (1e-12 * x.Abs()).AtMost(1e-6) + 0.5).RoundDown(),
            Operation.Floor => x.RoundDown(),
            _ => -(-x).RoundDown(),
        };

    public LaneValue Of(Expression tree)
    {
        if (!values.TryGetValue(tree, out var value))
        {
            values[tree] = value =
                constants.ValueOf(tree) is { } number ? constants.Of(tree, number)
                : tree is Variable own ? variable(own.Position)
                : tree is Callback callback ? Compute(callback)
                : Compute((Call)tree);
        }

        return value;
    }

    public LaneTruth Truth(Expression tree)
    {
        if (!truths.TryGetValue(tree, out var truth))
        {
            truths[tree] = truth =
                tree is Call { IsCondition: true } call && constants.ValueOf(tree) is null
                    ? Decide(call)
                    : IsNotZero(Of(tree).Lane);
        }

        return truth;
    }

    private static LaneTruth IsNotZero(Lane x) => new(~x.Is(0), x.Is(x));

    // It fails wherever RoundOff.AreClose holds, and for NaN.
    private static Lane AreApart(Lane x, Lane difference) => (difference.Abs() >= RoundOff.Closeness * x.Abs()) | difference.Is(0);

    private LaneValue Compute(Callback callback)
    {
        var (variables, read) = constants.PrepareCall(callback.Uses);
        double Evaluate(ReadOnlySpan<double> arguments)
        {
            for (var i = 0; i < read.Length; i++)
            {
                variables[read[i]] = arguments[i];
            }

            return callback.Evaluate(variables);
        }

        return new(constants.Program.Call(Evaluate, Array.ConvertAll(read, position => variable(position).Lane)));
    }

    private LaneValue Compute(Call call)
    {
        if (call.IsCondition)
        {
            var (holds, isKnown) = Truth(call);
            return new((holds & 1).OnlyWhere(isKnown), IsNonNegative: true, IsWhole: isKnown.IsTrue);
        }

        if (call.Operation == Operation.If)
        {
            var ((holds, isKnown), then, otherwise) = (Truth(call.First), Of(call.Second!), Of(call.Third!));
            return new(holds.Then(then.Lane, otherwise.Lane).OnlyWhere(isKnown), then.IsNonNegative && otherwise.IsNonNegative);
        }

        var x = Of(call.First);
        if (call.Second is not null)
        {
            return call.Operation == Operation.Power ? Power(x, call.Second) : Combine(call.Operation, x, Of(call.Second));
        }

        if (Smooth(call.Operation, x.Lane) is { } smooth)
        {
            return new(smooth, call.Operation is Operation.Abs or Operation.Sqrt or Operation.Exp or Operation.Cosh);
        }

        var isPlain = call.Operation is Operation.Sign or Operation.Round || x.IsWhole;
        var isSure = isPlain ? Lane.True : AreApart(x.Lane, x.Lane - (x.Lane + 0.5).RoundDown());
        return new(Stepped(call.Operation, x.Lane).OnlyWhere(isSure), x.IsNonNegative);
    }

    private static LaneValue Combine(Operation operation, LaneValue x, LaneValue y)
    {
        var areNonNegative = x.IsNonNegative && y.IsNonNegative;
        var areWhole = x.IsWhole && y.IsWhole;
        switch (operation)
        {
            case Operation.Add or Operation.Subtract:
                var sum = operation == Operation.Add ? x.Lane + y.Lane : x.Lane - y.Lane;
                var isNonNegative = areNonNegative && operation == Operation.Add;
                return new(areWhole || isNonNegative ? sum : sum.OnlyWhere(AreApart(x.Lane, sum)), isNonNegative, areWhole);
            case Operation.Multiply:
                return new(x.Lane * y.Lane, areNonNegative);
            case Operation.Divide:
                // A divisor of −0 gives −∞, which spoils the total rate and is found there.
                return new(x.Lane / y.Lane, areNonNegative);
            case Operation.Min:
                return new(x.Lane.Lesser(y.Lane), areNonNegative, areWhole);
            case Operation.Max:
                return new(x.Lane.Greater(y.Lane), x.IsNonNegative || y.IsNonNegative, areWhole);
            default:
                // The remainder is exact. Near a multiple, the quotient may have been rounded across it.
                var quotient = x.Lane / y.Lane;
                var rest = Lane.Fma(-quotient.RoundDown(), y.Lane, x.Lane);
                var isClear = (quotient - (quotient + 0.5).RoundDown()).Abs() > 2 * RoundOff.Closeness * quotient.Abs();
                return new(rest.OnlyWhere(isClear | rest.Is(0)), y.IsNonNegative);
        }
    }

    private LaneValue Power(LaneValue x, Expression exponent) =>
        constants.ValueOf(exponent) switch
        {
            0 => new(constants.Program.Literal(1).OnlyWhere(x.Lane.Is(x.Lane)), IsNonNegative: true),
            0.5 => new(x.Lane.SquareRoot(), IsNonNegative: true),
            double power when double.IsInteger(power) && Math.Abs(power) <= LargestWholePower => new(
                LaneMath.WholePower(power < 0 ? 1 / x.Lane : x.Lane, (int)Math.Abs(power)),
                x.IsNonNegative || power % 2 == 0
            ),
            _ => new(LaneMath.Exp(Of(exponent).Lane * LaneMath.Log(x.Lane)), IsNonNegative: true),
        };

    private LaneTruth Decide(Call call)
    {
        if (call.Kind == OperationKind.Logical)
        {
            var first = Truth(call.First);
            var second = call.Second is null ? first : Truth(call.Second);
            return call.Operation switch
            {
                Operation.Not => first with { Holds = ~first.Holds },
                Operation.And => new(first.Holds & second.Holds, first.IsKnown & (~first.Holds | second.IsKnown)),
                _ => new(first.Holds | second.Holds, first.IsKnown & (first.Holds | second.IsKnown)),
            };
        }

        var (x, y) = (Of(call.First), Of(call.Second!));
        var holds = call.Operation switch
        {
            Operation.Less => x.Lane < y.Lane,
            Operation.LessOrEqual => x.Lane <= y.Lane,
            Operation.Equal => x.Lane.Is(y.Lane),
            _ => ~x.Lane.Is(y.Lane),
        };
        return new(holds, x.IsWhole && y.IsWhole ? Lane.True : AreApart(x.Lane, x.Lane - y.Lane));
    }
}
