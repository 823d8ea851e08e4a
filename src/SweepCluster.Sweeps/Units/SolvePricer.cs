using SweepCluster.Numerics;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Solving;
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
/// predicted time, and takes each of the others to be like the last of those.
/// </summary>
internal sealed class SolvePricer(SolvedParameter solved, long first, long end)
{
    private const double BudgetSeconds = 0.25;
    private const double LongestSolveSeconds = 0.5;

    private double spentSeconds;

    // The cost of the last solve, in evaluations at the start of the range.
    private double relativeCost = ParameterSolver.TypicalEvaluations;

    private Point? lastSolved;

    /// <exception cref="SweepFileException">Exact cannot do the point.</exception>
    public PricedPoint Price(Point listed)
    {
        var evaluation = solved.PredictSeconds(listed);
        var bytes = listed.Problem.NoAnswer is null
            ? NoAnswerException.Catch(() => MethodCatalog.Exact.PredictBytes(listed.Problem), _ => 0)
            : 0;
        var isDue = spentSeconds <= BudgetSeconds * (listed.Index - first + 1) / (end - first);
        if (!isDue || evaluation * relativeCost > LongestSolveSeconds)
        {
            return new((lastSolved ?? listed) with { Index = listed.Index }, evaluation * relativeCost, bytes, IsStandIn: true);
        }

        var solution = solved.Solve(listed);
        var point = solved.At(listed, solution);
        spentSeconds += solution.Seconds;
        relativeCost = solution.Seconds / evaluation;
        lastSolved = solution.Refusal is null ? point : lastSolved;
        return new(point, solution.Seconds, bytes);
    }
}
