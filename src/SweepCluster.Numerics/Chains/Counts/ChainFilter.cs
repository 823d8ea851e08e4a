using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;

namespace SweepCluster.Numerics.Chains.Counts;

/// <summary>
/// Follows a stretch of any model within given bounds: it carries the law to each row's time, multiplies it by each state's chance
/// of the counts, and normalises it. Nothing is subtracted, so an unlikely series keeps its digits.
/// </summary>
internal sealed class ChainFilter
{
    // Of finding the chance of a row's counts in one state.
    private const double CostPerState = 100;

    // What doubles have dropped must be so far below a row's chance that no later row can make it matter.
    private const double LeastInDoubles = 1e-150;

    private readonly CountModel counts;
    private readonly CountStretch stretch;
    private readonly ProblemAnalysis analysis;
    private readonly OperationBudget budget;
    private readonly Evolution evolution;

    /// <param name="analysis">Of the model without noise.</param>
    /// <exception cref="NoAnswerException">The states are too many for the budget.</exception>
    public ChainFilter(CountModel counts, CountStretch stretch, ProblemAnalysis analysis, SizeBounds bounds, OperationBudget budget)
    {
        this.counts = counts;
        this.stretch = stretch;
        this.analysis = analysis;
        this.budget = budget;
        var origin = FindOrigin(bounds);
        RequireFewStates(bounds, origin);
        double[] times = [.. stretch.Rows.Select(row => row.Time)];
        evolution = new(analysis, bounds, times, keepsEnded: false, reflects: false, budget) { Origin = origin };
    }

    /// <inheritdoc cref="Evolution.HasSmoothRates"/>
    public bool HasSmoothRates => evolution.HasSmoothRates;

    /// <inheritdoc cref="Evolution.IsCut"/>
    public bool[] IsCut => evolution.IsCut;

    /// <summary>The law at each row's time, whatever was counted on the way.</summary>
    public IEnumerable<StateLaw> Predict() => evolution.Follow(1, isWide: false);

    /// <param name="steps">To each smooth piece of time.</param>
    /// <exception cref="NoAnswerException">It is over a limit, or the model makes no sense at a state that it reaches.</exception>
    public StretchChances Follow(int steps, bool isWide = false)
    {
        var chances = new List<WideNumber>();
        var lost = new List<WideNumber>();
        foreach (var (row, law) in stretch.Rows.Zip(evolution.Follow(steps, isWide)))
        {
            var (chain, masses) = (law.Chain, law.Masses);
            budget.Spend(CostPerState * chain.Count);
            var (chance, kept) = (default(WideNumber), default(WideNumber));
            foreach (var state in chain.States.Where(state => !masses[state].IsZero))
            {
                var before = masses[state];
                masses[state] *= counts.ChanceOf(row, chain.SizesOf(state), EnvironmentOf(chain, state));
                chance += masses[state];
                kept += masses[state].IsZero ? default : before;
            }

            if (!isWide && Math.Min(chance.ToDouble(), kept.ToDouble()) < LeastInDoubles)
            {
                return Follow(steps, isWide: true);
            }

            chances.Add(chance);
            lost.Add(law.Lost);
            if (chance.IsZero)
            {
                break;
            }

            for (var state = 0; state < masses.Length; state++)
            {
                masses[state] = state < chain.Count ? masses[state] / chance : default;
            }
        }

        return new(chances, lost, IsCut);
    }

    public double EnvironmentOf(Chain chain, int state) => analysis.Model.Environment?.Values[chain.PhaseOf(state)] ?? 0;

    // The species start independently, and the environment from its stationary law.
    private EvolutionOrigin FindOrigin(SizeBounds bounds)
    {
        List<(long[] Row, WideNumber Mass)> states = [([], new(1))];
        void Extend(IEnumerable<(long Value, WideNumber Chance)> next)
        {
            var values = next.ToList();
            budget.Spend(OperationBudget.CostPerTransitionFound * states.Count * values.Count);
            states = [.. states.SelectMany(_ => values, (each, one) => ((long[])[.. each.Row, one.Value], each.Mass * one.Chance))];
        }

        for (var species = 0; species < counts.Species; species++)
        {
            Extend(stretch.StartWithin(bounds, species, counts.Ceiling(species)));
        }

        var phases = EnvironmentChain.StationaryLaw(analysis.Model.Environment).Index();
        Extend(phases.Where(phase => phase.Item > 0).Select(phase => ((long)phase.Index, new WideNumber(phase.Item))));
        return new(stretch.From.Time, states);
    }

    // A search is charged only once it has ended, so one that may be too long is tried first, as far as the budget goes.
    private void RequireFewStates(SizeBounds bounds, EvolutionOrigin origin)
    {
        var perState = Math.Max(analysis.Model.Definition.Events.Count, counts.Species);
        var entries = (budget.Allowance - budget.Spent) / OperationBudget.CostPerTransitionFound;
        var scope = new SearchScope(new(origin.Time, stretch.Rows[^1].Time), origin.Rows);
        if (
            bounds.Volume * perState > entries
            && new StateSearch(analysis, bounds, scope: scope).Run((long)Math.Min(entries, StateSearch.EntryLimit)) is not null
        )
        {
            throw NoAnswerException.Skip(ReasonCode.TooManyStates, "the states are too many");
        }
    }
}
