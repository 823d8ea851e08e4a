using MathNet.Numerics;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear.Elimination;

namespace SweepCluster.Numerics.Linear.Propagation;

/// <summary>
/// The law of the passage time on any chain with constant rates, by its Laplace transform for single steps, and otherwise as
/// <see cref="PropagationChooser"/> plans it.
/// </summary>
internal sealed class ChainLaw
{
    // The transform of a quick passage takes more terms than that of a rare one.
    private const double SlowdownOfNarrowLaw = 4;

    // The transform gives the tail as a difference, which keeps its digits only so far.
    private const double LargestInvertedShare = 0.999;

    private readonly RateMatrix matrix;
    private readonly MarkovChain chain;
    private readonly OperationBudget budget;
    private readonly SingleStepLaw? transform;
    private readonly ImplicitSteps implicitSteps;
    private readonly bool hasTails;
    private readonly int times;
    private JumpSeries? series;
    private Integrator? squaring;
    private bool isWide;

    /// <param name="reflects">Whether a jump past a bound is dropped; otherwise it never succeeds.</param>
    /// <param name="hasTails">Whether quantiles will be asked for.</param>
    /// <param name="times">About how many times will be asked for.</param>
    /// <exception cref="NoAnswerException">It is over a limit.</exception>
    public ChainLaw(MarkovChain chain, bool reflects, bool hasTails, int times, OperationBudget budget)
    {
        this.budget = budget;
        this.times = times;
        this.hasTails = hasTails;
        this.chain = chain;
        budget.Spend(OperationBudget.CostPerTransitionFound * chain.Transitions);
        matrix = new(chain, reflects);
        transform = SingleStepLaw.Of(chain, reflects, budget);
        implicitSteps = new(matrix, budget);
    }

    /// <summary>Of the implicit steps, in log10.</summary>
    public double Tolerance { get; init; } = 1e-8;

    /// <summary>That the target comes first.</summary>
    /// <exception cref="NoAnswerException">The chain cannot be eliminated.</exception>
    public WideNumber Chance => chain.Initial()[chain.Target] + (chain.Count == 0 ? default : chain.AtStart(Chances));

    private IElimination Elimination => field ??= implicitSteps.Eliminate();

    private WideNumber[] Chances => field ??= FindChances();

    private JumpSeries JumpSeries =>
        series ??= new(matrix, hasTails ? Chances : null, isWide, () => implicitSteps.IsPossible ? Elimination : null, budget);

    private PassageProgress Progress => new(JumpSeries.TermCount, JumpSeries.IsHazardConstant, squaring is not null, isWide);

    /// <summary>The work of <see cref="At"/> for some rising times, from the plans that it would follow.</summary>
    /// <param name="rate">Λ.</param>
    /// <param name="isQuick">Whether the passages that succeed are quick, as where the others fail.</param>
    public static double PredictWork(MarkovChain chain, PropagationChooser chooser, double rate, double[] times, bool isQuick)
    {
        if (SingleStepLaw.Suits(chain))
        {
            return times.Length * SingleStepLaw.CostPerEnd(chain.Count) * (isQuick ? SlowdownOfNarrowLaw : 1);
        }

        var progress = default(PassageProgress);
        var work = 0.0;
        foreach (var time in times)
        {
            // The hazard is taken to be constant after as much work as implicit steps need for a few times.
            var jumps = rate > 0 ? rate * time : 0;
            var waiting = chooser.HazardAllowance(jumps, times.Length, progress);
            if (waiting > 0 && work + waiting >= PropagationChooser.FewTimes * chooser.ImplicitWork(jumps) / 2)
            {
                return Math.Max(work, PropagationChooser.FewTimes * chooser.ImplicitWork(jumps));
            }

            var plan = chooser.ForPassage(jumps, time, times.Length, progress);
            work += plan.ExpectedWork;
            progress =
                plan.TriesImplicitSteps ? progress
                : plan.Scheme == Scheme.Squaring ? progress with { HasPowers = true }
                : progress with { Terms = JumpSeries.CountTerms(jumps) };
        }

        return work;
    }

    /// <exception cref="NoAnswerException">It is over a limit.</exception>
    public PassageChances At(WideNumber time) =>
        chain.Count == 0
            ? new(chain.Initial()[chain.Target], new(chain.FailureHidesCut ? 1 : 0), default)
            : transform?.At(time) ?? Follow(time);

