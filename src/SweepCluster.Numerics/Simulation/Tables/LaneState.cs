using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation.Tables;

/// <summary>The trajectories in flight, a row per quantity and a column per lane.</summary>
internal unsafe struct LaneState
{
    /// <summary>Two vectors of the widest kind, so that the processor has independent work.</summary>
    public const int Capacity = 32;

    public fixed int A[Capacity];
    public fixed int B[Capacity];
    public fixed int C[Capacity];
    public fixed int D[Capacity];
    public fixed int State[Capacity];

    /// <summary>The time that the last block took, as the bits of a single.</summary>
    public fixed int Elapsed[Capacity];

    /// <summary>Nonzero if the last block must be taken again in this lane: it drew a tie, say, or left the window.</summary>
    public fixed int Void[Capacity];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Generator<T> LoadGenerator<T>(LaneState* state, int lane)
        where T : struct, ILanes<T> =>
        new(T.Load(state->A + lane), T.Load(state->B + lane), T.Load(state->C + lane), T.Load(state->D + lane));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreGenerator<T>(Generator<T> generator, LaneState* state, int lane)
        where T : struct, ILanes<T>
    {
        T.Store(generator.A, state->A + lane);
        T.Store(generator.B, state->B + lane);
        T.Store(generator.C, state->C + lane);
        T.Store(generator.D, state->D + lane);
    }

    /// <summary>A bit for each of the first lanes whose entry in a row is outside a range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint FindOutside<T>(int* row, int lanes, int first, int last)
        where T : struct, ILanes<T>
    {
        var found = 0u;
        for (var lane = 0; lane < lanes; lane += T.Count)
        {
            var value = T.Load(row + lane);
            found |= T.Signs((value - T.All(first)) | (T.All(last) - value)) << lane;
        }

        return found & (uint.MaxValue >> (Capacity - lanes));
    }

    public ScalarTrajectory this[int lane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        readonly get => new(new(new(A[lane]), new(B[lane]), new(C[lane]), new(D[lane])), State[lane]);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            A[lane] = value.Generator.A.Bits;
            B[lane] = value.Generator.B.Bits;
            C[lane] = value.Generator.C.Bits;
            D[lane] = value.Generator.D.Bits;
            State[lane] = value.State;
        }
    }
}
