using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Dynamics;

/// <summary>A time at which a step or a date falls, or a condition that reads t and no state becomes true.</summary>
/// <param name="DatesPassed">Before it.</param>
/// <param name="Held">For each condition that reads t, whether it held just before; null for the others.</param>
/// <param name="StepsTaken">Before it.</param>
/// <param name="HasStep">Whether a step falls at it.</param>
internal sealed record ScheduledMoment(double Time, int DatesPassed, bool?[] Held, long StepsTaken, bool HasStep);

/// <summary>When a model's interventions are due: their dates, and the times at which conditions that read t change.</summary>
internal sealed class InterventionSchedule
{
    private const int FiringLimit = 200_000;

    private readonly Model model;
    private readonly (int Place, TimedCondition Condition)[] timed;

    /// <param name="countStep">See <see cref="TimedCondition"/>.</param>
    /// <exception cref="NoAnswerException">A condition reads noise.</exception>
    public InterventionSchedule(Model model, Func<bool> countStep)
    {
        var definition = model.Definition;
        this.model = model;
        Dates = new(definition);
        Conditional = [.. definition.Interventions.Where(each => each.Condition is not null)];
        timed =
        [
            .. from each in Conditional.Index()
            where each.Item.Condition!.Uses.Contains(definition.TimePosition)
            select (each.Index, new TimedCondition(each.Item, definition, countStep)),
        ];
        if (model.Noise is not null && Conditional.Any(each => each.Condition!.Uses.Contains(definition.EnvironmentPosition)))
        {
            throw NoAnswerException.Skip(
                ReasonCode.UnsupportedModel,
                "an intervention's condition cannot read noise, which crosses a level infinitely often; "
                    + "use an environment with states"
            );
        }
    }

    public DatedInterventions Dates { get; }

    /// <summary>Those that have a condition.</summary>
    public Intervention[] Conditional { get; }

    public bool HasTimedConditions => timed.Length > 0;

    /// <summary>Whether any intervention depends on the time.</summary>
    public static bool IsUsedBy(ModelDefinition definition) =>
        definition.Interventions.Any(each => each.Condition?.Uses.Contains(definition.TimePosition) != false);

    /// <summary>
    /// The first time up to a limit at which a condition changes while the state stays; infinite if there is none.
    /// </summary>
    public double FindChange(ModelState state, bool[] held, double limit)
    {
        var now = state.Time;
        var first = double.PositiveInfinity;
        foreach (var (place, condition) in timed)
        {
            first = Math.Min(first, condition.FindChange(state, held[place], Math.Min(first, limit)));
            state.Time = now;
        }

        return first;
    }

    /// <summary>Those up to a finite time, for a model in which no condition reads both t and the state.</summary>
    /// <exception cref="NoAnswerException">They are too many.</exception>
    public List<ScheduledMoment> ListMoments(double last)
    {
        var moments = new List<ScheduledMoment>();
        var state = new ModelState(model);
        var held = Array.ConvertAll(Conditional, each => each.HoldsBeforeStart);
        var passed = 0;
        var firings = 0;
        var steps = 0L;
        double NextStep() => model.Every is { } every ? Step.TimeOf(steps + 1, every) : double.PositiveInfinity;
        if (last / model.Every > FiringLimit)
        {
            throw NoAnswerException.Skip(ReasonCode.TooMuchWork, "the steps are over the limit of 2e5; give earlier times");
        }
        while (state.Time <= last)
        {
            var before = new bool?[held.Length];
            var rising = 0;
            foreach (var (place, _) in timed)
            {
                before[place] = held[place];
                held[place] = state.Holds(Conditional[place]);
                rising += held[place] && before[place] == false ? 1 : 0;
            }

            var due = Dates.Due(passed, state.Time).Length;
            var hasStep = NextStep() <= state.Time;
            if (rising + due > 0 || hasStep)
            {
                moments.Add(new(state.Time, passed, before, steps, hasStep));
            }

            steps += hasStep ? 1 : 0;

            passed += due;
            firings += rising;
            if (firings > FiringLimit)
            {
                throw NoAnswerException.Skip(
                    ReasonCode.TooMuchWork,
                    "the interventions are over the limit of 2e5; give earlier times, or use ssa"
                );
            }

            var next = Math.Min(Dates.TimeAfter(passed), NextStep());
            state.Time = Math.Min(next, FindChange(state, held, Math.Min(last, next)));
        }

        return moments;
    }
}
