using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;
using static SweepCluster.Numerics.Core.NumberText;

namespace SweepCluster.Reports.Outputs;

/// <summary>The counts of each series and column, within what the fitted model gives from the series' start.</summary>
internal static class CountFigure
{
    private const int FiguresShown = 8;
    private const int RowsShown = 1000;

    public static void Draw(PointFigures figures, List<Row> all)
    {
        // Years stand on the axis as they are written, and dates as the model's time.
        var areNumbers = all.TrueForAll(row => TryParse(row.Time, out _));
        double X(Row row) => areNumbers && TryParse(row.Time, out var time) ? time : row.T;
        var timeLabel = areNumbers ? "time" : $"time t, from {all.MinBy(row => row.T)!.Time}";
        var groups = all.GroupBy(row => (row.Series, row.Observation)).ToList();
        foreach (var same in groups.Take(FiguresShown))
        {
            var rows = Budget.Thin([.. same], RowsShown);
            var (series, column) = same.Key;
            var band = rows.Exists(row => row.Median is not null)
                ? ", and what the fitted model gives from the first row on"
                : "; the fitted model's band is too much work";
            var some = groups.Count > FiguresShown ? $" Only {FiguresShown} of {groups.Count:N0} such figures are drawn." : "";
            var heights = rows.SelectMany(row => new[] { row.Observed, row.Low, row.High }).OfType<double>();
            var chart = figures.Add(
                string.Join('-', new[] { "counts", series, column }.Where(part => part != "")),
                $"The counts of {column}{(series == "" ? "" : $" in {series}")}{band}.{some}",
                Scale.Fitting(timeLabel, rows.Select(X)),
                Scale.Fitting(Notation.Shorten(series == "" ? column : $"{column}, {series}", 40), heights)
            );
            chart.Ribbon(
                rows.Select(row => (X(row), row.Low ?? double.NaN, row.High ?? double.NaN)),
                Theme.Blue,
                "95% of the model's runs"
            );
            chart.Line(
                rows.Select(row => (X(row), row.Median ?? double.NaN)),
                Theme.Reference with
                {
                    Color = Theme.Blue,
                },
                "their median"
            );
            chart.Markers(
                rows.Select(row => (X(row), row.Observed ?? double.NaN)),
                Theme.Reference,
                "counted",
                rows.Count > 60 ? 3.5f : 6
            );
            foreach (var row in rows)
            {
                var model = row is { Low: { } low, High: { } high } ? $", model {Rounded(low, 4)} to {Rounded(high, 4)}" : "";
                figures.AddTooltip(
                    X(row),
                    row.Observed ?? row.Median ?? chart.Y.Min,
                    $"{row.Time}: {(row.Observed is { } seen ? Rounded(seen, 9) : "not counted")}{model}"
                );
            }
        }
    }

    /// <param name="Time">As the table has it.</param>
    internal sealed record Row(
        string Series,
        string Observation,
        string Time,
        double T,
        double? Observed,
        double? Low,
        double? Median,
        double? High
    );
}
