using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Continuum;

/// <summary>
/// An approximation that reads the rates as smooth functions of the size. Each suits a threshold far above one jump.
/// </summary>
internal sealed class ContinuumMethod(
    string name,
    int algorithmVersion,
    Func<ContinuumModel, double> logMean,
    double secondsPerState,
    double secondsPerPoint = 0
) : IDirectMethod
{
    private const long StateLimit = 1_000_000;

    public string Name => name;

    public int AlgorithmVersion => algorithmVersion;

    public Features Supports => Features.OwnModel;

    public IReadOnlyList<Quantity> Quantities => [Quantity.Log10Mean];

    public double PredictSeconds(Problem problem, MethodSettings settings) =>
        (secondsPerPoint + (secondsPerState * problem.RequirePassage().Length)) * (problem.Model is AlleeModel ? 1 : 1.3);

    public Estimate? FindRefusal(Problem problem, MethodSettings settings) =>
        problem.RequirePassage() is { Length: > StateLimit } or { Transitions: > 100 * StateLimit }
            ? Estimate.Skipped(
                ReasonCode.TooManyStates,
                $"the states are over the limit of 1e6 for {name}, or their jumps over 1e8; give a nearer target"
            )
            : null;

    public Estimate Solve(Problem problem, MethodSettings settings)
    {
        var log = logMean(new(problem));
        return double.IsFinite(log)
            ? Estimate.Ok(log / Math.Log(10))
            : new(
                Status.Skipped,
                new(ReasonCode.OutsideTheory, "needs rates that are smooth and positive between whole sizes too; use exact")
                {
                    Subject = name,
                }
            );
    }
}
