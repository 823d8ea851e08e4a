using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation.Tables;

/// <summary>
/// The direct method for any chain: as <see cref="StepLoop{T, TWindowed}"/>, with an alias table for the threshold.
/// </summary>
internal readonly unsafe struct AliasKernel(AliasTable table, WaitBand band, (int State, double Chance)[] starts) : ISsaKernel
{
    public int Target => table.Target;

    public int TimeExponent => band.TimeExponent;

    public static AliasKernel[] Bands(Chain chain)
    {
        var table = new AliasTable(chain, rareBelow: 0);

        // The rarest first, each with its chance if none before it was drawn.
        var sorted = chain.Starts.Reverse().OrderBy(start => start.Share).ToArray();
        var starts = sorted.Select((start, i) => (start.State, i == 0 ? start.Share : start.Share / sorted[i..].Sum(each => each.Share))).ToArray();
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

    public bool IsStray(int state) => false;

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void RunBlock<T, TPaired>(LaneState* before, LaneState* after, int strays)
        where T : struct, ILanes<T>
        where TPaired : struct, ISwitch
    {
        fixed (
            int* cells = table.Cells,
                waits = band.Waits
        )
        {
            var (columnBits, last) = (table.ColumnBits, T.All(table.Target - 1));
            var first = new Column<T>(before, 0);
            var second = TPaired.IsOn ? new Column<T>(before, T.Count) : default;
            for (var step = 0; step < ScalarTrajectory.BlockLength; step++)
            {
                first.Step(cells, waits, columnBits, last);
                if (TPaired.IsOn)
                {
                    second.Step(cells, waits, columnBits, last);
                }
            }

            first.Store(after, 0);
            if (TPaired.IsOn)
            {
                second.Store(after, T.Count);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (float Elapsed, int Events) Walk(ref ScalarTrajectory scalar)
    {
        var (generator, state, elapsed, events) = (scalar.Generator, scalar.State, 0f, 0);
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

    private struct Column<T>
        where T : struct, ILanes<T>
    {
        private Generator<T> generator;
        private T state;
        private T elapsed;
        private T leastCertainty;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Column(LaneState* lanes, int lane)
        {
            generator = LaneState.LoadGenerator<T>(lanes, lane);
            state = T.Load(lanes->State + lane);
            elapsed = T.All(0);
            leastCertainty = T.All(1);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Step(int* cells, int* waits, int columnBits, T last)
        {
            // A lane that is void already may have left the table.
            var index = T.MinUnsigned(state, last);
            var draw = generator.Next();
            elapsed = T.MultiplyAddSingles(WaitingTime.Log2Uniform(draw), T.LookUp(waits, index), elapsed);
            state = index + AliasTable.Change(cells, columnBits, index, draw, out var certainty);
            leastCertainty = T.MinUnsigned(leastCertainty, certainty);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(LaneState* lanes, int lane)
        {
            LaneState.StoreGenerator(generator, lanes, lane);
            T.Store(state, lanes->State + lane);
            T.Store(elapsed, lanes->Elapsed + lane);
            T.Store(leastCertainty ^ T.All(1), lanes->Void + lane);
        }
    }
}
