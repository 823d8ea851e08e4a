using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Steps;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Methods.Qsd;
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

    public int AlgorithmVersion => 2;

    public Features Supports => Features.All | Features.QsdStart;

    public IReadOnlyList<Quantity> Quantities => [Quantity.Log10Mean, Quantity.Cv, Quantity.Events, Quantity.Log10Probability];

    public IReadOnlyList<MethodOption> Options => [MethodOption.Horizons, MethodOption.Quantiles, MethodOption.Mean];

    public Price PredictSeconds(ProblemAnalysis analysis, MethodSettings settings) =>
        ExactCost.PredictSeconds(analysis, settings);

    /// <summary>For a point that has no others to fill the lanes of a vector, and needs no note on its ceilings.</summary>
    public static Price PredictSecondsAlone(ProblemAnalysis analysis, MethodSettings settings)
    {
        var idle = analysis.Passage is { Lanes: { } lanes } passage ? (lanes.Count - 1) * StateSpace.PredictSeconds(passage) : 0;
        return ExactCost.PredictSeconds(analysis, settings, raisesCeilings: false) + idle;
    }

    public double PredictBytes(ProblemAnalysis analysis, MethodSettings settings) => ExactCost.PredictBytes(analysis, settings);

    public Estimate? FindRefusal(ProblemAnalysis analysis, MethodSettings settings)
    {
        if (analysis.Question.StartsFromQsd && analysis.Model.Every is null)
        {
            // Here the risks follow from the mean, unless they are all 0.
            var noMean = FindNoMean(QsdStart.FromPlainStart(analysis));
            return noMean?.Code == ReasonCode.TargetUnreachable && settings.List(MethodOption.Horizons).Length > 0
                ? null
                : noMean;
        }

        if (!analysis.Problem.IsHomogeneous && ChainLimits.FindRefusal(analysis.Model, "ssa") is { } refusal)
        {
            return refusal;
        }

        // Risks and quantiles need no mean.
        var hasQuantiles = settings.List(MethodOption.Quantiles).Length > 0 && analysis.IsSteady;
        return hasQuantiles || settings.List(MethodOption.Horizons).Length > 0 ? null : FindNoMean(analysis);
    }

    public Estimate Solve(ProblemAnalysis analysis, MethodSettings settings)
    {
        var horizons = settings.List(MethodOption.Horizons);
        var shares = settings.List(MethodOption.Quantiles);
        if (analysis.Question.StartsFromQsd && analysis.Model.Every is null)
        {
            var whole = ExactFromQsd.Solve(analysis, horizons, shares);
            return settings.WantsMean || whole.Risks is null
                ? whole
                : new(Status.Ok, whole.Status == Status.Ok ? whole.Explanation : null) { Risks = whole.Risks };
        }

        if (!settings.WantsMean)
        {
            return WithRisks(new(Status.Ok), analysis, horizons);
        }

        if (horizons.Length + shares.Length == 0)
        {
            return SolveMean(analysis, shares);
        }

        // Each part stands even where another cannot be given.
        var estimate = Attempt(() => FindNoMean(analysis) ?? SolveMean(analysis, shares), outcome => outcome);
        if (shares.Length > 0 && estimate.Quantiles is null && analysis.IsSteady)
        {
            estimate = Attempt(
                () => WithQuantiles(estimate, analysis, shares),
                why =>
                    why.Explanation == estimate.Explanation
                        ? estimate
                        : estimate.WithNote(why.Explanation?.After("no exact quantiles: "))
            );
        }

        if (shares.Length > 0 && estimate.Status == Status.Undefined && HasCycles(analysis))
        {
            estimate = estimate.WithNote(
                new(
                    ReasonCode.NeedsSimulation,
                    $"with a {(analysis.Model.Every is null ? "period" : "step")}, exact quantiles need a finite mean"
                )
            );
        }

        return horizons.Length == 0
            ? estimate
            : Attempt(
                () => WithRisks(estimate, analysis, horizons),
                why => estimate.WithNote(why.Explanation?.After("no exact risks: "))
            );
    }

    public Estimate?[] SolveTogether(ProblemAnalysis?[] analyses, MethodSettings settings)
    {
        var estimates = new Estimate?[analyses.Length];
        if (settings.List(MethodOption.Horizons).Length + settings.List(MethodOption.Quantiles).Length == 0)
        {
            var passages = Array.ConvertAll(analyses, analysis => analysis?.QuickPassage);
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

    private static Estimate? FindNoMean(ProblemAnalysis analysis) =>
        !analysis.Problem.IsHomogeneous ? ExactPassage.FindRefusal(analysis)
        : analysis.Passage is { } passage ? StateSpace.FindRefusal(passage.Length, passage.Transitions)
        : analysis.NoMean ?? analysis.FirstStates.Refusal;

    private static bool HasCycles(ProblemAnalysis analysis) =>
        (analysis.Problem.Features & (Features.Seasons | Features.Steps)) != 0;

    // With seasons or steps the quantiles come with the mean, as they share the matrix of a cycle.
    private static Estimate SolveMean(ProblemAnalysis analysis, double[] shares)
    {
        using var stage = StageTracker.Enter("finding the mean");
        var hasDraws = analysis.Model.Definition.Updates.Any(update => update.IsRandom);
        if (!HasCycles(analysis) && !hasDraws && !analysis.Problem.Features.HasFlag(Features.Noise))
        {
            var states = ExactPassage.FindStates(analysis);
            var moments = states.Moments;
            return Complete(
                moments.ToEstimate(),
                analysis,
                moments.Probability.Log10,
                CeilingEffect.DescribeForMean(analysis, states) ?? states.Note
            );
        }

        var budget = new OperationBudget(analysis.Cancellation);
        var isSeasonal = analysis.Problem.Features.HasFlag(Features.Seasons);
        TransientResults Solve(ProblemAnalysis each) =>
            each.Model.Every is not null ? new ExactSteps(each, budget).Solve(shares, [])
            : isSeasonal ? new ExactSeasons(each, shares, budget).Solve()
            : ExactPassage.ToAnswers(ExactPassage.FindStates(each));
        TransientResults Refine(ProblemAnalysis asked) => DrawRefinement.Solve(asked, each => NoiseGrid.Solve(each, Solve));
        var answers = Refine(analysis);
        var ofCeilings = analysis.Model.Every is null
            ? CeilingEffect.DescribeMeeting(analysis, answers.IsCapped, "the mean time")
            : CeilingEffect.DescribeForSteps(analysis, answers, Refine, budget);
        var estimate = Estimate.Ok(answers[new(ResultKind.Mean)], Math.Pow(10, answers[new(ResultKind.Cv)])) with
        {
            Quantiles = answers.Keys.Any(key => key.Kind == ResultKind.Quantile) ? ToQuantiles(answers, shares) : null,
        };
        return Complete(
                estimate,
                analysis,
                answers[new(ResultKind.Chance)],
                ofCeilings ?? answers.Note
            )
            .WithNote(answers.Omission);
    }

    private static Estimate Complete(Estimate mean, ProblemAnalysis analysis, double log10Chance, Explanation? note) =>
        mean.Status != Status.Ok
            ? mean
            : mean.With(Quantity.Log10Probability, analysis.Question.Failure is null ? null : Math.Min(0, log10Chance))
                .WithNote(note);

    private static Estimate WithQuantiles(Estimate mean, ProblemAnalysis analysis, double[] shares)
    {
        if (!analysis.Problem.IsHomogeneous && ExactPassage.FindRefusal(analysis) is { } refusal)
        {
            throw new NoAnswerException(refusal);
        }

        using var stage = StageTracker.Enter("finding the quantiles");
        var isCertain = mean.Status == Status.Ok && analysis.Question.Failure is null;
        var budget = new OperationBudget(analysis.Cancellation);
        TransientResults Solve(ProblemAnalysis each) => ExactPassage.FindQuantiles(each, shares, isCertain, budget);
        var answers = DrawRefinement.Solve(analysis, each => NoiseGrid.Solve(each, Solve));
        var found = ToQuantiles(answers, shares);
        var note = found.Length < shares.Length ? InfiniteQuantileNote : null;
        // A mean's note on the ceilings holds for its quantiles too.
        var ofCeilings =
            mean.Status == Status.Ok ? null : CeilingEffect.DescribeMeeting(analysis, answers.IsCapped, "the quantiles");
        return (mean with { Quantiles = found.Length > 0 ? found : null }).WithNote(note).WithNote(ofCeilings ?? answers.Note);
    }

    private static Quantile[] ToQuantiles(TransientResults answers, double[] shares) =>
        [
            .. from share in shares
            let log = answers[new(ResultKind.Quantile, share)]
            where double.IsFinite(log)
            select new Quantile(share, log),
        ];

    private static Estimate WithRisks(Estimate mean, ProblemAnalysis analysis, double[] horizons)
    {
        using var stage = StageTracker.Enter("finding the risks");
        var budget = new OperationBudget(analysis.Cancellation);
        var found = ExactRisks.Find(analysis, horizons, budget);
        var ofCeilings = CeilingEffect.DescribeForRisks(analysis, horizons, found, budget);
        return (mean with { Risks = ExactRisks.ToRisks(found, horizons) }).WithNote(ofCeilings).WithNote(found.Note);
    }
}
