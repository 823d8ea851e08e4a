using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics;

/// <summary>What an event does to one species.</summary>
public sealed class Effect
{
    private Effect(string species, JumpKind kind, Term size)
    {
        Species = species;
        Kind = kind;
        Size = size;
    }

    internal string Species { get; }

    internal JumpKind Kind { get; }

    internal Term Size { get; }

    /// <summary>Changes its size by a whole number, which may depend on the state.</summary>
    public static Effect Jump(string species, Term size) => new(species, JumpKind.Fixed, size);

    /// <summary>Adds a group of size 1, 2, … with this mean.</summary>
    public static Effect GeometricGroup(string species, Term mean) => new(species, JumpKind.Geometric, mean);

    /// <summary>Adds a group of size 0, 1, … with this mean.</summary>
    public static Effect PoissonGroup(string species, Term mean) => new(species, JumpKind.Poisson, mean);

    /// <summary>Removes each individual with this probability.</summary>
    public static Effect Loss(string species, Term probability) => new(species, JumpKind.Loss, probability);
}
