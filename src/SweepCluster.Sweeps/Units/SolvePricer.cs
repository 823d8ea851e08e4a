using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Solving;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Units;

/// <summary>The point at which to plan the methods, and what it takes to solve for its parameter.</summary>
/// <param name="IsStandIn">Whether the point has not been solved, and so is only like the real one.</param>
internal readonly record struct PricedPoint(
    Point Point,
    Price Solving = default,
    double SolvingBytes = 0,
    bool IsStandIn = false
);

/// <summary>
/// Prices the points of a piece of a grid that has a solved parameter. It solves some, spread evenly and within a budget of
/// predicted time, and takes each of the others to be like the last of those. Where solving is too slow for planning, nothing is
/// known of where the turn lies, and the price is the least that a search takes.
/// </summary>
internal sealed class SolvePricer(SolvedParameter solved, long first, long end)
{
    private const double BudgetSeconds = 0.25;
    private const double LongestSolveSeconds = 0.5;

    // Only a solved point's samples can be shared among workers, so planning solves more where the methods take long.
    private const double ShareOfMethods = 0.02;

    // Of a search whose turn lies next to the start of its range.
    private const int FewestEvaluations = 8;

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
        var expected = (relativeCost ?? ParameterSolver.TypicalEvaluations) * evaluation;
        var allowed = (BudgetSeconds * (listed.Index - first + 1) / (end - first)) + (ShareOfMethods * methodSeconds);
        if (spentSeconds <= allowed && !isTooSlow && expected.Seconds <= LongestSolveSeconds)
        {
            if (solved.SolveWithin(2 * LongestSolveSeconds, listed) is { } solution)
            {
                var point = solved.At(listed, solution);
                spentSeconds += solution.Seconds;
                relativeCost = solution.Seconds / evaluation.Seconds;
                lastSolved = solution.Refusal is null ? point : lastSolved;
                return new(point, new(solution.Seconds, solution.Certainty), PredictBytes(listed, point));
            }

            isTooSlow = true;
        }

        var least = Math.Max(isTooSlow ? 2 * LongestSolveSeconds : 0, FewestEvaluations * evaluation.Seconds);
        return isTooSlow || expected.Seconds > LongestSolveSeconds
            ? new(listed, new(least, Certainty.MayBeSkipped), PredictBytes(listed, solved.Along(listed, 0.5)), IsStandIn: true)
            : new((lastSolved ?? listed) with { Index = listed.Index }, expected, PredictBytes(listed), IsStandIn: true);
    }

    private double PredictBytes(params Point[] points) => points.Max(solved.PredictBytes);
}
