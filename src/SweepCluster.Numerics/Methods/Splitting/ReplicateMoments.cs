using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods.Splitting;

/// <summary>The means and covariances of some terms over independent replicates.</summary>
/// <param name="totals">The sums of the terms, of their fourth powers, and of the products of every two.</param>
internal sealed class ReplicateMoments(int terms, Total[] totals, long samples)
{
    private const double FewestCarriers = 8;

    public static int CountTotals(int terms) => (2 * terms) + (terms * (terms + 1) / 2);

    /// <param name="replicates">The terms of each.</param>
    public static Total[] Sum(int terms, IEnumerable<WideNumber[]> replicates)
    {
        var sums = Enumerable.Range(0, CountTotals(terms)).Select(_ => new TotalBuilder()).ToArray();
        foreach (var replicate in replicates)
        {
            for (var i = 0; i < terms; i++)
            {
                var term = replicate[i];
                sums[i].Add(term);
                sums[terms + i].Add(term * term * term * term);
                for (var j = 0; j <= i; j++)
                {
                    sums[ProductIndex(terms, i, j)].Add(term * replicate[j]);
                }
            }
        }

        return Array.ConvertAll(sums, sum => sum.Build());
    }

    public static ReplicateMoments Of(int terms, IReadOnlyCollection<WideNumber[]> replicates) =>
        new(terms, Sum(terms, replicates), replicates.Count);

    public WideNumber Mean(int term) => totals[term].Value / new WideNumber(samples);

    /// <summary>The variance of Σ aᵢ·δxᵢ/xᵢ, where the xᵢ are the means.</summary>
    public double RelativeVariance(ReadOnlySpan<double> a)
    {
        var sum = 0.0;
        for (var i = 0; i < terms; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var product = Mean(i) * Mean(j);
                var covariance = product.IsZero ? 0 : (Mean(ProductIndex(terms, i, j)) / product).ToDouble() - 1;
                sum += (i == j ? 1 : 2) * a[i] * a[j] * covariance;
            }
        }

        return Math.Max(0, sum) / (samples - 1);
    }

    /// <inheritdoc cref="SplittingMethod.RelativeError"/>
    public double RelativeError(double relativeVariance) => SplittingMethod.RelativeError(relativeVariance, samples);

    /// <summary>Whether (Σx²)²/Σx⁴, the number of replicates that the variance rests on, is too small to trust it.</summary>
    public bool IsCarriedByFew(int term)
    {
        var squares = totals[ProductIndex(terms, term, term)].Value;
        var fewest = Math.Min(FewestCarriers, samples / 10.0);
        return !squares.IsZero && (squares * squares / totals[terms + term].Value).ToDouble() < fewest;
    }

    private static int ProductIndex(int terms, int i, int j) => (2 * terms) + (i * (i + 1) / 2) + j;
}
