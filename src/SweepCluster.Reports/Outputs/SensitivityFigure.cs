using ScottPlot;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;
using static SweepCluster.Numerics.Core.NumberText;

namespace SweepCluster.Reports.Outputs;

/// <summary>Elasticities as bars, the largest in magnitude on top. The rows come in that order.</summary>
internal static class SensitivityFigure
{
    private const int BarsShown = 25;
    private const int NameLength = 24;

    public static void Draw(PointFigures figures, List<Row> rows)
    {
        foreach (var same in rows.GroupBy(row => row.Quantity))
        {
            var mean = Response.MeanTime(figures.Goal);
            var response =
                same.First().Horizon is { } horizon ? RiskBy(horizon, figures.Goal)
                : same.Key == mean.Name ? mean
                : Response.Chance(figures.Goal);
            Draw(figures, response, [.. same]);
        }
    }

    private static Response RiskBy(double horizon, Goal goal)
    {
        var by = $"by t = {Notation.Number(horizon)}";
        return new("risk", $"chance {goal.Brief.Of} {by}", $"Chance {goal.Of} {by}");
    }

    private static void Draw(PointFigures figures, Response response, List<Row> all)
    {
        var rows = all.Take(BarsShown).Reverse().ToList();

        // Each bar has its value beyond its end.
        var low = Math.Min(0, rows.Min(row => row.Elasticity));
        var high = Math.Max(0, rows.Max(row => row.Elasticity));
        var room = 0.2 * (high > low ? high - low : 1);
        var left = low < 0 ? room : room / 5;
        var right = rows.Exists(row => row.Elasticity >= 0) ? room : room / 5;
        var x = Scale.Linear($"elasticity of the {response.Symbol}", low - left, high + right);
        var y = Scale.Categories("", [.. rows.Select(row => Notation.Shorten(row.Parameter, NameLength))]);
        var some = all.Count > rows.Count ? $" These are the {rows.Count} largest of {all.Count:N0}." : "";
        var caption = $"{response.Title}: an elasticity of 2 means about 2% more for 1% more of the parameter.{some}";
        var chart = figures.Add($"sensitivity-{response.Name}", caption, x, y, Math.Max(200, 100 + (24 * rows.Count)));
        foreach (var (i, (_, parameter, elasticity, _)) in rows.Index())
        {
            chart.Boxes([(0, i - 0.33, elasticity, i + 0.33)], elasticity < 0 ? Theme.Blue : Theme.Vermilion);
            var (gap, alignment) = elasticity < 0 ? (-0.012, Alignment.MiddleRight) : (0.012, Alignment.MiddleLeft);
            chart.Text(Notation.Number(elasticity, 3), elasticity + (gap * x.Span), i, alignment, size: 12);
            figures.AddTooltip(elasticity, i, $"{parameter}: {Rounded(elasticity, 6)}");
        }

        chart.VerticalLine(0, Theme.Reference with { Width = 0.8f });
    }

    internal sealed record Row(string Quantity, string Parameter, double Elasticity, double? Horizon);
}
