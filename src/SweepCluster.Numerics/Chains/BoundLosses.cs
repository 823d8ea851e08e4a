using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Elimination;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

/// <summary>
/// What a chain leaves out. Where its bounds absorb these are chances, and where they reflect, mean numbers in a run.
/// </summary>
/// <param name="Past">For each bound, the jumps past it.</param>
/// <param name="Undecided">The jumps into states that count as failed, though they may lead to the target beyond a bound.</param>
internal sealed record BoundLosses(WideNumber[] Past, WideNumber Undecided)
{
    // A horizon of 0 has no rate of its own.
    private const double ShortestHorizon = 1e-100;

    // For steering the bounds, smaller chances are not worth an elimination in wide numbers.
    private const double NegligibleShare = 1e-20;

    // Finding out which bound is passed may take about as long as the solution did, or this long.
    private const double QuickSeconds = 0.1;

    /// <summary>From the mean time that is spent in each state.</summary>
    public static BoundLosses Count(Chain chain, WideNumber[] times)
    {
        var past = new WideNumber[chain.IsCut.Length];
        var undecided = chain.FailureHidesCut ? chain.Initial()[chain.Failure] : default;
        var row = new List<Transition>();
        var passed = new List<int>();
        for (var state = 0; state < chain.Count; state++)
        {
            foreach (var edge in chain.EdgesOf(state))
            {
                var (cut, hidden) = chain.FindLeftOut(state, edge, row);
                if (cut.IsZero && hidden.IsZero)
                {
                    continue;
                }

                var jumps = times[state] * new WideNumber(edge.Rate);
                undecided += jumps * hidden;
                ListPassed(chain, state, edge, passed);
                foreach (var bound in passed)
                {
                    past[bound] += jumps * cut;
                }
            }
        }

        return new(past, undecided);
    }

    /// <summary>
    /// Those of absorbing bounds before a random time, exponential with this mean. The chances by the time itself are at most e
    /// times these.
    /// </summary>
    /// <exception cref="NoAnswerException">The chain cannot be eliminated.</exception>
    public static BoundLosses Before(Chain chain, double horizon) => Count(chain, Occupy(chain, horizon));

    /// <summary>Those of absorbing bounds over all time, with the chance of success within them.</summary>
    /// <exception cref="NoAnswerException">The chain cannot be eliminated.</exception>
    public static (BoundLosses Losses, WideNumber Chance) Ever(Chain chain)
    {
        var times = Occupy(chain, double.PositiveInfinity);
        var toTarget = chain.SumRates().ToTarget;
        return (Count(chain, times), chain.States.Sum(state => times[state] * toTarget[state]));
    }

    /// <summary>About how a loss by a time is shared among the bounds. That only steers their growth.</summary>
    /// <param name="seconds">That the solution took.</param>
    /// <param name="last">The law at that time, if it is known.</param>
    public static WideNumber[] Share(WideNumber lost, Chain chain, double horizon, double seconds, WideNumber[]? last = null)
    {
        var weights = Array.ConvertAll(chain.IsCut, isCut => new WideNumber(isCut ? 1 : 0));
        bool IsQuick() => IElimination.Predict(chain) is { Refusal: null } cost && cost.Seconds < seconds + QuickSeconds;
        if (chain.IsCut.Count(isCut => isCut) > 1 && !lost.IsZero && chain.Count > 0 && IsQuick())
        {
            var times = Occupy(chain, horizon, lost * new WideNumber(NegligibleShare));
            for (var state = 0; last is not null && state < chain.Count; state++)
            {
                times[state] += last[state] * new WideNumber(horizon);
            }

            weights = Count(chain, times).ByBound(chain.IsCut) is var found && !found.Sum().IsZero ? found : weights;
        }

        var total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight.IsZero ? default : lost * weight / total);
    }

    /// <summary>For each bound, with what is undecided laid to every one that is passed.</summary>
    public WideNumber[] ByBound(bool[] isCut) => [.. Past.Select((each, bound) => isCut[bound] ? each + Undecided : each)];

    private static WideNumber[] Occupy(Chain chain, double horizon, WideNumber negligible = default)
    {
        var ending = new WideNumber(1 / Math.Max(horizon, ShortestHorizon));
        var absorbing = chain.Edited((_, row) => RateMatrix.MergeEnds(chain, row, reflects: false, ending));
        return IElimination.Of(absorbing).Occupy(chain.Initial(), negligible);
    }

    // Where the event's own jumps pass none, an intervention has, and that may be any.
    private static void ListPassed(Chain chain, int state, Edge edge, List<int> passed)
    {
        passed.Clear();
        foreach (var (species, jump) in chain.JumpsOf(state, edge))
        {
            var bound = jump.Kind.IsGroup()
                ? species
                : chain.Bounds.FindPassed(species, chain.SizesOf(state)[species] + (long)jump.Mean(0));
            if (bound >= 0 && chain.IsCut[bound])
            {
                passed.Add(bound);
            }
        }

        if (passed.Count == 0)
        {
            passed.AddRange(Enumerable.Range(0, chain.IsCut.Length).Where(bound => chain.IsCut[bound]));
        }
    }
}
