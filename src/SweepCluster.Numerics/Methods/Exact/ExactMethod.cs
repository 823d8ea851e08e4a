using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary><c>exact</c>: the reference. It suits every point whose states can be listed.</summary>
internal sealed class ExactMethod : IDirectMethod
{
    private static readonly Explanation InfiniteQuantileNote = new(
        ReasonCode.InfiniteQuantile,
        "a quantile above the chance of ever reaching the target is infinite, and has no row"
    );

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
                why =>
                    why.Explanation == estimate.Explanation
                        ? estimate
                        : estimate.WithNote(why.Explanation?.After("no exact quantiles: "))
            );
        }

        if (shares.Length > 0 && estimate.Status == Status.Undefined && problem.Features.HasFlag(Features.Seasons))
        {
            estimate = estimate.WithNote(new(ReasonCode.NeedsSimulation, "with a period, exact quantiles need a finite mean"));
        }

        return horizons.Length == 0
            ? estimate
            : Attempt(
                () => WithRisks(estimate, problem, horizons),
                why => estimate.WithNote(why.Explanation?.After("no exact risks: "))
            );
    }

    public Estimate?[] SolveTogether(Problem?[] problems, MethodSettings settings)
    {
        var estimates = new Estimate?[problems.Length];
        if (settings.List(MethodOption.Horizons).Length + settings.List(MethodOption.Quantiles).Length == 0)
        {
            var passages = Array.ConvertAll(problems, problem => problem?.Passage);
            StateSpace.SolveTogether(passages, (place, moments) => estimates[place] = moments.ToEstimate());
        }

        return estimates;
    }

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

        var budget = new OperationBudget(problem.Cancellation);
        var isSeasonal = problem.Features.HasFlag(Features.Seasons);
        TransientResults Solve(Problem each) =>
            isSeasonal ? new ExactSeasons(each, shares, budget).Solve() : ExactPassage.ToAnswers(ExactPassage.FindMoments(each));
        var answers = NoiseGrid.Solve(problem, Solve);
        var estimate = Estimate.Ok(answers[new(ResultKind.Mean)], Math.Pow(10, answers[new(ResultKind.Cv)])) with
        {
            Quantiles = isSeasonal && shares.Length > 0 ? ToQuantiles(answers, shares) : null,
        };
        return Complete(estimate, problem, answers[new(ResultKind.Chance)]);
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
        var budget = new OperationBudget(problem.Cancellation);
        var answers = NoiseGrid.Solve(problem, each => ExactPassage.FindQuantiles(each, shares, isCertain, budget));
        var found = ToQuantiles(answers, shares);
        var note = found.Length < shares.Length ? InfiniteQuantileNote : null;
        return (mean with { Quantiles = found.Length > 0 ? found : null }).WithNote(note);
    }

    private static Quantile[] ToQuantiles(TransientResults answers, double[] shares) =>
        [
            .. from share in shares
            let log = answers[new(ResultKind.Quantile, share)]
            where double.IsFinite(log)
            select new Quantile(share, log),
        ];

    // A mean has its own note on the ceilings.
    private static Estimate WithRisks(Estimate mean, Problem problem, double[] horizons) =>
        (mean with { Risks = ExactRisks.Find(problem, horizons) }).WithNote(
            mean.Status == Status.Ok ? null : CeilingEffect.DescribeMeeting(problem, horizons.Max())
        );
}
