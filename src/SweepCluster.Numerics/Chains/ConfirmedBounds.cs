using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Chains;

/// <summary>
/// Finds bounds for an answer about the runs that last long. Those may go further than the others, so the bounds that suffice
/// for the chance and the mean are only the first to be tried.
/// </summary>
internal static class ConfirmedBounds
{
    /// <summary>The solution within bounds that do not matter to it.</summary>
    /// <param name="isCut">For each species, whether a jump passed its bound in a solution.</param>
    /// <param name="agree">Whether a solution equals one within larger bounds.</param>
    /// <exception cref="NoAnswerException">The passage has no mean, or there are no such bounds.</exception>
    public static T Solve<T>(ProblemAnalysis analysis, Func<long[], T> solve, Func<T, bool[]> isCut, Func<T, T, bool> agree)
    {
        if ((analysis.NoMean ?? analysis.States.NoMean) is { } noMean)
        {
            throw new NoAnswerException(noMean);
        }

        var ofMean = analysis.States.Bounds;
        if (!analysis.States.IsCut.Contains(true))
        {
            return solve(ofMean);
        }

        // The truncation raises its own first bounds, and those of the mean are raised in the same proportion.
        var truncation = new Truncation(analysis);
        var first = truncation.FirstBounds;
        long Raised(long bound, int species) =>
            bound == first[species]
                ? ofMean[species]
                : (long)Math.Ceiling(ofMean[species] * ((double)bound / Math.Max(1, first[species])));
        return truncation.Grow(solve(ofMean), bounds => solve([.. bounds.Select(Raised)]), isCut, agree);
    }
}
