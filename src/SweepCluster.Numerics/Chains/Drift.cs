using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

/// <summary>Where a species tends to go as it grows, as far as the rates make sense and the passage goes on.</summary>
/// <param name="LastTurn">The largest size at which its drift changes sign.</param>
internal readonly record struct Drift(long LastTurn, bool EndsUpward)
{
    /// <summary>Follows it with the others held at their start, and with all of them growing alike.</summary>
    public static Drift Follow(Problem problem, int species, long from)
    {
        var alone = Follow(problem, species, from, othersGrow: false);
        var together = problem.Question.Start.Length > 1 ? Follow(problem, species, from, othersGrow: true) : alone;
        return new(Math.Max(alone.LastTurn, together.LastTurn), alone.EndsUpward || together.EndsUpward);
    }

    /// <summary>
    /// The longest mean rise of the species in one event, from a size. A bound nearer than that would hide the event.
    /// </summary>
    public static long LongestRise(Problem problem, int species, long size)
    {
        var state = new ModelState(problem.Model);
        state.MoveTo(problem.Question.Start);
        state.Sizes[species] = size;
        var longest = 0.0;
        foreach (
            var change in problem
                .Model.Definition.Events.SelectMany(each => each.Changes)
                .Where(change => change.Species == species)
        )
        {
            foreach (var environment in problem.Model.Environment?.Values ?? [0])
            {
                state.Environment = environment;
                var rise = new Jump(change.Kind, state.Evaluate(change.Size)).Mean(size);
                longest = rise > longest && rise <= Model.SizeLimit ? rise : longest;
            }
        }

        return (long)longest;
    }

    /// <summary>About the size at which one species is so much less likely than at its last turn; 0 if it never is.</summary>
    public static long FindTail(Problem problem, double rarity)
    {
        var state = new ModelState(problem.Model) { Environment = problem.Model.Environment?.Values.Max() ?? 0 };
        var changes = ChangesOf(problem, 0);
        var turn = Follow(problem, 0, problem.Question.Start[0]).LastTurn;
        var log = 0.0;
        for (var distance = 0L; distance < 1e6; distance += 1 + (distance / 10))
        {
            // The ratio of the flow up to the flow down.
            state.Sizes[0] = turn + distance;
            var drift = Relative(changes, state, state.Sizes[0]);
            log += (1 + (distance / 10)) * Math.Log((1 + drift) / (1 - drift));
            if (log < Math.Log(rarity))
            {
                return turn + distance;
            }
        }

        return 0;
    }

    private static (Formula Rate, Change Change)[] ChangesOf(Problem problem, int species) =>
        [
            .. from each in problem.Model.Definition.Events
            from change in each.Changes
            where change.Species == species
            select (each.Rate, change),
        ];

    // In steps of a tenth of the distance. The drift is upward if it is in any environment.
    private static Drift Follow(Problem problem, int species, long from, bool othersGrow)
    {
        var state = new ModelState(problem.Model);
        var changes = ChangesOf(problem, species);
        var lastTurn = from;
        var wasUpward = false;
        var conditional = StateConditions.Of(problem.Model.Definition);
        long? held = null;
        for (var distance = 0L; from + distance <= Model.SizeLimit; distance += 1 + (distance / 10))
        {
            for (var i = 0; i < state.Sizes.Length; i++)
            {
                var grown = problem.Question.Start[i] + (othersGrow ? distance : 0);
                state.Sizes[i] = i == species ? from + distance : Math.Min(grown, problem.Question.Ceiling(i));
            }

            var drift = double.NegativeInfinity;
            foreach (var environment in problem.Model.Environment?.Values ?? [0])
            {
                state.Environment = environment;
                drift = Math.Max(drift, Relative(changes, state, state.Sizes[species]));
            }

            if (double.IsNaN(drift) || (state.Sizes.Length > 1 && HasEnded(problem, state)))
            {
                return new(wasUpward ? from + distance : lastTurn, false);
            }

            var isUpward = drift > 1e-9;

            // An intervention on a condition may turn a growing population back.
            var holding =
                conditional.Length == 0
                    ? null
                    : NoAnswerException.Catch<long?>(() => StateConditions.Holding(conditional, state), _ => null);
            lastTurn = isUpward == wasUpward && (holding == held || !isUpward) ? lastTurn : from + distance;
            held = holding;
            wasUpward = isUpward;
        }

        return new(lastTurn, wasUpward);
    }

    private static bool HasEnded(Problem problem, ModelState state) =>
        NoAnswerException.Catch(() => problem.Question.Classify(state) != RunStatus.Open, _ => true);

    // Σ k·w over Σ |k|·w; NaN where a rate is negative or not finite.
    private static double Relative((Formula Rate, Change Change)[] changes, ModelState state, double size)
    {
        var drift = 0.0;
        var traffic = double.Epsilon;
        foreach (var (formula, change) in changes)
        {
            var rate = state.Evaluate(formula);
            var jump = rate == 0 ? 0 : new Jump(change.Kind, state.Evaluate(change.Size)).Mean(size);
            drift += rate >= 0 ? rate * jump : double.NaN;
            traffic += rate * Math.Abs(jump);
        }

        return drift / traffic;
    }
}
