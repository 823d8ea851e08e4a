using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation.Tables;

/// <summary>The direct method for any chain: as <see cref="StepKernel"/>, with an alias table for the threshold.</summary>
internal readonly unsafe struct AliasKernel(AliasTable table, WaitBand band, (int State, double Chance)[] starts) : ISsaKernel
{
    // Each cell with its state's wait above it, so that an event takes one look-up.
    private readonly long[] pairs = Pair(table, band);

    public int Target => table.Target;

    public int TimeExponent => band.TimeExponent;

    public static AliasKernel[] Bands(Chain chain)
    {
        var table = new AliasTable(chain, rareBelow: 0);

        // The rarest first, each with its chance if none before it was drawn.
        var sorted = chain.Starts.Reverse().OrderBy(start => start.Share).ToArray();
        double ShareFrom(int i) => i == 0 ? 1 : sorted[i..].Sum(each => each.Share);
        var starts = sorted.Select((start, i) => (start.State, start.Share / ShareFrom(i))).ToArray();
        return [.. WaitBand.Split(table.Leaving).Select(band => new AliasKernel(table, band, starts))];
    }

    public ScalarTrajectory Begin(Generator<Lanes32> generator)
    {
        var place = 0;
        while (place < starts.Length - 1 && !Generator.Chance(starts[place].Chance, ref generator))
        {
            place++;
        }

        return new(generator, starts[place].State);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void RunBlock<T>(BlockDraws* draws, LaneState* state, int lanes)
        where T : struct, ILanes<T>
    {
        BlockDraws.Fill<T>(draws, state, lanes);
        var places = stackalloc int[LaneState.Capacity];
        var columnBits = table.ColumnBits;
        var last = T.All(table.Target - 1);
        fixed (long* entries = pairs)
        {
            for (var row = draws->Bits; row < draws->Bits + BlockDraws.Length; row += LaneState.Capacity)
            {
                // A place takes a while to be read back from memory, so all are stored first.
                for (nint lane = 0; lane < lanes; lane += T.Count)
                {
                    // A lane that is void already may have left the table.
                    var index = T.MinUnsigned(T.Load(state->State + lane), last);
                    T.Store(AliasTable.PlaceOf(columnBits, index, T.Load(row + lane)), places + lane);
                }

                for (nint lane = 0; lane < lanes; lane += T.Count)
                {
                    var draw = T.Load(row + lane);
                    var index = T.MinUnsigned(T.Load(state->State + lane), last);
                    var cell = T.LookUpPairs(entries, places + lane, out var wait);
                    T.Store(index + AliasTable.Change(cell, columnBits, draw, out var certainty), state->State + lane);
                    T.Store(T.Load(state->Void + lane) | T.IsEqual(certainty, T.All(0)), state->Void + lane);
                    T.Store(BlockDraws.AddWait(row + lane, wait, T.Load(state->Elapsed + lane)), state->Elapsed + lane);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (float Elapsed, int Events) RunScalar(ref ScalarTrajectory scalar)
    {
        var generator = scalar.Generator;
        var state = scalar.State;
        var elapsed = 0f;
        var events = 0;
        fixed (int* cells = table.Cells)
        {
            for (; events < ScalarTrajectory.BlockLength && state < table.Target; events++)
            {
                var draw = generator.Next();
                var wait = new Lanes32(band.Waits[state]).AsSingle;
                elapsed = MathF.FusedMultiplyAdd(WaitingTime.Log2Uniform(draw).AsSingle, wait, elapsed);
                var change = AliasTable.Change(cells, table.ColumnBits, new(state), draw, out var certainty);
                if (certainty.Bits != 0)
                {
                    state += change.Bits;
                    continue;
                }

                scalar.Generator = generator;
                state = table.Resolve(state, draw.Bits, ref scalar.Generator).Next;
                generator = scalar.Generator;
            }
        }

        scalar = new(generator, state);
        return (elapsed, events);
    }

    private static long[] Pair(AliasTable table, WaitBand band) =>
        [.. table.Cells.Select((cell, place) => ((long)band.Waits[place >> table.ColumnBits] << 32) | (uint)cell)];
}
