using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Solving;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Units;

/// <summary>The point at which to plan the methods, and what it takes to solve for its parameter.</summary>
/// <param name="IsStandIn">Whether the point has not been solved, and so is only like the real one.</param>
internal readonly record struct PricedPoint(
    Point Point,
    double SolvingSeconds = 0,
    double SolvingBytes = 0,
    bool IsStandIn = false
)
{
    /// <summary>Null unless it has been solved.</summary>
    public Solution? Solution { get; init; }
}

/// <summary>
/// Prices a point that has a solved parameter. A short search is simply made. For a longer one the turn is taken to lie in the
/// middle of the range.
/// </summary>
internal static class SolvePricer
{
    private const double LongestSolveSeconds = 0.5;

    /// <exception cref="SweepFileException">Exact cannot do the point.</exception>
    public static PricedPoint Price(SolvedParameter solved, Point listed)
    {
        var evaluation = solved.PredictSeconds(listed);
        var isShort = evaluation * ParameterSolver.TypicalEvaluations <= LongestSolveSeconds;
        if (!isShort || solved.SolveWithin(2 * LongestSolveSeconds, listed) is not { } solution)
        {
            return PriceAtMiddle(solved, listed, evaluation);
        }

        var point = solved.At(listed, solution);
        return new(point, solution.Seconds, PredictBytes(solved, listed, point)) { Solution = solution };
    }

    private static double PredictBytes(SolvedParameter solved, params Point[] points) => points.Max(solved.PredictBytes);

    // The scan runs from the start to the middle, and the bracket is narrowed there. If exact cannot do the middle, the search
    // ends before it.
    private static PricedPoint PriceAtMiddle(SolvedParameter solved, Point listed, double evaluation)
    {
        var middle = NoAnswerException.Catch<(Point Point, double Seconds)>(
            () => solved.PriceAlong(listed, 0.5),
            _ => NoAnswerException.Catch(() => solved.PriceAlong(listed, 0.125), _ => (listed, evaluation))
        );
        var seconds = ParameterSolver.TypicalEvaluations * (evaluation + middle.Seconds) / 2;
        return new(middle.Point, seconds, PredictBytes(solved, listed, middle.Point), IsStandIn: true);
    }
}
