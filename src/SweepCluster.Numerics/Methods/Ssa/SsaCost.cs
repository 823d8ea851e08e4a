using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Methods.Ssa;

/// <summary>The CPU time of simulating from tables.</summary>
internal static class SsaCost
{
    private const double SecondsToStartAndFinish = 7e-8;

    // A block is in the window only if nearly all its lanes are.
    private const double LanesInWindow = 16;

    /// <param name="windowShare">The share of the events that happen inside the narrow window.</param>
    public static double SecondsPerSample(double events, double windowShare, bool hasWideWindow, LaneWidth width)
    {
        var (inWindow, anywhere) = width switch
        {
            LaneWidth.Bits512 => (0.3e-9, hasWideWindow ? 0.45e-9 : 0.7e-9),
            LaneWidth.Bits256 => (1e-9, 1.15e-9),
            LaneWidth.Bits128 => (2.5e-9, 2.5e-9),
            _ => (7e-9, 7e-9),
        };
        return SecondsToStartAndFinish + (events * double.Lerp(anywhere, inWindow, Math.Pow(windowShare, LanesInWindow)));
    }

    /// <summary>
    /// The same for a model with other jumps than single steps. A run's last block is taken one event at a time.
    /// </summary>
    public static double SecondsPerJumpingSample(double events, LaneWidth width)
    {
        var perEvent = width switch
        {
            LaneWidth.Bits512 => 1e-9,
            LaneWidth.Bits256 => 1.5e-9,
            LaneWidth.Bits128 => 3e-9,
            _ => 8e-9,
        };
        return (8 * SecondsToStartAndFinish) + (events * perEvent);
    }

    /// <summary>
    /// The factor by which idle lanes slow a batch. The last of L exponential times ends about ln L means late.
    /// </summary>
    public static double IdleLanes(long batch, LaneWidth width)
    {
        var lanes = 2 * (int)width / (int)LaneWidth.Scalar;
        return 1 + (0.6 * lanes * Math.Log(Math.Min(lanes, batch)) / batch);
    }
}
