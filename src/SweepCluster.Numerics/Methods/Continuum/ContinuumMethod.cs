using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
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
    private const double SlowdownOfOwnModel = 1.3;

    public string Name => name;

    public int AlgorithmVersion => algorithmVersion;

    public Features Supports => Features.OwnModel;

    public IReadOnlyList<Quantity> Quantities => [Quantity.Log10Mean];

    public double PredictBytes(ProblemAnalysis analysis, MethodSettings settings) => analysis.RequirePassage().RateTableBytes;

    public Price PredictSeconds(ProblemAnalysis analysis, MethodSettings settings) =>
        (secondsPerPoint + (secondsPerState * analysis.RequirePassage().Length))
        * (analysis.Model is OwnModel ? SlowdownOfOwnModel : 1);

    public Estimate? FindRefusal(ProblemAnalysis analysis, MethodSettings settings) =>
        analysis.RequirePassage() is { Length: > StateLimit } or { Transitions: > 100 * StateLimit }
            ? Estimate.Skipped(
                ReasonCode.TooManyStates,
                $"the states are over the limit of 1e6 for {name}, or their jumps over 1e8; give a nearer target"
            )
            : null;

    public Estimate Solve(ProblemAnalysis analysis, MethodSettings settings)
    {
        var log = logMean(new(analysis));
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
