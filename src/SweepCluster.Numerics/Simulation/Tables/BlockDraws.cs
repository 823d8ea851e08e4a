using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation.Tables;

/// <summary>
/// The random numbers of one block of events, a row per event and a column per lane. They are drawn in a loop of their own, since
/// the processor overlaps the turns of two short loops much better than those of one long one.
/// </summary>
internal unsafe struct BlockDraws
{
    public const int Length = ScalarTrajectory.BlockLength * LaneState.Capacity;

    public fixed int Bits[Length];

    /// <summary>What <see cref="WaitingTime.Uniform"/> makes of them.</summary>
    public fixed int Uniforms[Length];

    /// <summary>Draws for the first lanes, and moves their generators on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Fill<T>(BlockDraws* draws, LaneState* state, nint lanes)
        where T : struct, ILanes<T>
    {
        for (var lane = 0; lane < lanes; lane += T.Count)
        {
            var generator = LaneState.LoadGenerator<T>(state, lane);
            for (nint place = lane; place < Length; place += LaneState.Capacity)
            {
                Put(draws->Bits + place, generator.Next());
            }

            LaneState.StoreGenerator(generator, state, lane);
        }
    }

    /// <param name="bits">A place in <see cref="Bits"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Put<T>(int* bits, T draw)
        where T : struct, ILanes<T>
    {
        T.Store(draw, bits);
        T.Store(WaitingTime.Uniform(draw), bits + Length);
    }

    /// <summary>Adds a wait to the elapsed times.</summary>
    /// <param name="bits">A place in <see cref="Bits"/>.</param>
    /// <param name="wait">From <see cref="WaitBand.Waits"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T AddWait<T>(int* bits, T wait, T elapsed)
        where T : struct, ILanes<T> => T.MultiplyAddSingles(WaitingTime.Log2(T.Load(bits + Length)), wait, elapsed);
}
