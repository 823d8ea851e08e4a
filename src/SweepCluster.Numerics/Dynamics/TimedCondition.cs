using System.Globalization;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Dynamics;

/// <summary>Finds when an intervention's condition that reads t changes, while the state stays as it is.</summary>
/// <param name="countStep">
/// Called for each step of a search, so that it can be stopped. If it gives false, the search ends at the time that it has
/// reached.
/// </param>
internal sealed class TimedCondition(Intervention intervention, ModelDefinition definition, Func<bool> countStep)
{
    private const double LatestTime = 1e300;

    // Near 0 no fraction of the time is a step, so the halving ends here.
    private const double ShortestStep = 1e-30;

    // A crossing this near a time of nine digits, relative to it, is that time with a rounding error.
    private const double RoundingOfCrossing = 1e-14;

    private readonly Expression tree = intervention.Condition!.Tree;
    private readonly Interval[] box = new Interval[definition.Variables.Count];

    // The parts that have a step or a corner in time.
    private readonly Call[] turning =
    [
        .. from call in intervention.Condition.Tree.Nodes().OfType<Call>()
        where call.Kind is OperationKind.Comparison or OperationKind.Rounding or OperationKind.Remainder or OperationKind.Corner
        where TimedRates.Reads(call, definition.TimePosition)
        select call,
    ];

    /// <summary>
    /// The first such time after the state's and up to a limit; infinite if there is none. It steps over the spans in which
    /// intervals show the condition to stay, and halves the others down to where round-off decides. The state's time is moved.
    /// </summary>
    public double FindChange(ModelState state, bool held, double limit)
    {
        for (var i = 0; i < box.Length; i++)
        {
            box[i] = Interval.At(state.Variables[i]);
        }

        var low = state.Time;
        if (Stays(held, low, limit))
        {
            return double.PositiveInfinity;
        }

        for (var step = double.IsFinite(limit) ? limit - low : 1; low < Math.Min(limit, LatestTime);)
        {
            if (!countStep())
            {
                return low;
            }

            var high = Math.Min(low + step, limit);
            if (Stays(held, low, high))
            {
                low = high;
                step *= 2;
            }
            else if (step > Math.Max(2 * RoundOff.Closeness * low, ShortestStep))
            {
                step /= 2;
            }
            else if (FindChangeWithin(state, held, low, high) is { } change)
            {
                return change;
            }
            else
            {
                low = high;
                step = Math.Max(step, RoundOff.Closeness * low);
            }
        }

        return double.PositiveInfinity;
    }

    // A number that changes only at the part's steps or its corner, with no allowance for round-off.
    private static double SideOf(Call part, ModelState state, double time)
    {
        state.Time = time;
        var x = RoundOff.Evaluate(part.First, state.Variables);
        var y = part.Second is null ? 0 : RoundOff.Evaluate(part.Second, state.Variables);
        return part.Kind switch
        {
            OperationKind.Rounding => Arithmetic.Apply(part.Operation, x, 0),
            OperationKind.Remainder => Math.Floor(x / y),
            _ => x.CompareTo(y),
        };
    }

    private static double? FindCrossing(Call part, ModelState state, double low, double high)
    {
        var side = SideOf(part, state, low);
        return side.Equals(SideOf(part, state, high))
            ? null
            : Math.BitIncrement(Roots.LastPositive(time => side.Equals(SideOf(part, state, time)) ? 1 : -1, low, high));
    }

    private bool Stays(bool held, double from, double to)
    {
        box[definition.TimePosition] = new(from, to);
        var truth = Interval.Of(tree, box);
        return held ? truth.IsTrue : truth.IsFalse;
    }

    // A condition such as t == 1/3 holds only where its sides cross, and one such as (t - 5)^2 <= 0 only at a round time.
    private double? FindChangeWithin(ModelState state, bool held, double low, double high)
    {
        var round = double.Parse(high.ToString("G9", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        var crossings = turning.Select(part => FindCrossing(part, state, low, high)).OfType<double>();
        var times = crossings.Append(round).Where(time => time > low && time <= high);
        double Rank(double time) => time == round ? time * (1 - RoundingOfCrossing) : time;
        foreach (var time in times.OrderBy(Rank).Append(high))
        {
            state.Time = time;
            if (state.Holds(intervention) != held)
            {
                return time;
            }
        }

        return null;
    }
}
