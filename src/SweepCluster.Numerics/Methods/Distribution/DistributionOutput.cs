using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Steps;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Methods.Distribution;

/// <summary><c>distribution</c>: the exact law of each species' size at given times and in the long run.</summary>
internal sealed class DistributionOutput : IOutput
{
    public static readonly MethodOption Times = new("times", null, 0, double.PositiveInfinity)
    {
        MostValues = 1000,
        IsRequired = true,
    };

    public string Name => "distribution";

    public int AlgorithmVersion => 2;

    public Features Supports => Features.All;

    public IReadOnlyList<MethodOption> Options => [Times, MethodOption.Species];

    /// <summary>The time of the series with this label.</summary>
    public static double TimeOf(string label) => double.Parse(label, System.Globalization.CultureInfo.InvariantCulture);

    public Price PredictSeconds(ProblemAnalysis analysis, MethodSettings settings)
    {
        var times = Checked(analysis, settings);
        if (analysis.Model.Every is not null)
        {
            return StepCost.Of(analysis, times[^1], keepsEnded: true).UpTo(times[^1]);
        }

        var cost = Search(analysis, times);
        var finite = Array.FindAll(times, double.IsFinite);
        return (
                finite is [.., var last]
                    ? cost.Seconds(isRefined => cost.Evolve(finite, SizeLaws.SteadyFrom(analysis, last), isRefined))
                    : 0
            )
            + (times.Any(double.IsInfinity) ? cost.Seconds(_ => cost.Eliminate) : 0)
            + (times.Length * cost.Chain.Count * IOutput.SecondsPerRow);
    }

    public double PredictBytes(ProblemAnalysis analysis, MethodSettings settings) =>
        Checked(analysis, settings) is var times && analysis.Model.Every is null
            ? Search(analysis, times).Bytes
            : StepCost.Of(analysis, times[^1], keepsEnded: true).Bytes;

    public Series[] Compute(ProblemAnalysis analysis, MethodSettings settings, ContentKey stream)
    {
        var times = Checked(analysis, settings);
        double[] finite = [.. times.Where(double.IsFinite)];
        var budget = new OperationBudget(analysis.Cancellation);
        TransientResults Solve(Func<SizeLaws, TransientResults> find) =>
            DrawRefinement.Solve(analysis, onGrid => NoiseGrid.Solve(onGrid, each => find(new(each, budget))));
        var timed = finite.Length == 0 ? [] : Solve(laws => laws.At(finite));
        var final = finite.Length == times.Length ? [] : Solve(laws => laws.InTheLongRun());
        Series[] series =
        [
            .. from row in timed.Concat(final)
            orderby row.Key.Argument, row.Key.Species, row.Key.Size
            group row by (row.Key.Argument, row.Key.Species) into rows
            select new Series(
                rows.Key.Argument.ToString("R", System.Globalization.CultureInfo.InvariantCulture),
                [.. rows.Select(row => (double)row.Key.Size)],
                [.. rows.Select(row => Math.Min(0, row.Value))]
            )
            {
                Variable = analysis.Model.Definition.Species[rows.Key.Species],
            },
        ];
        return IOutput.WithNote(series, final.Note);
    }

    private static TransientCost Search(ProblemAnalysis analysis, double[] times) =>
        TransientCost.Of(analysis, times.LastOrDefault(double.IsFinite), keepsEnded: true, VisitedSizes.Find);

    private static double[] Checked(ProblemAnalysis analysis, MethodSettings settings)
    {
        if (!analysis.Problem.CanRun)
        {
            throw new NoAnswerException(
                analysis.NoAnswer ?? Estimate.Undefined(ReasonCode.MaxSizeTooSmall, "max_size is below the start; raise it")
            );
        }

        if (ChainLimits.FindRefusal(analysis.Model, "ensemble") is { } refusal)
        {
            throw new NoAnswerException(refusal);
        }

        double[] times = [.. settings.List(Times).Distinct().Order()];
        return SizeLaws.ReadsTime(analysis) && double.IsInfinity(times[^1])
            ? throw NoAnswerException.Skip(
                ReasonCode.NoSteadyLaw,
                "the long run needs rates and conditions that do not read t, and no step; give a late time in place of inf"
            )
            : times;
    }
}
