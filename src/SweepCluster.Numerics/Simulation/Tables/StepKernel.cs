using System.Numerics;
using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation.Tables;

/// <summary>
/// Gillespie's direct method for single steps, with a trajectory in each lane. Each step waits on the one before, so the vectors
/// take turns and keep their states in memory.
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
        var last = table.Window + StepTable.WindowSize - 1;
        var outside = BitOperations.PopCount(LaneState.FindOutside<T>(state->State, lanes, table.Window, last));

        // A lane outside the window takes its block again one event at a time. Only the widest vectors gain enough to afford
        // that.
        if (outside <= (T.Count > Lanes256.Count ? 4 : 0))
        {
            fixed (int* window = table.WindowEntries)
            {
                RunInWindow<T>(window, table.Window, draws, state, lanes);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void RunAnywhere<T>(long* entries, BlockDraws* draws, LaneState* state, nint lanes)
        where T : struct, ILanes<T>
    {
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
    private static void RunInWindow<T>(int* window, int first, BlockDraws* draws, LaneState* state, nint lanes)
        where T : struct, ILanes<T>
    {
        const int Half = StepTable.HalfWindow;
        for (nint lane = 0; lane < lanes; lane += T.Count)
        {
            T.Store((T.Load(state->State + lane) - T.All(first)) >> 1, state->State + lane);
        }

        var ties = T.All(0);
        for (var row = draws->Bits; row < draws->Bits + BlockDraws.Length; row += 2 * LaneState.Capacity)
        {
            for (nint lane = 0; lane < lanes; lane += T.Count)
            {
                var even = T.Load(state->State + lane);
                var draw = T.Load(row + lane);
                var threshold = T.LookUpInWindow(window, even);
                var odd = even + T.IsLess(threshold, draw);
                ties |= T.IsEqual(draw, threshold);

                draw = T.Load(row + lane + LaneState.Capacity);
                threshold = T.LookUpInWindow(window + Half, odd);
                T.Store(odd - T.IsLess(draw, threshold), state->State + lane);
                ties |= T.IsEqual(draw, threshold);

                // Until the block ends, Void holds the farthest odd offset.
                T.Store(T.MaxUnsigned(odd, T.Load(state->Void + lane)), state->Void + lane);
                var wait = T.LookUpInWindow(window + (2 * Half), even);
                var elapsed = BlockDraws.AddWait(row + lane, wait, T.Load(state->Elapsed + lane));
                wait = T.LookUpInWindow(window + (3 * Half), odd);
                T.Store(BlockDraws.AddWait(row + lane + LaneState.Capacity, wait, elapsed), state->Elapsed + lane);
            }
        }

        // If an odd offset is short of the last, the even ones on both sides of it are in the window too.
        var last = T.All(Half - 2);
        for (nint lane = 0; lane < lanes; lane += T.Count)
        {
            T.Store((T.Load(state->State + lane) << 1) + T.All(first), state->State + lane);
            T.Store((T.MaxUnsigned(T.Load(state->Void + lane), last) ^ last) | ties, state->Void + lane);
        }
    }
}
