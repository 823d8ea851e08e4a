using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;
using static SweepCluster.Numerics.NumberText;

namespace SweepCluster.Reports.Outputs;

internal static class QuantileFigure
{
    private const string Caption = "Quantiles of the simulated passage time. A rare escape follows the exponential law.";

    public static void Draw(PointFigures figures, List<Row> rows)
    {
        var x = Scale.Fitting(PointFigures.TimeLabel, rows.Select(row => row.Log10), isLogarithmic: true);
        var chart = figures.Add("quantiles", Caption, x, Scale.Linear("share of passages over by t", -0.04, 1.04));
        var mean = figures.Results.Exact?[figures.Point.FindIn(figures.Results)].Log10 ?? double.NaN;
        if (!double.IsNaN(mean))
        {
            var times = Enumerable.Range(0, 101).Select(i => x.Min + (x.Span * i / 100));
            var law = times.Select(time => (time, 1 - Math.Exp(-Math.Pow(10, time - mean))));
            chart.Line(law, Theme.Reference, "exponential, with the exact mean");
        }

        foreach (var method in rows.GroupBy(row => row.Method))
        {
            chart.Markers(method.Select(row => (row.Log10, row.P)), Measure.PenOf(figures.Results, method.Key), method.Key);
        }

        foreach (var (method, p, log10) in rows)
        {
            figures.AddTooltip(log10, p, $"{method}, p = {Rounded(p, 6)}: t = {PowerOfTen(log10, 4)}");
        }
    }

    internal sealed record Row(string Method, double P, double Log10);
}
