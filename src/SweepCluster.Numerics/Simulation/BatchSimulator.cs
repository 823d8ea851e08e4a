using SweepCluster.Numerics.Sampling;
using SweepCluster.Numerics.Simulation.Compiled;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// Simulates many independent runs of any problem: in the compiled kernel if nothing changes between events, otherwise one by one.
/// </summary>
internal sealed class BatchSimulator
{
    private readonly ObservedPath observed;
    private readonly LaneSimulator? lanes;

    /// <param name="times">At which runs are recorded, in rising order. The last is their time limit, and may be infinite.</param>
    public BatchSimulator(Problem problem, ContentKey stream, double[] times, IRunObserver observer, LaneWidth width)
    {
        Path = new(problem);
        observed = new(Path, stream, times, observer);
        var source = new KernelSource(problem, Path);
        lanes = source.CanCompile && width > LaneWidth.Scalar ? new(problem, source, observed, width) : null;
        Cost = new(problem, source, Path.ChangesBetweenEvents);
    }

    /// <summary>It counts the events of all runs, and holds the limits on them.</summary>
    public PathSimulator Path { get; }

    public SimulationCost Cost { get; }

    /// <exception cref="NoAnswerException">The model fails in a run, or the steps are used up.</exception>
    public void Run(SampleRange runs)
    {
        if (lanes is not null)
        {
            lanes.Run(runs);
            return;
        }

        for (var run = runs.First; run < runs.End; run++)
        {
            var cursor = observed.Start(run);
            while (observed.Step(ref cursor)) { }
        }
    }
}
