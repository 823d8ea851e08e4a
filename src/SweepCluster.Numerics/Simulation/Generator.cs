using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation;

/// <summary>One xoshiro128++ generator (Blackman and Vigna) in each lane: 32 bits a draw, period 2^128 − 1.</summary>
internal struct Generator<T>(T a, T b, T c, T d)
    where T : struct, ILanes<T>
{
    public T A = a;
    public T B = b;
    public T C = c;
    public T D = d;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Next()
    {
        var draw = T.RotateLeft(A + D, 7) + A;
        var ac = A ^ C;
        var bd = B ^ D;
        var shifted = B << 9;
        A ^= bd;
        B ^= ac;
        C = ac ^ shifted;
        D = T.RotateLeft(bd, 11);
        return draw;
    }
}

internal static class Generator
{
    public const double Draws = 4294967296;

    public static Generator<Lanes32> For(ContentKey stream, long trajectory)
    {
        // One set bit rules out the all-zero state, which the generator never leaves.
        var (high, low) = stream.Scrambled(trajectory);
        return new(new((int)(high >> 32)), new((int)high), new((int)(low >> 32)), new((int)low | 1));
    }

    /// <summary>
    /// True with exactly this probability, however small: draws are compared with its digits until one differs.
    /// </summary>
    public static bool Chance(double probability, ref Generator<Lanes32> generator)
    {
        for (var digits = probability * Draws; digits is > 0 and < Draws; digits = (digits - Math.Floor(digits)) * Draws)
        {
            var draw = (uint)generator.Next().Bits;
            if (draw != (uint)digits)
            {
                return draw < (uint)digits;
            }
        }

        return probability >= 1;
    }
}
