using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Simulation;

/// <summary>Shows, for a price, how far a population goes on its way: an outbreak may peak far above any stable state.</summary>
internal static class VisitedSizes
{
    // Together about a millisecond.
    private const int Runs = 4;
    private const int StepsPerRun = 4096;

    /// <summary>The box of the sizes that a few short runs take by a time.</summary>
    public static SizeBounds Find(ProblemAnalysis analysis, double until)
    {
        var box = new SizeBounds([.. analysis.Question.Start], [.. analysis.Question.Start]);
        try
        {
            var path = new PathSimulator(analysis.Problem, analysis.Cancellation) { Work = { StepLimit = 2 * Runs * StepsPerRun } };
            for (var run = 0; run < Runs; run++)
            {
                path.Start(analysis.Problem.Key.With("visited"), run);
                for (var step = 0; step < StepsPerRun && path.Step(until); step++)
                {
                    for (var i = 0; i < box.Species; i++)
                    {
                        box.Lowest[i] = Math.Min(box.Lowest[i], (long)path.State.Sizes[i]);
                        box.Highest[i] = Math.Max(box.Highest[i], (long)path.State.Sizes[i]);
                    }
                }
            }
        }
        catch (NoAnswerException)
        {
            // The solution will report a fault, if it meets it.
        }

        return box;
    }
}
