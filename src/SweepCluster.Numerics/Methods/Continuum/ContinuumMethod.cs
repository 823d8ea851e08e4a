using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Continuum;

/// <summary>
/// An approximation that reads the rates as smooth functions of the size. Each suits a threshold far above one jump.
/// </summary>
internal sealed class ContinuumMethod(
    string name,
    int algorithmVersion,
    Func<Landscape, double> logMean,
    double secondsPerRung,
    double secondsPerPoint = 0
) : IDirectMethod
{
    private const long RungLimit = 1_000_000;

    public string Name => name;

    public int AlgorithmVersion => algorithmVersion;

    public double PredictSeconds(Passage passage, MethodSettings settings) =>
        (secondsPerPoint + (secondsPerRung * passage.Rungs)) * (passage.Model is AlleeModel ? 1 : 2);

    public Estimate? Decline(Passage passage) =>
        passage.Model.Environment is not null ? Estimate.Skipped($"{name} needs a constant environment; use exact or splitting")
        : passage.Model.Events.FirstOrDefault(each => each.Jump is FixedJump { Varies: true }) is { } varying
            ? Estimate.Skipped($"{name} needs jumps that do not depend on n, and that of {varying.Name} does; use exact")
        : passage.Rungs > RungLimit || passage.Transitions > 100 * RungLimit
            ? Estimate.Skipped($"the states are over the limit of 1e6 for {name}, or their jumps over 1e8; give a nearer target")
        : null;

    public Estimate Solve(Passage passage, MethodSettings settings) =>
        Decline(passage)
        ?? (
            logMean(new(passage)) is var log && double.IsFinite(log)
                ? Estimate.Ok(log / Math.Log(10))
                : Estimate.Skipped($"{name} needs rates that are smooth and positive between whole sizes too; use exact")
        );
}
