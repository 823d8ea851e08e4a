using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>Predicts the time and the memory that <c>exact</c> takes at a point.</summary>
internal static class ExactCost
{
    // A species without a bound is solved within several before one is found that does not matter.
    private const double SolvesPerUnboundedSpecies = 6;
    private const double GrowthOfMemory = 8;

    // The transform of a quick passage takes more terms than that of a rare one.
    private const double SlowdownOfNarrowLaw = 4;

    public static double PredictSeconds(Problem problem, double[] horizons, double[] quantiles)
    {
        if (problem.IsHomogeneous && horizons.Length + quantiles.Length == 0)
        {
            return PredictMoments(problem);
        }

        if (problem.Passage is { IsSingleStep: true } passage && quantiles.Length == 0)
        {
            return PredictMoments(problem) + (passage.Length * horizons.Length * PassageLaw.SecondsPerState);
        }

        // Where the states are too many, finding that out is all the work.
        var moments = problem.IsHomogeneous ? NoAnswerException.Catch(() => PredictMoments(problem), _ => 0) : 0;
        return moments + NoAnswerException.Catch(() => PredictRest(problem, horizons, quantiles), _ => 1);
    }

    public static double PredictBytes(Problem problem, double[] horizons, double[] quantiles)
    {
        var isSingleStep = problem.Passage is { IsSingleStep: true };
        double OfMoments() => problem.FirstStates.Bytes * (problem.FirstStates.IsCut.Contains(true) ? GrowthOfMemory : 1);
        var moments = isSingleStep || !problem.IsHomogeneous ? 0 : NoAnswerException.Catch(OfMoments, _ => 0);
        if (problem.IsHomogeneous && quantiles.Length == 0 && (horizons.Length == 0 || isSingleStep))
        {
            return moments;
        }

        return moments + NoAnswerException.Catch(() => Search(problem, horizons).Bytes, _ => 0);
    }

    private static double PredictMoments(Problem problem)
    {
        if (problem.Passage is { } passage)
        {
            return StateSpace.PredictSeconds(passage);
        }

        var states = problem.FirstStates;
        return states.PredictSeconds() * (1 + (SolvesPerUnboundedSpecies * states.IsCut.Count(isCut => isCut)));
    }

    private static TransientCost Search(Problem problem, double[] horizons) =>
        TransientCost.Of(problem, each => new(each), horizons.Append(0).Max(), keepsEnded: false);

    private static double PredictRest(Problem problem, double[] horizons, double[] quantiles)
    {
        var cost = Search(problem, horizons);
        var hasPassage =
            problem.IsHomogeneous || NoAnswerException.Catch(() => ExactPassage.FindRefusal(problem), why => why) is null;
        if (!ExactRisks.IsSteady(problem))
        {
            var passage = hasPassage ? cost.Seconds(isRefined => cost.SolvePeriod(quantiles.Length, isRefined)) : 0;
            return passage + (horizons.Length > 0 ? cost.Seconds(isRefined => cost.Evolve(horizons.Length, isRefined)) : 0);
        }

        var seconds = problem.IsHomogeneous || !hasPassage ? 0 : cost.Seconds(_ => cost.Eliminate);
        seconds += horizons.Length > 0 ? cost.Seconds(_ => PredictLaw(cost, horizons)) : 0;
        return seconds + (quantiles.Length > 0 ? cost.Seconds(_ => PredictQuantiles(cost, quantiles.Length)) : 0);
    }

    // When they lie is not known beforehand. A passage that can fail is quick if it succeeds, and takes a longer search.
    private static double PredictQuantiles(TransientCost cost, int count)
    {
        var tried = count * (cost.Chain.CanFail ? 3 : 1) * ExactPassage.TimesPerQuantile;
        return cost.Eliminate + PredictLaw(cost, [.. Enumerable.Repeat(double.PositiveInfinity, tried)]);
    }

    // Uniformization for the earlier times and implicit steps for the later, divided where that takes least work.
    private static double PredictLaw(TransientCost cost, double[] times)
    {
        if (SingleStepLaw.Suits(cost.Chain))
        {
            var perTime = cost.Chain.Count * PassageLaw.SecondsPerState / OperationBudget.SecondsPerUnit;
            return times.Length * perTime * (cost.Chain.CanFail ? SlowdownOfNarrowLaw : 1);
        }

        double[] sorted = [.. times.Order()];
        double From(int first) => sorted.Skip(first).Take(ChainLaw.FewTimes).Sum(cost.ImplicitStepsTo);
        return sorted.Select((time, i) => cost.Uniform(time) + From(i + 1)).Append(From(0)).Min();
    }
}
