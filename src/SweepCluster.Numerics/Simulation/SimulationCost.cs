using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation.Compiled;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation;

/// <summary>The CPU time of simulating a problem, from the size of its formulas. The constants are from an AVX2 core.</summary>
internal sealed class SimulationCost(Problem problem, KernelSource source, bool changesBetweenEvents)
{
    public const double SecondsPerRun = 1.5e-7;

    // Of a model's step, whose draws take most of the time.
    private const double SecondsPerSetting = 8e-8;

    // The rows of a model with more nodes than this no longer fit the fastest cache.
    private const int MostNodesInCache = 200;

    /// <summary>Of a step of <see cref="PathSimulator"/>.</summary>
    public double SecondsPerScalarStep =>
        (
            3e-8
            + (1.2e-9 * (source.Nodes + source.RepeatedNodes))
            + (2e-8 * source.ScalarParts.Count)
            + (problem.Model.Noise is null ? 0 : 2e-8)
        ) * (changesBetweenEvents ? 3.5 : 1)
        + (SecondsPerSetting * (problem.Model.Definition.Step?.Update.Settings.Length ?? 0));

    /// <param name="scalarShare">The share of the steps that the kernel leaves to <see cref="PathSimulator"/>.</param>
    public double SecondsPerStep(double scalarShare, LaneWidth width)
    {
        if (!source.CanCompile || width == LaneWidth.Scalar)
        {
            return SecondsPerScalarStep;
        }

        var perVector = 6.5e-9 + (2.3e-10 * source.Nodes) + (3e-10 * Math.Max(0, source.Nodes - MostNodesInCache));
        var parts = source.ScalarParts.Sum(part => part.Formula.Uses.Count(IsState) > 1 ? 2e-8 : 3e-9);
        return (perVector / Math.Min(6, (int)width / 64)) + parts + (scalarShare * 1.5 * SecondsPerScalarStep);
    }

    private bool IsState(int position) => position >= problem.Model.Definition.FirstSpecies;
}
