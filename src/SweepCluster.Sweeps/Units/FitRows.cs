using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Fitting;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Units;

/// <summary>One fitted parameter in one scenario, as it is stored. Its numbers are null unless the status is ok.</summary>
/// <param name="Point">The scenario's first.</param>
/// <param name="Place">Among the fitted parameters, in the file's order.</param>
/// <param name="Key">Names the fit, which scenarios may share.</param>
/// <param name="Codes">Of the reason's statements, with spaces between.</param>
public sealed record PointFit(
    long Point,
    int Place,
    Guid Key,
    string Parameter,
    double? Estimate,
    double? Stderr,
    double? CiLow,
    double? CiHigh,
    double? LogLikelihood,
    double? Aic,
    string Status,
    string? Codes,
    string? Reason
)
{
    internal static IEnumerable<PointFit> Of(Grid grid, long index, CancellationToken cancellation)
    {
        var fitted = grid.Fitted!;
        var (fit, key) = (fitted.FitAt(index, cancellation), fitted.KeyOf(index));
        double? log = double.IsNaN(fit.LogLikelihood) ? null : fit.LogLikelihood;
        foreach (var (place, position) in grid.Parameters.Fitted.Index())
        {
            var found = fit.Estimates.ElementAtOrDefault(fitted.Positions.ToList().IndexOf(position));
            var outcome = new Estimate(fit.Status, Remark.Join([.. fit.Remarks, .. found?.Remarks ?? []]));
            yield return new(
                index,
                place,
                key,
                grid.Parameters.Names[position],
                found?.Value,
                found?.StandardError,
                found?.Low,
                found?.High,
                log,
                (2 * fit.Estimates.Length) - (2 * log),
                fit.Status.Word(),
                outcome.Reason is null ? null : string.Join(' ', outcome.CodeTexts),
                outcome.Reason
            );
        }
    }
}

/// <summary>The largest log-likelihood at some values of one fitted parameter.</summary>
public sealed record FitProfile(Guid Key, string Parameter, double[] Values, double[] LogLikelihoods)
{
    internal static IEnumerable<FitProfile> Of(Grid grid, Guid key, Fit fit) =>
        grid.Fitted!.Positions.Zip(fit.Estimates, (at, found) =>
            new FitProfile(key, grid.Parameters.Names[at], found.Values, found.Profile)
        );
}

/// <summary>One cell of the counts, with the fitted model's median and 95% band.</summary>
/// <param name="Label">Its time as the table has it.</param>
public sealed record FitCount(
    Guid Key,
    string Series,
    string Label,
    double Time,
    string Column,
    double? Observed,
    double? Low,
    double? Median,
    double? High
)
{
    internal static IEnumerable<FitCount> Of(Guid key, Fit fit) =>
        from cell in fit.Counts
        let observed = double.IsNaN(cell.Observed) ? (double?)null : cell.Observed
        select new FitCount(
            key,
            cell.Series,
            cell.Label,
            cell.Time,
            cell.Column,
            observed,
            cell.Quantiles?[0],
            cell.Quantiles?[1],
            cell.Quantiles?[2]
        );
}
