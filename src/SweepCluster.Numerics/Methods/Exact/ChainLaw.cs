using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Elimination;
using SweepCluster.Numerics.Chains.Transient;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>
/// The law of the passage time on any chain with constant rates. Uniformization gives it where the time is short or the hazard
/// soon becomes constant. With stiff rates or several slow wells, implicit steps do: each is an elimination with a rate of
/// killing, which subtracts nothing, and their error is a series in one over their number.
/// </summary>
internal sealed class ChainLaw
{
    private const double Tolerance = 1e-8;
    private const int MostSteps = 2048;

    // So much work is always spent on uniformization first, as it needs no extrapolation.
    private const double LeastWork = 2e7;

    private readonly RateMatrix matrix;
    private readonly Chain chain;
    private readonly Work work;
    private readonly WideNumber[]? chances;
    private readonly Lazy<IElimination?> elimination;
    private readonly Lazy<EliminationCost> cost;
    private readonly int times;
    private JumpSeries series;
    private bool isWide;

    /// <param name="reflects">Whether a jump past a bound is dropped; otherwise it never succeeds.</param>
    /// <param name="times">About how many times will be asked for.</param>
    /// <exception cref="NoAnswerException">It is over a limit.</exception>
    public ChainLaw(Problem problem, long[] bounds, bool reflects, bool hasQuantiles, int times, Work work)
    {
        this.work = work;
        this.times = times;
        chain = new(problem, bounds);
        work.Spend(Evolution.CostPerTransitionFound * chain.Transitions);
        matrix = new(problem.Model, chain, reflects);
        cost = new(() => NoAnswerException.Catch(() => IElimination.Predict(chain), outcome => new(double.PositiveInfinity, 0, outcome)));
        elimination = new(() => cost.Value.Refusal is null ? Eliminate(default) : null);
        if (hasQuantiles && chain.Count > 0)
        {
            var solver = elimination.Value ?? throw new NoAnswerException(cost.Value.Refusal!);
            var toTarget = chain.SumRates().ToTarget;
            chances = solver.Expect(state => toTarget[state]);
            Chance = chain.AtStart(chances);
            Mean = chain.AtStart(solver.Expect(state => chances[state])) / Chance;
        }

        series = new(matrix, chances, isWide, () => elimination.Value, work);
    }

    public bool[] IsCut => chain.IsCut;

    /// <summary>That the target comes first, if quantiles are wanted.</summary>
    public WideNumber Chance { get; }

    private WideNumber Mean { get; }

    /// <summary>The work of the implicit steps for one time, as a rule.</summary>
    public static double ImplicitCost(double eliminationSeconds, double transitions) =>
        (6 * eliminationSeconds / Work.SecondsPerUnit) + (120 * SolveCost(eliminationSeconds, transitions));

    /// <exception cref="NoAnswerException">It is over a limit.</exception>
    public Progress At(WideNumber time)
    {
        if (chain.Count == 0)
        {
            return new(chain.Initial()[chain.Target], new(IsCut.Contains(true) ? 1 : 0), default);
        }

        var jumps = time * new WideNumber(matrix.Rate);
        if (!series.Reaches(time, LeastWork / series.JumpCost) && !series.Reaches(time, AffordableJumps()))
        {
            if (cost.Value.Refusal is null && TakeImplicitSteps(time) is { } stepped)
            {
                return stepped;
            }

            if (jumps.ToDouble() > JumpSeries.JumpLimit)
            {
                throw NoAnswerException.Skip($"six digits could not be reached at the time {NumberText.PowerOfTen(time.Log10, 3)}; use fewer sizes, or splitting");
            }
        }

        var progress = series.At(time);
        if (isWide || progress.Risk.CompareTo(new WideNumber(Masses.LeastTrusted) * (jumps + new WideNumber(1))) > 0)
        {
            return progress;
        }

        isWide = true;
        series = new(matrix, chances, isWide, () => elimination.Value, work);
        return At(time);
    }

    /// <summary>log10 of the time by which this share of the successes have come.</summary>
    /// <exception cref="NoAnswerException">It is over a limit.</exception>
    public double FindQuantile(double share)
    {
        var goal = QuantileSearch.LogHazard(new(share), 1 - share);
        double Excess(double log)
        {
            var progress = At(PortableMath.Exp(log));
            return QuantileSearch.LogHazard(progress.Risk / Chance, (progress.Tail / Chance).ToDouble()) - goal;
        }

        // As if the time were exponential, but not before the first jumps.
        var mean = QuantileSearch.Ln(Mean);
        return QuantileSearch.Solve(Excess, Math.Max(mean + goal, Math.Min(mean, -Math.Log(matrix.Rate))));
    }

    private static double SolveCost(double eliminationSeconds, double transitions) =>
        Math.Max(40 * transitions, eliminationSeconds / Work.SecondsPerUnit / 30);

    // Uniformization gets as much work as the implicit steps would take, so the worse choice costs a factor 2 at most.
    private double AffordableJumps()
    {
        var implicitCost = cost.Value.Refusal is null ? ImplicitCost(cost.Value.Seconds, chain.Transitions) : Work.Limit;
        return Math.Min(JumpSeries.JumpLimit, Math.Min(times * implicitCost, Work.Limit / 3) / series.JumpCost);
    }

    private IElimination Eliminate(WideNumber killing)
    {
        work.Spend(cost.Value.Seconds / Work.SecondsPerUnit);
        return IElimination.Of(matrix.WithKilling(killing));
    }

    private Progress? TakeImplicitSteps(WideNumber time)
    {
        var risk = new AnswerKey(AnswerKind.Risk);
        var tail = new AnswerKey(AnswerKind.Tail);
        var last = default(Progress);
        Answers Solve(int steps)
        {
            last = TakeImplicitSteps(time, steps);
            return new() { [risk] = last.Risk.Log10, [tail] = chances is null ? 0 : (last.Tail / Chance).Log10 };
        }

        var counts = Enumerable.Range(1, int.Log2(MostSteps)).Select(level => 1 << level);
        if (Richardson.Extrapolate(counts.Select(steps => (1.0 / steps, Solve(steps))), Tolerance) is not { } limits)
        {
            return null;
        }

        static WideNumber PowerOfTen(double log) => double.IsFinite(log) ? PortableMath.Exp(log * Math.Log(10)) : default;
        return new(PowerOfTen(limits[risk]), last.Lost, limits.TryGetValue(tail, out var share) ? Chance * PowerOfTen(share) : last.Tail);
    }

    // The progress after so many exponential times, whose means add up to the time.
    private Progress TakeImplicitSteps(WideNumber time, int steps)
    {
        var killing = new WideNumber(steps) / time;
        var solver = Eliminate(killing);
        var masses = chain.Initial();
        var risk = masses[chain.Target];
        var lost = default(WideNumber);
        for (var step = 0; step < steps; step++)
        {
            work.Spend(SolveCost(cost.Value.Seconds, chain.Transitions));
            var spent = solver.Occupy(masses);
            risk += matrix.FlowInto(chain.Target, spent);
            lost += matrix.FlowInto(chain.Cut, spent) + (chain.FailureHidesCut ? matrix.FlowInto(chain.Failure, spent) : default);
            masses = Array.ConvertAll(spent, each => each * killing);
        }

        return new(risk, lost, chances is null ? default : chain.States.Sum(state => masses[state] * chances[state]));
    }
}
