using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation.Compiled;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// Simulates many independent runs of any problem: in lanes if it has a <see cref="Kernel"/>, in turns if it has a tree of rates, and
/// otherwise one by one.
/// </summary>
internal sealed class BatchSimulator
{
    // Of the rates, in a run that is so short that its start counts.
    private const double UsualShareChanged = 0.35;

    private readonly ObservedPath observed;
    private readonly Action<SampleRange>? runTogether;
    private readonly List<PathSimulator> paths = [];
    private long runsStarted;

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
        : this(problem, stream, [until], null, observer, width, cancellation) { }

    /// <summary>Adds the runs' states to sums, and so ends them at the last of its times.</summary>
    public BatchSimulator(Problem problem, ContentKey stream, StateSums sums, LaneWidth width, CancellationToken cancellation)
        : this(problem, stream, sums.Times, sums, null, width, cancellation) { }

    private BatchSimulator(
        Problem problem,
        ContentKey stream,
        double[] times,
        StateSums? sums,
        IRunObserver? observer,
        LaneWidth width,
        CancellationToken cancellation
    )
    {
        var path = new PathSimulator(problem, cancellation);
        ObservedPath Observe(PathSimulator each)
        {
            paths.Add(each);
            return new(each, stream, times, sums, observer);
        }

        observed = Observe(path);
        var kernel = Kernel.For(problem, path);
        if (kernel is not null)
        {
            runTogether = new LaneSimulator(new(kernel, path, width, cancellation), observed, cancellation).Run;
        }
        else if (path is { Tree: not null, ChangesBetweenEvents: false })
        {
            var others = Enumerable.Range(1, InterleavedPaths.Count - 1);
            runTogether = new InterleavedPaths(
                [observed, .. others.Select(_ => Observe(new(problem, cancellation) { Work = path.Work }))]
            ).Run;
        }

        Cost = new(problem, path, kernel);
    }

    public StepCounter Work => observed.Path.Work;

    public SimulationCost Cost { get; }

    /// <summary>The CPU time of the runs so far.</summary>
    public double SecondsSpent => Seconds(Work.Steps, runsStarted, LaneWidth.Bits256);

    /// <summary>Their <see cref="SecondsOfSteps"/>, by which a pilot decides whether to go on.</summary>
    public double SecondsOfStepsSpent => SecondsOfSteps(Work.Steps, runsStarted, LaneWidth.Bits256);

    /// <summary>The CPU time of runs like those so far, with so many steps in all.</summary>
    public double Seconds(double steps, double runs, LaneWidth width) =>
        SecondsOfSteps(steps, 0, width)
        + (runs * Cost.SecondsPerRun(UsualShareChanged))
        + (paths.Sum(SimulationCost.SecondsBesideSteps) * (steps + runs) / Math.Max(1, Work.Steps + runsStarted));

    /// <summary>
    /// The same for the steps and the slowest starts alone. It sets the length of pilots and batches, so a change to it needs
    /// new algorithm versions.
    /// </summary>
    public double SecondsOfSteps(double steps, double runs, LaneWidth width) =>
        (runs * Cost.SecondsPerRun(changed: 1)) + (steps * Cost.SecondsPerStep(Work, width));

    /// <exception cref="NoAnswerException">The model fails in a run, or the steps are used up.</exception>
    public void Run(SampleRange runs)
    {
        runsStarted += runs.Count;
        if (runTogether is not null)
        {
            runTogether(runs);
            return;
        }

        for (var run = runs.First; run < runs.End; run++)
        {
            var cursor = observed.Start(run);
            while (observed.Step(ref cursor)) { }
        }
    }
}
