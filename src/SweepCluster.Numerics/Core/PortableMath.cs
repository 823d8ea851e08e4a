using System.Runtime.CompilerServices;

namespace SweepCluster.Numerics.Core;

/// <summary>
/// The logarithm and the exponential from exactly rounded operations alone, good to a few units in the last place. The
/// library's may differ between platforms, and one bit in a rejection test changes a whole sample.
/// </summary>
internal static class PortableMath
{
    private const double Ln2 = 0.69314718055994531;

    // ln 2 in two parts. The first has 21 bits, so a power of up to 2^32 times it is exact.
    private const double Ln2High = 1453635 / 2097152.0;
    private const double Ln2Low = -1.904654299957768e-9;

    private const long BitsOfHalfRootTwo = 0x3FE6A09E667F3BCD;

    /// <summary>ln x for a positive normal x, as power·ln 2 + 2·artanh((m − 1)/(m + 1)) with m between √½ and √2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Log(double x)
    {
        var bits = BitConverter.DoubleToInt64Bits(x);
        var power = (bits - BitsOfHalfRootTwo) >> 52;
        var m = BitConverter.Int64BitsToDouble(bits - (power << 52));
        var s = (m - 1) / (m + 1);
        return (power * Ln2) + (2 * (s + ArtanhExcess(s)));
    }

    /// <summary>artanh s − s, for |s| up to 0.172, where the first term left out is 1e-17 of artanh s.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ArtanhExcess(double s)
    {
        var z = s * s;
        var w = s * s * (s * s);
        var even = (1.0 / 3) + (w * ((1.0 / 7) + (w * ((1.0 / 11) + (w * ((1.0 / 15) + (w * (1.0 / 19))))))));
        var odd = (1.0 / 5) + (w * ((1.0 / 9) + (w * ((1.0 / 13) + (w * ((1.0 / 17) + (w * (1.0 / 21))))))));
        return s * z * (even + (z * odd));
    }

    /// <summary>eˣ, which neither overflows nor underflows.</summary>
    public static WideNumber Exp(double x)
    {
        var power = Math.Abs(x) < 0.5 * Ln2 ? 0 : Math.Round(x / Ln2);
        var rest = x - (power * Ln2High) - (power * Ln2Low);
        var sum = 1 + ExpSeries(rest);
        return Math.Abs(power) < 300
            ? new(sum * BitConverter.Int64BitsToDouble((1023 + (long)power) << 52))
            : new(sum, (long)power);
    }

    /// <summary>eˣ − 1 with all its digits near 0, where MathNet's has only seven. Far from 0 it uses the library.</summary>
    public static double Expm1(double x) => Math.Abs(x) < 0.5 * Ln2 ? ExpSeries(x) : Math.Exp(x) - 1;

    // eˣ − 1 for |x| up to ½ ln 2.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ExpSeries(double x)
    {
        var sum = 1.0;
        foreach (var reciprocal in Reciprocals)
        {
            sum = 1 + (x * reciprocal * sum);
        }

        return x * sum;
    }

    private static ReadOnlySpan<double> Reciprocals =>
        [1 / 13.0, 1 / 12.0, 1 / 11.0, 1 / 10.0, 1 / 9.0, 1 / 8.0, 1 / 7.0, 1 / 6.0, 1 / 5.0, 1 / 4.0, 1 / 3.0, 1 / 2.0];
}
