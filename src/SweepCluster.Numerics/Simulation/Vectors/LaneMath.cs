using static SweepCluster.Numerics.Simulation.Vectors.Lane;

namespace SweepCluster.Numerics.Simulation.Vectors;

/// <summary>
/// Elementary functions of lanes, good to a few units in the last place, and the same on every platform. Where one cannot give
/// its value it gives NaN.
/// </summary>
internal static class LaneMath
{
    // A sum with it has no fraction, and its low bits are the whole number that was added.
    private const double Shifter = 1.5 * (1L << 52);

    // The doubles nearest to ln 2 and π, and what they lack.
    private const double Ln2 = 0.6931471805599453;
    private const double RestOfLn2 = 2.3190468138462996e-17;
    private const double RestOfPi = 1.2246467991473532e-16;

    private const long BitsOfOne = 0x3FF0000000000000;
    private const long BitsOfHalfRootTwo = 0x3FE6A09E667F3BCD;
    private const double LeastNormal = 2.2250738585072014e-308;

    // Beyond these, the exponential is 0 or infinite, and two parts of π are too few.
    private const double LargestExponent = 750;
    private const double LargestAngle = 1e12;

    // Taylor's series, to where a term is 1e-17 of the sum over the reduced range.
    private static readonly double[] ExpTerms = [.. Enumerable.Range(1, 13).Select(n => 1 / Factorial(n))];
    private static readonly double[] SinTerms =
    [
        .. Enumerable.Range(1, 10).Select(n => (1 - (n % 2 * 2)) / Factorial((2 * n) + 1)),
    ];
    private static readonly double[] ArtanhTerms = [.. Enumerable.Range(1, 10).Select(n => 1.0 / ((2 * n) + 1))];

    /// <summary>To the nearest whole number, for a size below 2^51.</summary>
    public static Lane Nearest(Lane x) => x + Shifter - Shifter;

    public static Lane Exp(Lane x)
    {
        // The power of two is in two halves, so that the product overflows and underflows as it should.
        var (power, excess) = Reduce(x.AtLeast(-LargestExponent).AtMost(LargestExponent));
        var half = Nearest(power * 0.5);
        var scale = TwoTo(half);
        return Fma(excess, scale, scale) * TwoTo(power - half);
    }

    /// <summary>The same in fewer operations, for x up to 700 in size.</summary>
    public static Lane ExpOfModerate(Lane x)
    {
        var (power, excess) = Reduce(x);
        var scale = TwoTo(power);
        return Fma(excess, scale, scale);
    }

    /// <summary>eˣ − 1 with all its digits near 0, for x up to 700 in size.</summary>
    public static Lane Expm1(Lane x)
    {
        var (power, excess) = Reduce(x);
        var scale = TwoTo(power);
        return Fma(excess, scale, scale - 1);
    }

    public static Lane Log(Lane x) =>
        x.Is(0).Then(double.NegativeInfinity, LogOfPositive(x).OnlyWhere((x >= LeastNormal) & (x <= double.MaxValue)));

    /// <summary>As power·ln 2 + 2·artanh((m − 1)/(m + 1)), with m between √½ and √2. Only for a positive normal x.</summary>
    public static Lane LogOfPositive(Lane x)
    {
        var exponent = x.PlusBits(OfBits(BitsOfOne - BitsOfHalfRootTwo)) >>> 52;
        var m = x.MinusBits(exponent << 52).PlusBits(OfBits(BitsOfOne));
        var s = (m - 1) / (m + 1);
        var square = s * s;
        var artanh = Fma(s * square, Polynomial(square, ArtanhTerms), s);
        return Fma((exponent | Shifter) - (Shifter + 1023), Ln2, artanh + artanh);
    }

    public static Lane Sin(Lane x) => SinPast(x, Nearest(x * (1 / Math.PI)), 0).OnlyWhere(x.Abs() < LargestAngle);

    public static Lane Cos(Lane x) => SinPast(x, Nearest(Fma(x, 1 / Math.PI, 0.5)), 0.5).OnlyWhere(x.Abs() < LargestAngle);

    /// <summary>For x up to π/2 in size.</summary>
    public static Lane SinOfSmall(Lane x) => Fma(x * x * x, Polynomial(x * x, SinTerms), x);

    public static Lane Tanh(Lane x)
    {
        // From 20 on it is 1 to rounding.
        var rise = Expm1(2 * x.AtLeast(-20).AtMost(20));
        return rise / (rise + 2);
    }

    /// <summary>By squaring, for a power of 1 or more.</summary>
    public static Lane WholePower(Lane x, int power) =>
        power == 1 ? x
        : power % 2 == 0 ? WholePower(x * x, power / 2)
        : WholePower(x, power - 1) * x;

    /// <summary>With the coefficients from the constant one up. The even and the odd terms are two chains, each half as long.</summary>
    public static Lane Polynomial(Lane x, double[] coefficients)
    {
        var square = x * x;
        Lane Half(int first) =>
            coefficients
                .Where((_, i) => i % 2 == first)
                .Reverse()
                .Select(each => (Lane)each)
                .Aggregate((sum, each) => Fma(sum, square, each));
        return Fma(Half(1), x, Half(0));
    }

    // eˣ = 2^power·(1 + excess).
    private static (Lane Power, Lane Excess) Reduce(Lane x)
    {
        var power = Fma(x, 1 / Ln2, Shifter) - Shifter;
        var rest = Fma(power, -RestOfLn2, Fma(power, -Ln2, x));
        return (power, rest * Polynomial(rest, ExpTerms));
    }

    private static Lane TwoTo(Lane power) => (power + (Shifter + 1023)) << 52;

    // sin(x + shift·π), which lies within a quarter turn of so many half turns.
    private static Lane SinPast(Lane x, Lane halfTurns, double shift)
    {
        var turns = shift == 0 ? halfTurns : halfTurns - shift;
        return SinOfSmall(Fma(turns, -RestOfPi, Fma(turns, -Math.PI, x))) ^ ((halfTurns + Shifter) << 63);
    }

    private static double Factorial(int n) => n == 0 ? 1 : n * Factorial(n - 1);
}
