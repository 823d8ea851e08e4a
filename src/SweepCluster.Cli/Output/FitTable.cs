using SweepCluster.Numerics.Core;
using SweepCluster.Storage;

namespace SweepCluster.Cli.Output;

/// <summary>The estimates of a sweep's first fits.</summary>
internal static class FitTable
{
    public const int FitsShown = 6;

    private const int Digits = 5;

    /// <param name="rows">Of the fits that are shown, and of one more if there is one.</param>
    public static void Print(List<BriefFit> rows)
    {
        var fits = rows.GroupBy(row => row.Key).ToList();
        var shown = fits.Take(FitsShown).SelectMany(fit => fit).ToList();
        if (shown.Count == 0)
        {
            return;
        }

        static string Text(double? value, int digits = Digits) =>
            value is { } known ? NumberText.Rounded(known, digits) : Words.None;
        Column Of(string header, Func<BriefFit, string> cell) => new(header, [.. shown.Select(cell)]);
        var scenarios = ScenarioColumns.Of(shown.Select(row => row.Params), varyingOnly: true);
        List<Column> values =
        [
            Of("estimate", row => Text(row.Estimate)),
            Of("stderr", row => Text(row.Stderr, 3)),
            Of("95% interval", row => row.Estimate is null ? Words.None : $"{Text(row.CiLow, 4)} to {Text(row.CiHigh, 4)}"),
        ];
        var likelihood = "";
        if (fits.Count > 1)
        {
            values.AddRange(Of("log-likelihood", row => Text(row.LogLikelihood, 7)), Of("AIC", row => Text(row.Aic, 6)));
        }
        else if (shown[0].LogLikelihood is not null)
        {
            likelihood = $" (log-likelihood {Text(shown[0].LogLikelihood, 7)}, AIC {Text(shown[0].Aic, 6)})";
        }

        Terminal.Line($"\nEstimates from the counts{likelihood}{(fits.Count > FitsShown ? $", first {FitsShown} fits" : "")}:");
        FittedTable.Print([.. scenarios, Of("parameter", row => row.Parameter)], values);
        if (shown.Exists(row => row.Estimate is not null && (row.CiLow is null || row.CiHigh is null)))
        {
            Terminal.Line($"An interval has {Words.None} where the range ends first.");
        }

        foreach (var reason in shown.Select(row => row.Reason).OfType<string>().Distinct())
        {
            Terminal.Line($"fit: {reason}");
        }
    }
}
