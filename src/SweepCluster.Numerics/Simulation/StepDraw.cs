using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// The two random numbers of one step, from 64 bits. The choice reads them from the top and the wait from the bottom, so each
/// has 52 bits, and their joint law is within 2^-56 of independence on any box of whole bytes.
/// </summary>
internal readonly struct StepDraw(ulong bits)
{
    public const long BitsOfOne = 0x3FF0000000000000;
    public const long BitsOfHalfRootTwo = 0x3FE6A09E667F3BCD;
    public const double Ln2 = 0.69314718055994531;

    /// <summary>Taken from a number in [1, 2), it leaves the midpoint of one of 2^52 cells.</summary>
    public const double AlmostOne = 1 - (1.0 / (1L << 53));

    /// <summary>The series of −2·artanh(s)/s in s², from its last term. For |s| up to 0.172 it is good to 5e-11.</summary>
    public static ReadOnlySpan<double> Series => [-2.0 / 11, -2.0 / 9, -2.0 / 7, -2.0 / 5, -2.0 / 3, -2];

    /// <summary>Uniform between 0 and 1, and never either.</summary>
    public double Choice => Uniform(bits);

    /// <summary>Exponential with mean 1: −ln U = −power·ln 2 − 2·artanh((m − 1)/(m + 1)), with m between √½ and √2.</summary>
    public double Wait
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var uniform = BitConverter.DoubleToInt64Bits(Uniform(BinaryPrimitives.ReverseEndianness(bits)));
            var power = (uniform - BitsOfHalfRootTwo) >> 52;
            var m = BitConverter.Int64BitsToDouble(uniform - (power << 52));
            var s = (m - 1) / (m + 1);
            var sum = Series[0];
            foreach (var term in Series[1..])
            {
                sum = Math.FusedMultiplyAdd(sum, s * s, term);
            }

            return Math.FusedMultiplyAdd(sum, s, power * -Ln2);
        }
    }

    private static double Uniform(ulong bits) => BitConverter.UInt64BitsToDouble((bits >> 12) | BitsOfOne) - AlmostOne;
}
