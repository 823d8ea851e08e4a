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
);

/// <summary>
/// Prices the points of a piece of a grid that has a solved parameter. It solves some, spread evenly and within a budget of
/// predicted time, and takes each of the others to be like the last of those. Where solving is too slow for planning, it takes
/// the turn to lie in the middle of the range.
/// </summary>
internal sealed class SolvePricer(SolvedParameter solved, long first, long end)
{
    private const double BudgetSeconds = 0.25;
    private const double LongestSolveSeconds = 0.5;

    // Only a solved point's samples can be shared among workers, so planning solves more where the methods take long.
    private const double ShareOfMethods = 0.02;

    private double spentSeconds;

    // The cost of the last solve, in evaluations at the start of the range; null if none was finished.
    private double? relativeCost;

    private bool isTooSlow;
    private Point? lastSolved;

    /// <param name="methodSeconds">The price of the methods at the piece's earlier points.</param>
    /// <exception cref="SweepFileException">Exact cannot do the point.</exception>
    public PricedPoint Price(Point listed, double methodSeconds)
    {
        var evaluation = solved.PredictSeconds(listed);
        var expected = evaluation * (relativeCost ?? ParameterSolver.TypicalEvaluations);
        var allowed = (BudgetSeconds * (listed.Index - first + 1) / (end - first)) + (ShareOfMethods * methodSeconds);
        if (spentSeconds <= allowed && !isTooSlow && expected <= LongestSolveSeconds)
        {
            if (solved.SolveWithin(2 * LongestSolveSeconds, listed) is { } solution)
            {
                var point = solved.At(listed, solution);
                spentSeconds += solution.Seconds;
                relativeCost = solution.Seconds / evaluation;
                lastSolved = solution.Refusal is null ? point : lastSolved;
                return new(point, solution.Seconds, PredictBytes(listed, point));
            }

            isTooSlow = true;
        }

        return isTooSlow || expected > LongestSolveSeconds
            ? PriceAtMiddle(listed, evaluation)
            : new((lastSolved ?? listed) with { Index = listed.Index }, expected, PredictBytes(listed), IsStandIn: true);
    }

    private double PredictBytes(params Point[] points) => points.Max(solved.PredictBytes);

    // The scan runs from the start to the middle, and the bracket is narrowed there. If exact cannot do the middle, the search
    // ends before it.
    private PricedPoint PriceAtMiddle(Point listed, double evaluation)
    {
        var middle = NoAnswerException.Catch<(Point Point, double Seconds)>(
            () => solved.PriceAlong(listed, 0.5),
            _ => NoAnswerException.Catch(() => solved.PriceAlong(listed, 0.125), _ => (listed, evaluation))
        );
        var seconds = ParameterSolver.TypicalEvaluations * (evaluation + middle.Seconds) / 2;
        return new(middle.Point, seconds, PredictBytes(listed, middle.Point), IsStandIn: true);
    }
}
