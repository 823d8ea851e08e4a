using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation.Compiled;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation;

/// <summary>The CPU time of simulating a problem, from the size of its formulas. The constants are from an AVX2 core.</summary>
/// <param name="source">Null if the path has a dependency graph.</param>
internal sealed class SimulationCost(Problem problem, KernelSource? source, PathSimulator path)
{
    /// <summary>Of a step of the search for a condition's time, which evaluates no rate, in ordinary steps.</summary>
    public const double CostOfSearchStep = 0.2;

    // Of a model's step, whose draws take most of the time.
    private const double SecondsPerSetting = 8e-8;

    // The rows of a model with more nodes than this no longer fit the fastest cache.
    private const int MostNodesInCache = 200;

    public double SecondsPerRun => 1.5e-7 + (source is null ? 2e-8 * problem.Model.Definition.Events.Count : 0);

    /// <summary>Of a step of <see cref="PathSimulator"/>.</summary>
    public double SecondsPerScalarStep =>
        (3e-8 + SecondsOfFormulas + (problem.Model.Noise is null ? 0 : 2e-8))
            * (path.ChangesBetweenEvents ? 3.5 : 1)
        + (SecondsOfStep - SecondsOfStepAmongEvents);

    /// <summary>What a model's step adds to that. It is 0 without events, since every step of the path is then such a one.</summary>
    public double SecondsOfStepAmongEvents => problem.Model.Definition.Events.Count > 0 ? SecondsOfStep : 0;

    private double SecondsOfStep => SecondsPerSetting * (problem.Model.Definition.Step?.Update.Settings.Length ?? 0);

    // The larger a graph, the less of it is in the caches.
    private double SecondsOfFormulas =>
        source is null
            ? 8e-8 + (2e-9 * path.Graph!.TermsPerEvent) + (1.5e-9 * Math.Sqrt(path.Graph.Events.Length))
            : (1.2e-9 * (source.Nodes + source.RepeatedNodes)) + (2e-8 * source.ScalarParts.Count);

    public static SimulationCost Of(Problem problem, PathSimulator path) => new(problem, KernelSource.For(problem, path), path);

    /// <summary>A limit of about so many steps for a pilot's runs. The kernel can stop a run only where it is checked.</summary>
    public long RunLimitFor(double steps) =>
        problem.Model.Definition.IsLarge && source?.CanCompile != true
            ? (long)Math.Ceiling(steps)
            : (long)Math.Ceiling(steps / PathSimulator.EventsBetweenChecks) * PathSimulator.EventsBetweenChecks;

    /// <param name="scalarShare">The share of the steps that the kernel leaves to <see cref="PathSimulator"/>.</param>
    public double SecondsPerStep(double scalarShare, LaneWidth width)
    {
        if (source?.CanCompile != true || width == LaneWidth.Scalar)
        {
            return SecondsPerScalarStep;
        }

        var perVector = 6.5e-9 + (2.3e-10 * source.Nodes) + (3e-10 * Math.Max(0, source.Nodes - MostNodesInCache));
        var parts = source.ScalarParts.Sum(part => part.Formula.Uses.Count(IsState) > 1 ? 2e-8 : 3e-9);
        return (perVector / Math.Min(6, (int)width / 64)) + parts + (scalarShare * 1.5 * SecondsPerScalarStep);
    }

    private bool IsState(int position) => position >= problem.Model.Definition.FirstSpecies;
}
