using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Models;

/// <summary>A <see cref="ModelDefinition"/> with a value for every parameter.</summary>
internal abstract record Model
{
    /// <summary>The largest size that can be named; doubles hold whole numbers a little further.</summary>
    public const double SizeLimit = 1e15;

    public abstract ModelDefinition Definition { get; }

    /// <summary>Of the parameters, in the definition's order.</summary>
    public abstract double[] Values { get; }

    /// <summary>Equal for models with equal rates.</summary>
    public abstract ContentKey Key { get; }

    /// <summary>The states between which the environment switches; null if it does not.</summary>
    public virtual MarkovEnvironment? Environment => null;

    public virtual Noise? Noise => null;

    /// <summary>The positions of the variables that change between events: t, and e if it is noise.</summary>
    public int[] Drivers => Noise is null ? [Definition.TimePosition] : [Definition.TimePosition, Definition.EnvironmentPosition];

    public virtual double? Period => null;

    /// <summary>The time between steps; null if there are none.</summary>
    public virtual double? Every => null;

    public virtual Features Features => Definition.Features;

    /// <summary>The size at which each species starts unless another is given.</summary>
    public virtual double DefaultStart => 0;

    /// <summary>The size to wait for unless a target is given; null if there is none.</summary>
    public virtual double? DefaultTarget => null;

    /// <summary>Why there is none at these parameters, for a model that has one at others.</summary>
    public virtual Estimate? DescribeNoDefaultTarget() => null;
}
