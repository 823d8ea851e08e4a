namespace SweepCluster.Numerics.Models;

/// <summary>What a problem has beyond the paper's. A method is given only problems whose features it declares.</summary>
[Flags]
internal enum Features
{
    None = 0,

    /// <summary>Any model but the built-in one.</summary>
    OwnModel = 1,
    SeveralSpecies = 2,

    /// <summary>An environment that switches between states.</summary>
    Environment = 4,
    Noise = 8,

    /// <summary>Rates that read t and have a period.</summary>
    Seasons = 16,

    /// <summary>Rates that read t and have no period.</summary>
    Trend = 32,
    Interventions = 64,
    Failure = 128,

    /// <summary>A target that is a condition, and not one size of one species.</summary>
    ConditionTarget = 256,

    /// <summary>Jumps that depend on the state, catastrophes among them.</summary>
    VaryingJumps = 512,

    /// <summary>A start from the quasi-stationary law. It is in neither set below, so a method must name it.</summary>
    QsdStart = 1024,

    /// <summary>A step, which changes the whole population at once at regular times.</summary>
    Steps = 2048,

    /// <summary>Those under which the process is one Markov chain whose rates never change, from the given start.</summary>
    Homogeneous = OwnModel | SeveralSpecies | Environment | Failure | ConditionTarget | VaryingJumps,

    /// <summary>Those of any model, target and failure.</summary>
    All = Homogeneous | Noise | Seasons | Trend | Interventions | Steps,
}

internal static class FeatureWords
{
    public static Features If(this Features feature, bool holds) => holds ? feature : Features.None;

    /// <summary>What to say after a method's name if it lacks these features.</summary>
    public static string DescribeLack(this Features features) =>
        (Features)((int)features & -(int)features) switch
        {
            Features.OwnModel => "is for the allee model only",
            Features.SeveralSpecies => "is for one species only",
            Features.Environment => "needs a constant environment",
            Features.Noise => "needs a constant environment, without noise",
            Features.Seasons => "needs rates that do not read t",
            Features.Trend => "cannot follow rates that read t and have no period",
            Features.Interventions => "cannot follow interventions",
            Features.Failure => "cannot take failure into account",
            Features.ConditionTarget => "needs a target that is one size",
            Features.Steps => "cannot follow a step",
            Features.QsdStart => "cannot start from the quasi-stationary law",
            _ => "needs jumps that do not depend on n",
        };
}
