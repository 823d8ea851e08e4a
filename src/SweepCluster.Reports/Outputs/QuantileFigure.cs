using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;
using static SweepCluster.Numerics.Core.NumberText;

namespace SweepCluster.Reports.Outputs;

internal static class QuantileFigure
{
    public static void Draw(PointFigures figures, List<Row> rows)
    {
        if (rows is [var only])
        {
            figures.AddAnswer(
                $"The quantile {Rounded(only.P, 6)} of the time {figures.Goal.To}{figures.Goal.Given} "
                    + $"is {PowerOfTen(only.Log10, 6)} by {only.Method}"
            );
            return;
        }

        var mean = figures.Results.Exact?[figures.Point.FindIn(figures.Results)].Log10 ?? double.NaN;

        // One or two quantiles would frame too little of the law.
        double[] around = rows.Count < 3 ? [mean - 1.5, mean + 0.6] : [];
        var x = Scale.Fitting(PointFigures.TimeLabel, rows.Select(row => row.Log10).Concat(around), isLogarithmic: true);
        var remark = double.IsNaN(mean) ? "" : " A rare event follows the exponential law.";
        var caption = $"Quantiles of the time {figures.Goal.To}{figures.Goal.Given}.{remark}";
        var chart = figures.Add("quantiles", caption, x, Scale.Linear("share of passages over by t", -0.04, 1.04));
        if (!double.IsNaN(mean))
        {
            var times = Enumerable.Range(0, 101).Select(i => x.Min + (x.Span * i / 100));
            var law = times.Select(time => (time, 1 - Math.Exp(-Math.Pow(10, time - mean))));
            chart.Line(law, Theme.Guide, "exponential, with the exact mean");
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
