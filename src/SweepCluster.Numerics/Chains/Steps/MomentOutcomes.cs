using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Steps;

/// <summary>
/// Every way that a moment can go in which conditions set off interventions with draws. The moment is taken once for each
/// combination of their outcomes. One thread only.
/// </summary>
internal sealed class MomentOutcomes
{
    private const double CostPerFiring = 300;

    // Of one moment, over all the ways that it can go.
    private const int FiringLimit = 2_000_000;

    private readonly ProblemAnalysis analysis;
    private readonly ModelDynamics dynamics;
    private readonly OperationBudget budget;
    private readonly Dictionary<Update, UpdateFlow> flows = [];

    // The outcomes of each firing so far, of which the last is the one that is taken.
    private readonly List<List<(long[] Sizes, WideNumber Chance)>> firings = [];
    private int fired;

    public MomentOutcomes(ProblemAnalysis analysis, ModelDynamics dynamics, OperationBudget budget)
    {
        this.analysis = analysis;
        this.dynamics = dynamics;
        this.budget = budget;
        dynamics.ApplyRandom = Fire;
    }

    /// <summary>Whether the moment that is being listed has any draw.</summary>
    public bool HasDraws => firings.Count > 0;

    public static bool AreNeeded(IEnumerable<Intervention> interventions) =>
        interventions.Any(each => each is { Condition: not null, Update.IsRandom: true });

    /// <summary>Takes the moment in each way in turn, from where the dynamics are, and leaves them where that way ends.</summary>
    /// <exception cref="NoAnswerException">The ways are too many, or an intervention makes no sense.</exception>
    public IEnumerable<(RunStatus Status, WideNumber Chance)> Of(Func<RunStatus> moment)
    {
        var (sizes, held) = (dynamics.State.Sizes.ToArray(), dynamics.Held.ToArray());
        firings.Clear();
        var total = 0;
        do
        {
            sizes.CopyTo(dynamics.State.Sizes);
            held.CopyTo(dynamics.Held, 0);
            fired = 0;
            var status = moment();
            budget.Spend(CostPerFiring * fired);
            total += total < FiringLimit ? fired : throw TooMany();
            yield return (status, firings.Aggregate(new WideNumber(1), (chance, outcomes) => chance * outcomes[^1].Chance));

            var open = firings.FindLastIndex(outcomes => outcomes.Count > 1) + 1;
            firings.RemoveRange(open, firings.Count - open);
            firings.LastOrDefault()?.RemoveAt(firings[^1].Count - 1);
        } while (HasDraws);
    }

    private static NoAnswerException TooMany() =>
        NoAnswerException.Skip(
            ReasonCode.TooManyStates,
            "the draws that conditions set off in one moment are over the limit of 2e6; use ssa or splitting"
        );

    private void Fire(Update update)
    {
        var state = dynamics.State;
        if (fired == firings.Count)
        {
            if (!flows.TryGetValue(update, out var flow))
            {
                flows[update] = flow = new(update, analysis, [.. dynamics.IsCapped.Select(_ => double.PositiveInfinity)], budget);
            }

            var outcomes = new List<(long[], WideNumber)>();
            flow.Push([(state, 0, new(1))], (row, chance) => outcomes.Add((row[..^1].ToArray(), chance)));
            firings.Add(outcomes);
            for (var species = 0; species < flow.IsCapped.Length; species++)
            {
                dynamics.IsCapped[species] |= flow.IsCapped[species];
            }
        }

        state.MoveTo(firings[fired++][^1].Sizes);
    }
}
