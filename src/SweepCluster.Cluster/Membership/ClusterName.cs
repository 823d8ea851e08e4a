using System.Net;
using SweepCluster.Numerics.Core;
using SweepCluster.Storage;

namespace SweepCluster.Cluster.Membership;

/// <summary>
/// Which Orleans cluster a worker joins. Workers with other algorithm versions, and those on another machine's loopback, form
/// clusters of their own; all clusters of a database take their leases from the same tables.
/// </summary>
internal static class ClusterName
{
    // Raised by a change to the grain interfaces that an older silo could not follow.
    private const int Protocol = 2;

    public static string OnNetwork { get; } =
        $"sweepcluster-{default(ContentKey).With(SweepStore.OwnAlgorithms, Protocol).High >> 32:x8}";

    public static string OnThisMachine { get; } = $"{OnNetwork}-{Environment.MachineName}";

    public static string For(IPAddress advertised) => IPAddress.IsLoopback(advertised) ? OnThisMachine : OnNetwork;
}
