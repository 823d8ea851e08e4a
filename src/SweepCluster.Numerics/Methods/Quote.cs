using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Methods;

/// <summary>What a direct method is predicted to take at a point.</summary>
/// <param name="Bytes">The memory, if that is much.</param>
/// <param name="Refusal">The answer, where it is plain that there is none.</param>
internal readonly record struct Quote(Price Price, double Bytes = 0, Estimate? Refusal = null);
