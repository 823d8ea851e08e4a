using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Steps;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>
/// The chance of success by given times, for a problem without noise. A run that passes a bound counts as never succeeding, so
/// the error is at most the probability of that, times its chance of coming back. Where that is not small, the risks must be the
/// same within bounds that reflect.
/// </summary>
/// <param name="tolerance">In log10.</param>
internal sealed class ExactRisks(ProblemAnalysis analysis, double[] horizons, double tolerance, OperationBudget budget)
{
    private const double Tolerance = 1e-8;

    // Risks that are extrapolated in the steps of time have six digits.
    private const double ToleranceOfRefined = 1e-6;

    private readonly Truncation truncation = new(analysis, horizons[^1]);

    /// <summary>The rows of some risks that were found.</summary>
    public static Risk[] ToRisks(TransientResults found, double[] horizons) =>
        Array.ConvertAll(horizons, horizon =>
            Risk.Exact(horizon, Math.Min(0, found.GetValueOrDefault(new(ResultKind.Risk, horizon), double.NegativeInfinity)))
        );

    /// <summary>For any problem, with noise or without. A risk of 0 may be left out.</summary>
    /// <exception cref="NoAnswerException">They are out of reach.</exception>
    public static TransientResults Find(ProblemAnalysis analysis, double[] horizons, OperationBudget budget)
    {
        // The bound of the mean reflects. That serves the risks too if no run beyond it is missed.
        if (
            analysis.Passage is { IsSingleStep: true, Length: <= PassageLaw.StateLimit } passage
            && (passage.IsUpward || analysis.States.Note is null)
            && Invert(passage, horizons) is { } inverted
        )
        {
            return inverted.With(null, [passage.IsCapped]);
        }

        // No bound would ever be large enough to show that a risk is 0.
        var fromQsd = analysis.Question.StartsFromQsd;
        bool IsOutOfReach(double horizon) =>
            (fromQsd && horizon < analysis.Model.Every && IsStillBetweenSteps(analysis))
            || !SizeRanges.MayReachTargetBy(analysis.Problem, fromQsd ? double.PositiveInfinity : horizon, analysis.Cancellation);
        double[] open = [.. horizons.Distinct().Order().SkipWhile(IsOutOfReach)];
        var tolerance = analysis.Model.Noise?.Sd > 0 ? NoiseGrid.ToleranceOnOneGrid : Tolerance;
        TransientResults SolveAt(double[] times)
        {
            TransientResults Solve(ProblemAnalysis each) =>
                ExactSteps.FindLateRisks(each, times, budget) ?? new ExactRisks(each, times, tolerance, budget).Solve();
            return times.Length == 0 ? [] : DrawRefinement.Solve(analysis, each => NoiseGrid.Solve(each, Solve));
        }

        // A risk of 0 before the first step would otherwise be sought in the tails of that step's draws.
        var early = open.Count(time => !fromQsd && time < analysis.Model.Every && open[^1] >= analysis.Model.Every);
        var risks = SolveAt(open[early..]);
        foreach (var (key, log) in SolveAt(open[..early]))
        {
            risks[key] = log;
        }

        return risks;
    }

    private static bool IsStillBetweenSteps(ProblemAnalysis analysis)
    {
        var definition = analysis.Model.Definition;
        return definition is { Step: not null, Events.Count: 0 }
            && !analysis.Question.Target!.ToFormula(definition).Uses.Contains(definition.EnvironmentPosition);
    }

    // Null where the transform does not give six digits.
    private static TransientResults? Invert(Passage passage, double[] horizons) =>
        NoAnswerException.Catch<TransientResults?>(
            () =>
            {
                var law = new PassageLaw(passage.TabulateRates(), passage.Cancellation);
                return ToResults(horizons, horizons.Select(law.Log10Within));
            },
            _ => null
        );

    private static TransientResults ToResults(double[] horizons, IEnumerable<double> logs)
    {
        var risks = new TransientResults();
        foreach (var (horizon, log) in horizons.Zip(logs))
        {
            risks[new(ResultKind.Risk, horizon)] = log;
        }

        return risks;
    }

    private TransientResults Solve()
    {
        var (found, note) = truncation.Grow("the risk", Account, Compare);
        var answer = found.IsReplaced ? found.Reflected! : found;
        return Refine(answer).With(note, answer.IsCapped);
    }

    private Truncated<Solution> Account(SizeBounds bounds)
    {
        var before = budget.Spent;
        var solution = Solve(bounds, reflects: false);
        var seconds = (budget.Spent - before) * OperationBudget.SecondsPerUnit;

        var worst = solution.Chances.MaxBy(each => Truncation.Excess([each.Lost], each.Risk)[0]);
        var bearable = worst.Risk * new WideNumber(tolerance);
        var isSmall = worst.Lost.CompareTo(bearable) <= 0;
        var excess = Truncation.Excess(isSmall ? new WideNumber[bounds.Count] : solution.Share(worst.Lost, seconds), bearable);
        return new(solution, bounds, truncation.LessThoseGone(bounds, excess, isGuessed: true), seconds);
    }

