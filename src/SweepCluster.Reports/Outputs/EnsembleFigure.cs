using ScottPlot;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;
using static SweepCluster.Numerics.NumberText;

namespace SweepCluster.Reports.Outputs;

internal static class EnsembleFigure
{
    private const string BandLabel = "± one standard deviation";

    // With fewer times than this, a line between them would show what was not computed.
    private const int TimesForLines = 5;

    public static void Draw(PointFigures figures, List<Row> all)
    {
        var variables = figures.ByVariable(all, row => row.Species);
        var rows = variables.ToDictionary(same => same.Key, same => same.ToList());
        var peaks = variables.ConvertAll(same => (same.Key, SpeciesLines.Peak(same.Select(row => row.Mean))));
        foreach (var lines in SpeciesLines.ByMagnitude(figures.Grid, peaks))
        {
            Draw(figures, lines, rows);
        }

        if (figures.Grid.Species is [var first, var second] && rows.GetValueOrDefault(first)?.Count >= TimesForLines && rows.ContainsKey(second))
        {
            var means = rows[first].Zip(rows[second], (x, y) => new PhasePlane.State(x.T, x.Mean, y.Mean));
            PhasePlane.Draw(figures, "ensemble-phase", "The mean over many runs in the phase plane.", [("mean", [.. means])]);
        }
    }

    private static void Draw(PointFigures figures, SpeciesLines lines, Dictionary<string, List<Row>> all)
    {
        var rows = lines.Names.ToDictionary(name => name, name => Budget.Thin(all[name], lines.PointsEach));
        var shown = rows.Values.SelectMany(each => each).ToList();
        var hasSpread = lines.Pens.Count <= Theme.Distinct && shown.Exists(row => double.IsFinite(row.Sd));

        // A size is never negative, but a formula may be.
        double Low(Row row) => figures.Grid.Species.Contains(row.Species) ? Math.Max(0, row.Mean - row.Sd) : row.Mean - row.Sd;
        var heights = shown.SelectMany(row => hasSpread ? new[] { row.Mean, Low(row), row.Mean + row.Sd } : [row.Mean]);
        var chart = figures.Add(
            "ensemble" + lines.Suffix,
            $"The mean{(hasSpread ? " and the standard deviation" : "")} over many runs.{lines.Remark}",
            Scale.Fitting(PointFigures.TimeLabel, shown.Select(row => row.T)),
            Scale.Fitting(figures.LabelOf(lines.Names), heights)
        );
        var isJoined = rows.Values.First().Count >= TimesForLines;
        foreach (var (name, pen, _) in hasSpread ? lines.Pens : [])
        {
            var spread = rows[name].FindAll(row => double.IsFinite(row.Mean + row.Sd));
            if (!isJoined)
            {
                chart.ErrorBars(spread.Select(row => (row.T, Low(row), row.Mean + row.Sd)), pen.Color);
            }
            else if (spread.Count > 1)
            {
                var above = spread.Select(row => new Coordinates(row.T, row.Mean + row.Sd));
                var shade = chart.Plot.Add.Polygon([.. above, .. spread.Select(row => new Coordinates(row.T, Low(row))).Reverse()]);
                shade.FillColor = pen.Color.WithAlpha(0.18);
                shade.LineWidth = 0;
            }
        }

        foreach (var (name, pen, label) in lines.Pens)
        {
            var means = rows[name].Select(row => (row.T, row.Mean));
            if (isJoined)
            {
                chart.Line(means, pen, label ?? "mean");
            }
            else
            {
                chart.Markers(means, pen, label ?? "mean");
            }
        }

        lines.OrderLegend(chart);
        var bandColor = lines.Pens is [var only] ? only.Pen.Color : Theme.Grey;
        chart.AddToLegend(hasSpread && isJoined ? BandLabel : null, new() { FillColor = bandColor.WithAlpha(0.18) });
        foreach (var (species, t, mean, sd) in Budget.Thin(shown, PointFigures.TooltipLimit).Where(row => double.IsFinite(row.Mean)))
        {
            figures.AddTooltip(t, mean, $"{species} at t = {Rounded(t, 6)}: mean {Rounded(mean, 6)}, sd {Rounded(sd, 6)}");
        }
    }

    internal sealed record Row(string Species, double T, double Mean, double Sd);
}
