using System.Numerics;
using System.Runtime.CompilerServices;

namespace SweepCluster.Numerics.Core;

/// <param name="SpareNormal">The second of the last pair of normal variates; NaN if it has been used.</param>
internal readonly record struct VariatesState(ulong A, ulong B, ulong C, ulong D, double SpareNormal = double.NaN);

/// <summary>
/// Draws from the standard laws, for any mean, with the same bits on every platform. The source is xoshiro256++ (Blackman and
/// Vigna).
/// </summary>
internal sealed class Variates
{
    // From here on doubles are 2 apart, which is more than the skew of a count changes it: a normal draw is exact to rounding.
    private const double NormalFrom = 9007199254740992;

    private ulong a;
    private ulong b;
    private ulong c;
    private ulong d;
    private double spareNormal;

    public Variates(ContentKey stream, long number) => Restart(stream, number);

    /// <summary>All that decides the draws to come.</summary>
    public VariatesState State
    {
        get => new(a, b, c, d, spareNormal);
        set
        {
            a = value.A;
            b = value.B;
            c = value.C;
            d = value.D;
            spareNormal = value.SpareNormal;
        }
    }

    /// <summary>What <see cref="Bits"/> will return.</summary>
    public ulong NextBits => BitOperations.RotateLeft(a + d, 23) + a;

    /// <summary>Forgets the spare normal variate, for which the vector kernel has no room.</summary>
    public void DropSpare() => spareNormal = double.NaN;

