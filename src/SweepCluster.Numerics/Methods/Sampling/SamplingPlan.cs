using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Methods.Sampling;

/// <summary>The effort that a sampling method will spend on a point, fixed before any sample is drawn.</summary>
/// <param name="BatchSize">
/// Samples per work unit. It depends on the point alone, never on the machine or the number of samples, so that the batches
/// of a smaller run lie within those of a larger one and can be reused.
/// </param>
/// <param name="Refusal">The result in place of any sampling, such as being over budget.</param>
internal sealed record SamplingPlan(long Samples, long BatchSize, double SecondsPerSample, Estimate? Refusal = null)
{
    /// <summary>Whether the price is from a pilot's runs, and not from the exact number of events.</summary>
    public bool IsEstimate { get; init; }

    /// <summary>What it took to make this plan, which is not shared out with the samples.</summary>
    public double PilotSeconds { get; init; }

    public Certainty Certainty { get; init; }

    /// <summary>The memory of one batch, if that is much.</summary>
    public double Bytes { get; init; }

    public double Seconds => Samples * SecondsPerSample;

    public Price Price => new(PilotSeconds + Seconds, Certainty);

    public long BatchCount => (Samples + BatchSize - 1) / BatchSize;

    public IEnumerable<SampleRange> Batches
    {
        get
        {
            for (long first = 0; first < Samples; first += BatchSize)
            {
                yield return new(first, Math.Min(Samples, first + BatchSize));
            }
        }
    }

    /// <summary>Of work that is not shared out.</summary>
    public static SamplingPlan Whole(Price price) => new(1, 1, price.Seconds) { Certainty = price.Certainty };

    public static SamplingPlan Refuse(Estimate refusal) => new(0, 1, 0, refusal);
}
