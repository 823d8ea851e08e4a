using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation.Tables;

/// <summary>
/// A table with its vector kernel and its scalar definition: what <see cref="TableSimulator"/> needs of a kind of model.
/// </summary>
internal unsafe interface ISsaKernel
{
    int Target { get; }

    /// <summary>Times are in units of 2 to this power.</summary>
    int TimeExponent { get; }

    ScalarTrajectory Begin(Generator<Lanes32> generator);

    /// <summary>
    /// Takes a block of events in the first lanes, without a branch. A lane in which something rare happens is marked
    /// <see cref="LaneState.Void"/>. One that arrives may instead end past the target, by the number of events that it did not
    /// need.
    /// </summary>
    /// <param name="draws">Room for the random numbers.</param>
    /// <param name="state">With no time elapsed and no lane void. Its generators are moved on too.</param>
    void RunBlock<T>(BlockDraws* draws, LaneState* state, int lanes)
        where T : struct, ILanes<T>;

    /// <summary>Takes events one by one, to the end of the block or to the target, whichever comes first.</summary>
    (float Elapsed, int Events) RunScalar(ref ScalarTrajectory scalar);
}
