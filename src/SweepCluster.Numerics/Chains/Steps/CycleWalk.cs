using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Steps;

/// <summary>
/// Follows a <see cref="StepPassage"/> cycle by cycle, until the chance of success in a cycle has stopped changing. All later times
/// follow from that hazard. It only goes forward, so what is asked must be in rising order.
/// </summary>
internal sealed class CycleWalk
{
    // A chance that is this near to a quantile's has reached it, so that a median on the edge of a step is that step.
    private const double Slack = 1e-12;
    private const double Settled = 1e-10;

    // Cycles are followed one by one for at most this much work, or the fewest.
    private const double MostWorkFollowed = 1e10;
    private const int FewestFollowed = 2000;
    private const double CostPerStateFollowed = 100;

    // A time so many cycles away is not moved by where in a cycle it falls.
    private const double ManyCycles = 1e11;

    private readonly StepPassage passage;
    private readonly StepChain chain;
    private readonly OperationBudget budget;
    private readonly WideNumber[] remaining;
    private WideNumber[] masses;
    private WideNumber[] after;
    private WideNumber done;
    private WideNumber lost;
    private int cycles;

    public CycleWalk(StepPassage passage, OperationBudget budget)
    {
        this.passage = passage;
        this.budget = budget;
        chain = passage.Chain;
        remaining = passage.FindRemainingCycles();
        masses = passage.Initial;
        after = passage.Advance(masses);
    }

    // The successes that are still to come, and those of the next cycle.
    private WideNumber Tail => passage.Dot(masses, passage.Chances);

    private WideNumber Gain => passage.Dot(masses, passage.Successes);

    /// <summary>The time by which this share of the successes have come.</summary>
    /// <exception cref="NoAnswerException">It is out of reach.</exception>
    public WideNumber FindQuantile(double share)
    {
        var chance = passage.Moments.Probability;
        var left = new WideNumber(1 - share) * chance;
        for (; ; MoveOn())
        {
            // What is still wanted, from whichever side keeps its digits.
            var tail = Tail;
            var wanted = share <= 0.5 ? (new WideNumber(share) * chance).Less(done) : tail.Less(left);
            if (wanted.CompareTo(Gain * new WideNumber(1 + Slack)) <= 0)
            {
                return TimeOf(new(cycles), wanted);
            }

            if (FindDecayRate() is not { } rate)
            {
                continue;
            }

            var count = Decay(wanted / tail, (left / tail).ToDouble()) / rate;
            if (count.ToDouble() > ManyCycles)
            {
                return (count + new WideNumber(cycles)) * new WideNumber(chain.Every);
            }

            var whole = Math.Ceiling(count.ToDouble() * (1 - Slack)) - 1;
            return TimeOf(new(cycles + whole), tail * JumpSeries.Decay(rate * new WideNumber(count.ToDouble() - whole)).Gone);
        }
    }

    /// <summary>The chances of having succeeded by a time, and of having passed a bound by the end of its cycle.</summary>
    /// <exception cref="NoAnswerException">They are out of reach.</exception>
    public (WideNumber Risk, WideNumber Lost) FindRisk(double horizon)
    {
        var whole = Math.Round(Math.Min(horizon / chain.Every, double.MaxValue));
        whole -= whole < ManyCycles && Step.TimeOf((long)whole, chain.Every) > horizon ? 1 : 0;
        var rest = whole < ManyCycles ? horizon - Step.TimeOf((long)whole, chain.Every) : 0;
        WideNumber? rate = null;
        while (cycles < whole && !Tail.IsZero && (rate = FindDecayRate()) is null)
        {
            MoveOn();
        }

        // The mean number of whole cycles from here on, for each run that is still open.
        var gone = rate is { } known ? JumpSeries.Decay(known * new WideNumber(whole - cycles)).Gone : default;
        var further = gone.IsZero ? default : gone * Tail / Gain;
        var early = rest > 0 ? passage.SucceedBy?.Invoke(masses, rest) ?? default : default;
        return (
            done + (gone * Tail) + (new WideNumber(1).Less(gone) * early),
            lost + ((further + new WideNumber(1)) * passage.LostFrom(masses))
        );
    }

    // −ln(1 − x), given x and 1 − x.
    private static WideNumber Decay(WideNumber share, double rest)
    {
        // Below this, it is x to all its digits.
        const double Tiny = 1e-100;
        return share.ToDouble() is var x && x < Tiny ? share : new(x < 0.5 ? -DrawLaw.Log1p(-x) : -PortableMath.Log(rest));
    }

    // For each cycle; null while the hazard changes. One that would give the true mean has stopped, even between wells that seldom meet.
    private WideNumber? FindDecayRate()
    {
        var tail = Tail;
        var hazard = Gain / tail;
        var kept = passage.Dot(after, passage.Chances) / tail;
        var isSettled =
            !kept.IsZero
            && tail.IsWithin(Settled, passage.Dot(masses, remaining) * hazard)
            && chain.States.All(state => passage.Chances[state].IsZero || after[state].IsWithin(Settled, masses[state] * kept));
        return isSettled ? Decay(hazard, kept.ToDouble()) : null;
    }

    private void MoveOn()
    {
        var work = masses.Length * (CostPerStateFollowed + (WideVector.EntryCost * masses.Length));
        if (++cycles > Math.Max(FewestFollowed, MostWorkFollowed / work))
        {
            throw NoAnswerException.Skip(
                ReasonCode.NotConverged,
                $"the chance of success in a step still changes after {cycles} steps; give early horizons, or use ssa"
            );
        }

        budget.Spend(work);
        done += Gain;
        lost += after[MomentLaws.FirstBound..chain.FirstState].Sum();
        (masses, after) = (after, passage.Advance(after));
    }

    // After so many cycles: the time within the next at which the events have brought what is wanted, or else its end.
    private WideNumber TimeOf(WideNumber before, WideNumber wanted)
    {
        double Excess(double log) =>
            QuantileSearch.Ln(passage.SucceedBy!(masses, chain.Every * Math.Exp(Math.Min(0, log))) / wanted);
        var isEarly = passage.SucceedBy is not null && !wanted.IsZero && Excess(0) > 0;
        return (before + new WideNumber(isEarly ? Math.Pow(10, QuantileSearch.Solve(Excess, 0)) : 1))
            * new WideNumber(chain.Every);
    }
}
