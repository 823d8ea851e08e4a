using System.Runtime.CompilerServices;

namespace SweepCluster.Numerics.Simulation;

/// <summary>The work of all the runs of one or more <see cref="PathSimulator"/>s, and the limits on it.</summary>
internal sealed class StepCounter(CancellationToken cancellation)
{
    /// <summary>A model's step counts as one.</summary>
    public long Events { get; private set; }

    /// <summary>The events and the idle steps.</summary>
    public long Steps { get; private set; }

    /// <summary>Those of the steps that were taken in lanes, or by a compiled update alone.</summary>
    public long KernelSteps { get; set; }

    /// <summary>Those that searched for the time at which a condition turns.</summary>
    public long SearchSteps { get; set; }

    /// <summary>Those that were the model's own step, outside the lanes.</summary>
    public long ModelSteps { get; set; }

    /// <summary>The steps after which it throws an <see cref="OverBudgetException"/>.</summary>
    public double StepLimit { get; set; } = double.PositiveInfinity;

    /// <summary>The steps after which a pilot's run is left unfinished. A kernel may go a few further.</summary>
    public long RunLimit { get; set; } = long.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long events, long idleSteps)
    {
        cancellation.ThrowIfCancellationRequested();
        Events += events;
        Steps += events + idleSteps;
        if (Steps > StepLimit)
        {
            throw new OverBudgetException();
        }
    }
}
