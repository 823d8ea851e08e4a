using SweepCluster.Numerics.Core;

namespace SweepCluster.Cluster;

/// <summary>A fault with an address or a port that the user gave. The message says what to change.</summary>
public sealed class ClusterException : Exception
{
    internal ClusterException(InputCode code, string message)
        : base(message) => Code = code.Text();

    /// <summary>The kind of fault, for scripts.</summary>
    public string Code { get; }
}
