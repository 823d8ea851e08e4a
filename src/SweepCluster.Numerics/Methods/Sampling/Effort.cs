using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Exact;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Methods.Sampling;

/// <summary>How many samples to draw. It is fixed before the first is drawn, so that stopping cannot bias the mean.</summary>
internal static class Effort
{
    public static readonly MethodOption Precision = new("precision", null, 1e-6, 0.5) { Replaces = "samples" };
    public static readonly MethodOption MaxEvents = new("max_events", 1e10, 1, 1e17);

    /// <summary>Fewer exponential times than this give an error bar that is too often too small.</summary>
    public const double FewestForPrecision = 100;

    private const double MostSamples = 1e12;

    // Of a jump in the rates and in the tables that are made of them. Larger chains get no tables.
    private const double BytesPerTableEntry = 32;
    private const double MostTableEntries = 2e7;

    // So that the standard error that is found is seldom above the one that was asked for.
    private const double Margin = 1.15;

    // An exponential time has a cv of 1; the share of paths that carry the mean is about 2/cv².
    private const double OrdinaryCv = 3;
    private const double SamplesPerSquaredCv = 10;

    public static MethodOption Samples(double? byDefault) => new("samples", byDefault, 2, MostSamples) { IsWhole = true };

    /// <summary>The exact moments, by which the effort is planned.</summary>
    /// <exception cref="NoAnswerException">There are none.</exception>
    public static PassageMoments ExactMoments(ProblemAnalysis analysis)
    {
        var moments = analysis.NoMean is { } noMean ? throw new NoAnswerException(noMean) : analysis.States.Moments;
        return moments.ToEstimate() is { Status: not Status.Ok } failure ? throw new NoAnswerException(failure) : moments;
    }

    /// <summary>The exact moments if they are cheap; otherwise null.</summary>
    /// <exception cref="NoAnswerException">It is known that there is no mean.</exception>
    public static PassageMoments? FindExactMoments(ProblemAnalysis analysis)
    {
        if (analysis.NoMean is { } noMean)
        {
            throw new NoAnswerException(noMean);
        }

        try
        {
            if (analysis.Model.Every is not null)
            {
                return analysis.SeeksMoments ? ExactSteps.FindCheapMoments(analysis) : null;
            }

            return
                analysis.SeeksMoments
                && analysis.Problem.IsHomogeneous
                && (analysis.Problem.Start is not null || analysis.HasFewStates)
                ? ExactMoments(analysis)
                : null;
        }
        catch (NoAnswerException error) when (error.Outcome.Status == Status.Skipped)
        {
            return null;
        }
    }

    /// <summary>The memory of a sampler that has tables of the states of one species. Other runs take next to none.</summary>
    public static double PredictTableBytes(ProblemAnalysis analysis) =>
        analysis.QuickPassage is { } passage ? BytesPerTableEntry * Math.Min(passage.Transitions, MostTableEntries) : 0;

    /// <summary>The samples that give a relative standard error, if each has this cv.</summary>
    public static long For(double precision, double cv, double fewest = FewestForPrecision)
    {
        var samples = Math.Ceiling(Margin * cv * cv / (precision * precision));
        return samples <= MostSamples
            ? (long)Math.Max(fewest, samples)
            : throw NoAnswerException.Skip(
                ReasonCode.TooManySamples,
                $"with a cv of {NumberText.Rounded(cv)} this precision is over the limit of 1e12 samples; ask for less"
            );
    }

    /// <summary>
    /// The number of passage times to draw. From a start past the threshold nearly every path is quick, and the mean is set by
    /// the few that fall back. A sample that misses them has a small error bar around a wrong value, so it is not drawn at all.
    /// </summary>
    public static long Times(MethodSettings settings, MethodOption samplesOption, double cv)
    {
        var needed = cv <= OrdinaryCv ? 0 : SamplesPerSquaredCv * cv * cv;
        if (settings.Find(Precision) is { } precision)
        {
            return For(needed > 0 ? Math.Min(precision, 1 / Math.Sqrt(SamplesPerSquaredCv)) : precision, cv);
        }

        var samples = (long)settings[samplesOption];
        return samples >= needed
            ? samples
            : throw NoAnswerException.Skip(
                ReasonCode.RareSlowRuns,
                $"the mean is set by rare slow paths (cv = {NumberText.Rounded(cv)}) that {NumberText.Count(samples, "sample")} "
                    + $"would miss; it takes {NumberText.Rounded(1.1 * needed, 2)} samples or a start below the threshold; "
                    + "or try exact"
            );
    }

    /// <summary>The part of a point's budget that goes with a batch. A small one gets extra, since it scatters more.</summary>
    public static double ShareOfBudget(SampleRange batch, double samples) => Math.Min(1, (batch.Count + 30) / samples);

    public static Explanation? DescribeFewSamples(long samples, string what = "samples") =>
        samples < 30
            ? new(ReasonCode.FewSamples, $"the error bar is rough with only {samples} {what}; ask for 30 or more")
            : null;

    /// <summary>Skips a point whose predicted events are over its budget.</summary>
    /// <param name="what">What would take them.</param>
    /// <param name="otherwise">What else the user can do.</param>
    public static void KeepToBudget(WideNumber events, double maxEvents, string what, string otherwise)
    {
        if (!events.IsFinite)
        {
            throw new NoAnswerException(Estimate.Overflow);
        }

        if (events.ToDouble() > maxEvents)
        {
            var raise = events.ToDouble() <= MaxEvents.Maximum ? "raise it, or " : "";
            throw NoAnswerException.Skip(
                ReasonCode.OverMaxEvents,
                $"{what} would take about {NumberText.PowerOfTen(events.Log10, 2)} events, over max_events = "
                    + $"{NumberText.Rounded(maxEvents, 4)}; {raise}{otherwise}"
            );
        }
    }
}
