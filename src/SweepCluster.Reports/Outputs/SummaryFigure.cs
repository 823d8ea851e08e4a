using ScottPlot;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;
using static SweepCluster.Numerics.Core.NumberText;

namespace SweepCluster.Reports.Outputs;

/// <summary>A scenario's risk over time: its mean and its median over the draws, and the band that holds 95% of them.</summary>
internal static class SummaryFigure
{
    private const string Band = Response.BandOfDraws;

    public static void Draw(PointFigures figures, List<Row> rows)
    {
        foreach (
            var (i, isLogarithmic) in Scale
                .ChooseForProbabilities(rows.SelectMany(row => new[] { row.Mean, row.High }).Select(Math.Log10))
                .Index()
        )
        {
            Draw(figures, i == 0 ? "mean-risk" : "mean-risk-log", rows, isLogarithmic);
        }
    }

    private static void Draw(PointFigures figures, string name, List<Row> rows, bool isLogarithmic)
    {
        // The lower end of a band may lie hundreds of decades down, and then runs out of the frame.
        const double DecadesBelowMeans = 3;
        double Height(double chance) => isLogarithmic ? Math.Log10(chance) : chance;
        var floor = isLogarithmic
            ? rows.Select(row => Height(row.Mean)).Where(double.IsFinite).DefaultIfEmpty().Min() - DecadesBelowMeans
            : 0;
        var heights = rows.SelectMany(row => new[] { Height(row.Mean), Math.Max(floor, Height(row.Low)), Height(row.High) });
        double[] horizons = [.. rows.Select(row => row.Horizon).Distinct().Order()];
        var isCurve = horizons.Length >= EnsembleFigure.TimesForLines;
        var axis = AxisLayout.Of(
            new("horizon", [.. horizons], [], null),
            [.. Enumerable.Range(0, horizons.Length)],
            forCells: !isCurve
        );
        var y = Scale.Probability($"chance {figures.Goal.Brief.Of}", heights, isLogarithmic);
        var chart = figures.Add(
            name,
            $"The chance {figures.Goal.Of} by each horizon, over the draws of the uncertain parameters.",
            axis.Scale,
            y
        );
        var methods = rows.GroupBy(row => row.Method).ToList();
        foreach (var (i, risks) in methods.Index())
        {
            var offset = isCurve ? 0 : 0.3 * (((i + 0.5) / methods.Count) - 0.5);
            double X(Row row) => axis.Positions[Array.IndexOf(horizons, row.Horizon)] + offset;
            var pen = methods.Count == 1 ? Theme.Reference with { Color = Theme.Blue } : Measure.PenOf(figures.Results, risks.Key);
            var of = methods.Count == 1 ? "" : $" ({risks.Key})";
            var ranges = risks.Select(row => (X(row), Math.Max(y.Min, Height(row.Low)), Height(row.High)));
            var means = risks.Select(row => (X(row), Height(row.Mean)));
            var medians = risks.Select(row => (X(row), Height(row.Median)));
            if (isCurve)
            {
                chart.Line(means, pen, "mean" + of);
                chart.Line(medians, pen with { Pattern = Theme.Dotted }, "median" + of);
                chart.Ribbon(ranges, pen.Color, Band + of);
            }
            else
            {
                chart.ErrorBars(ranges, pen.Color);
                chart.Markers(means, pen.Dots, "mean" + of);
                chart.Markers(medians, pen with { Shape = MarkerShape.OpenDiamond }, "median" + of);
                chart.AddToLegend(Band, new() { LineColor = pen.Color, LineWidth = 1.1f });
            }

            foreach (var row in risks)
            {
                var text =
                    $"mean {Rounded(row.Mean, 4)}, median {Rounded(row.Median, 4)}, 95% from {Rounded(row.Low, 4)} to "
                        + $"{Rounded(row.High, 4)}";
                figures.AddTooltip(
                    X(row),
                    Math.Max(y.Min, Height(row.Mean)),
                    $"{row.Method} by t = {Rounded(row.Horizon, 6)}: {text}"
                );
            }
        }
    }

    internal sealed record Row(string Method, double Horizon, double Mean, double Low, double Median, double High);
}