    // Under smooth rates the steps depend on the bounds, and so does their error: only equal bounds can be compared as they are.
    private Agreement Compare(Truncated<Solution> narrower, Truncated<Solution> wider)
    {
        var (lower, higher) = (narrower.Solution, wider.Solution);
        var isSmooth = higher.Evolution?.HasSmoothRates == true;
        if (!lower.Risks.Values.All(double.IsFinite))
        {
            return Agreement.None;
        }

        if ((isSmooth || lower.Risks.Agrees(higher.Risks, tolerance)) && higher.Risks.Agrees(Reflect(wider).Risks, tolerance))
        {
            return truncation.JudgeReflecting(wider);
        }

        // A population that has grown past any bound may still succeed, as by a catastrophe. Only reflecting bounds see that.
        var starting = truncation.Starting;
        if (starting.Stable.ComesBack || wider.Exceeded.Any(bound => starting.Distance(narrower.Bounds, bound) < 0))
        {
            return Agreement.None;
        }

        higher.IsReplaced = Refine(Reflect(narrower)).Agrees(Refine(Reflect(wider)), isSmooth ? ToleranceOfRefined : tolerance);
        return higher.IsReplaced ? Agreement.Unconfirmed : Agreement.None;
    }

    private Solution Reflect(Truncated<Solution> absorbing) =>
        absorbing.Solution.Reflected ??= Solve(absorbing.Bounds, reflects: true);

    private TransientResults Refine(Solution solution) =>
        solution.Refined ??= solution.Evolution is { HasSmoothRates: true } evolution
            ? Evolution.Refine(solution.Risks, steps => Follow(evolution, steps).Risks)
            : solution.Risks;

    private Solution Solve(SizeBounds bounds, bool reflects)
    {
        if (!analysis.IsSteady)
        {
            return Follow(new(analysis, bounds, horizons, keepsEnded: false, reflects, budget), 1);
        }

        var chain = truncation.Starting.Closed is { } search ? new Chain(analysis, search) : new(analysis, bounds);
        var law = new ChainLaw(chain, reflects, hasTails: false, horizons.Length, budget) { Tolerance = tolerance };
        var chances = Array.ConvertAll(horizons, horizon => law.At(new(horizon)));

        // The law then counts every failure as lost, though few of them may be undecided.
        if (chain is { FailureHidesCut: true, Count: > 0 } && !reflects)
        {
            var most = BoundLosses.Before(chain, horizons[^1]).ByBound(chain.IsCut).Sum() * new WideNumber(Math.E);
            chances = Array.ConvertAll(chances, each => each.Lost.CompareTo(most) > 0 ? each with { Lost = most } : each);
        }

        return new(horizons, chances, chain.IsCapped, null, (lost, seconds) =>
            BoundLosses.Share(lost, chain, horizons[^1], seconds)
        );
    }

    private Solution Follow(Evolution evolution, int steps)
    {
        var chances = new PassageChances[horizons.Length];
        var untrusted = 0;
        StateLaw? last = null;
        foreach (var (index, snapshot) in evolution.Follow(steps, isWide: false).Index())
        {
            chances[index] = ChancesAt(last = snapshot);
            untrusted = chances[index].Risk.CompareTo(snapshot.Least) > 0 ? untrusted : index + 1;
        }

        foreach (var (index, snapshot) in evolution.Follow(steps, isWide: true).Take(untrusted).Index())
        {
            chances[index] = ChancesAt(snapshot);
            last = snapshot.Lost.CompareTo(last!.Lost) > 0 ? snapshot : last;
        }

        return new(horizons, chances, evolution.IsCapped, evolution, (lost, seconds) => evolution.Share(lost, last!, seconds));
    }

    private static PassageChances ChancesAt(StateLaw snapshot) =>
        new(snapshot.Masses[snapshot.Chain.Target], snapshot.Lost, default);

    /// <param name="Share">Shares a loss among the bounds, given the seconds that the solution took.</param>
    private sealed record Solution(
        double[] Horizons,
        PassageChances[] Chances,
        bool[] IsCapped,
        Evolution? Evolution,
        Func<WideNumber, double, WideNumber[]> Share
    )
    {
        public TransientResults Risks { get; } = ToResults(Horizons, Chances.Select(each => each.Risk.Log10));

        public TransientResults? Refined { get; set; }

        public Solution? Reflected { get; set; }

        /// <summary>Whether the answer is that of the reflecting bounds.</summary>
        public bool IsReplaced { get; set; }
    }
}
