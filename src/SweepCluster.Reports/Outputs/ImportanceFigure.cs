using ScottPlot;
using SweepCluster.Reports.Plotting;
using SweepCluster.Sweeps.Summaries;

namespace SweepCluster.Reports.Outputs;

/// <summary>Each uncertain parameter's share of a quantity's variance as bars, the largest on top. The rows come in that order.</summary>
internal static class ImportanceFigure
{
    private const int BarsShown = 25;
    private const int NameLength = 24;

    public static void Draw(PointFigures figures, List<Row> rows)
    {
        // The methods estimate the same shares, and a single parameter has them all.
        foreach (
            var same in rows.GroupBy(row => (row.Quantity, row.Method))
                .DistinctBy(same => same.Key.Quantity)
                .Where(same => same.Count() > 1)
        )
        {
            var (name, subject) = same.Key.Quantity switch
            {
                DrawQuantity.Risk => (
                    "risk",
                    $"the chance {figures.Goal.Of} by t = {Notation.Number(same.First().Horizon!.Value)}"
                ),
                DrawQuantity.Probability => ("probability", $"the chance {figures.Goal.Of} before {figures.Goal.Failure}"),
                DrawQuantity.Mean => ("mtc", $"the logarithm of the mean time {figures.Goal.To}"),
                var parameter => ("solved", $"the critical value of {parameter}"),
            };
            Draw(figures, name, subject, [.. same]);
        }
    }

    private static void Draw(PointFigures figures, string name, string subject, List<Row> all)
    {
        var rows = all.Take(BarsShown).Reverse().ToList();
        var hasTotals = rows.Exists(row => row.Total is not null);
        var x = Scale.Linear(
            "share of the variance, %",
            0,
            1.15 * Math.Max(10, rows.Max(row => 100 * Math.Max(row.FirstOrder, row.Total ?? 0)))
        );
        var y = Scale.Categories("", [.. rows.Select(row => Notation.Shorten(row.Parameter, NameLength))]);
        var some = all.Count > rows.Count ? $" These are the {rows.Count} largest of {all.Count:N0}." : "";
        var caption = $"What learning each parameter would remove of the variance of {subject} ({all[0].Method}).{some}";
        var chart = figures.Add(
            $"importance-{name}",
            caption,
            x with
            {
                Ticks = [.. x.Ticks.Where(tick => tick.Position <= 100)],
            },
            y,
            Math.Max(200, 100 + ((hasTotals ? 40 : 24) * rows.Count))
        );
        void Bar(int place, double share, double from, double to, Color color, string label)
        {
            var middle = place + ((from + to) / 2);
            chart.Boxes([(0, place + from, 100 * share, place + to)], color, hasTotals ? label : null);
            chart.Text($"{Math.Round(100 * share)}%", (100 * share) + (0.012 * x.Span), middle, Alignment.MiddleLeft, size: 12);
            figures.AddTooltip(100 * share, middle, $"{rows[place].Parameter}, {label}: {100 * share:F1}%");
        }

        foreach (var (i, row) in rows.Index())
        {
            Bar(i, row.FirstOrder, hasTotals ? 0 : -0.33, 0.36, Theme.Blue, "first order");
            if (row.Total is { } total)
            {
                Bar(i, total, -0.36, 0, Theme.Silver, "total, with interactions");
            }
        }
    }

    internal sealed record Row(string Method, string Quantity, double? Horizon, string Parameter, double FirstOrder, double? Total);
}
