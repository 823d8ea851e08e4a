using SweepCluster.Reports.Data;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;
using static SweepCluster.Numerics.Core.NumberText;

namespace SweepCluster.Reports.Outputs;

/// <summary>A point's risks against the horizon.</summary>
internal static class RiskFigure
{
    // With fewer horizons than this, they stand side by side and no line joins them.
    private const int HorizonsForLines = 5;

    public static void Draw(PointFigures figures, List<Row> rows)
    {
        if (rows is [var only])
        {
            figures.AddAnswer(
                $"The chance {figures.Goal.Of} by t = {Rounded(only.Horizon, 6)} is {Describe(only, 6)} by {only.Method}"
            );
            return;
        }

        var heights = rows.Select(row => double.IsFinite(row.Log10) ? row.Log10 : Math.Log10(row.High));
        foreach (var (i, isLogarithmic) in Scale.ChooseForProbabilities(heights).Index())
        {
            Draw(figures, i == 0 ? "risks" : "risks-log", rows, isLogarithmic);
        }
    }

    private static void Draw(PointFigures figures, string name, List<Row> rows, bool isLogarithmic)
    {
        var horizons = new Dimension("horizon", rows.ConvertAll(row => row.Horizon), [], null)
        {
            Title = figures.Outline.WithTimeUnit("horizon"),
        };
        var isCurve = horizons.Values.Length >= HorizonsForLines;
        var axis = AxisLayout.Of(horizons, [.. Enumerable.Range(0, horizons.Values.Length)], forCells: !isCurve);
        var methods = rows.GroupBy(row => row.Method).ToList();

        // On a logarithmic axis, a sample without a hit is only its interval, which runs down out of the frame.
        double Height(double log10) => isLogarithmic ? log10 : Math.Pow(10, log10);
        double Bound(double probability) => Height(Math.Log10(probability));
        var heights = rows.SelectMany(row => new[] { Height(row.Log10), Bound(row.Low), Bound(row.High) });
        var y = Scale.Probability($"chance {figures.Goal.Brief.Of}", heights, isLogarithmic);
        var bars = rows.Exists(row => row.Low < row.High) ? " Bars are 95% intervals." : "";
        var chart = figures.Add(name, $"The chance {figures.Goal.Of} by each horizon.{bars}", axis.Scale, y);
        foreach (var (i, risks) in methods.Index())
        {
            var offset = isCurve ? 0 : 0.3 * (((i + 0.5) / methods.Count) - 0.5);
            double X(Row row) => axis.Positions[Array.IndexOf(horizons.Values, row.Horizon)] + offset;
            var pen = Measure.PenOf(figures.Results, risks.Key);
            var places = risks.Select(row => (X(row), Height(row.Log10)));
            var uncertain = risks.Where(row => row.Low < row.High);
            chart.ErrorBars(uncertain.Select(row => (X(row), Math.Max(Bound(row.Low), y.Min), Bound(row.High))), pen.Color);
            if (risks.Count() >= HorizonsForLines && !uncertain.Any())
            {
                chart.Line(places, pen, risks.Key);
            }
            else
            {
                chart.Markers(places, pen, risks.Key, risks.Count() > 40 ? 3.5f : 7);
            }

            foreach (var row in risks)
            {
                var height = double.IsFinite(row.Log10) ? Height(row.Log10) : Bound(row.High);
                if (!isCurve && methods.Count == 1 && rows.Count <= 3 && double.IsFinite(row.Log10))
                {
                    chart.Annotate(Notation.Power(row.Log10), X(row), height);
                }

                figures.AddTooltip(X(row), height, $"{row.Method} by t = {Rounded(row.Horizon, 6)}: {Describe(row, 4)}");
            }
        }
    }

    private static string Describe(Row row, int digits) =>
        row.Low < row.High
            ? $"{(double.IsFinite(row.Log10) ? PowerOfTen(row.Log10, 4) : "0")} ({Rounded(row.Low, 4)} to {Rounded(row.High, 4)})"
            : double.IsFinite(row.Log10) ? PowerOfTen(row.Log10, digits) : "0";

    /// <param name="Log10">Of the probability, which may be too small for a double; minus infinity for 0.</param>
    internal sealed record Row(string Method, double Horizon, double Log10, double Low, double High);
}
