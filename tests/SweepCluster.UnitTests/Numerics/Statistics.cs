using MathNet.Numerics.Statistics;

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
}
