using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation.Tables;

/// <summary>
/// Keeps the kernel's lanes filled until every trajectory has reached the target. Which lane or kernel a trajectory runs in
/// changes only the speed, never its bits.
/// </summary>
internal static unsafe class TableSimulator
{
    /// <summary>Runs a trajectory for each of <paramref name="times"/>, in the kernel's unit, and returns their events.</summary>
    public static long Run<TKernel>(
        TKernel kernel,
        Func<int, Generator<Lanes32>> generators,
        Span<double> times,
        LaneWidth width,
        CancellationToken cancellation
    )
        where TKernel : struct, ISsaKernel =>
        width switch
        {
            LaneWidth.Bits512 => Run<Lanes512, TKernel>(kernel, generators, times, cancellation),
            LaneWidth.Bits256 => Run<Lanes256, TKernel>(kernel, generators, times, cancellation),
            LaneWidth.Bits128 => Run<Lanes128, TKernel>(kernel, generators, times, cancellation),
            _ => Run<Lanes32, TKernel>(kernel, generators, times, cancellation),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Run<T, TKernel>(
        TKernel kernel,
        Func<int, Generator<Lanes32>> generators,
        Span<double> times,
        CancellationToken cancellation
    )
        where T : struct, ILanes<T>
        where TKernel : struct, ISsaKernel
    {
        var states = stackalloc LaneState[2];
        var trajectory = stackalloc int[LaneState.Capacity];
        var clock = stackalloc double[LaneState.Capacity];
        LaneState* before = states,
            after = states + 1;
        int live = 0,
            started = 0,
            strays = 0;
        long events = 0;
        while (live > 0 || started < times.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            for (; live < 2 * T.Count && started < times.Length; live++, started++)
            {
                (*before)[live] = kernel.Begin(generators(started));
                trajectory[live] = started;
                clock[live] = 0;
            }

            if (live > T.Count)
            {
                kernel.RunBlock<T, On>(before, after, strays);
            }
            else
            {
                kernel.RunBlock<T, Off>(before, after, strays);
            }

            strays = 0;
            events += live * ScalarTrajectory.BlockLength;
            for (var lane = live - 1; lane >= 0; lane--)
            {
                if (after->Void[lane] == 0)
                {
                    clock[lane] += BitConverter.Int32BitsToSingle(after->Elapsed[lane]);
                    strays += kernel.IsStray(after->State[lane]) ? 1 : 0;
                    continue;
                }

                var scalar = (*before)[lane];
                var (elapsed, walked) = kernel.Walk(ref scalar);
                clock[lane] += elapsed;
                events -= ScalarTrajectory.BlockLength - walked;
                (*after)[lane] = scalar;
                strays++;
                if (scalar.State == kernel.Target)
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

        return events;
    }
}
