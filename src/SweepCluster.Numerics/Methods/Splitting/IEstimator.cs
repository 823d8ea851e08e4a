using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods.Splitting;

/// <summary>The part of a replicate that estimates the mean time, the chance of success, or some of the risks.</summary>
internal interface IEstimator
{
    /// <summary>Expected in one replicate.</summary>
    WideNumber Events { get; }

    /// <summary>Expected of one replicate.</summary>
    double Seconds { get; }

    /// <exception cref="NoAnswerException">The runs show that there is no answer, or are far over their budget.</exception>
    Tally Sample(ContentKey stream, SampleRange range);
}
