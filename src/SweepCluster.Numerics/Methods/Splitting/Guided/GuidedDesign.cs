using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Elimination;

namespace SweepCluster.Numerics.Methods.Splitting.Guided;

/// <summary>
/// How one replicate spends its effort. A trial fails at the base state: for a chance that is failure, and for a mean the most
/// visited state, each return to which starts a new, independent cycle. Every other state is a level, ranked by its chance of
/// reaching the target first, and trials go where they reduce the variance most. All this comes from the exact solution; a wrong
/// one could only widen the error bar, since the estimate is sound for any ranking and any numbers of trials.
/// </summary>
internal sealed class GuidedDesign
{
    /// <summary>An outcome less likely than this is credited at every visit, in place of waiting for it to be drawn.</summary>
    public const double RareBelow = 1.0 / 256;

    /// <summary>The most relative variance that the first leg's trials leave in a replicate.</summary>
    public const double FirstLegVariance = Cv * Cv / TimeFactor;

    private const double Cv = SplittingMethod.ReplicateCv;

    // The times are cheap to find, so each gets this many times the precision, in variance, of the chance.
    private const double TimeFactor = 5;

    // A rare outcome adds about this much variance per share of the chance: that of the number of visits.
    private const double RareVariance = 4;

    private GuidedDesign(int[] order, int length)
    {
        Order = order;
        Trials = new double[length];
    }

    /// <summary>The states from the lowest level, which is the base state, to the highest.</summary>
    public int[] Order { get; }

    /// <summary>The trials from each state.</summary>
    public double[] Trials { get; }

    /// <summary>For a mean: the trials of the first leg, from the start to the base state or the target.</summary>
    public double FirstLegTrials { get; private set; }

    /// <summary>The events that a replicate is expected to take.</summary>
    public WideNumber Events { get; private set; }

    public static GuidedDesign ForMean(Chain chain, double passageCv, bool isUpward)
    {
        var (leaving, toTarget) = chain.SumRates();
        var occupancy = IElimination.Of(chain).Occupy(chain.Initial());
        var baseState = chain.States.MaxBy(state => (occupancy[state] * leaving[state]).Order);
        var toBase = IElimination.Of(chain, except: baseState);
        var success = toBase.Expect(state => toTarget[state]);
        success[chain.Target] = new(1);

        var row = new List<Transition>();
        chain.ListTransitions(baseState, row);
        var first = row.Select(transition => transition with { Rate = transition.Rate / leaving[baseState] }).ToArray();
        var cycles = TimeFactor * CycleVariance(toBase, first, new WideNumber(1) / leaving[baseState]) / (Cv * Cv);
        var design = new GuidedDesign(Rank(chain, baseState, success, isUpward), chain.Length);
        var events = design.AllocateTrials(chain, first, success, leaving, cycles);

        design.FirstLegTrials = TimeFactor * Math.Max(1, passageCv * passageCv) / (Cv * Cv);
        var firstLegEvents = chain.AtStart(toBase.Expect(state => leaving[state]));
        design.Events = new WideNumber(events) + (new WideNumber(design.FirstLegTrials) * firstLegEvents);
        return design;
    }

    public static GuidedDesign ForChance(Chain chain)
    {
        var (leaving, toTarget) = chain.SumRates();
        var success = IElimination.Of(chain).Expect(state => toTarget[state]);
        success[chain.Target] = new(1);

        var starts = chain.Initial().Select((mass, state) => new Transition(state, mass));
        Transition[] first = [.. starts.Where(each => !each.Rate.IsZero)];
        var isUpward = success[0].Order.CompareTo(success[chain.Count - 1].Order) <= 0;
        var design = new GuidedDesign(Rank(chain, chain.Failure, success, isUpward), chain.Length);
        design.Events = new(design.AllocateTrials(chain, first, success, leaving, cycles: 0));
        return design;
    }

    // Chances that differ from 1 by rounding alone are ties, and ties go by nearness to the target.
    private static int[] Rank(Chain chain, int baseState, WideNumber[] success, bool isUpward)
    {
        var certain = new WideNumber(1 - 1e-9).Order;
        var direction = isUpward ? 1 : -1;
        var ranked = chain
            .States.Where(state => state != baseState)
            .OrderBy(state => success[state].Order.CompareTo(certain) < 0 ? success[state].Order : certain)
            .ThenBy(state => direction * state);
        return [baseState, .. ranked];
    }

    // The squared cv of a cycle's length, which is huge if some rare cycles stay in a second stable state.
    private static double CycleVariance(IElimination toBase, Transition[] first, WideNumber wait)
    {
        var times = toBase.Expect(_ => new(1));
        var squares = toBase.Expect(state => times[state] + times[state]);
        var mean = wait + first.Sum(step => step.Rate * times[step.To]);
        var square = (new WideNumber(2) * wait * mean) + first.Sum(step => step.Rate * squares[step.To]);
        return Math.Max(1, (square / (mean * mean)).ToDouble() - 1);
    }

    // A level with M trials of c events each adds a/M to the variance, so the least work is with M ∝ √(a/c). Strictly, a goes
    // with the square of the level's share of the chance. That would leave a minor route so few trials that the error bar
    // would not show its variance, so it goes with the share itself. Returns the expected events.
    private double AllocateTrials(Chain chain, Transition[] first, WideNumber[] success, WideNumber[] leaving, double cycles)
    {
        var baseState = Order[0];
        var levels = baseState == chain.Failure ? Order[1..] : Order;
        var upward = new RowElimination(chain.Length, chain.ListTransitions, Order[1..]);
        var initial = new WideNumber[success.Length];
        Array.ForEach(first, step => initial[step.To] = step.Rate);
        var arrivals = upward.Arrivals(initial);
        var events = upward.ExpectOnward(state => leaving[state]);
        var chance = first.Sum(step => step.Rate * success[step.To]);
        arrivals[baseState] = new(1);
        events[baseState] = new(1);

        var spreads = new double[success.Length];
        foreach (var state in levels.Where(state => state == baseState || !success[state].IsZero))
        {
            var own = state == baseState ? chance : success[state];
            var square = 0.0;
            foreach (var (to, probability) in state == baseState ? first : upward.Onward(state))
            {
                var gain = (success[to] / own).ToDouble();
                square += (probability * success[to] / own).ToDouble() * (gain > 1 / RareBelow ? RareVariance : gain);
            }

            spreads[state] = Math.Sqrt((arrivals[state] * own / chance).ToDouble() * Math.Max(0, square - 1));
        }

        var scale = levels.Sum(state => spreads[state] * events[state].Sqrt().ToDouble()) / (Cv * Cv);
        var total = 0.0;
        foreach (var state in levels.Where(state => !arrivals[state].IsZero))
        {
            var cost = events[state].ToDouble();
            Trials[state] = Math.Ceiling(Math.Max(scale * spreads[state] / Math.Sqrt(cost), cycles * arrivals[state].ToDouble()));
            total += Math.Max(1, Trials[state]) * cost;
        }

        return total;
    }
}
