using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>What needs the whole passage, however long it lasts: the chance, the mean, the cv and the quantiles.</summary>
internal static class ExactPassage
{
    /// <summary>The times tried in the search for one quantile, as a rule.</summary>
    public const int TimesPerQuantile = 4;

    private const double Tolerance = 1e-7;

    /// <summary>Why there is no exact passage under time, noise or interventions, if that is plain; otherwise null.</summary>
    public static Estimate? FindRefusal(ProblemAnalysis analysis)
    {
        const string Advice = "so only risks and distributions are exact; use ssa for the mean time, the chance and quantiles";
        return analysis.Problem.Features.HasFlag(Features.Trend)
                ? Estimate.Skipped(ReasonCode.NeedsSimulation, $"the rates read t and have no period, {Advice}")
            : InterventionSchedule.IsUsedBy(analysis.Model.Definition)
                ? Estimate.Skipped(ReasonCode.NeedsSimulation, $"an intervention depends on the time, {Advice}")
            : EndsAtOnce(analysis)
                ? Estimate.Skipped(ReasonCode.NeedsSimulation, $"an intervention can end the passage at time 0, {Advice}")
            : analysis.Problem.Features.HasFlag(Features.Seasons) ? ExactSeasons.FindRefusal(analysis)
            : null;
    }

    public static TransientResults ToAnswers(PassageMoments moments) =>
        new()
        {
            [new(ResultKind.Chance)] = moments.Probability.Log10,
            [new(ResultKind.Mean)] = moments.Mean.Log10,
            [new(ResultKind.Cv)] = Math.Log10(moments.Cv),
        };

    /// <summary>For a problem with constant rates, and with interventions on conditions at most.</summary>
    /// <exception cref="NoAnswerException">There are none, or they are out of reach.</exception>
    public static PassageMoments FindMoments(ProblemAnalysis analysis)
    {
        if (analysis.Problem.IsHomogeneous)
        {
            return analysis.NoMean is { } noMean ? throw new NoAnswerException(noMean) : analysis.States.Moments;
        }

        var truncation = new Truncation(analysis);
        return truncation.ForMoments(truncation.FirstStates()).Moments;
    }

    /// <summary>
    /// For such a problem too. With failure they are those of the successes. Without it they are those of all passages, and
    /// infinite above the chance of ever succeeding.
    /// </summary>
    /// <param name="isCertain">Whether success is, so that a bound may reflect; otherwise a run that passes one fails.</param>
    /// <exception cref="NoAnswerException">There are none, or they are out of reach.</exception>
    public static TransientResults FindQuantiles(
        ProblemAnalysis analysis,
        double[] shares,
        bool isCertain,
        OperationBudget budget
    )
    {
        TransientResults Solve(long[] bounds)
        {
            var chain = new Chain(analysis, bounds);
            var law = new ChainLaw(chain, isCertain, hasTails: true, TimesPerQuantile * shares.Length, budget);
            var chance = law.Chance;
            var answers = new TransientResults { IsCut = chain.IsCut };
            foreach (var share in chance.IsZero ? [] : shares)
            {
                var ofSuccesses = isCertain || analysis.Question.Failure is not null ? share : share / chance.ToDouble();
                var isFinite = ofSuccesses < 1 - 1e-7 || ofSuccesses == share;
                answers[new(ResultKind.Quantile, share)] = isFinite ? law.FindQuantile(ofSuccesses) : double.PositiveInfinity;
                if (!isFinite)
                {
                    // That holds only if the chance too has stopped growing with the bounds.
                    answers[new(ResultKind.Chance)] = chance.Log10;
                }
            }

            return answers;
        }

        static bool Agree(TransientResults lower, TransientResults higher) => lower.Count > 0 && lower.Agrees(higher, Tolerance);
        TransientResults Grow(Truncation truncation) =>
            truncation.Grow(
                Solve(TransientTruncation.Complete(analysis) ?? truncation.FirstBounds),
                Solve,
                each => each.IsCut,
                Agree
            );
        var found = FindUntouchedBounds(analysis, shares) is { } untouched ? Solve(untouched) : Grow(new(analysis));
        return found.Count > 0 ? found : throw new NoAnswerException(StateSpace.DescribeUnreachable(analysis));
    }

    // The bounds of the mean, if runs so seldom touch them that larger ones need not be tried. A run that never does is exact.
    private static long[]? FindUntouchedBounds(ProblemAnalysis analysis, double[] shares)
    {
        var moments = analysis.Problem.IsHomogeneous
            ? NoAnswerException.Catch<PassageMoments?>(() => FindMoments(analysis), _ => null)
            : null;
        if (moments is not { Touches: { } touches } known)
        {
            return null;
        }

        var share = (touches.Sum() / known.Probability).ToDouble();
        return share < Tolerance * shares.Min(each => Math.Min(each, 1 - each)) ? analysis.States.Bounds : null;
    }

    private static bool EndsAtOnce(ProblemAnalysis analysis) =>
        analysis.Model.Definition.Interventions.Any(each => !each.HoldsBeforeStart)
        && StateSearch.WithoutBounds(analysis).Starts.Any(start => start.Node < 0);
}
