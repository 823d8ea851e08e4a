using System.Numerics;
using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation.Tables;

/// <summary>
/// Gillespie's direct method for single steps, with a trajectory in each lane. Each step waits on the one before, so the vectors
/// take turns.
/// </summary>
internal readonly unsafe struct StepKernel(StepTable table) : ISsaKernel
{
    public int Target => table.Length;

    public int TimeExponent => table.TimeExponent;

    public ScalarTrajectory Begin(Generator<Lanes32> generator) => new(generator, table.Start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RunBlock<T>(BlockDraws* draws, LaneState* state, int lanes)
        where T : struct, ILanes<T>
    {
        // A lane outside the window takes its block again one event at a time. Only the widest vectors gain enough to afford
        // that.
        var isWidest = T.Count > Lanes256.Count;
        var wide = isWidest ? table.Wide : null;
        if (CountOutside<T>(table.Narrow, state, lanes) <= (isWidest && wide is null ? 4 : 0))
        {
            fixed (int* entries = table.Narrow.Entries)
            {
                RunInWindow<T, NarrowWindow>(entries, table.Narrow.First, draws, state, lanes);
            }
        }
        else if (wide is not null && CountOutside<T>(wide, state, lanes) <= 2)
        {
            fixed (int* entries = wide.Entries)
            {
                RunInWindow<T, WideWindow>(entries, wide.First, draws, state, lanes);
            }
        }
        else
        {
            fixed (long* entries = table.Entries)
            {
                RunAnywhere<T>(entries, draws, state, lanes);
            }
        }
    }

    public (float Elapsed, int Events) RunScalar(ref ScalarTrajectory scalar) => scalar.RunBlock(table);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountOutside<T>(StepWindow window, LaneState* state, int lanes)
        where T : struct, ILanes<T> =>
        BitOperations.PopCount(LaneState.FindOutside<T>(state->State, lanes, window.First, window.Last));

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void RunAnywhere<T>(long* entries, BlockDraws* draws, LaneState* state, nint lanes)
        where T : struct, ILanes<T>
    {
        BlockDraws.Fill<T>(draws, state, lanes);
        var ties = T.All(0);
        for (var row = draws->Bits; row < draws->Bits + BlockDraws.Length; row += LaneState.Capacity)
        {
            for (nint lane = 0; lane < lanes; lane += T.Count)
            {
                var threshold = T.LookUpPairs(entries, state->State + lane, out var wait);
                var draw = T.Load(row + lane);
                T.Store(T.Load(state->State + lane) + (T.IsLess(threshold, draw) | T.All(1)), state->State + lane);
                T.Store(BlockDraws.AddWait(row + lane, wait, T.Load(state->Elapsed + lane)), state->Elapsed + lane);
                ties |= T.IsEqual(draw, threshold);
            }
        }

        // Ties are so rare that the vectors can share one record of them.
        for (nint lane = 0; lane < lanes; lane += T.Count)
        {
            T.Store(ties, state->Void + lane);
        }
    }

    // Steps from even and odd offsets alternate, so each needs only half the window. A lane holds half its offset, rounded down.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void RunInWindow<T, TSize>(int* window, int first, BlockDraws* draws, LaneState* state, nint lanes)
        where T : struct, ILanes<T>
        where TSize : struct, IWindowSize
    {
        for (nint lane = 0; lane < lanes; lane += T.Count)
        {
            T.Store((T.Load(state->State + lane) - T.All(first)) >> 1, state->State + lane);
        }

        var ties =
            lanes <= T.Count ? RunOneVector<T, TSize>(window, draws, state)
            : 2 * T.Count == LaneState.Capacity ? RunTwoVectors<T, TSize>(window, draws, state)
            : RunVectors<T, TSize>(window, draws, state, lanes);

        // If an odd offset is short of the last, the even ones on both sides of it are in the window too.
        var last = T.All(TSize.Half - 2);
        for (nint lane = 0; lane < lanes; lane += T.Count)
        {
            T.Store((T.Load(state->State + lane) << 1) + T.All(first), state->State + lane);
            T.Store((T.MaxUnsigned(T.Load(state->Void + lane), last) ^ last) | ties, state->Void + lane);
        }
    }

    // Returns the lanes that drew a tie. The vectors share one record of them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T RunVectors<T, TSize>(int* window, BlockDraws* draws, LaneState* state, nint lanes)
        where T : struct, ILanes<T>
        where TSize : struct, IWindowSize
    {
        BlockDraws.Fill<T>(draws, state, lanes);
        var ties = T.All(0);
        for (var row = draws->Bits; row < draws->Bits + BlockDraws.Length; row += 2 * LaneState.Capacity)
        {
            for (nint lane = 0; lane < lanes; lane += T.Count)
            {
                TakeTwoSteps<T, TSize>(window, row, state, lane, ref Unsafe.AsRef<T>(state->State + lane), ref ties);
            }
        }

        return ties;
    }

    // Two vectors are too few to hide the wait for memory, so their offsets stay in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T RunTwoVectors<T, TSize>(int* window, BlockDraws* draws, LaneState* state)
        where T : struct, ILanes<T>
        where TSize : struct, IWindowSize
    {
        BlockDraws.Fill<T>(draws, state, LaneState.Capacity);
        var ties = T.All(0);
        var low = T.Load(state->State);
        var high = T.Load(state->State + T.Count);
        for (var row = draws->Bits; row < draws->Bits + BlockDraws.Length; row += 2 * LaneState.Capacity)
        {
            TakeTwoSteps<T, TSize>(window, row, state, 0, ref low, ref ties);
            TakeTwoSteps<T, TSize>(window, row, state, T.Count, ref high, ref ties);
        }

        T.Store(low, state->State);
        T.Store(high, state->State + T.Count);
        return ties;
    }

    // A batch's last runs fill one vector, which mostly waits for its step before. It draws in that time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T RunOneVector<T, TSize>(int* window, BlockDraws* draws, LaneState* state)
        where T : struct, ILanes<T>
        where TSize : struct, IWindowSize
    {
        var ties = T.All(0);
        var offset = T.Load(state->State);
        var generator = LaneState.LoadGenerator<T>(state, 0);
        for (var row = draws->Bits; row < draws->Bits + BlockDraws.Length; row += 2 * LaneState.Capacity)
        {
            BlockDraws.Put(row, generator.Next());
            BlockDraws.Put(row + LaneState.Capacity, generator.Next());
            TakeTwoSteps<T, TSize>(window, row, state, 0, ref offset, ref ties);
        }

        LaneState.StoreGenerator(generator, state, 0);
        T.Store(offset, state->State);
        return ties;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TakeTwoSteps<T, TSize>(int* window, int* row, LaneState* state, nint lane, ref T offset, ref T ties)
        where T : struct, ILanes<T>
        where TSize : struct, IWindowSize
    {
        var even = offset;
        var draw = T.Load(row + lane);
        var threshold = TSize.LookUp(window, even);
        var odd = even + T.IsLess(threshold, draw);
        ties |= T.IsEqual(draw, threshold);

        draw = T.Load(row + lane + LaneState.Capacity);
        threshold = TSize.LookUp(window + TSize.Half, odd);
        offset = odd - T.IsLess(draw, threshold);
        ties |= T.IsEqual(draw, threshold);

        // Until the block ends, Void holds the farthest odd offset.
        T.Store(T.MaxUnsigned(odd, T.Load(state->Void + lane)), state->Void + lane);
        var wait = TSize.LookUp(window + (2 * TSize.Half), even);
        var elapsed = BlockDraws.AddWait(row + lane, wait, T.Load(state->Elapsed + lane));
        wait = TSize.LookUp(window + (3 * TSize.Half), odd);
        T.Store(BlockDraws.AddWait(row + lane + LaneState.Capacity, wait, elapsed), state->Elapsed + lane);
    }
}
