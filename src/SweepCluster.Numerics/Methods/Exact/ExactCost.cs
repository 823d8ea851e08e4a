using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>Predicts the seconds that <c>exact</c> takes at a point.</summary>
internal static class ExactCost
{
    // A species without a bound is solved within several before one is found that does not matter.
    private const double SolvesPerUnboundedSpecies = 6;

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
        return NoAnswerException.Catch(() => PredictLaw(problem, horizons, quantiles), _ => 1);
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

    private static double PredictLaw(Problem problem, double[] horizons, double[] quantiles)
    {
        var last = horizons.Append(0).Max();
        var cost = new TransientCost(problem, new(NoiseGrid.Discretise(problem)), last);
        if (!ExactRisks.IsSteady(problem))
        {
            var hasPassage = problem.Features.HasFlag(Features.Seasons) && ExactPassage.FindRefusal(problem) is null;
            return (hasPassage ? cost.SolvePeriod(quantiles.Length) : 0) + (horizons.Length > 0 ? cost.Evolve(horizons.Length) : 0);
        }

        return (problem.IsHomogeneous ? NoAnswerException.Catch(() => PredictMoments(problem), _ => 0) : cost.Eliminate())
            + (horizons.Length > 0 ? cost.SolveLaw(horizons.Length, last, ChainLaw.ImplicitCost) : 0)
            + (quantiles.Length > 0 ? cost.SolveLaw(quantiles.Length, double.PositiveInfinity, ChainLaw.ImplicitCost) : 0);
    }
}
