namespace SweepCluster.Numerics.Methods.Uncertainty;

/// <summary>A quantity over the draws of one scenario.</summary>
/// <param name="Low">The 2.5% quantile.</param>
/// <param name="High">The 97.5% quantile.</param>
/// <param name="NoiseShare">The share of its variance between the draws that is the simulation's own error.</param>
internal sealed record DrawSummary(double Mean, double? StandardError, double Low, double Median, double High, double NoiseShare);

/// <summary>The draws of one scenario, in the order of their numbers. Every sum runs in that order, and so has fixed bits.</summary>
/// <param name="weights">On any scale.</param>
/// <param name="isBalanced">Whether they are Sobol points. Otherwise they are a table's rows, which may be a Markov chain.</param>
internal sealed class DrawSample(double[] weights, bool isBalanced)
{
    private const double Tail = 0.025;

    // A run of Sobol points is balanced in itself. The errors of such runs partly cancel, so their spread overstates the whole's.
    private const int BalancedBlocks = 16;
    private const int FewestInBlock = 4;

    // Blocks of a table that vary by this many sds more than independent rows would are taken to show a chain's memory.
    private const double Significance = 3;

    /// <summary>They add up to 1.</summary>
    public double[] Weights { get; } = weights.Sum() is var total ? Array.ConvertAll(weights, weight => weight / total) : [];

    /// <summary>(Σw)²/Σw², the number of equally weighted draws that would be as precise.</summary>
    public double EffectiveCount { get; } = Math.Pow(weights.Sum(), 2) / weights.Sum(weight => weight * weight);

    /// <summary>A power of two near the largest value, by which squares of tiny risks stay within a double.</summary>
    public static double ScaleOf(double[] values) =>
        values.Max(Math.Abs) is > 0 and var most ? Math.ScaleB(1, Math.ILogB(most)) : 1;

    /// <param name="errors">The standard error of each value; 0 if it is exact.</param>
    public DrawSummary Summarise(double[] values, double[] errors)
    {
        var scale = ScaleOf(values);
        var mean = Mean(values);
        var (variance, independent, noise, noiseOfMean) = (0.0, 0.0, 0.0, 0.0);
        var terms = new double[values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var (deviation, error) = ((values[i] - mean) / scale, errors[i] / scale);
            terms[i] = Weights[i] * deviation;
            variance += terms[i] * deviation;
            independent += terms[i] * terms[i];
            noise += Weights[i] * error * error;
            noiseOfMean += Weights[i] * Weights[i] * error * error;
        }

        // The values scatter by the simulation's error too, which is therefore not added, but is the least that there is.
        var ofMean = Math.Max(noiseOfMean, VarianceOfMean(terms, independent * EffectiveCount / (EffectiveCount - 1)));
        double[] sorted = [.. values];
        double[] shares = [.. Weights];
        Array.Sort(sorted, shares);
        return new(
            mean,
            double.IsFinite(ofMean) ? scale * Math.Sqrt(ofMean) : null,
            Quantile(sorted, shares, Tail),
            Quantile(sorted, shares, 0.5),
            Quantile(sorted, shares, 1 - Tail),
            variance > 0 ? Math.Min(1, noise / variance) : 0
        );
    }

    /// <summary>Summed as differences from the weightiest value, so that the mean of equal values is that value.</summary>
    public double Mean(double[] values)
    {
        var origin = values[Array.IndexOf(Weights, Weights.Max())];
        var sum = 0.0;
        for (var i = 0; i < values.Length; i++)
        {
            sum += Weights[i] * (values[i] - origin);
        }

        return origin + sum;
    }

    // Linear between the middles of the weights, the first at 0 and the last at 1: with equal weights, as R and NumPy do it.
    private static double Quantile(double[] sorted, double[] shares, double p)
    {
        var rest = p * (1 - ((shares[0] + shares[^1]) / 2));
        for (var i = 0; i + 1 < sorted.Length; i++)
        {
            var gap = (shares[i] + shares[i + 1]) / 2;
            if (rest < gap)
            {
                return sorted[i] + ((sorted[i + 1] - sorted[i]) * rest / gap);
            }

            rest -= gap;
        }

        return sorted[^1];
    }

    private double VarianceOfMean(double[] terms, double ifIndependent)
    {
        var blocks = isBalanced ? BalancedBlocks : (int)Math.Sqrt(terms.Length);
        if (blocks < FewestInBlock || terms.Length < FewestInBlock * blocks)
        {
            return ifIndependent;
        }

        var sums = new double[blocks];
        for (var i = 0; i < terms.Length; i++)
        {
            sums[(long)i * blocks / terms.Length] += terms[i];
        }

        var byBlocks = sums.Sum(sum => sum * sum) * blocks / (blocks - 1);
        return isBalanced || byBlocks > ifIndependent * (1 + (Significance * Math.Sqrt(2.0 / (blocks - 1))))
            ? byBlocks
            : ifIndependent;
    }
}
