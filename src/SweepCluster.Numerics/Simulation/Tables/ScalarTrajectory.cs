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

    /// <summary>Goes to the end of the block or to the target, whichever comes first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (float Elapsed, int Events) RunBlock(StepTable table)
    {
        var generator = Generator;
        var index = State;
        var target = table.Length;
        var elapsed = 0f;
        var events = 0;
        for (; events < BlockLength && index < target; events++)
        {
            var draw = generator.Next();
            var threshold = table.Threshold(index);
            var wait = new Lanes32(table.Wait(index)).AsSingle;
            elapsed = MathF.FusedMultiplyAdd(WaitingTime.Log2Uniform(draw).AsSingle, wait, elapsed);
            if (draw.Bits == threshold)
            {
                // By way of the field: taking the local's address would keep it out of registers for the whole loop.
                Generator = generator;
                index += table.BreakTie(index, ref Generator) ? 1 : -1;
                generator = Generator;
            }
            else
            {
                index += Lanes32.IsLess(new(threshold), draw).Bits | 1;
            }
        }

        Generator = generator;
        State = index;
        return (elapsed, events);
    }
}
