using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Simulation;

/// <summary>Is told of runs, in any order.</summary>
internal interface IRunObserver
{
    /// <summary>A run has ended, has reached its time limit, or can never succeed.</summary>
    void Finish(long run, PathSimulator path);
}

/// <summary>A run's number, and the index of the next time at which it is recorded.</summary>
internal struct RunCursor(long run)
{
    public long Run = run;
    public int Time;
}

/// <summary>A <see cref="PathSimulator"/> whose runs are recorded at given times, or whose ends are observed.</summary>
/// <param name="times">In rising order. The last is the time limit, and may be infinite.</param>
internal sealed class ObservedPath(PathSimulator path, ContentKey stream, double[] times, StateSums? sums, IRunObserver? observer)
{
    public PathSimulator Path => path;

    public double[] Times => times;

    public StateSums? Sums => sums;

    /// <summary>Whether a record needs the noise at its own time.</summary>
    public bool RecordsNoise { get; } = path.Thinning?.HasNoise == true && sums?.ReadsEnvironment == true;

    public RunCursor Start(long run)
    {
        path.Start(stream, run);
        return new(run);
    }

    /// <summary>Takes one step and records the times before it. Returns false if the run is over instead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Step(ref RunCursor cursor)
    {
        for (; cursor.Time < times.Length; cursor.Time++)
        {
            if (path.Step(times[cursor.Time]))
            {
                return true;
            }

            sums?.Add(cursor.Time, path.State);
        }

        observer?.Finish(cursor.Run, path);
        return false;
    }
}
