using System.Numerics;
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
        // A vector that straddles two cache lines takes twice as long to store.
        const int CacheLine = 64;
        var memory = stackalloc byte[sizeof(BlockDraws) + (2 * sizeof(LaneState)) + CacheLine];
        var draws = (BlockDraws*)(((long)memory + CacheLine - 1) & -CacheLine);
        var before = (LaneState*)(draws + 1);
        var after = before + 1;
        var trajectory = stackalloc int[LaneState.Capacity];
        var clock = stackalloc double[LaneState.Capacity];
        var target = kernel.Target;
        var live = 0;
        var started = 0;
        var events = 0L;
        while (live > 0 || started < times.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            for (; live < LaneState.Capacity && started < times.Length; live++, started++)
            {
                (*before)[live] = kernel.Begin(generators(started));
                trajectory[live] = started;
                clock[live] = 0;
            }

            for (var lane = 0; lane < live; lane += T.Count)
            {
                LaneState.StoreGenerator(LaneState.LoadGenerator<T>(before, lane), after, lane);

                // The idle lanes of the last vector move too, and must stay in the table.
                T.Store(T.MinUnsigned(T.Load(before->State + lane), T.All(target - 1)), after->State + lane);
                T.Store(T.All(0), after->Elapsed + lane);
                T.Store(T.All(0), after->Void + lane);
            }

            kernel.RunBlock<T>(draws, after, live);
            events += live * ScalarTrajectory.BlockLength;
            for (var again = LaneState.FindOutside<T>(after->Void, live, 0, 0); again != 0; again &= again - 1)
            {
                events -= ScalarTrajectory.BlockLength - TakeAgain(kernel, before, after, BitOperations.TrailingZeroCount(again));
            }

            for (var lane = 0; lane < live; lane += Vector<float>.Count)
            {
                Vector.Widen(Vector.Load((float*)after->Elapsed + lane), out var low, out var high);
                (Vector.Load(clock + lane) + low).Store(clock + lane);
                (Vector.Load(clock + lane + Vector<double>.Count) + high).Store(clock + lane + Vector<double>.Count);
            }

            // From the top, since a lane that falls empty takes over the highest one.
            for (var arrived = LaneState.FindOutside<T>(after->State, live, 0, target - 1); arrived != 0;)
            {
                var lane = BitOperations.Log2(arrived);
                arrived ^= 1u << lane;
                events -= after->State[lane] - target;
                times[trajectory[lane]] = clock[lane];
                live--;
                (*after)[lane] = (*after)[live];
                trajectory[lane] = trajectory[live];
                clock[lane] = clock[live];
            }

            var spare = before;
            before = after;
            after = spare;
        }

        return events;
    }

    // Returns the events that the block had.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int TakeAgain<TKernel>(TKernel kernel, LaneState* before, LaneState* after, int lane)
        where TKernel : struct, ISsaKernel
    {
        var scalar = (*before)[lane];
        var (elapsed, events) = kernel.RunScalar(ref scalar);
        (*after)[lane] = scalar;
        ((float*)after->Elapsed)[lane] = elapsed;
        return events;
    }
}
