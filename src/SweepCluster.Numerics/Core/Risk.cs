using MathNet.Numerics;

namespace SweepCluster.Numerics.Core;

/// <summary>The probability that the passage is over by a horizon, with a 95% interval.</summary>
/// <param name="Probability">
/// Zero if it is below a double's range, where <paramref name="Log10Probability"/> still holds it.
/// </param>
internal readonly record struct Risk(double Horizon, double Probability, double Low, double High, double Log10Probability)
{
    public const double NormalQuantile = 1.959963984540054;

    private const double Miss = 0.025;

    // With more hits and more misses than this, the two intervals differ by under 1% of their width.
    private const long MostForExactInterval = 200;

    public static Risk Exact(double horizon, double log10Probability)
    {
        var probability = log10Probability < -307 ? 0 : Math.Pow(10, log10Probability);
        return new(horizon, probability, probability, probability, log10Probability);
    }

    /// <summary>From weighted runs. The interval is symmetric in the logarithm, since their errors are skewed.</summary>
    public static Risk Weighted(double horizon, double log10Probability, double relativeError)
    {
        var risk = Exact(horizon, log10Probability);
        var ratio = Math.Exp(NormalQuantile * relativeError);
        return risk with { Low = risk.Probability / ratio, High = Math.Min(1, risk.Probability * ratio) };
    }

    /// <summary>
    /// Clopper and Pearson's interval, which is sound at any count; for large counts Wilson's, continuity-corrected.
    /// </summary>
    public static Risk Counted(double horizon, long hits, long samples)
    {
        var rarer = Math.Min(hits, samples - hits);
        var isMany = rarer > MostForExactInterval;
        var high = isMany ? Wilson(rarer + 0.5, samples, NormalQuantile) : WhereAtMost(rarer, samples, Miss);
        var low =
            isMany ? Wilson(rarer - 0.5, samples, -NormalQuantile)
            : rarer == 0 ? 0
            : WhereAtMost(rarer - 1, samples, 1 - Miss);
        var share = (double)hits / samples;
        return new(horizon, share, rarer == hits ? low : 1 - high, rarer == hits ? high : 1 - low, Math.Log10(share));
    }

    private static double Wilson(double hits, double samples, double z) =>
        (hits + (z * z / 2) + (z * Math.Sqrt((hits * (1 - (hits / samples))) + (z * z / 4)))) / (samples + (z * z));

    // The p at which a binomial count is at most `hits` with this chance. MathNet's Beta quantile is good to 1e-12 only, which
    // is all of a bound from 1e12 samples.
    private static double WhereAtMost(long hits, long samples, double chance) =>
        Roots.LastPositive(
            p =>
            {
                var term = Math.Exp(samples * SpecialFunctions.Log1p(-p));
                var sum = 0.0;
                for (var k = 0; k <= hits && term > 0; k++)
                {
                    sum += term;
                    term *= (samples - k) / (k + 1.0) * p / (1 - p);
                }

                return sum - chance;
            },
            0,
            1
        );
}
