using ScottPlot;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;
using static SweepCluster.Numerics.NumberText;

namespace SweepCluster.Reports.Outputs;

internal static class EnsembleFigure
{
    public static void Draw(PointFigures figures, List<Row> all)
    {
        var rows = Budget.Thin(all, 2000);
        var spread = rows.Where(row => !double.IsNaN(row.Sd)).ToList();
        Coordinates[] band =
        [
            .. spread.Select(row => new Coordinates(row.T, row.Mean + row.Sd)),
            .. spread.Select(row => new Coordinates(row.T, Math.Max(0, row.Mean - row.Sd))).Reverse(),
        ];
        var x = Scale.Fitting(PointFigures.TimeLabel, rows.Select(row => row.T));
        var y = Scale.Fitting(PointFigures.SizeLabel, band.Select(corner => corner.Y).Concat(rows.Select(row => row.Mean)));
        var chart = figures.Add("ensemble", "The mean and the spread of the size over many runs.", x, y);
        if (spread.Count > 1)
        {
            var shade = chart.Plot.Add.Polygon(band);
            shade.FillColor = Theme.Blue.MixedWith(Colors.White, 0.8);
            shade.LineWidth = 0;
            chart.AddToLegend("± one standard deviation", new() { FillColor = shade.FillColor });
        }

        chart.Line(rows.Select(row => (row.T, row.Mean)), new(Theme.Blue, LinePattern.Solid), "mean");
        foreach (var (t, mean, sd) in rows)
        {
            figures.AddTooltip(t, mean, $"t = {Rounded(t, 6)}: mean {Rounded(mean, 6)}, sd {Rounded(sd, 6)}");
        }
    }

    internal sealed record Row(double T, double Mean, double Sd);
}
