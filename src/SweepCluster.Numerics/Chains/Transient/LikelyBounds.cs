using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>Guesses, for a price, how far the bound of one species will be moved.</summary>
internal static class LikelyBounds
{
    private const double FarthestTail = 1e6;

    // The sizes are read in steps of this share of their distance.
    private const long StepsPerDistance = 10;

    /// <summary>About the size that is so much less likely than the last stable state; 0 if there is none.</summary>
    public static long FindTail(Problem problem, long lastStable, double rarity)
    {
        var state = new ModelState(problem.Model) { Environment = problem.Model.Environment?.Values.Max() ?? 0 };
        var log = 0.0;
        for (var distance = 0L; distance < FarthestTail; distance += 1 + (distance / StepsPerDistance))
        {
            state.Sizes[0] = lastStable + distance;
            var (up, down) = (double.Epsilon, double.Epsilon);
            foreach (var each in problem.Model.Definition.Events.Where(each => each.Changes.Length > 0))
            {
                var jump = new Jump(each.Changes[0].Kind, state.Evaluate(each.Changes[0].Size));
                var flow = state.Evaluate(each.Rate) * jump.Mean(state.Sizes[0]);
                (up, down) = (up + Math.Max(0, flow), down + Math.Max(0, -flow));
            }

            log += (1 + (distance / StepsPerDistance)) * Math.Log(up / down);
            if (log < Math.Log(rarity))
            {
                return lastStable + distance;
            }
        }

        return 0;
    }
}
