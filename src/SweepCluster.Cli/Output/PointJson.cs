using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Numerics.Methods.Distribution;
using SweepCluster.Sweeps;
using static SweepCluster.Reports.Exports.PointViews;

namespace SweepCluster.Cli.Output;

/// <summary>A point's answers for scripts, under the names that the views have.</summary>
internal static class PointJson
{
    public static object Of(PointReport report, IReadOnlyList<SweepNote> notes)
    {
        var point = report.Point;
        var values = point.Values.Select(value => double.IsNaN(value) ? (double?)null : value);
        return new
        {
            Params = report.Sweep.Names.Zip(values).ToDictionary(),
            point.Start,
            point.Target,
            report.Sweep.Species,
            report.Allee?.Gamma,
            report.Allee?.Regime,
            report.Warnings,
            Notes = notes.Texts(),
            NoteCodes = notes.Codes(),
            FixedPoints = report.Allee is null ? null : Of(FixedPoints.Of(report.Allee)),
            Results = report.Results.Select(result => Of(result.Method, result.Estimate, report.Exact)),
            Fits = report.Fits.Select(fit => new
            {
                fit.Parameter,
                fit.Estimate,
                fit.Stderr,
                fit.CiLow,
                fit.CiHigh,
                fit.LogLikelihood,
                fit.Aic,
                fit.Status,
                fit.Reason,
                Code = fit.Codes?.Split(' ')[0],
            }),
            Sensitivities = report.Elasticities.Select(each => new
            {
                each.Parameter,
                each.Quantity,
                each.Elasticity,
                each.Horizon,
            }),
            Distributions = report.Distributions.Select(each => new
            {
                T = DistributionOutput.TimeOf(each.Label),
                Species = each.Variable,
                Size = each.X,
                Log10P = each.Y,
            }),
            Prehistories = report.Prehistories.Select(row => new
            {
                row.TimeBefore,
                row.Species,
                row.Mean,
                row.Sd,
            }),
            Views = report.Views.All(),
        };
    }

    private static object Of(FixedPoints points) =>
        new
        {
            N1 = points.PreColonization,
            N2 = points.Threshold,
            N3 = points.Colonized,
        };

    private static object Of(string method, Estimate estimate, Estimate? exact) =>
        new
        {
            Method = method,
            Status = estimate.Status.Word(),
            estimate.Reason,
            Code = estimate.CodeTexts.FirstOrDefault(),
            Codes = estimate.CodeTexts,
            Log10Mtc = estimate.Log10Mean,
            Mtc = Linear(estimate.Log10Mean),
            Ratio = Linear(estimate.Log10Mean - exact?.Log10Mean),
            estimate.Cv,
            RelStderr = estimate.RelativeError,
            estimate.Samples,
            estimate.Events,
            Probability = Chance(estimate.Log10Probability),
            estimate.Log10Probability,
            ProbabilityRelStderr = estimate[Quantity.ProbabilityRelativeError],
            LogLikelihood = estimate[Quantity.LogLikelihood],
            Risks = (estimate.Risks ?? []).Select(risk => new
            {
                risk.Horizon,
                risk.Probability,
                risk.Log10Probability,
                CiLow = risk.Low,
                CiHigh = risk.High,
            }),
            Quantiles = (estimate.Quantiles ?? []).Select(quantile => new { P = quantile.Probability, quantile.Log10Time }),
        };
}
