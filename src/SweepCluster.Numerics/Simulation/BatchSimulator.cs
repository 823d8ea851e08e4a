using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation.Compiled;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// Simulates many independent runs of any problem: in the compiled kernel if its formulas allow, otherwise one by one.
/// </summary>
internal sealed class BatchSimulator
{
    private readonly ObservedPath observed;
    private readonly LaneSimulator? lanes;

    /// <summary>Tells an observer how each run ends.</summary>
    /// <param name="until">The time limit of a run, which may be infinite.</param>
    public BatchSimulator(
        Problem problem,
        ContentKey stream,
        double until,
        IRunObserver observer,
        LaneWidth width,
        CancellationToken cancellation
    )
        : this(problem, new(new(problem, cancellation, wantsSqueeze: true), stream, [until], null, observer), width, cancellation)
    { }

    /// <summary>Adds the runs' states to sums, and so ends them at the last of its times.</summary>
    public BatchSimulator(Problem problem, ContentKey stream, StateSums sums, LaneWidth width, CancellationToken cancellation)
        : this(problem, new(new(problem, cancellation, wantsSqueeze: true), stream, sums.Times, sums, null), width, cancellation)
    { }

    private BatchSimulator(Problem problem, ObservedPath observed, LaneWidth width, CancellationToken cancellation)
    {
        this.observed = observed;
        var source = KernelSource.For(problem, Path);
        lanes = source?.CanCompile == true && width > LaneWidth.Scalar ? new(problem, source, observed, width, cancellation) : null;
        Cost = new(problem, source, Path);
    }

    /// <summary>It counts the events of all runs, and holds the limits on them.</summary>
    public PathSimulator Path => observed.Path;

    public SimulationCost Cost { get; }

    /// <summary>The CPU time of runs like those so far, with so many steps in all.</summary>
    public double Seconds(double steps, double runs, LaneWidth width)
    {
        double Share(long count) => (double)count / Math.Max(1, Path.Steps);
        var spared = (1 - SimulationCost.CostOfSearchStep) * Share(Path.SearchSteps);
        var each = (1 - spared) * Cost.SecondsPerStep(1 - Share(Path.VectorEvents), width);
        return (runs * Cost.SecondsPerRun) + (steps * (each + (Share(Path.ModelSteps) * Cost.SecondsOfStepAmongEvents)));
    }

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
