using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Methods.Ssa.Lanes;

namespace SweepCluster.Numerics.Methods.Ssa;

/// <summary>
/// Keeps the kernel's lanes filled until every trajectory has reached the target. Which lane or kernel a trajectory runs in
/// changes only the speed, never its bits.
/// </summary>
internal static unsafe class Simulator
{
    /// <summary>Runs a trajectory for each of <paramref name="times"/>, in the table's unit, and returns their events.</summary>
    public static long Run(
        StepTable table, Func<int, Generator<Lanes32>> generators, Span<double> times, LaneWidth width, CancellationToken cancellation) =>
        width switch
        {
            LaneWidth.Bits512 => Run<Lanes512>(table, generators, times, cancellation),
            LaneWidth.Bits256 => Run<Lanes256>(table, generators, times, cancellation),
            LaneWidth.Bits128 => Run<Lanes128>(table, generators, times, cancellation),
            _ => Run<Lanes32>(table, generators, times, cancellation),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Run<T>(StepTable table, Func<int, Generator<Lanes32>> generators, Span<double> times, CancellationToken cancellation)
        where T : struct, ILanes<T>
    {
        var window = new RungRange(table.Window, Math.Min(StepTable.WindowSize, table.Rungs - table.Window));
        var states = stackalloc LaneState[2];
        var trajectory = stackalloc int[LaneState.Capacity];
        var clock = stackalloc double[LaneState.Capacity];
        LaneState* before = states, after = states + 1;
        int live = 0, started = 0, strays = 0;
        long events = 0;
        fixed (int* thresholds = table.Thresholds, waits = table.Waits)
        {
            while (live > 0 || started < times.Length)
            {
                cancellation.ThrowIfCancellationRequested();
                for (; live < 2 * T.Count && started < times.Length; live++, started++)
                {
                    (*before)[live] = new(generators(started), table.Start);
                    trajectory[live] = started;
                    clock[live] = 0;
                }

                // A few lanes outside the window are quicker walked one by one than all the lanes with gathers.
                if (strays <= T.Count / 2)
                {
                    RunBlock<T, On>(thresholds, waits, window, before, after, live);
                }
                else
                {
                    RunBlock<T, Off>(thresholds, waits, new(0, table.Rungs), before, after, live);
                }

                strays = 0;
                events += live * Walker.BlockLength;
                for (var lane = live - 1; lane >= 0; lane--)
                {
                    if (after->Void[lane] == 0)
                    {
                        clock[lane] += BitConverter.Int32BitsToSingle(after->Elapsed[lane]);
                        strays += window.Contains(after->Rung[lane]) ? 0 : 1;
                        continue;
                    }

                    var walker = (*before)[lane];
                    var (elapsed, walked) = walker.RunBlock(table);
                    clock[lane] += elapsed;
                    events -= Walker.BlockLength - walked;
                    (*after)[lane] = walker;
                    strays++;
                    if (walker.Rung == table.Rungs)
                    {
                        times[trajectory[lane]] = clock[lane];
                        live--;
                        (*after)[lane] = (*after)[live];
                        trajectory[lane] = trajectory[live];
                        clock[lane] = clock[live];
                    }
                }

                var spare = before;
                before = after;
                after = spare;
            }
        }

        return events;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RunBlock<T, TWindowed>(int* thresholds, int* waits, RungRange range, LaneState* before, LaneState* after, int live)
        where T : struct, ILanes<T>
        where TWindowed : struct, ISwitch
    {
        if (live > T.Count)
        {
            Kernel<T, TWindowed>.RunBlock<On>(thresholds, waits, range, before, after);
        }
        else
        {
            Kernel<T, TWindowed>.RunBlock<Off>(thresholds, waits, range, before, after);
        }
    }
}
