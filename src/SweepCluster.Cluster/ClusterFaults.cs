namespace SweepCluster.Cluster;

internal static class ClusterFaults
{
    /// <summary>
    /// Whether a grain call failed because a silo is gone or going. <see cref="SiloUnavailableException"/> and
    /// <see cref="OrleansMessageRejectionException"/> are both among Orleans' own.
    /// </summary>
    public static bool IsTransient(Exception error) =>
        error is OrleansException or TimeoutException or OperationCanceledException;
}
