using SweepCluster.Numerics.Core;
using SweepCluster.Reports.Data;
using static SweepCluster.Reports.Pages.Html;

namespace SweepCluster.Reports.Pages;

/// <summary>The tables of a sweep's estimates, and of what its draws come to.</summary>
internal static class ScenarioTables
{
    public static Html Of(ScenarioRows rows, SweepInfo sweep)
    {
        static Html Number(double? value, int digits = 4) =>
            Html.Of($"{(value is { } known ? NumberText.Rounded(known, digits) : "")}");
        Html Tabulate<T>(
            string view,
            string title,
            List<T> all,
            Func<T, string> paramsOf,
            string[] headers,
            Func<T, object?[]> cells
        )
        {
            var names = all.Take(ScenarioRows.Shown).Select(row => new PointName(paramsOf(row), sweep.Outline)).ToList();
            var varying = PointName.Varying(names);
            var skipped = varying.Count == 0 ? 1 : 0;
            var table = Table(
                [.. headers.Prepend("scenario").Skip(skipped)],
                all.Zip(names, object?[] (row, name) => [.. cells(row).Prepend(name.Describe(only: varying)).Skip(skipped)])
            );
            var more =
                all.Count > names.Count
                    ? SweepPage.Note($"These are the first {names.Count} rows; sweep.{view} has them all.")
                    : None;
            return all.Count == 0 ? None : Section(view, title, Html.Of($"{table}{more}"));
        }

        var fits = Tabulate(
            "fits",
            "Estimates from the counts",
            rows.Fits,
            row => row.Params,
            ["parameter", "estimate", "stderr", "95% from", "to", "log-likelihood", "AIC", "note"],
            row =>
                [
                    sweep.Outline.LabelOf(row.Parameter),
                    Number(row.Estimate, 5),
                    Number(row.Stderr, 3),
                    Number(row.Low),
                    Number(row.High),
                    Number(row.LogLikelihood, 7),
                    Number(row.Aic, 6),
                    row.Reason,
                ]
        );
        var summaries = Tabulate(
            "summaries",
            "Over the draws",
            rows.Summaries,
            row => row.Params,
            ["method", "quantity", "mean", "stderr", "2.5%", "median", "97.5%", "draws", "note"],
            row =>
                [
                    row.Method,
                    row.Horizon is { } horizon ? $"{row.Quantity}({NumberText.Rounded(horizon, 6)})" : row.Quantity,
                    Number(row.Mean),
                    Number(row.Stderr, 2),
                    Number(row.Low),
                    Number(row.Median),
                    Number(row.High),
                    Html.Of($"{row.Draws:N0}"),
                    row.Reason,
                ]
        );
        return Html.Of($"{fits}{summaries}");
    }
}