    /// <summary>Moves to the stream of another sample.</summary>
    public void Restart(ContentKey stream, long number)
    {
        var (high, low) = stream.Scrambled(number);
        var (third, fourth) = new ContentKey(low, high).Scrambled(1);
        State = new(high, low | 1, third, fourth);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Bits()
    {
        var bits = NextBits;
        var ac = a ^ c;
        var bd = b ^ d;
        c = ac ^ (b << 17);
        a ^= bd;
        b ^= ac;
        d = BitOperations.RotateLeft(bd, 45);
        return bits;
    }

    /// <summary>Uniform on the midpoints of 2^52 cells, so never 0 or 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => (long)((Bits() >> 11) | 1) * (1 / NormalFrom);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Exponential() => -PortableMath.Log(Uniform());

    /// <summary>An index, with a chance in proportion to its weight.</summary>
    public int Choose(ReadOnlySpan<double> weights, double total)
    {
        var choice = Uniform() * total;
        var chosen = 0;
        for (var i = 0; i < weights.Length && choice >= 0; i++)
        {
            chosen = weights[i] > 0 ? i : chosen;
            choice -= weights[i];
        }

        return chosen;
    }

    /// <summary>Marsaglia's polar method, which gives two at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Normal()
    {
        var spare = spareNormal;
        if (!double.IsNaN(spare))
        {
            spareNormal = double.NaN;
            return spare;
        }

        double x,
            y,
            square;
        do
        {
            x = (2 * Uniform()) - 1;
            y = (2 * Uniform()) - 1;
            square = (x * x) + (y * y);
        } while (square >= 1);

        var scale = Math.Sqrt(-2 * PortableMath.Log(square) / square);
        spareNormal = y * scale;
        return x * scale;
    }

    /// <summary>The sum of <paramref name="shape"/> exponentials, one or more, by Marsaglia and Tsang's cubed normal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Gamma(double shape)
    {
        if (shape == 1)
        {
            return Exponential();
        }

        var centre = shape - (1.0 / 3);
        var spread = 1 / Math.Sqrt(9 * centre);
        while (true)
        {
            // The chance of keeping y is exp(3·centre·[ln(1 + y) − y + y²/2 − y³/3]). For y ≥ −¼ that is at least 1 − centre·y⁴,
            // which decides nearly every draw of a large shape before the bracket, where digits would cancel, is needed.
            var y = Normal() * spread;
            var u = Uniform();
            var square = y * y;
            if (
                (y >= -0.25 && u <= 1 - (centre * square * square))
                || (y > -1 && PortableMath.Log(u) < 3 * centre * LogRemainder(y))
            )
            {
                return centre + (centre * y * (3 + (3 * y) + square));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Poisson(double mean)
    {
        if (mean >= 10)
        {
            return mean < NormalFrom ? PoissonByRejection(mean) : mean + (Math.Sqrt(mean) * Normal());
        }

        // Inversion. Since e^−mean ≥ 1 − mean, a small mean seldom needs the exponential.
        var u = Uniform();
        var count = 0;
        if (u > 1 - mean)
        {
            for (var term = PortableMath.Exp(-mean).ToDouble(); u > term && term > 1e-20; term *= mean / ++count)
            {
                u -= term;
            }
        }

        return count;
    }

    /// <summary>
    /// The successes in so many trials. The middle one of n uniforms is a Beta variate, and tells which half is left to draw.
    /// </summary>
    public double Binomial(double trials, double probability)
    {
        var successes = 0.0;
        while (trials > 16)
        {
            var rank = Math.Floor(trials / 2) + 1;
            var below = Gamma(rank);
            var middle = below / (below + Gamma(trials + 1 - rank));
            successes += middle < probability ? rank : 0;
            trials = middle < probability ? trials - rank : rank - 1;
            probability = middle < probability ? (probability - middle) / (1 - middle) : probability / middle;
        }

        for (; trials > 0; trials--)
        {
            successes += Uniform() < probability ? 1 : 0;
        }

        return successes;
    }

    // ln(1 + y) less the first three terms of its series.
    private static double LogRemainder(double y) =>
        Math.Abs(y) > 0.01
            ? PortableMath.Log(1 + y) - (y * (1 - (y * (0.5 - (y / 3)))))
            : -y * y * y * y * (0.25 - (y * (0.2 - (y * ((1.0 / 6) - (y * ((1.0 / 7) - (y / 8))))))));

    // ln P(k) = −[k·ln(k/mean) − (k − mean)] − ln √(2πk) − Stirling's correction. With s = (k − mean)/(k + mean) the bracket is
    // s·(k − mean) + 2k·(artanh s − s), in which nothing cancels however large the mean.
    private static double LogPoisson(double k, double mean)
    {
        if (k < 16)
        {
            var factorial = 1.0;
            for (var factor = 2; factor <= k; factor++)
            {
                factorial *= factor;
            }

            return (k * PortableMath.Log(mean)) - mean - PortableMath.Log(factorial);
        }

        var s = (k - mean) / (k + mean);
        var z = 1 / (k * k);
        var deviance =
            Math.Abs(s) < 0.17
                ? (s * (k - mean)) + (2 * k * PortableMath.ArtanhExcess(s))
                : (k * PortableMath.Log(k / mean)) - (k - mean);
        var correction = ((1.0 / 12) - (z * ((1.0 / 360) - (z * ((1.0 / 1260) - (z / 1680)))))) / k;
        return -deviance - (0.5 * PortableMath.Log(2 * Math.PI * k)) - correction;
    }

    // Hörmann's transformed rejection (1993), with his constants for the hat and for the box that lies under the law.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PoissonByRejection(double mean)
    {
        var width = 0.931 + (2.53 * Math.Sqrt(mean));
        var tail = (0.02483 * width) - 0.059;
        var whole = Math.Floor(mean);
        while (true)
        {
            var u = Uniform() - 0.5;
            var v = Uniform();
            var edge = 0.5 - Math.Abs(u);
            var k = whole + Math.Floor((((2 * tail / edge) + width) * u) + (mean - whole) + 0.43);
            if (edge >= 0.07 && v <= 0.9277 - (3.6224 / (width - 2)))
            {
                return k;
            }

            var hat = (1.1239 + (1.1328 / (width - 3.4))) / ((tail / (edge * edge)) + width);
            if (k >= 0 && PortableMath.Log(v * hat) <= LogPoisson(k, mean))
            {
                return k;
            }
        }
    }
}
