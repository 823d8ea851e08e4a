using SweepCluster.Numerics.Core;
using SweepCluster.Storage;
using SweepCluster.Sweeps.Summaries;

namespace SweepCluster.Cli.Output;

/// <summary>What the draws of a sweep's first scenarios come to, and which parameters matter most.</summary>
/// <param name="Summaries">Of the scenarios that are shown, and of one more if there is one.</param>
internal sealed record SummaryTables(List<BriefSummary> Summaries, List<BriefImportance> Importance)
{
    private const int ScenariosShown = 8;
    private const int HorizonsShown = 4;
    private const int ParametersShown = 8;
    private const int Digits = 4;

    /// <summary>Null if the sweep has no draws.</summary>
    public static async Task<SummaryTables?> ReadAsync(PreviewStore preview, int id, CancellationToken cancellation)
    {
        if (!await preview.HasDrawsAsync(id, cancellation))
        {
            return null;
        }

        var summaries = await preview.SummariesAsync(id, ScenariosShown + 1, cancellation);
        return new(summaries, await preview.ImportanceAsync(id, [.. summaries.Select(row => row.Point).Distinct()], cancellation));
    }

    /// <summary>Returns whether there was anything to print.</summary>
    public bool Print()
    {
        var scenarios = Summaries.GroupBy(row => row.Point).ToList();
        var rows = scenarios
            .Take(ScenariosShown)
            .SelectMany(scenario => scenario.GroupBy(row => (row.Method, row.Quantity)))
            .SelectMany(FewHorizons)
            .ToList();
        if (rows.Count == 0)
        {
            return false;
        }

        Column Of(string header, Func<BriefSummary, double?> value, int digits = Digits) =>
            new(header, [.. rows.Select(row => value(row) is { } known ? NumberText.Rounded(known, digits) : Words.None)]);
        var cut =
            scenarios.Count > ScenariosShown ? $", first {ScenariosShown} scenarios"
            : rows.Count < Summaries.Count ? ", at some of the horizons"
            : "";
        Terminal.Line($"\nOver the draws{cut}:");
        FittedTable.Print(
            [.. KeysOf(rows, varyingOnly: false)],
            [
                Of("mean", row => row.Mean),
                Of("stderr", row => row.Stderr, 2),
                Of("2.5%", row => row.Low),
                Of("median", row => row.Median),
                Of("97.5%", row => row.High),
                Of("draws", row => row.Draws is { } draws ? Math.Round(draws) : null, 9),
            ]
        );
        foreach (
            var row in rows.Where(row => row.Reason is not null)
                .DistinctBy(row => (row.Method, row.Quantity, row.Codes))
                .DistinctBy(row => row.Reason)
        )
        {
            Terminal.Line($"{Words.Quantity(row.Quantity, row.Horizon)} by {row.Method}: {row.Reason}");
        }

        PrintImportance([.. scenarios.Take(ScenariosShown).Select(Headline).OfType<BriefSummary>()]);
        return true;
    }

    // Evenly up to the last.
    private static IEnumerable<BriefSummary> FewHorizons(IEnumerable<BriefSummary> same)
    {
        var all = same.ToList();
        return all.Count <= HorizonsShown
            ? all
            : Enumerable.Range(1, HorizonsShown).Select(i => all[(i * all.Count / HorizonsShown) - 1]);
    }

    private static IEnumerable<Column> KeysOf(List<BriefSummary> rows, bool varyingOnly) =>
        ScenarioColumns
            .Of(rows.Select(row => row.Params), varyingOnly)
            .Concat(rows.DistinctBy(row => row.Method).Count() > 1 ? [new("method", [.. rows.Select(row => row.Method)])] : [])
            .Append(new("quantity", [.. rows.Select(row => Words.Quantity(row.Quantity, row.Horizon))]));

    // A solved parameter, or else the last risk, the chance or the mean time, by the first method that has one.
    private BriefSummary? Headline(IEnumerable<BriefSummary> scenario) =>
        scenario
            .Where(row =>
                Importance.Exists(each => (each.Point, each.Place) == (row.Point, row.Place) && each.FirstOrder is not null)
            )
            .GroupBy(row => row.Method)
            .Select(same => DrawQuantity.IsOfPassage(same.First().Quantity) ? same.Last() : same.First())
            .FirstOrDefault();

    private void PrintImportance(List<BriefSummary> headlines)
    {
        var rows = headlines
            .SelectMany(
                row => Importance.Where(each => (each.Point, each.Place) == (row.Point, row.Place)).Take(ParametersShown),
                (row, share) => (Summary: row, Share: share)
            )
            .ToList();

        // A single parameter has it all.
        if (rows.Count <= headlines.Count)
        {
            return;
        }

        Column Of(string header, Func<BriefImportance, double?> share) =>
            new(header, [.. rows.Select(row => share(row.Share) is { } known ? $"{Math.Round(100 * known)}%" : Words.None)]);
        Terminal.Line("\nShare of the variance that learning a parameter would remove:");
        FittedTable.Print(
            [
                .. KeysOf(rows.ConvertAll(row => row.Summary), varyingOnly: true),
                new("parameter", [.. rows.Select(row => row.Share.Parameter)]),
            ],
            [
                Of("first order", share => share.FirstOrder),
                .. rows.Exists(row => row.Share.Total is not null) ? new[] { Of("total", share => share.Total) } : [],
            ]
        );
    }
}
