using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Solving;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Units;

/// <summary>The point at which to plan the methods, and what it takes to solve for its parameter.</summary>
/// <param name="IsStandIn">Whether the point has not been solved, and so is only like the real one.</param>
internal readonly record struct PricedPoint(Point Point, Price Solving = default, double SolvingBytes = 0, bool IsStandIn = false)
{
    /// <summary>Null unless it has been solved.</summary>
    public Solution? Solution { get; init; }
}

/// <summary>
/// Prices a point that has a solved parameter. A short search is simply made. Of a longer one nothing is known, not even where
/// the turn lies, and its price is the least that a search takes.
/// </summary>
internal static class SolvePricer
{
    private const double LongestSolveSeconds = 0.5;

    // Of a search whose turn lies next to the start of its range.
    private const int FewestEvaluations = 8;

    /// <exception cref="SweepFileException">Exact cannot do the point.</exception>
    public static PricedPoint Price(SolvedParameter solved, Point listed)
    {
        var evaluation = solved.PredictSeconds(listed).Seconds;
        var isShort = evaluation * ParameterSolver.TypicalEvaluations <= LongestSolveSeconds;
        if (!isShort || solved.SolveWithin(2 * LongestSolveSeconds, listed) is not { } solution)
        {
            var least = Math.Max(isShort ? LongestSolveSeconds : 0, FewestEvaluations * evaluation);
            var bytes = PredictBytes(solved, listed, solved.Along(listed, 0.5));
            return new(listed, new(least, Certainty.MayBeSkipped), bytes, IsStandIn: true);
        }

        var point = solved.At(listed, solution);
        return new(point, new(solution.Seconds, solution.Certainty), PredictBytes(solved, listed, point)) { Solution = solution };
    }

    private static double PredictBytes(SolvedParameter solved, params Point[] points) => points.Max(solved.PredictBytes);
}
