using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Methods.Ssa.Lanes;

namespace SweepCluster.Numerics.Methods.Ssa;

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
        var (ac, bd, shifted) = (A ^ C, B ^ D, B << 9);
        A ^= bd;
        B ^= ac;
        C = ac ^ shifted;
        D = T.RotateLeft(bd, 11);
        return draw;
    }
}

internal static class Generator
{
    /// <summary>The generator of one trajectory: both halves of the stream's key, stepped by its number and scrambled.</summary>
    public static Generator<Lanes32> For(ContentKey stream, long trajectory)
    {
        // The steps are the fractions of the golden ratio and of √2, made odd.
        var high = Scramble(stream.High + ((ulong)trajectory * 0x9E3779B97F4A7C15));
        var low = Scramble(stream.Low + ((ulong)trajectory * 0x6A09E667F3BCC909));

        // One set bit rules out the all-zero state, which the generator never leaves.
        return new(new((int)(high >> 32)), new((int)high), new((int)(low >> 32)), new((int)low | 1));
    }

    // A bijection in which every input bit reaches every output bit (Stafford's variant 13).
    private static ulong Scramble(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
