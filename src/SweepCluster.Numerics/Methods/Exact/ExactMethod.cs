using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.SingleStep;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary><c>exact</c>: the reference. It suits every point whose states can be listed.</summary>
internal sealed class ExactMethod : IDirectMethod
{
    public const string InfiniteQuantileNote =
        "a quantile above the chance of ever reaching the target is infinite, and has no row";

    public string Name => "exact";

    public int AlgorithmVersion => 1;

    public Features Supports => Features.All;

    public IReadOnlyList<Quantity> Quantities => [Quantity.Log10Mean, Quantity.Cv, Quantity.Events, Quantity.Log10Probability];

    public IReadOnlyList<MethodOption> Options => [MethodOption.Horizons, MethodOption.Quantiles];

    public double PredictSeconds(Problem problem, MethodSettings settings) =>
        ExactCost.PredictSeconds(problem, settings.List(MethodOption.Horizons), settings.List(MethodOption.Quantiles));

    /// <summary>For a point that has no others to fill the lanes of a vector.</summary>
    public double PredictSecondsAlone(Problem problem, MethodSettings settings)
    {
        var lane = problem.Passage is { } passage && ExactLanes.Suits(passage) ? StateSpace.PredictSeconds(passage) : 0;
        return PredictSeconds(problem, settings) + ((ExactLanes.Count - 1) * lane);
    }

    public double PredictBytes(Problem problem, MethodSettings settings) =>
        ExactCost.PredictBytes(problem, settings.List(MethodOption.Horizons), settings.List(MethodOption.Quantiles));

    public Estimate? FindRefusal(Problem problem, MethodSettings settings)
    {
        if (!problem.IsHomogeneous && ChainLimits.FindRefusal(problem.Model, "ssa") is { } refusal)
        {
            return refusal;
        }

        // Risks and quantiles need no mean.
        var hasQuantiles = settings.List(MethodOption.Quantiles).Length > 0 && ExactRisks.IsSteady(problem);
        return hasQuantiles || settings.List(MethodOption.Horizons).Length > 0 ? null : FindNoMean(problem);
    }

    public Estimate Solve(Problem problem, MethodSettings settings)
    {
        var horizons = settings.List(MethodOption.Horizons);
        var shares = settings.List(MethodOption.Quantiles);
        if (horizons.Length + shares.Length == 0)
        {
            return SolveMean(problem, shares);
        }

        // Each part stands even where another cannot be given.
        var estimate = Attempt(() => FindNoMean(problem) ?? SolveMean(problem, shares), outcome => outcome);
        if (shares.Length > 0 && estimate.Quantiles is null && ExactRisks.IsSteady(problem))
        {
            estimate = Attempt(
                () => WithQuantiles(estimate, problem, shares),
                outcome => outcome.Reason == estimate.Reason ? estimate : estimate.WithNote($"no exact quantiles: {outcome.Reason}")
            );
        }

        if (shares.Length > 0 && estimate.Status == Status.Undefined && problem.Features.HasFlag(Features.Seasons))
        {
            estimate = estimate.WithNote("with a period, exact quantiles need a finite mean");
        }

        return horizons.Length == 0
            ? estimate
            : Attempt(() => estimate with { Risks = SolveRisks(problem, horizons) }, outcome => estimate.WithNote($"no exact risks: {outcome.Reason}"));
    }

    public Estimate?[] SolveTogether(IReadOnlyList<Problem?> problems, MethodSettings settings) =>
        settings.List(MethodOption.Horizons).Length + settings.List(MethodOption.Quantiles).Length > 0
            ? new Estimate?[problems.Count]
            : Array.ConvertAll(StateSpace.SolveTogether([.. problems.Select(problem => problem?.Passage)]), moments => moments?.ToEstimate());

    // A model that makes no sense has no answer of any kind.
    private static T Attempt<T>(Func<T> answer, Func<Estimate, T> refusal)
    {
        try
        {
            return answer();
        }
        catch (NoAnswerException error) when (error is not ModelException)
        {
            return refusal(error.Outcome);
        }
    }

