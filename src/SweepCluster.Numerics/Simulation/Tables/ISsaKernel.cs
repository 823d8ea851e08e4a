using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation.Tables;

/// <summary>A table with its vector kernel and its careful walk: what <see cref="TableSimulator"/> needs of a kind of model.</summary>
internal unsafe interface ISsaKernel
{
    int Target { get; }

    /// <summary>Times are in units of 2 to this power.</summary>
    int TimeExponent { get; }

    ScalarTrajectory Begin(Generator<Lanes32> generator);

    /// <summary>Whether a lane here is likely to void the next block of the quickest kernel.</summary>
    bool IsStray(int state);

    void RunBlock<T, TPaired>(LaneState* before, LaneState* after, int strays)
        where T : struct, ILanes<T>
        where TPaired : struct, ISwitch;

    /// <summary>Walks to the end of the block or to the target, whichever comes first.</summary>
    (float Elapsed, int Events) Walk(ref ScalarTrajectory scalar);
}

internal readonly unsafe struct StepKernel(StepTable table) : ISsaKernel
{
    private readonly IndexRange window = new(table.Window, Math.Min(StepTable.WindowSize, table.Length - table.Window));

    public int Target => table.Length;

    public int TimeExponent => table.TimeExponent;

    public ScalarTrajectory Begin(Generator<Lanes32> generator) => new(generator, table.Start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsStray(int state) => !window.Contains(state);

    // A few lanes outside the window are quicker walked one by one than all the lanes with gathers.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RunBlock<T, TPaired>(LaneState* before, LaneState* after, int strays)
        where T : struct, ILanes<T>
        where TPaired : struct, ISwitch
    {
        fixed (
            int* thresholds = table.Thresholds,
                waits = table.Waits
        )
        {
            if (strays <= T.Count / 2)
            {
                StepLoop<T, On>.RunBlock<TPaired>(thresholds, waits, window, before, after);
            }
            else
            {
                StepLoop<T, Off>.RunBlock<TPaired>(thresholds, waits, new(0, table.Length), before, after);
            }
        }
    }

    public (float Elapsed, int Events) Walk(ref ScalarTrajectory scalar) => scalar.RunBlock(table);
}
