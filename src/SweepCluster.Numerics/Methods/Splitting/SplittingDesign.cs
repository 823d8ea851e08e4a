using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Elimination;

namespace SweepCluster.Numerics.Methods.Splitting;

/// <summary>
/// How one replicate spends its effort. Every state is a level, ranked by its chance of reaching the target before the home
/// state, and trials go where they buy the most precision. All this comes from the exact solution; a wrong one could only widen
/// the error bar, since the estimate is sound for any ranking and any numbers of trials.
/// </summary>
internal sealed class SplittingDesign
{
    /// <summary>The standard deviation of one replicate's chance of success, over its mean.</summary>
    public const double Cv = 0.5;

    /// <summary>An outcome less likely than this is credited at every visit, in place of waiting for it to be drawn.</summary>
    public const double RareBelow = 1.0 / 256;

    // The times are cheap to find, so each gets this many times the precision, in variance, of the chance.
    private const double TimeFactor = 5;

    // A rare outcome adds about this much variance per share of the chance: that of the number of visits.
    private const double RareVariance = 4;

    public SplittingDesign(Chain chain, double passageCv, bool isUpward)
    {
        var (leaving, toTarget) = chain.SumRates();
        var row = new List<Transition>();
        var dwell = IElimination.Of(chain).Occupy(chain.Initial());
        RegenerationState = chain.States.MaxBy(state => (dwell[state] * leaving[state]).Order);

        var toRegeneration = IElimination.Of(chain, except: RegenerationState);
        var success = toRegeneration.Expect(state => toTarget[state]);
        success[chain.Target] = new(1);

        // Chances that differ from 1 by rounding alone are ties, and ties go by nearness to the target.
        var (sure, toward) = (new WideNumber(1 - 1e-9).Order, isUpward ? 1 : -1);
        int[] ranked =
        [
            .. chain
                .States.Where(state => state != RegenerationState)
                .OrderBy(state => success[state].Order.CompareTo(sure) < 0 ? success[state].Order : sure)
                .ThenBy(state => toward * state),
        ];
        Order = [RegenerationState, .. ranked];

        chain.ListTransitions(RegenerationState, row);
        var first = row.Select(transition => transition with { Rate = transition.Rate / leaving[RegenerationState] }).ToArray();
        var cycles = TimeFactor * CycleVariance(toRegeneration, first, new WideNumber(1) / leaving[RegenerationState]) / (Cv * Cv);
        (Trials, var events) = Allot(new(chain.Length, chain.ListTransitions, ranked), first, success, leaving, cycles);

        LeadIns = TimeFactor * Math.Max(1, passageCv * passageCv) / (Cv * Cv);
        Events = new WideNumber(events) + (new WideNumber(LeadIns) * chain.AtStart(toRegeneration.Expect(state => leaving[state])));
    }

    /// <summary>The most visited state. Each return to it starts a new, independent cycle.</summary>
    public int RegenerationState { get; }

    /// <summary>The states from the lowest level, which is home, to the highest.</summary>
    public int[] Order { get; }

    /// <summary>The trials from each state in a cycle.</summary>
    public double[] Trials { get; }

    /// <summary>The trials of the way from the start to the first cycle.</summary>
    public double LeadIns { get; }

    /// <summary>The events that a replicate is expected to take.</summary>
    public WideNumber Events { get; }

    // The squared cv of a cycle's length, which is huge if some rare cycles dwell in a second well. Those must be sampled too.
    private static double CycleVariance(IElimination toRegeneration, Transition[] first, WideNumber wait)
    {
        var times = toRegeneration.Expect(_ => new(1));
        var squares = toRegeneration.Expect(state => times[state] + times[state]);
        var mean = wait + first.Sum(step => step.Rate * times[step.To]);
        var square = (new WideNumber(2) * wait * mean) + first.Sum(step => step.Rate * squares[step.To]);
        return Math.Max(1, (square / (mean * mean)).ToDouble() - 1);
    }

    // A level with M trials of c events each adds a/M to the variance, so the least work is with M ∝ √(a/c). Strictly, a goes
    // with the square of the level's share of the chance. That would starve a minor route until its successes were too rare for
    // the error bar to show, so it goes with the share itself.
    private (double[] Trials, double Events) Allot(
        RowElimination upward,
        Transition[] first,
        WideNumber[] success,
        WideNumber[] leaving,
        double cycles
    )
    {
        var initial = new WideNumber[success.Length];
        Array.ForEach(first, step => initial[step.To] = step.Rate);
        var (arrivals, events) = (upward.Arrivals(initial), upward.ExpectOnward(state => leaving[state]));
        var chance = first.Sum(step => step.Rate * success[step.To]);
        (arrivals[RegenerationState], events[RegenerationState]) = (new(1), new(1));

        var spreads = new double[success.Length];
        foreach (var state in Order.Where(state => state == RegenerationState || !success[state].IsZero))
        {
            var (own, square) = (state == RegenerationState ? chance : success[state], 0.0);
            foreach (var (to, probability) in state == RegenerationState ? first : upward.Onward(state))
            {
                var gain = (success[to] / own).ToDouble();
                square += (probability * success[to] / own).ToDouble() * (gain > 1 / RareBelow ? RareVariance : gain);
            }

            spreads[state] = Math.Sqrt((arrivals[state] * own / chance).ToDouble() * Math.Max(0, square - 1));
        }

        var scale = Order.Sum(state => spreads[state] * events[state].Sqrt().ToDouble()) / (Cv * Cv);
        var (trials, total) = (new double[success.Length], 0.0);
        foreach (var state in Order.Where(state => !arrivals[state].IsZero))
        {
            var cost = events[state].ToDouble();
            trials[state] = Math.Ceiling(Math.Max(scale * spreads[state] / Math.Sqrt(cost), cycles * arrivals[state].ToDouble()));
            total += Math.Max(1, trials[state]) * cost;
        }

        return (trials, total);
    }
}
