using MathNet.Numerics.Statistics;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;

namespace SweepCluster.UnitTests.Numerics;

internal static class Statistics
{
    /// <summary>A correct estimate misses by this many standard errors once in about 16,000 tries.</summary>
    public const double Sigmas = 4;

    public static void AssertMean(double expected, IEnumerable<double> independent)
    {
        var values = independent.ToArray();
        Assert.Equal(expected, values.Mean(), Sigmas * values.StandardDeviation() / Math.Sqrt(values.Length));
    }

    /// <summary>That the 95% intervals with these scores cover as often as they should, within the binomial error.</summary>
    public static void AssertCovers(double[] scores) =>
        Assert.InRange(
            scores.Count(z => Math.Abs(z) < Risk.NormalQuantile),
            (0.95 * scores.Length) - (Sigmas * Math.Sqrt(0.95 * 0.05 * scores.Length)),
            scores.Length
        );

    /// <summary>The mean of an estimate, in its own standard errors from the exact one.</summary>
    public static double Z(Estimate estimate, ProblemAnalysis problem) =>
        (1 - Math.Pow(10, problem.States.Moments.Mean.Log10 - estimate.Log10Mean!.Value)) / estimate.RelativeError!.Value;

    /// <summary>
    /// Kolmogorov and Smirnov's test, which a correct sample fails once in 10,000 tries. Ties only make it milder.
    /// </summary>
    public static void AssertSameLaw(double[] first, double[] second)
    {
        var steps = first
            .Select(x => (X: x, Step: 1.0 / first.Length))
            .Concat(second.Select(x => (X: x, Step: -1.0 / second.Length)));
        var gap = 0.0;
        var widest = steps
            .GroupBy(each => each.X)
            .OrderBy(same => same.Key)
            .Max(same => Math.Abs(gap += same.Sum(each => each.Step)));
        Assert.InRange(widest, 0, 2.23 * Math.Sqrt((1.0 / first.Length) + (1.0 / second.Length)));
    }

    /// <summary>The share of the sample at or below each of some points, against the law's own.</summary>
    public static void AssertLaw(double[] sample, IEnumerable<(double X, double Share)> law) =>
        Assert.All(law, point =>
            Assert.Equal(
                point.Share,
                sample.Count(x => x <= point.X) / (double)sample.Length,
                Sigmas * Math.Sqrt(point.Share * (1 - point.Share) / sample.Length)
            )
        );
}
