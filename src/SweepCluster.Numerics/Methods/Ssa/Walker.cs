using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Methods.Ssa.Lanes;

namespace SweepCluster.Numerics.Methods.Ssa;

/// <summary>One trajectory, stepped with every check. It defines what the vector kernel must reproduce.</summary>
internal struct Walker(Generator<Lanes32> generator, int rung)
{
    /// <summary>
    /// Waits are summed in singles over so many events, and these sums in a double. That bounds the rounding error at 4e-6 of
    /// the time. The length is part of the results' bits.
    /// </summary>
    public const int BlockLength = 64;

    public Generator<Lanes32> Generator = generator;
    public int Rung = rung;

    /// <summary>Walks to the end of the block or to the target, whichever comes first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (float Elapsed, int Events) RunBlock(StepTable table)
    {
        var (generator, rung, elapsed, events) = (Generator, Rung, 0f, 0);
        var (thresholds, waits, target) = (table.Thresholds, table.Waits, table.Rungs);
        for (; events < BlockLength && rung < target; events++)
        {
            var draw = generator.Next();
            elapsed = MathF.FusedMultiplyAdd(WaitingTime.Log2Uniform(draw).AsSingle, new Lanes32(waits[rung]).AsSingle, elapsed);
            if (draw.Bits == thresholds[rung])
            {
                // By way of the field: taking the local's address would keep it out of registers for the whole loop.
                Generator = generator;
                rung += table.BreakTie(rung, ref Generator) ? 1 : -1;
                generator = Generator;
            }
            else
            {
                rung += Lanes32.IfLess(draw, new(thresholds[rung]), new(1), new(-1)).Bits;
            }
        }

        (Generator, Rung) = (generator, rung);
        return (elapsed, events);
    }
}
