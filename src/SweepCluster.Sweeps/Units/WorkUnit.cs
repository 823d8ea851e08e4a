using SweepCluster.Numerics.Methods;

namespace SweepCluster.Sweeps.Units;

/// <summary>About a second's work, whose results depend on nothing but the definition and these fields.</summary>
/// <param name="Method">A sampling method or an output. For a direct unit it is only a label.</param>
/// <param name="FirstPoint">The first grid index.</param>
/// <param name="EndPoint">One past the last grid index.</param>
/// <param name="Seconds">The predicted CPU time.</param>
public sealed record WorkUnit(string Method, long FirstPoint, long EndPoint, double Seconds = 0)
{
    /// <summary>Whether it stores the points themselves, and solves every direct method there.</summary>
    public bool IsDirect { get; init; }

    /// <summary>Whether its seconds and bytes are known. If not, its worker prices it and may hand on some of it.</summary>
    public bool IsPriced { get; init; } = true;

    /// <summary>Whether its seconds are only the least that it takes.</summary>
    public bool IsLowerBound { get; init; }

    /// <summary>Whether it needs the solved values that the direct units of its points store.</summary>
    public bool AwaitsSolutions { get; init; }

    /// <summary>
    /// Set if it is a search that points share. A unit waits for those with a lower place, and for any if it has none.
    /// </summary>
    public int? SearchPlace { get; init; }

    /// <summary>The predicted memory, if that is much.</summary>
    public long Bytes { get; init; }

    /// <summary>Set if the unit is only some samples of one expensive point.</summary>
    public (long First, long End)? Batch { get; init; }

    public static WorkUnit Direct(long firstPoint, long endPoint, double seconds) =>
        new(MethodCatalog.Reference.Name, firstPoint, endPoint, seconds) { IsDirect = true };
}
