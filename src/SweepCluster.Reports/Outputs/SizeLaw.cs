using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;
using static SweepCluster.Numerics.NumberText;

namespace SweepCluster.Reports.Outputs;

/// <summary>Draws distributions of a size twice: on a linear axis for their bulk, and on a logarithmic one for their tails.</summary>
internal static class SizeLaw
{
    // log10 of the share of a curve's peak under which the linear figure leaves its tails out.
    private const double Negligible = -3.5;

    // The most sizes that get a bar, or a dot, each.
    private const int BarLimit = 120;
    private const int DotLimit = 45;

    /// <summary>A curve for each species. A row's curve is its species.</summary>
    public static void DrawSpecies(PointFigures figures, string name, string caption, List<Row> rows, double floor)
    {
        var species = figures.ByVariable(rows, row => row.Curve);
        var means = species.ConvertAll(law => (law.Key, law.Sum(row => row.Size * Math.Pow(10, row.Log10))));
        var lines = SpeciesLines.Of(figures.Grid, means);
        foreach (var chart in Draw(figures, name, caption + lines.Remark, figures.LabelOf(lines.Names), lines, rows, floor))
        {
            lines.OrderLegend(chart);
        }
    }

    /// <param name="floor">log10 of the least probability that the logarithmic figure shows.</param>
    public static Chart[] Draw(PointFigures figures, string name, string caption, string label, SpeciesLines lines, List<Row> rows, double floor)
    {
        var curves = rows.ToLookup(row => row.Curve);
        var peaks = curves.ToDictionary(curve => curve.Key, curve => curve.Max(row => row.Log10));
        var bulk = rows.FindAll(row => row.Log10 >= peaks[row.Curve] + Negligible);
        var linear = figures.Add(name, caption, SizeAxis(label, bulk), Scale.Fitting("probability", [0, Math.Pow(10, peaks.Values.Max())]));
        DrawCurves(figures, linear, lines, curves, log10 => Math.Pow(10, log10), lines.Pens.Count == 1 && linear.X.Span <= BarLimit);
        var tails = rows.FindAll(row => double.IsFinite(row.Log10) && row.Log10 >= floor);
        if (tails.Count <= curves.Count)
        {
            return [linear];
        }

        var y = Scale.Probability("probability", tails.Select(row => row.Log10), isLogarithmic: true);
        var logarithmic = figures.Add(name + "-log", caption + " The logarithmic axis shows the tails.", SizeAxis(label, tails), y);
        DrawCurves(figures, logarithmic, lines, curves, log10 => Math.Max(log10, y.Min - y.Span), asBars: false);
        return [linear, logarithmic];
    }

    private static Scale SizeAxis(string label, List<Row> rows)
    {
        var scale = Scale.Fitting(label, rows.SelectMany(row => new[] { row.Size - 0.5, row.Size + 0.5 }));
        return scale with { Ticks = [.. scale.Ticks.Where(tick => tick.Position >= 0 && double.IsInteger(Math.Round(tick.Position, 6)))] };
    }

    private static void DrawCurves(PointFigures figures, Chart chart, SpeciesLines lines, ILookup<string, Row> curves, Func<double, double> height, bool asBars)
    {
        foreach (var (name, pen, label) in lines.Pens)
        {
            var inside = curves[name].Where(row => row.Size >= chart.X.Min - 1 && row.Size <= chart.X.Max + 1);
            var rows = SpeciesLines.Thin(inside, row => row.Log10, lines.PointsEach);
            var points = rows.Select(row => (row.Size, Height: height(row.Log10)));
            if (asBars)
            {
                chart.Boxes([.. points.Select(point => (point.Size - 0.42, 0.0, point.Size + 0.42, point.Height))], pen.Color, label);
            }
            else
            {
                chart.Line(points, pen, label);
                chart.Markers(chart.X.Span <= DotLimit && pen.Color != Theme.Silver ? points : [], pen, size: 4);
            }

            foreach (var (_, size, log10) in Budget.Thin(rows.FindAll(row => double.IsFinite(row.Log10)), PointFigures.TooltipLimit / lines.Pens.Count))
            {
                figures.AddTooltip(size, height(log10), $"{name}, size {size}: {PowerOfTen(log10, 4)}");
            }
        }
    }

    /// <param name="Log10">Of the probability.</param>
    internal sealed record Row(string Curve, double Size, double Log10);
}
