using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation.Tables;

/// <summary>One trajectory, stepped with every check. It defines what the vector kernel must reproduce.</summary>
internal struct ScalarTrajectory(Generator<Lanes32> generator, int index)
{
    /// <summary>
    /// Waits are summed in singles over so many events, and these sums in a double. That bounds the rounding error at 4e-6 of
    /// the time. The length is part of the results' bits.
    /// </summary>
    public const int BlockLength = 64;

    public Generator<Lanes32> Generator = generator;
    public int State = index;

    /// <summary>Walks to the end of the block or to the target, whichever comes first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (float Elapsed, int Events) RunBlock(StepTable table)
    {
        var (generator, index, elapsed, events) = (Generator, State, 0f, 0);
        var (thresholds, waits, target) = (table.Thresholds, table.Waits, table.Length);
        for (; events < BlockLength && index < target; events++)
        {
            var draw = generator.Next();
            elapsed = MathF.FusedMultiplyAdd(WaitingTime.Log2Uniform(draw).AsSingle, new Lanes32(waits[index]).AsSingle, elapsed);
            if (draw.Bits == thresholds[index])
            {
                // By way of the field: taking the local's address would keep it out of registers for the whole loop.
                Generator = generator;
                index += table.BreakTie(index, ref Generator) ? 1 : -1;
                generator = Generator;
            }
            else
            {
                index += Lanes32.IfLess(draw, new(thresholds[index]), new(1), new(-1)).Bits;
            }
        }

        (Generator, State) = (generator, index);
        return (elapsed, events);
    }
}