    private static Estimate? FindNoMean(Problem problem) =>
        !problem.IsHomogeneous ? ExactPassage.FindRefusal(problem)
        : problem.Passage is { } passage ? StateSpace.FindRefusal(passage.Length, passage.Transitions)
        : problem.NoMean ?? problem.FirstStates.Refusal;

    // With seasons the quantiles come with the mean, as they share the matrix of a period.
    private static Estimate SolveMean(Problem problem, double[] shares)
    {
        if ((problem.Features & (Features.Seasons | Features.Noise)) == 0)
        {
            var moments = ExactPassage.FindMoments(problem);
            return Complete(moments.ToEstimate(), problem, moments.Probability.Log10);
        }

        var work = new Work(problem.Cancellation);
        var isSeasonal = problem.Features.HasFlag(Features.Seasons);
        var answers = NoiseGrid.Solve(
            problem,
            each => isSeasonal ? new ExactSeasons(each, shares, work).Solve() : ExactPassage.ToAnswers(ExactPassage.FindMoments(each))
        );
        var estimate = Estimate.Ok(answers[new(AnswerKind.Mean)], Math.Pow(10, answers[new(AnswerKind.Cv)])) with
        {
            Quantiles = isSeasonal && shares.Length > 0 ? ToQuantiles(answers, shares) : null,
        };
        return Complete(estimate, problem, answers[new(AnswerKind.Chance)]);
    }

    private static Estimate Complete(Estimate mean, Problem problem, double log10Chance) =>
        mean.Status != Status.Ok
            ? mean
            : mean.With(Quantity.Log10Probability, problem.Question.Failure is null ? null : Math.Min(0, log10Chance))
                .WithNote(CeilingEffect.Describe(problem));

    private static Estimate WithQuantiles(Estimate mean, Problem problem, double[] shares)
    {
        if (!problem.IsHomogeneous && ExactPassage.FindRefusal(problem) is { } refusal)
        {
            throw new NoAnswerException(refusal);
        }

        var isCertain = mean.Status == Status.Ok && problem.Question.Failure is null;
        var work = new Work(problem.Cancellation);
        var found = ToQuantiles(NoiseGrid.Solve(problem, each => ExactPassage.FindQuantiles(each, shares, isCertain, work)), shares);
        return (mean with { Quantiles = found.Length > 0 ? found : null }).WithNote(
            found.Length < shares.Length ? InfiniteQuantileNote : null
        );
    }

    private static Quantile[] ToQuantiles(Answers answers, double[] shares) =>
        [
            .. from share in shares
            let log = answers[new(AnswerKind.Quantile, share)]
            where double.IsFinite(log)
            select new Quantile(share, log),
        ];

    private static Risk[] SolveRisks(Problem problem, double[] horizons)
    {
        if (problem.Passage is { IsSingleStep: true } passage && Attempt(() => Invert(passage, horizons), _ => null) is { } inverted)
        {
            return inverted;
        }

        // No bound would ever be large enough to show that a risk is 0.
        var start = new ModelState(problem.Model);
        start.MoveTo(problem.Question.Start);
        start.Time = -double.Epsilon;
        double[] open = [.. horizons.Distinct().Order().SkipWhile(horizon => !SizeRanges.MayReachTarget(problem, start, horizon))];
        var work = new Work(problem.Cancellation);
        var tolerance = problem.Model.Noise?.Sd > 0 ? NoiseGrid.ToleranceOnOneGrid : 1e-8;
        var answers = open.Length == 0 ? [] : NoiseGrid.Solve(problem, each => new ExactRisks(each, open, tolerance, work).Solve());
        double Log10Risk(double horizon) =>
            open.Contains(horizon) ? Math.Min(0, answers[new(AnswerKind.Risk, horizon)]) : double.NegativeInfinity;
        return Array.ConvertAll(horizons, horizon => Risk.Exact(horizon, Log10Risk(horizon)));
    }

    private static Risk[]? Invert(Passage passage, double[] horizons)
    {
        var law = new PassageLaw(passage);
        return Array.ConvertAll(horizons, horizon => Risk.Exact(horizon, law.Log10Within(horizon)));
    }
}
