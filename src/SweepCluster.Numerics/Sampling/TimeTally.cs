using System.Runtime.InteropServices;
using SweepCluster.Numerics.Chains;

namespace SweepCluster.Numerics.Sampling;

/// <summary>Gathers passage times into a <see cref="Tally"/>, and reads their mean, quantiles and risks back from one.</summary>
/// <param name="horizons">In rising order.</param>
/// <param name="exact">The exact moments, if they are known. They bound the error from below, and play no part in the mean.</param>
internal sealed class TimeTally(double[] horizons, PassageMoments? exact = null)
{
    public static readonly double[] QuantileProbabilities = [0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99];

    public static readonly Quantity[] Quantities = [Quantity.Log10Mean, Quantity.Cv, Quantity.RelativeError, Quantity.Samples, Quantity.Events];

    // A bin is at most 0.1% wide, and a quantile is placed within its bin.
    private const int BinBits = 10;

    private readonly TotalBuilder times = new();
    private readonly TotalBuilder squares = new();
    private readonly Dictionary<long, long> bins = [];
    private readonly long[] firstWithin = new long[horizons.Length + 1];

    /// <summary>
    /// The sample mean and cv; it needs two samples. A sample's own variance misses the slow paths that it did not draw, so the
    /// error is never less than the exact variance gives.
    /// </summary>
    public static Estimate Summarise(Tally tally)
    {
        var samples = new WideNumber(tally.Samples);
        var mean = tally.Totals[0].Value / samples;
        var excess = (tally.Totals[1].Value / samples / (mean * mean)).ToDouble() - 1;
        var cv = Math.Sqrt(Math.Max(0, excess) * tally.Samples / (tally.Samples - 1));
        var exactCv = (tally.Totals[2].Value / samples).ToDouble();
        var exactSpread = (tally.Totals[3].Value / samples / mean).ToDouble();
        var error = Math.Max(cv, Math.Max(exactCv, exactSpread)) / Math.Sqrt(tally.Samples);
        var note = Effort.DescribeFewSamples(tally.Samples);
        if (note is null && cv < exactCv / 2)
        {
            note = $"the samples missed rare slow paths: their cv is {NumberText.Rounded(cv)}, and the error bar is from the "
                + $"exact one, {NumberText.Rounded(exactCv)}; ask for more samples";
        }

        var estimate = Estimate.Ok(mean.Log10, cv, error, tally.Samples, tally.Events > 0 ? tally.Events : null);
        return estimate.Status != Status.Ok
            ? estimate
            : estimate with
            {
                Reason = note,
                Quantiles = Array.ConvertAll(QuantileProbabilities, p => new Quantile(p, TimeAt(tally, p).Log10)),
                Risks = Array.ConvertAll(tally.Hits, hits => Risk.Counted(hits.Horizon, hits.Count, tally.Samples)),
            };
    }

    public void Add(WideNumber time)
    {
        times.Add(time);
        squares.Add(time * time);
        var (mantissa, exponent) = time.Parts;
        var bin = (exponent << BinBits) + (long)(Math.Max(0, mantissa - 1) * (1 << BinBits));
        CollectionsMarshal.GetValueRefOrAddDefault(bins, bin, out _)++;
        var place = Array.BinarySearch(horizons, time.ToDouble());
        firstWithin[place < 0 ? ~place : place]++;
    }

    public Tally Build(long events)
    {
        var (within, keys, counts) = (0L, bins.Keys.ToArray(), bins.Values.ToArray());
        Array.Sort(keys, counts);
        var samples = firstWithin.Sum();
        return new(
            samples,
            events,
            [
                times.Build(),
                squares.Build(),
                Total.Of(new(exact?.Cv ?? 0), samples),
                Total.Of(exact?.Variance.Sqrt() ?? default, samples),
            ],
            [.. keys.Zip(counts)],
            [.. horizons.Select((horizon, i) => (horizon, within += firstWithin[i]))]
        );
    }

    private static WideNumber TimeAt(Tally tally, double probability)
    {
        var (rank, i) = (probability * tally.Samples, 0);
        for (; rank > tally.Bins[i].Count; i++)
        {
            rank -= tally.Bins[i].Count;
        }

        var (bin, count) = tally.Bins[i];
        return new(1 + (((bin & ((1 << BinBits) - 1)) + (rank / count)) / (1 << BinBits)), bin >> BinBits);
    }
}
