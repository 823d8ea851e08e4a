using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Elimination;
using SweepCluster.Numerics.Linear.Propagation;

namespace SweepCluster.Numerics.Chains.Steps;

/// <summary>
/// The passage of a <see cref="StepChain"/> with cycles of the length T. With M its matrix, s the chance of success within a
/// cycle and u₁, u₂ the moments of that time, h = s + M·h gives the chance, g = u₁ + M·(T·h + g) the mean g/h, and
/// g₂ = u₂ + M·(T²·h + 2T·g + g₂) the second moment.
/// </summary>
internal sealed class StepPassage
{
    // A variance below this share of the squared mean is what rounding leaves of a time that is certain.
    private const double LeastVariance = 1e-13;

    // A chance that is this near to a quantile's has reached it, so that a median on the edge of a step is that step.
    private const double Slack = 1e-12;
    private const double Settled = 1e-10;

    // The search for a quantile follows cycles one by one for at most this much work, or the fewest.
    private const double MostWorkFollowed = 1e10;
    private const int FewestFollowed = 2000;
    private const double CostPerStateFollowed = 100;

    // A quantile so many cycles away is not moved by where in a cycle it falls.
    private const double ManyCycles = 1e11;

    private readonly Cycle cycle;
    private readonly OperationBudget budget;
    private readonly DenseElimination elimination;
    private readonly WideNumber[] successes;
    private readonly WideNumber[] chances;

    /// <exception cref="NoAnswerException">It is over the budget.</exception>
    public StepPassage(StepChain chain, Cycle cycle, OperationBudget budget)
    {
        Chain = chain;
        this.cycle = cycle;
        this.budget = budget;
        successes = [.. cycle.Rows.Select((row, state) => row[MomentLaws.Target] + cycle.Early[state])];
        var rows = chain.HasEvents ? Array.ConvertAll(cycle.Rows, row => row.Copy()) : cycle.Rows;
        foreach (var state in chain.HasEvents ? chain.States : [])
        {
            rows[state][MomentLaws.Target] = successes[state];
        }

        elimination = new(rows, chain.FirstState, MomentLaws.Failure, budget);
        chances = elimination.Expect(state => successes[state]);
        var length = new WideNumber(chain.Every);
        WideNumber[] late = [.. cycle.Rows.Select((row, state) => length * (row[MomentLaws.Target] + Next(state, chances)))];
        var times = elimination.Expect(state => cycle.EarlyTimes[state] + late[state]);
        var squares = elimination.Expect(state =>
            cycle.EarlySquares[state] + (length * (late[state] + (new WideNumber(2) * Next(state, times))))
        );

        var visits = elimination.Occupy(chain.Initial);
        Cycles = visits[chain.FirstState..].Sum();
        Lost = visits[MomentLaws.FirstBound..chain.FirstState];
        Trap = visits[MomentLaws.Failure].IsZero ? null : elimination.Trap;

        var chance = Dot(chain.Initial, chances);
        var mean = chance.IsZero ? default : Dot(chain.Initial, times) / chance;
        var variance = chance.IsZero ? default : (Dot(chain.Initial, squares) / chance).Less(mean * mean);
        var isCertain = variance.CompareTo(mean * mean * new WideNumber(LeastVariance)) < 0;
        Moments = new(mean, isCertain ? default : variance, default) { Probability = chance, Longest = times.Max() };
    }

    public StepChain Chain { get; }

    public PassageMoments Moments { get; }

    /// <summary>The mean number in a run, however it ends.</summary>
    public WideNumber Cycles { get; }

    /// <summary>For each bound, the chance of passing it.</summary>
    public WideNumber[] Lost { get; }

    /// <summary>A state from which a run never ends; null if there is none.</summary>
    public int? Trap { get; }

