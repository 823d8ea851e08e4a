using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Sampling;

namespace SweepCluster.Numerics.Simulation;

/// <summary>Is told of runs, in any order.</summary>
internal interface IRunObserver
{
    /// <summary>A run's state at one of the batch's times.</summary>
    void Record(long run, int time, ModelState state) { }

    /// <summary>A run has ended, has reached the last time, or can never succeed.</summary>
    void Finish(long run, PathSimulator path) { }
}

/// <summary>Simulates many independent runs.</summary>
/// <param name="times">In rising order. The last is the time limit, and may be infinite.</param>
internal sealed class BatchSimulator(Problem problem, ContentKey stream, double[] times)
{
    private readonly PathSimulator path = new(problem);

    public long Events => path.Events;

    public void Run(SampleRange runs, IRunObserver observer, double budget)
    {
        path.StepLimit = budget;
        for (var run = runs.First; run < runs.End; run++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            path.Start(stream, run);
            for (var i = 0; i < times.Length; i++)
            {
                path.AdvanceTo(times[i]);
                var time = path.Time;
                path.State.Time = times[i];
                observer.Record(run, i, path.State);
                path.State.Time = time;
            }

            observer.Finish(run, path);
        }
    }
}
