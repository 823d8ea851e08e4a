using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Steps;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Methods.Qsd;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>Predicts the time and the memory that <c>exact</c> takes at a point.</summary>
internal static class ExactCost
{
    // A species without a bound is solved within several before one is found that does not matter.
    private const double SolvesPerUnboundedSpecies = 6;
    private const double GrowthOfMemory = 8;

    // A passage that can fail is quick if it succeeds, and its quantiles take a longer search.
    private const int SearchesOfQuickPassage = 3;

    // The quasi-stationary law needs a chain even for single steps, and as a rule some twenty solutions with one elimination.
    private const double QsdSecondsPerTransition = 2e-6;
    private const double QsdBytesPerTransition = 200;
    private const double EliminationsPerQsd = 2;

    public static double PredictSeconds(ProblemAnalysis analysis, double[] horizons, double[] quantiles)
    {
        if (analysis.Question.StartsFromQsd)
        {
            return NoAnswerException.Catch(() => PredictQsd(QsdStart.FromPlainStart(analysis)), _ => 0);
        }

        if (analysis.Model.Every is not null)
        {
            var cost = new StepCost(analysis, keepsEnded: false);
            return (ExactPassage.FindRefusal(analysis) is null ? cost.PassageSeconds : 0)
                + (horizons.Length > 0 ? cost.SecondsUpTo(horizons.Max()) : 0);
        }

        if (analysis.Problem.IsHomogeneous && horizons.Length + quantiles.Length == 0)
        {
            return PredictMoments(analysis);
        }

        if (analysis.Passage is { IsSingleStep: true } passage && quantiles.Length == 0)
        {
            return PredictMoments(analysis) + (passage.Length * horizons.Length * PassageLaw.SecondsPerState);
        }

        // Where the states are too many, finding that out is all the work.
        var moments = analysis.Problem.IsHomogeneous ? NoAnswerException.Catch(() => PredictMoments(analysis), _ => 0) : 0;
        return moments + NoAnswerException.Catch(() => PredictRest(analysis, horizons, quantiles), _ => 1);
    }

    public static double PredictBytes(ProblemAnalysis analysis, double[] horizons, double[] quantiles)
    {
        if (analysis.Question.StartsFromQsd)
        {
            var plain = QsdStart.FromPlainStart(analysis);
            return PredictBytes(plain, [], [])
                + NoAnswerException.Catch(() => QsdBytesPerTransition * plain.FirstStates.Transitions, _ => 0);
        }

        if (analysis.Model.Every is not null)
        {
            return new StepCost(analysis, keepsEnded: false).Bytes;
        }

        var isSingleStep = analysis.Passage is { IsSingleStep: true };
        double OfMoments() => analysis.FirstStates.Bytes * (analysis.FirstStates.IsCut.Contains(true) ? GrowthOfMemory : 1);
        var moments = isSingleStep || !analysis.Problem.IsHomogeneous ? 0 : NoAnswerException.Catch(OfMoments, _ => 0);
        if (analysis.Problem.IsHomogeneous && quantiles.Length == 0 && (horizons.Length == 0 || isSingleStep))
        {
            return moments;
        }

        return moments + NoAnswerException.Catch(() => Search(analysis, horizons).Bytes, _ => 0);
    }

    private static double PredictMoments(ProblemAnalysis analysis)
    {
        if (analysis.Passage is { } passage)
        {
            return StateSpace.PredictSeconds(passage);
        }

        var states = analysis.FirstStates;
        return states.PredictSeconds() * (1 + (SolvesPerUnboundedSpecies * states.Bounds.CountSpecies(states.IsCut)));
    }

    // Where a species has no bound, the moments are found first, and the law once more within a larger bound.
    private static double PredictQsd(ProblemAnalysis plain)
    {
        var states = plain.FirstStates;
        var unbounded = states.IsCut.Count(isCut => isCut);
        var once = (QsdSecondsPerTransition * states.Transitions) + (EliminationsPerQsd * states.PredictSeconds());
        return unbounded == 0 ? once : PredictMoments(plain) + (once * (1 + (SolvesPerUnboundedSpecies * unbounded / 2)));
    }

    private static TransientCost Search(ProblemAnalysis analysis, double[] horizons) =>
        TransientCost.Of(analysis, horizons.Append(0).Max(), keepsEnded: false);

    private static double PredictRest(ProblemAnalysis analysis, double[] horizons, double[] quantiles)
    {
        var cost = Search(analysis, horizons);
        var hasPassage =
            analysis.Problem.IsHomogeneous
            || NoAnswerException.Catch(() => ExactPassage.FindRefusal(analysis), why => why) is null;
        if (!analysis.IsSteady)
        {
            var passage = hasPassage ? cost.Seconds(isRefined => cost.SolvePeriod(quantiles.Length, isRefined)) : 0;
            return passage + (horizons.Length > 0 ? cost.Seconds(isRefined => cost.Evolve(horizons, null, isRefined)) : 0);
        }

        var seconds = analysis.Problem.IsHomogeneous || !hasPassage ? 0 : cost.Seconds(_ => cost.Eliminate);
        seconds += horizons.Length > 0 ? cost.Seconds(_ => cost.Passage(horizons)) : 0;
        return seconds + (quantiles.Length > 0 ? cost.Seconds(_ => PredictQuantiles(cost, quantiles.Length)) : 0);
    }

    // When they lie is not known beforehand.
    private static double PredictQuantiles(TransientCost cost, int count)
    {
        var tried = count * (cost.Chain.CanFail ? SearchesOfQuickPassage : 1) * ExactPassage.TimesPerQuantile;
        return cost.Eliminate + cost.Passage([.. Enumerable.Repeat(double.PositiveInfinity, tried)]);
    }
}
