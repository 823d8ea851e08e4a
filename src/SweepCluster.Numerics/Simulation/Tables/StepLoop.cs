using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation.Tables;

/// <summary>The states that a block may touch: <paramref name="Count"/> of them from <paramref name="First"/> on.</summary>
internal readonly record struct IndexRange(int First, int Count)
{
    public bool Contains(int index) => (uint)(index - First) < (uint)Count;
}

/// <summary>A choice made when the kernel is compiled, so that it costs nothing in the loop.</summary>
internal interface ISwitch
{
    static abstract bool IsOn { get; }
}

internal readonly struct On : ISwitch
{
    public static bool IsOn => true;
}

internal readonly struct Off : ISwitch
{
    public static bool IsOn => false;
}

/// <summary>
/// Gillespie's direct method, a trajectory in each lane. A block of events runs without a single branch, on the bet that
/// nothing rare happens; a lane that loses the bet is marked void, and <see cref="ScalarTrajectory"/> takes it through the block again.
/// </summary>
/// <typeparam name="T">The vector.</typeparam>
/// <typeparam name="TWindowed">Whether the range fits the window, which is looked up several times faster.</typeparam>
internal static unsafe class StepLoop<T, TWindowed>
    where T : struct, ILanes<T>
    where TWindowed : struct, ISwitch
{
    /// <typeparam name="TPaired">
    /// Whether to run two vectors. Each step waits on the one before, and a second fills the gaps.
    /// </typeparam>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void RunBlock<TPaired>(int* thresholds, int* waits, IndexRange range, LaneState* before, LaneState* after)
        where TPaired : struct, ISwitch
    {
        thresholds += range.First;
        waits += range.First;
        var last = T.All(range.Count - 1);
        var first = new Column(before, 0, range);
        var second = TPaired.IsOn ? new Column(before, T.Count, range) : default;
        for (var step = 0; step < ScalarTrajectory.BlockLength; step++)
        {
            first.Step(thresholds, waits, last);
            if (TPaired.IsOn)
            {
                second.Step(thresholds, waits, last);
            }
        }

        first.Store(after, 0, range);
        if (TPaired.IsOn)
        {
            second.Store(after, T.Count, range);
        }
    }

    private struct Column
    {
        private Generator<T> generator;
        private T offset;
        private T elapsed;
        private T farthest;
        private T nearestToTie;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Column(LaneState* state, int lane, IndexRange range)
        {
            generator = LaneState.LoadGenerator<T>(state, lane);
            farthest = offset = T.Load(state->State + lane) - T.All(range.First);
            elapsed = T.All(0);
            nearestToTie = T.All(-1);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Step(int* thresholds, int* waits, T last)
        {
            var index = TWindowed.IsOn ? offset : T.MinUnsigned(offset, last);
            var threshold = TWindowed.IsOn ? T.LookUpInWindow(thresholds, index) : T.LookUp(thresholds, index);
            var wait = TWindowed.IsOn ? T.LookUpInWindow(waits, index) : T.LookUp(waits, index);
            var draw = generator.Next();
            elapsed = T.MultiplyAddSingles(WaitingTime.Log2Uniform(draw), wait, elapsed);
            offset = T.IfLess(draw, threshold, offset + T.All(1), offset - T.All(1));
            farthest = T.MaxUnsigned(farthest, offset);
            nearestToTie = T.MinUnsigned(nearestToTie, draw ^ threshold);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(LaneState* state, int lane, IndexRange range)
        {
            LaneState.StoreGenerator(generator, state, lane);
            T.Store(offset + T.All(range.First), state->State + lane);
            T.Store(elapsed, state->Elapsed + lane);
            var last = T.All(range.Count - 1);
            T.Store(
                (T.MaxUnsigned(farthest, last) ^ last) | (T.MinUnsigned(nearestToTie, T.All(1)) ^ T.All(1)),
                state->Void + lane
            );
        }
    }
}
