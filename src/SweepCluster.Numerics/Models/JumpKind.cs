namespace SweepCluster.Numerics.Models;

internal enum JumpKind
{
    Fixed,

    /// <summary>A group of size 1, 2, … with a given mean.</summary>
    Geometric,

    /// <summary>A group of size 0, 1, … with a given mean.</summary>
    Poisson,

    /// <summary>Each individual is lost with a given probability.</summary>
    Loss,
}

/// <summary>What the searches and the checks need to know of a kind of jump.</summary>
internal static class JumpKinds
{
    /// <summary>Whether it is an arrival of any number from the least up, with a mean that reads parameters only.</summary>
    public static bool IsGroup(this JumpKind kind) => kind is JumpKind.Geometric or JumpKind.Poisson;

    /// <summary>The fewest that a random jump brings or takes.</summary>
    public static int Least(this JumpKind kind) => kind == JumpKind.Geometric ? 1 : 0;
}