    /// <summary>The times by which so many of the successes have come, for shares in rising order.</summary>
    /// <exception cref="NoAnswerException">They are out of reach.</exception>
    public WideNumber[] FindQuantiles(double[] shares)
    {
        var masses = Chain.Initial;
        var cycles = 0;
        var done = default(WideNumber);
        var remaining = elimination.Expect(state => chances[state]);
        var work = masses.Length * (CostPerStateFollowed + (WideVector.EntryCost * masses.Length));
        var after = Advance(masses);

        WideNumber Find(double share)
        {
            var left = new WideNumber(1 - share) * Moments.Probability;
            for (; cycles < Math.Max(FewestFollowed, MostWorkFollowed / work); cycles++)
            {
                // What is still wanted, from whichever side keeps its digits.
                var tail = Dot(masses, chances);
                var gain = Dot(masses, successes);
                var wanted = share <= 0.5 ? (new WideNumber(share) * Moments.Probability).Less(done) : tail.Less(left);
                if (wanted.CompareTo(gain * new WideNumber(1 + Slack)) <= 0)
                {
                    return TimeOf(new(cycles), masses, wanted);
                }

                // A hazard that would give the true mean has stopped changing, even between wells that seldom meet.
                var hazard = gain / tail;
                var kept = Dot(after, chances) / tail;
                if (
                    tail.IsWithin(Settled, Dot(masses, remaining) * hazard)
                    && Chain.States.All(state => chances[state].IsZero || after[state].IsWithin(Settled, masses[state] * kept))
                )
                {
                    return AtConstantHazard(masses, cycles, hazard, wanted / tail, (left / tail).ToDouble(), tail);
                }

                budget.Spend(work);
                done += gain;
                (masses, after) = (after, Advance(after));
            }

            throw NoAnswerException.Skip(
                ReasonCode.NotConverged,
                $"the chance of success in a step still changes after {cycles} steps; give horizons, or use ssa"
            );
        }

        return Array.ConvertAll(shares, Find);
    }

    /// <summary>The law just after a step, among the runs that have long been open; null if it does not settle.</summary>
    public WideNumber[]? FindQuasiStationaryLaw()
    {
        const int MostIterations = 2000;
        var masses = Chain.Initial;
        for (var iteration = 0; iteration < MostIterations && Trap is null; iteration++)
        {
            budget.Spend(WideVector.EntryCost * masses.Length * masses.Length);
            var times = elimination.Occupy(masses);
            Array.Clear(times, 0, Chain.FirstState);
            var total = times.Sum();
            var (before, next) = (masses, Array.ConvertAll(times, time => time / total));
            masses = next;

            // A state that no cycle leads to, as the start may be, only ever loses.
            var entered = Advance(next);
            bool IsLeft(int state) => entered[state].IsZero && next[state].ToDouble() < Slack;
            if (Chain.States.All(state => IsLeft(state) || next[state].IsWithin(Slack, before[state])))
            {
                return [.. next.Select((mass, state) => IsLeft(state) ? default : mass)];
            }
        }

        return null;
    }

    /// <summary>What passes the bounds in one cycle from some masses.</summary>
    public WideNumber LostFrom(WideNumber[] masses) => Advance(masses)[MomentLaws.FirstBound..Chain.FirstState].Sum();

    private WideNumber Next(int state, WideNumber[] values) => cycle.Rows[state].Sum(Chain.FirstState, values.Length, values);

    private WideNumber Dot(WideNumber[] masses, WideNumber[] values) => Chain.States.Sum(state => masses[state] * values[state]);

    private WideNumber[] Advance(WideNumber[] masses)
    {
        var after = new WideVector();
        foreach (var state in Chain.States)
        {
            after.Add(masses[state], cycle.Rows[state]);
        }

        return [.. masses.Select((_, state) => after[state])];
    }

    // The shares of the tail that are wanted and that are to be left add up to 1.
    private WideNumber AtConstantHazard(
        WideNumber[] masses,
        int cycles,
        WideNumber hazard,
        WideNumber wanted,
        double left,
        WideNumber tail
    )
    {
        // Below this, −ln(1 − x) is x to all its digits.
        const double Tiny = 1e-100;
        static WideNumber Decay(WideNumber lost, double rest) =>
            lost.ToDouble() is var x && x < Tiny ? lost : new(x < 0.5 ? -DrawLaw.Log1p(-x) : -PortableMath.Log(rest));
        var rate = Decay(hazard, 1 - hazard.ToDouble());
        var count = Decay(wanted, left) / rate;
        if (count.ToDouble() > ManyCycles)
        {
            return (count + new WideNumber(cycles)) * new WideNumber(Chain.Every);
        }

        var whole = Math.Ceiling(count.ToDouble() * (1 - Slack)) - 1;
        var rest = JumpSeries.Decay(rate * new WideNumber(count.ToDouble() - whole)).Gone;
        return TimeOf(new(cycles + whole), masses, tail * rest);
    }

    // After so many cycles: the time within the next at which the events have brought what is wanted, or else its end.
    private WideNumber TimeOf(WideNumber cycles, WideNumber[] masses, WideNumber wanted)
    {
        double Excess(double log) =>
            QuantileSearch.Ln(cycle.SucceedBy!(masses, Chain.Every * Math.Exp(Math.Min(0, log))) / wanted);
        var isEarly = cycle.SucceedBy is not null && !wanted.IsZero && Excess(0) > 0;
        return (cycles + new WideNumber(isEarly ? Math.Pow(10, QuantileSearch.Solve(Excess, 0)) : 1))
            * new WideNumber(Chain.Every);
    }
}
