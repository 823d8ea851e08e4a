using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation;

/// <summary>An exponential wait from 32 random bits, which may be the same that choose the event.</summary>
internal static class WaitingTime
{
    /// <summary>
    /// Multiplying by it permutes the draws, so the wait is uniform whatever came before and the mean time is unbiased. The
    /// pairs (draw, permuted draw) form a lattice, and since the continued fraction of this number over 2^32 has no term above
    /// 2 (Borosh and Niederreiter), their joint law is within about 1e-8 of two independent draws.
    /// </summary>
    public const int LatticeMultiplier = 1812433253;

    private const int BitsOfHalfRootTwo = 0x3F3504F3;

    /// <summary>
    /// log₂ U as a single, for U uniform on the midpoints of 2^30 cells: an exponential variate times −1/ln 2. The library's
    /// logarithm may differ between platforms and widths; this one cannot.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log2Uniform<T>(T draw)
        where T : struct, ILanes<T> => Log2(Uniform(draw));

    /// <summary>The bits of U as a single, less those of √½. So U = 2^power·(1 + f), with 1 + f between √½ and √2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Uniform<T>(T draw)
        where T : struct, ILanes<T> =>
        T.ToSingle(((draw * T.All(LatticeMultiplier)) >>> 1) | T.All(1)) - T.All(BitsOfHalfRootTwo + (31 << 23));

    /// <summary>The logarithm of what <see cref="Uniform"/> gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log2<T>(T bits)
        where T : struct, ILanes<T>
    {
        var power = T.ToSingle(bits >> 23);
        var f = T.SubtractSingles((bits & T.All(0x7FFFFF)) + T.All(BitsOfHalfRootTwo), Constant<T>(1));

        // A least-squares fit of log₂(1 + f) at Chebyshev nodes, nudged to cancel its bias: off by 5e-7 at most, 3e-8 on average.
        var sum = T.MultiplyAddSingles(f, Constant<T>(0.165175363f), Constant<T>(-0.270926714f));
        sum = T.MultiplyAddSingles(f, sum, Constant<T>(0.298260391f));
        sum = T.MultiplyAddSingles(f, sum, Constant<T>(-0.359203935f));
        sum = T.MultiplyAddSingles(f, sum, Constant<T>(0.48040238f));
        sum = T.MultiplyAddSingles(f, sum, Constant<T>(-0.72136778f));
        sum = T.MultiplyAddSingles(f, sum, Constant<T>(1.44270098f));
        return T.MultiplyAddSingles(f, sum, power);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Constant<T>(float value)
        where T : struct, ILanes<T> => T.All(BitConverter.SingleToInt32Bits(value));
}