    /// <summary>log10 of the time by which this share of the successes have come.</summary>
    /// <exception cref="NoAnswerException">It is over a limit.</exception>
    public double FindQuantile(double share)
    {
        var chance = Chance;
        var goal = QuantileSearch.LogHazard(new(share), 1 - share);
        double Excess(double log)
        {
            var time = PortableMath.Exp(log);
            var chances =
                share <= LargestInvertedShare && transform?.At(time) is { } inverted
                    ? inverted with
                    {
                        Tail = chance.Less(inverted.Risk),
                    }
                    : Follow(time);
            return QuantileSearch.LogHazard(chances.Risk / chance, (chances.Tail / chance).ToDouble()) - goal;
        }

        // As if the time were exponential, but not before the first jumps.
        var mean = QuantileSearch.Ln(chain.AtStart(Elimination.Expect(state => Chances[state])) / chance);
        return QuantileSearch.Solve(Excess, Math.Max(mean + goal, Math.Min(mean, -Math.Log(matrix.Rate))));
    }

    private WideNumber[] FindChances()
    {
        var toTarget = chain.SumRates().ToTarget;
        return Elimination.Expect(state => toTarget[state]);
    }

    private PassageChances Follow(WideNumber time)
    {
        var jumps = time * new WideNumber(matrix.Rate);
        if (matrix.Chooser.HazardAllowance(jumps.ToDouble(), times, Progress) is > 0 and var waiting)
        {
            JumpSeries.SeekConstantHazard(waiting);
        }

        var plan = matrix.Chooser.ForPassage(jumps.ToDouble(), time.ToDouble(), times, Progress);
        if (plan.TriesImplicitSteps && TakeImplicitSteps(time, plan.ImplicitAllowance) is { } stepped)
        {
            return stepped;
        }

        if (plan.Work > OperationBudget.Limit)
        {
            var when = NumberText.PowerOfTen(time.Log10, 3);
            throw NoAnswerException.Skip(
                ReasonCode.NotConverged,
                $"six digits could not be reached at the time {when}; use fewer sizes, or splitting"
            );
        }

        var chances = plan.Scheme == Scheme.Uniformization ? JumpSeries.At(time) : Square(time.ToDouble());
        if (isWide || chances.Risk.CompareTo(new WideNumber(Masses.LeastTrusted) * (jumps + new WideNumber(1))) > 0)
        {
            return chances;
        }

        isWide = true;
        series = null;
        squaring = null;
        return Follow(time);
    }

    private PassageChances Square(double time)
    {
        squaring ??= new(matrix, [new(0, double.MaxValue, IsConstant: true)], null, 1, isWide, budget);
        return ChancesOf(squaring.Within(Masses.Of(chain.Initial(), matrix.Length, isWide), 0, time).ToArray(), hasTails);
    }

    private PassageChances ChancesOf(WideNumber[] masses, bool withTail) =>
        new(
            masses[chain.Target],
            chain.FailureHidesCut ? masses[chain.Cut] + masses[chain.Failure] : masses[chain.Cut],
            withTail ? chain.States.Sum(state => masses[state] * Chances[state]) : default
        );

    // N steps leave (1 + x/N)^(−N) of an exponential time with x = t/τ. Solved for x, that has no error to extrapolate, so a rare
    // passage takes the fewest steps that way. Any other law converges sooner as it is.
    private PassageChances? TakeImplicitSteps(WideNumber time, double mostWork)
    {
        var risk = new ResultKey(ResultKind.Risk);
        var tail = new ResultKey(ResultKind.Tail);
        var plain = new Richardson(Tolerance);
        var exponential = new Richardson(Tolerance);
        var chance = Chance;
        foreach (var steps in implicitSteps.Counts(mostWork))
        {
            var last = ChancesOf(implicitSteps.Take(chain.Initial(), time, steps), withTail: true);
            var share = last.Risk / chance;
            var rest = last.Tail / chance;
            var hazard = share.ToDouble() < 0.5 ? -SpecialFunctions.Log1p(-share.ToDouble()) : -QuantileSearch.Ln(rest);
            var scaled = hazard < 1e-17 ? share.Log10 : Math.Log10(steps * PortableMath.Expm1(hazard / steps));
            if (exponential.Add(1.0 / steps, new() { [risk] = scaled }) is { } found && double.IsFinite(found[risk]))
            {
                var (gone, left) = JumpSeries.Decay(TransientResults.PowerOfTen(found[risk]));
                return new(chance * gone, last.Lost, chance * left);
            }

            if (plain.Add(1.0 / steps, new() { [risk] = last.Risk.Log10, [tail] = hasTails ? rest.Log10 : 0 }) is { } limits)
            {
                var limit = limits.TryGetValue(tail, out var log) ? chance * TransientResults.PowerOfTen(log) : last.Tail;
                return new(TransientResults.PowerOfTen(limits[risk]), last.Lost, limit);
            }
        }

        return null;
    }
}
