using System.Numerics;
using MathNet.Numerics;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear.Propagation;

/// <summary>
/// P(T ≤ t) for a single-step passage, from its Laplace transform φ. The inversion integral is taken along a vertical line just
/// right of the saddle point, where the integrand is about as small as the answer, so the digits hold however small that is.
/// </summary>
internal sealed class PassageLaw
{
    /// <summary>The cost of one horizon.</summary>
    public const double SecondsPerState = 1e-6;

    public const int StateLimit = 1_000_000;

    // Going Shift/t past the saddle damps the trapezoid rule's error by e^(−2·Shift), and magnifies rounding by e^Shift.
    private const double Shift = 12;

    private const int TermsAveraged = 20;
    private const int MostTerms = 1 << 15;
    private const double Agreement = 1e-8;

    private readonly RateTable rates;
    private readonly CancellationToken cancellation;
    private readonly double logAscent;

    /// <param name="rates">A step away from the first index ends the passage without success.</param>
    public PassageLaw(RateTable rates, CancellationToken cancellation)
    {
        this.rates = rates;
        this.cancellation = cancellation;
        logAscent =
            Math.Log(10)
            * rates.Toward.Skip(rates.Start).Aggregate(new WideNumber(1), (all, rate) => all * new WideNumber(rate)).Log10;
    }

    /// <exception cref="NoAnswerException">The sum does not converge.</exception>
    public double Log10Within(double t)
    {
        // With a step of π/t the rule is an alternating series, which converges quickly once its partial sums are averaged.
        var x = Saddle(t) + Shift;
        var (scale, scalePower) = Denominator(x / t);
        var sums = new List<double> { 0.5 / x };
        var before = double.NaN;
        for (var terms = 16; terms <= MostTerms; terms *= 2)
        {
            for (var k = sums.Count; k <= terms + TermsAveraged; k++)
            {
                var s = new Complex(x, k * Math.PI);
                var (factor, power) = Denominator(s / t);
                var term = Math.ScaleB((scale / factor / s).Real, (int)Math.Clamp(scalePower - power, -2000, 2000));
                sums.Add(sums[^1] + (k % 2 == 0 ? term : -term));
            }

            var sum = Enumerable
                .Range(0, TermsAveraged + 1)
                .Sum(j => SpecialFunctions.Binomial(TermsAveraged, j) * sums[terms + j]);
            if (Math.Abs(sum - before) < Agreement * sum)
            {
                var log = x + logAscent - Math.Log(scale.Real) + Math.Log(sum) + ((-scalePower - TermsAveraged) * Math.Log(2));
                return Math.Min(0, log / Math.Log(10));
            }

            before = sum;
        }

        throw NoAnswerException.Skip(
            ReasonCode.NotConverged,
            $"six digits could not be reached at the horizon {NumberText.Exact(t)}; use crossings"
        );
    }

    // The x = st at which eˣ·φ(s), a bound on the answer, is least. It is convex, and rises once x passes the number of steps.
    private double Saddle(double t)
    {
        double Log(double x)
        {
            var (factor, power) = Denominator(x / t);
            return x - Math.Log(factor.Real) - (power * Math.Log(2));
        }

        var low = 0.0;
        var high = rates.Length - rates.Start + 1.0;
        while (high - low > 1 + (0.2 * Math.Sqrt(low)))
        {
            var middle = (low + high) / 2;
            var rises = Log(middle + 0.25) > Log(middle - 0.25);
            low = rises ? low : middle;
            high = rises ? middle : high;
        }

        return low;
    }

    // φ = Π λₙ/(λₙ + aₙ) from the start on, with aₙ = s + μₙaₙ₋₁/(λₙ₋₁ + aₙ₋₁). This is the product of the denominators, as a
    // factor and a power of two.
    private (Complex Factor, long Power) Denominator(Complex s)
    {
        cancellation.ThrowIfCancellationRequested();
        var product = Complex.One;
        var power = 0L;
        var lost = Complex.One;
        for (var index = 0; index < rates.Length; index++)
        {
            var a = s + (rates.Away[index] * lost);
            var whole = rates.Toward[index] + a;
            lost = a / whole;
            if (index >= rates.Start)
            {
                product *= whole;
                var size = Math.Abs(product.Real) + Math.Abs(product.Imaginary);
                if (size is > 1e6 or < 1e-6)
                {
                    product *= Math.ScaleB(1, -Math.ILogB(size));
                    power += Math.ILogB(size);
                }
            }
        }

        return (product, power);
    }
}
