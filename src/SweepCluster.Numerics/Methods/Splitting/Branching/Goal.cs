using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>What the runs are for: the probability of success by each of some times, or the mean time.</summary>
/// <param name="Times">The rising ends of the intervals in which successes are counted. A run stops at the last.</param>
internal sealed record Goal(double[] Times, bool IsMean = false)
{
    public double End => Times[^1];

    /// <summary>For the mean, runs are not split while they move from the start to where they wait.</summary>
    public double SplitsFrom => IsMean ? Times[0] / 2 : 0;
}

/// <summary>The means over the runs of one replicate.</summary>
/// <param name="Successes">The probability of success in each interval of the goal.</param>
/// <param name="TimeOpen">For the mean: the time in each interval before the run ends.</param>
/// <param name="Survival">For the mean: the probability that a run is still open at the end.</param>
internal sealed record Replicate(double[] Successes, double[] TimeOpen, double Survival)
{
    /// <summary>The probability of success by the end of each interval.</summary>
    public WideNumber[] Cumulative()
    {
        var sum = 0.0;
        return Array.ConvertAll(Successes, each => new WideNumber(sum += each));
    }
}
