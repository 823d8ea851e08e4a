using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Sampling;

namespace SweepCluster.Sweeps.Units;

/// <summary>About a second's work, whose output depends on nothing but the definition and these fields.</summary>
/// <param name="Method">
/// A sampling method, an output, or <c>exact</c>, which stands for the points and all direct methods.
/// </param>
/// <param name="FirstPoint">The first grid index.</param>
/// <param name="EndPoint">One past the last grid index.</param>
/// <param name="Batch">Set if the unit is only some samples of one dear point.</param>
/// <param name="Seconds">The predicted CPU time.</param>
internal sealed record WorkUnit(string Method, long FirstPoint, long EndPoint, SampleRange? Batch, double Seconds)
{
    public bool IsExact => Method == MethodCatalog.Exact.Name;
}
