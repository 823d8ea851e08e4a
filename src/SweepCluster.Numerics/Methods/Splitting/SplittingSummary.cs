using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Methods.Splitting.Branching;
using SweepCluster.Numerics.Methods.Splitting.Guided;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods.Splitting;

/// <summary>Reads a tally of <see cref="SplittingDesign"/>: the sums of the mean or chance, then of each horizon.</summary>
internal static class SplittingSummary
{
    private static readonly Explanation FewCarriers = new(
        ReasonCode.UnevenSamples,
        "a few replicates carry the variance, so the error bar may be too small; give a better progress formula or more samples"
    );

    private static readonly Explanation HorizonsLeftOut = new(
        ReasonCode.HorizonsLeftOut,
        "the risks by the shortest horizons are over the budget, and have no row; raise max_events, or use exact"
    );

    public static Estimate Of(Tally tally)
    {
        var perRisk = ReplicateMoments.CountTotals(1);
        if (tally.Totals.Length == 0)
        {
            return tally.Refusal!.ToEstimate();
        }

        var passageTotals = tally.Totals[..^(perRisk * tally.Hits.Length)];
        var estimate = SummarisePassage(tally, passageTotals, out var isUneven);
        if (tally.Hits.Length == 0 && estimate.Status != Status.Ok)
        {
            return estimate;
        }

        var risks = new List<Risk>();
        foreach (var (hits, totals) in tally.Hits.Zip(tally.Totals[passageTotals.Length..].Chunk(perRisk)))
        {
            var risk = new ReplicateMoments(1, totals, tally.Samples);
            if (hits.Count > 0)
            {
                risks.Add(Risk.Weighted(hits.Horizon, Log10Probability(risk), RelativeError(risk)));
                isUneven |= risk.IsCarriedByFew(0);
            }
        }

        return (estimate with { Risks = risks.Count > 0 ? [.. risks] : null })
            .With(Quantity.Samples, tally.Samples)
            .With(Quantity.Events, tally.Events)
            .WithNote(Effort.DescribeFewSamples(tally.Samples) ?? (isUneven ? FewCarriers : null))
            .WithNote(Has(tally, TallyFlag.HorizonsLeftOut) || risks.Count < tally.Hits.Length ? HorizonsLeftOut : null);
    }

    private static bool Has(Tally tally, TallyFlag flag) => tally.Bins.Any(bin => bin.Bin == (long)flag);

    private static Estimate SummarisePassage(Tally tally, Total[] totals, out bool isUneven)
    {
        isUneven = false;
        if (tally.Refusal is { } refusal)
        {
            return refusal.ToEstimate();
        }

        if (Has(tally, TallyFlag.BranchingMean))
        {
            var mean = new MeanTime(new(MeanTime.TermCount, totals, tally.Samples));
            isUneven = mean.IsCarriedByFew;
            return mean.ToEstimate();
        }

        if (!Has(tally, TallyFlag.Chance))
        {
            return GuidedMean.Summarise(totals, tally.Samples);
        }

        var chance = new ReplicateMoments(1, totals, tally.Samples);
        isUneven = chance.IsCarriedByFew(0);
        return chance.Mean(0).IsZero
            ? Estimate.Failed(ReasonCode.NoSuccess, "no replicate reached the target; ask for more samples")
            : new Estimate(Status.Ok)
                .With(Quantity.Log10Probability, Log10Probability(chance))
                .With(Quantity.ProbabilityRelativeError, RelativeError(chance));
    }

    private static double RelativeError(ReplicateMoments probability) =>
        probability.RelativeError(probability.RelativeVariance([1]));

    // Weighted successes can add up to more than 1 by chance.
    private static double Log10Probability(ReplicateMoments probability) => Math.Min(0, probability.Mean(0).Log10);
}
