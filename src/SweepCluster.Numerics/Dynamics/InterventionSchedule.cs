using System.Globalization;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Dynamics;

/// <summary>When a model's interventions are due: their dates, and the times at which conditions that read t change.</summary>
internal sealed class InterventionSchedule
{
    private readonly (double Time, Intervention Intervention)[] dates;
    private readonly int[] timed;
    private readonly int timePosition;
    private readonly Interval[] box;
    private readonly Action countStep;

    /// <param name="countStep">Called for each step of a search, so that it can be stopped.</param>
    public InterventionSchedule(Model model, Action countStep)
    {
        var definition = model.Definition;
        this.countStep = countStep;
        var all = definition.Interventions.SelectMany(each => each.Times.Select(time => (time, each)));
        dates = [.. all.OrderBy(date => date.time)];
        Triggered = [.. definition.Interventions.Where(each => each.Condition is not null)];
        timePosition = definition.TimePosition;
        timed = [.. Enumerable.Range(0, Triggered.Length).Where(i => Triggered[i].Condition!.Uses.Contains(timePosition))];
        box = new Interval[definition.Variables.Count];
        if (model.Noise is not null && Triggered.Any(each => each.Condition!.Uses.Contains(definition.EnvironmentPosition)))
        {
            throw NoAnswerException.Skip(
                ReasonCode.UnsupportedModel,
                "an intervention's condition cannot read noise, which crosses a level infinitely often; "
                    + "use an environment with states"
            );
        }
    }

    /// <summary>Those that have a condition.</summary>
    public Intervention[] Triggered { get; }

    public bool HasTimedConditions => timed.Length > 0;

    /// <summary>Infinite once all have passed.</summary>
    public double DateAfter(int passed) => passed < dates.Length ? dates[passed].Time : double.PositiveInfinity;

    public Intervention InterventionAfter(int passed) => dates[passed].Intervention;

    /// <summary>
    /// The first time up to a limit at which a condition changes while the state stays; infinite if there is none.
    /// </summary>
    public double FindChange(ModelState state, bool[] held, double limit)
    {
        var now = state.Time;
        var first = double.PositiveInfinity;
        for (var i = 0; i < box.Length; i++)
        {
            box[i] = Interval.At(state.Variables[i]);
        }

        foreach (var i in timed)
        {
            first = Math.Min(first, FindChange(state, Triggered[i], held[i], Math.Min(first, limit)));
            state.Time = now;
        }

        return first;
    }

    // Steps over the spans in which intervals show the condition to stay, and halves the others down to where round-off decides.
    private double FindChange(ModelState state, Intervention each, bool held, double limit)
    {
        bool Stays(double from, double to)
        {
            box[timePosition] = new(from, to);
            var truth = Interval.Of(each.Condition!.Tree, box);
            return held ? truth.IsTrue : truth.IsFalse;
        }

        bool HasChanged(double time)
        {
            state.Time = time;
            return state.Holds(each.Condition!, each.Line) != held;
        }

        var low = state.Time;
        if (Stays(low, limit))
        {
            return double.PositiveInfinity;
        }

        for (var step = double.IsFinite(limit) ? limit - low : 1; low < Math.Min(limit, 1e300);)
        {
            countStep();
            var high = Math.Min(low + step, limit);
            if (Stays(low, high))
            {
                low = high;
                step *= 2;
            }
            else if (step > Math.Max(2 * RoundOff.Closeness * low, 1e-30))
            {
                step /= 2;
            }
            else
            {
                // A condition such as t == 5 holds at a round time only.
                var round = double.Parse(high.ToString("G9", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
                if (round > low && round <= high && HasChanged(round))
                {
                    return round;
                }

                if (HasChanged(high))
                {
                    return high;
                }

                low = high;
                step = Math.Max(step, RoundOff.Closeness * low);
            }
        }

        return double.PositiveInfinity;
    }
}
