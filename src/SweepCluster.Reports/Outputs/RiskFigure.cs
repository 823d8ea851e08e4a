using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;
using static SweepCluster.Numerics.NumberText;

namespace SweepCluster.Reports.Outputs;

internal static class RiskFigure
{
    public static void Draw(PointFigures figures, List<Row> rows)
    {
        double[] horizons = [.. rows.Select(row => row.Horizon).Distinct().Order()];
        var methods = rows.GroupBy(row => row.Method).ToList();

        // On a logarithmic axis, a sample without a hit is only its interval, which runs down out of the frame.
        var isLogarithmic = rows.Exists(row => row.Log10 < -2 || row.High is > 0 and < 0.01);
        double Height(double log10) =>
            !isLogarithmic ? Math.Pow(10, log10)
            : double.IsFinite(log10) ? log10
            : double.NaN;
        double Bound(double probability) => Height(Math.Log10(probability));
        var heights = rows.SelectMany(row => new[] { Height(row.Log10), Bound(row.Low), Bound(row.High), Bound(0) });
        var x = Scale.Categories("horizon", Array.ConvertAll(horizons, horizon => Notation.Number(horizon)), 7);
        var y = Scale.Fitting("probability of passage", heights, isLogarithmic);
        var chart = figures.Add("risks", "The probability of passage within each horizon. Bars are 95% intervals.", x, y);
        foreach (var (i, risks) in methods.Index())
        {
            double X(Row row) => Array.IndexOf(horizons, row.Horizon) + (0.3 * (((i + 0.5) / methods.Count) - 0.5));
            var pen = Measure.PenOf(figures.Results, risks.Key);
            chart.ErrorBars(risks.Select(row => (X(row), double.MaxNumber(Bound(row.Low), y.Min), Bound(row.High))), pen.Color);
            chart.Markers(risks.Select(row => (X(row), Height(row.Log10))), pen, risks.Key);
            foreach (var row in risks)
            {
                var value = double.IsFinite(row.Log10) ? PowerOfTen(row.Log10, 4) : "0";
                var interval = row.Low < row.High ? $" ({Rounded(row.Low, 4)} to {Rounded(row.High, 4)})" : "";
                var height = double.IsFinite(row.Log10) ? Height(row.Log10) : Bound(row.High);
                figures.AddTooltip(X(row), height, $"{row.Method} by t = {Rounded(row.Horizon, 6)}: {value}{interval}");
            }
        }
    }

    /// <param name="Log10">Of the probability, which may be too small for a double; minus infinity for 0.</param>
    internal sealed record Row(string Method, double Horizon, double Log10, double Low, double High);
}
