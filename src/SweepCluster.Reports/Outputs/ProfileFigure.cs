using ScottPlot;
using SweepCluster.Numerics.Core;
using SweepCluster.Reports.Plotting;
using static SweepCluster.Numerics.Core.NumberText;

namespace SweepCluster.Reports.Outputs;

/// <summary>Each fitted parameter's profile likelihood, with the level that bounds its 95% interval.</summary>
internal static class ProfileFigure
{
    private const double Level = -Risk.NormalQuantile * Risk.NormalQuantile / 2;
    private const double Lowest = -3.2;

    public static void Draw(PointFigures figures, List<Row> all)
    {
        foreach (var (name, isLogarithmic) in figures.Outline.Fitted)
        {
            if (all.FindAll(row => row.Parameter == name) is [_, ..] rows)
            {
                Draw(figures, name, rows, isLogarithmic);
            }
        }
    }

    private static void Draw(PointFigures figures, string name, List<Row> rows, bool isLogarithmic)
    {
        double X(double value) => isLogarithmic ? Math.Log10(value) : value;
        static string End(double? value) => value is { } known ? Notation.Number(known, 4) : "the end of the range";
        var (_, _, _, estimate, low, high) = rows[0];
        var chart = figures.Add(
            $"profile-{name}",
            $"The best log-likelihood at each value of {name}, less the largest. The estimate is {End(estimate)}, and the 95% "
                + $"interval goes from {End(low)} to {End(high)}.",
            Scale.Fitting(name, rows.Select(row => X(row.Value)), isLogarithmic),
            Scale.Linear("log-likelihood, from the best", Lowest, 0.25)
        );
        var (from, to) = (X(low ?? rows[0].Value), X(high ?? rows[^1].Value));
        chart.Ribbon([(from, Lowest, chart.Y.Max), (to, Lowest, chart.Y.Max)], Theme.Blue, "95% interval");
        chart.HorizontalLine(Level, Theme.Guide);
        chart.Line(Smooth([.. rows.Select(row => (X(row.Value), row.Height))]), Theme.Reference);
        chart.Markers([(X(estimate), 0)], new(Theme.Vermilion, LinePattern.Solid), "estimate");
        foreach (var row in rows.Where(row => row.Height >= Lowest))
        {
            figures.AddTooltip(X(row.Value), row.Height, $"{name} = {Rounded(row.Value, 6)}: {Rounded(row.Height, 4)}");
        }
    }

    // The root of the fall from the maximum, which is among the points, is nearly straight between them.
    private static IEnumerable<(double X, double Y)> Smooth((double X, double Y)[] points)
    {
        const int Parts = 8;
        static double Root(double height) => Math.Sqrt(Math.Max(0, -height));
        var between =
            from pair in points.Zip(points.Skip(1))
            from part in Enumerable.Range(1, Parts)
            let share = (double)part / Parts
            select (
                double.Lerp(pair.First.X, pair.Second.X, share),
                -Math.Pow(double.Lerp(Root(pair.First.Y), Root(pair.Second.Y), share), 2)
            );
        return between.Prepend(points[0]);
    }

    /// <param name="Height">The log-likelihood less its largest value.</param>
    internal sealed record Row(string Parameter, double Value, double Height, double Estimate, double? Low, double? High);
}
