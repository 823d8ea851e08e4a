using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Simulation.Tallies;
using static SweepCluster.Numerics.Methods.Sampling.TimeTally;

namespace SweepCluster.Numerics.Methods.Sampling;

/// <summary>Reads the chance, mean, quantiles and risks from what a <see cref="TimeTally"/> gathered.</summary>
internal static class TimeSummary
{
    public static readonly double[] QuantileProbabilities = [0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99];

    // Exponential times have a cv of 1, and about a ninth of them carry the variance.
    private const double OrdinaryCv = 1.3;
    private const double FewestCarriers = 10;

    public static Estimate Of(Tally tally)
    {
        var estimate = tally.Refusal?.ToEstimate() ?? OfEndedRuns(tally);
        if (tally.Totals.Length == 0 || estimate.Status == Status.Failed)
        {
            return estimate;
        }

        var atCeiling = Count(tally, RunsAtCeiling);
        if (atCeiling > 0)
        {
            estimate = estimate.WithNote(
                new(
                    ReasonCode.MaxSizeMatters,
                    $"{atCeiling} of {NumberText.Count(tally.Samples, "run")} met max_size, which may change the answer"
                )
            );
        }

        return estimate.With(Quantity.Samples, tally.Samples).With(Quantity.Events, tally.Events > 0 ? tally.Events : null) with
        {
            Risks = Array.ConvertAll(tally.Hits, hits => Risk.Counted(hits.Horizon, hits.Count, tally.Samples)),
        };
    }

    private static long Count(Tally tally, int place) => place < tally.Totals.Length ? (long)tally.Totals[place].Whole : 0;

    private static WideNumber PerSample(Tally tally, int place) =>
        place < tally.Totals.Length ? tally.Totals[place].Value / new WideNumber(tally.Samples) : default;

    private static Estimate OfEndedRuns(Tally tally)
    {
        var successes = tally.Bins.Sum(bin => bin.Count);
        if (Count(tally, RunsThatCanFail) == 0)
        {
            return OfTimes(tally, successes, "samples");
        }

        var chance = Risk.Counted(double.PositiveInfinity, successes, tally.Samples);
        if (successes == 0)
        {
            return Estimate.Skipped(
                ReasonCode.NoSuccess,
                $"none of {NumberText.Count(tally.Samples, "run")} reached the target, so the chance is below "
                    + $"{NumberText.Rounded(chance.High, 2)}; "
                    + "use splitting or exact"
            );
        }

        // The longer side of the interval, so that 1.96 errors cover it even where few runs succeed or few fail.
        var error = Math.Max(chance.High - chance.Probability, chance.Probability - chance.Low) / Risk.NormalQuantile;
        var times =
            successes > 1
                ? OfTimes(tally, successes, "successes")
                : new(Status.Ok, new(ReasonCode.FewSamples, "one success gives no mean time; ask for more samples"));
        return times
            .With(Quantity.Log10Probability, chance.Log10Probability)
            .With(Quantity.ProbabilityRelativeError, error / chance.Probability);
    }

    // A sample's own variance misses the slow paths that it did not draw, so the error is never less than the exact variance
    // gives, or a pilot's. Without the exact one, the sample's is widened by the first term of Edgeworth's series for the Student
    // ratio, at a skewness of a little over 2·cv.
    private static Estimate OfTimes(Tally tally, long count, string what)
    {
        var times = new WideNumber(count);
        var mean = tally.Totals[Times].Value / times;
        if (mean.IsZero)
        {
            return Estimate.Undefined(
                ReasonCode.StartMeetsTarget,
                "an intervention at time 0 meets the target, so there is nothing to wait for"
            );
        }

        var excess = (tally.Totals[Squares].Value / times / (mean * mean)).ToDouble() - 1;
        var cv = Math.Sqrt(Math.Max(0, excess) * count / (count - 1));
        var exactCv = PerSample(tally, ExactCv).ToDouble();
        var otherSpread = (PerSample(tally, exactCv > 0 ? ExactSd : SdOfPilot) / mean).ToDouble();
        var ownSpread = exactCv > 0 ? Math.Max(cv, exactCv) : cv * (1 + ((3 + (6 * cv * cv)) / (count - 1)));
        var spread = Math.Max(ownSpread, otherSpread);
        var estimate = Estimate.Ok(mean.Log10, cv, spread / Math.Sqrt(count));
        if (estimate.Status != Status.Ok)
        {
            return estimate;
        }

        var note = Effort.DescribeFewSamples(count, what);
        if (note is null && cv < exactCv / 2)
        {
            note = new(
                ReasonCode.UnevenSamples,
                $"the samples missed rare slow paths: their cv is {NumberText.Rounded(cv)}, and the error bar is from the "
                    + $"exact one, {NumberText.Rounded(exactCv)}; ask for more samples"
            );
        }
        else if (note is null && exactCv == 0 && (cv < otherSpread / 2 || (cv > OrdinaryCv && HasFewCarriers(tally, mean))))
        {
            note = new(
                ReasonCode.UnevenSamples,
                "a few slow runs carry the variance, so the mean and its error bar may be too small; ask for more samples"
            );
        }

        var quantiles = Array.ConvertAll(QuantileProbabilities, p => new Quantile(p, TimeAt(tally, p * count).Log10));
        return estimate with { Explanation = note, Quantiles = quantiles };
    }

    // (Σd²)²/Σd⁴ over the deviations d: k if k of them are equally large and the rest are small.
    private static bool HasFewCarriers(Tally tally, WideNumber mean)
    {
        double Moment(int power) =>
            tally.Bins.Sum(each => each.Count * Math.Pow((TimeIn(each.Bin, 0.5) / mean).ToDouble() - 1, power));
        return Moment(2) * Moment(2) / Moment(4) < FewestCarriers;
    }

    private static WideNumber TimeAt(Tally tally, double rank)
    {
        var i = 0;
        for (; rank > tally.Bins[i].Count; i++)
        {
            rank -= tally.Bins[i].Count;
        }

        return TimeIn(tally.Bins[i].Bin, rank / tally.Bins[i].Count);
    }

    private static WideNumber TimeIn(long bin, double share) =>
        new(1 + (((bin & ((1 << BinBits) - 1)) + share) / (1 << BinBits)), bin >> BinBits);
}
