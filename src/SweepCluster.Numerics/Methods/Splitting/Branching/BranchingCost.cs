using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Compiled;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>The CPU time of a <see cref="BranchingRun"/>: that of plain simulation, and what splitting adds.</summary>
internal sealed class BranchingCost(
    Problem problem,
    PathSimulator path,
    Kernel? kernel,
    SplittingFactors factors,
    RareDraws? rareDraws
)
{
    // Of following a route through a step in a lane.
    private const double SecondsPerRouteInLane = 4.5e-8;

    // On the path: of looking for rare outcomes, of finding a route's cell, and of a term of its progress.
    private const double SecondsOnPath = 8e-8;
    private const double SecondsPerRoute = 3e-8;
    private const double SecondsPerTerm = 2e-9;

    private const double SecondsPerBranch = 1.8e-7;

    // With a graph, for each of the model's events: of starting a branch, and under thinning of summing the true rates.
    private const double SecondsToResumeRate = 3e-9;
    private const double SecondsToSumRate = 1.8e-8;

    /// <param name="emptySteps">Those of the counted steps that took no time.</param>
    public double Seconds(long emptySteps, long branches)
    {
        var work = path.Work;
        var steps = work.Steps - emptySteps;
        var onPath = Math.Max(0, steps - work.SearchSteps - work.KernelSteps);
        var ofRoutes = factors.Routes.Sum(cells => SecondsPerRoute + (SecondsPerTerm * cells.Layout.Progress.Terms));
        var ratesInGraph = path.Graph is null ? 0 : problem.Model.Definition.Events.Count;
        return (steps * new SimulationCost(problem, path, kernel).SecondsPerStep(work, LaneWidth.Bits512))
            + SimulationCost.SecondsBesideSteps(path)
            + (work.KernelSteps * SecondsPerRouteInLane * factors.Routes.Length)
            + (onPath * (SecondsOnPath + ofRoutes))
            + (branches * (SecondsPerBranch + (SecondsToResumeRate * ratesInGraph)))
            + (path.Thinning is null ? 0 : work.Events * SecondsToSumRate * ratesInGraph)
            + ((rareDraws?.Made ?? 0) * RareDraws.SecondsPerDraw);
    }
}
