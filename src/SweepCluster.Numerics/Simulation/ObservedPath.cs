using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Simulation;

/// <summary>Is told of runs, in any order.</summary>
internal interface IRunObserver
{
    /// <summary>A run's state at one of the batch's times.</summary>
    void Record(long run, int time, ModelState state) { }

    /// <summary>A run has ended, has reached the last time, or can never succeed.</summary>
    void Finish(long run, PathSimulator path) { }
}

/// <summary>A run's number, and the index of the next time at which it is recorded.</summary>
internal record struct RunCursor(long Run, int Time);

/// <summary>A <see cref="PathSimulator"/> that tells an observer of its runs at given times.</summary>
internal sealed class ObservedPath(PathSimulator path, ContentKey stream, double[] times, IRunObserver observer)
{
    public PathSimulator Path => path;

    public double[] Times => times;

    public RunCursor Start(long run)
    {
        path.Start(stream, run);
        return new(run, 0);
    }

    /// <summary>Takes one step and records the times before it. Returns false if the run is over instead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Step(ref RunCursor cursor)
    {
        while (cursor.Time < times.Length)
        {
            if (path.Step(times[cursor.Time]))
            {
                return true;
            }

            Record(ref cursor);
        }

        observer.Finish(cursor.Run, path);
        return false;
    }

    /// <summary>A run that has ended keeps its state, but a formula that reads t sees the time of the record.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Record(ref RunCursor cursor)
    {
        var time = path.Time;
        path.State.Time = times[cursor.Time];
        observer.Record(cursor.Run, cursor.Time++, path.State);
        path.State.Time = time;
    }
}
