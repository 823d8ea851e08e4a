namespace SweepCluster.Cluster;

/// <summary>A fault with an address or a port that the user gave. The message says what to change.</summary>
public sealed class ClusterException(string message) : Exception(message);
