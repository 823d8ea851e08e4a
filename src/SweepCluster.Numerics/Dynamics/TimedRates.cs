using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Dynamics;

/// <summary>
/// Searches the formulas that read t over a range of times, at one state, by halving it with interval arithmetic.
/// </summary>
internal static class TimedRates
{
    /// <summary>A range of times is not halved below this fraction of its end, as comparisons allow for rounding.</summary>
    public const double Resolution = 1e-9;

    private const double Earliest = 1e-30;
    private const int RangesForRate = 400;
    private const int RangeLimit = 3_000_000;

    /// <summary>
    /// A rate above 0 that the event has at one of these times; 0 if it has none, and 1 if that cannot be told.
    /// </summary>
    public static double FindPositive(ModelState state, ModelEvent source, Interval times)
    {
        state.Time = Middle(times);
        var rate = state.Rate(source);
        if (rate > 0 || !source.Rate.Uses.Contains(state.Variables.Length - 2))
        {
            return rate;
        }

        var box = BoxAt(state);
        var waiting = new Queue<Interval>([times]);
        for (var tried = 0; tried < RangesForRate; tried++)
        {
            if (!waiting.TryDequeue(out var range))
            {
                return 0;
            }

            box[^2] = range;
            if (Interval.Of(source.Rate.Tree, box).High <= 0 || IsResolved(range))
            {
                continue;
            }

            state.Time = Middle(range);
            rate = state.Rate(source);
            if (rate > 0)
            {
                return rate;
            }

            waiting.Enqueue(range with { High = state.Time });
            waiting.Enqueue(range with { Low = state.Time });
        }

        return 1;
    }

    /// <summary>
    /// For each step or corner that a variable can cause in a formula, an expression that is constant but there.
    /// </summary>
    public static IEnumerable<Expression> Switches(Expression tree, int position, bool includesCorners = true) =>
        tree.Nodes()
            .OfType<Call>()
            .Select(call =>
                call.Operation switch
                {
                    Operation.Less or Operation.LessOrEqual => call,
                    _ when call.Kind == OperationKind.Rounding => call,
                    Operation.Mod => new Call(Operation.Floor, call with { Operation = Operation.Divide }),
                    Operation.Min or Operation.Max when includesCorners => call with { Operation = Operation.Less },
                    Operation.Abs when includesCorners => new Call(Operation.Less, call.First, new Number(0)),
                    _ => null,
                }
            )
            .OfType<Expression>()
            .Where(each => Reads(each, position));

    public static bool Reads(Expression tree, int position) => tree.Nodes().Contains(new Variable(position));

    /// <summary>The first times at which an expression that is constant between steps has a new value, in rising order.</summary>
    /// <exception cref="NoAnswerException">They are too many.</exception>
    public static List<double> FindSteps(Expression stepped, ModelState state, Interval times, CancellationToken cancellation)
    {
        double ValueAt(double time)
        {
            state.Time = time;
            return RoundOff.Evaluate(stepped, state.Variables);
        }

        var box = BoxAt(state);
        var steps = new List<double>();
        var waiting = new Stack<Interval>([times]);
        for (var tried = 0; waiting.TryPop(out var range); tried++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (tried > RangeLimit)
            {
                throw NoAnswerException.Skip(
                    ReasonCode.TooMuchWork,
                    "the steps in time are too many to locate; give a period, or use ssa"
                );
            }

            box[^2] = range;
            var values = Interval.Of(stepped, box);
            if (values.Low == values.High)
            {
                continue;
            }

            if (!IsResolved(range))
            {
                waiting.Push(range with { Low = Middle(range) });
                waiting.Push(range with { High = Middle(range) });
                continue;
            }

            var before = ValueAt(range.Low);
            if (!before.Equals(ValueAt(range.High)))
            {
                var last = Roots.LastPositive(time => before.Equals(ValueAt(time)) ? 1 : -1, range.Low, range.High);
                steps.Add(Math.BitIncrement(last));
            }
        }

        return steps;
    }

    /// <summary>The state as a range for each variable.</summary>
    public static Interval[] BoxAt(ModelState state) => Array.ConvertAll(state.Variables.ToArray(), Interval.At);

    public static double Middle(Interval range) => range.Low + ((range.High - range.Low) / 2);

    private static bool IsResolved(Interval range) => range.High - range.Low <= Math.Max(Earliest, Resolution * range.High);
}
