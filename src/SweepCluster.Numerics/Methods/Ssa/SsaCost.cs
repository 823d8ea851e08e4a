using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Methods.Ssa;

/// <summary>The CPU time of a simulation, from the kernel's speed on the machine of docs/performance.md.</summary>
internal static class SsaCost
{
    private const double SecondsToStartAndFinish = 3e-7;

    /// <param name="windowShare">The share of the events that happen inside the window.</param>
    public static double SecondsPerSample(double events, double windowShare, LaneWidth width)
    {
        var (inWindow, gathered, walked) = width switch
        {
            LaneWidth.Bits512 => (0.25e-9, 1.2e-9, 5e-9),
            LaneWidth.Bits256 => (0.7e-9, 1.4e-9, 5e-9),
            LaneWidth.Bits128 => (2e-9, 2e-9, 0),
            _ => (6e-9, 6e-9, 0),
        };
        return SecondsToStartAndFinish + (events * Math.Min(gathered, inWindow + ((1 - windowShare) * walked)));
    }

    /// <summary>The same for a model with other jumps than single steps, whose tables are always gathered.</summary>
    public static double SecondsPerJumpingSample(double events, LaneWidth width) =>
        (2 * SecondsToStartAndFinish)
        + (
            events
            * (
                width >= LaneWidth.Bits256 ? 1.4e-9
                : width == LaneWidth.Bits128 ? 2.5e-9
                : 7e-9
            )
        );

    /// <summary>
    /// The factor by which idle lanes slow a batch. The last of L exponential times ends about ln L means late.
    /// </summary>
    public static double IdleLanes(long batch, LaneWidth width)
    {
        var lanes = 2 * (int)width / (int)LaneWidth.Scalar;
        return 1 + (0.6 * lanes * Math.Log(Math.Min(lanes, batch)) / batch);
    }
}
