using SweepCluster.Reports.Plotting;
using static SweepCluster.Numerics.Core.NumberText;

namespace SweepCluster.Reports.Outputs;

/// <summary>The quasi-stationary distribution. A row's X is a size and its Y is log10 of the probability.</summary>
internal static class QsdFigure
{
    public static void Draw(PointFigures figures, List<CurvePoint> rows)
    {
        if (figures.Outline.Species.Count > 1)
        {
            var marginals = rows.Select(row => new SizeLaw.Row(row.Species, row.X, row.Y));
            var law = new SizeLaw(figures, "qsd", "The quasi-stationary distribution of each species' size.", [.. marginals]);
            law.DrawBySpecies();
            return;
        }

        Draw(figures, "qsd", "The quasi-stationary distribution of the population's size.", rows);

        // The zero-flux curve is lowest at the threshold, which may be a small part of the way to the target.
        var end = 2 * rows.Where(row => row.Curve == "zero_flux").MinBy(row => row.Y)?.X;
        if (end > 4 && end < rows.Max(row => row.X) / 2)
        {
            Draw(figures, "qsd-bulk", "The same, up to twice the threshold.", rows.FindAll(row => row.X <= end));
        }
    }

    private static void Draw(PointFigures figures, string name, string caption, List<CurvePoint> rows)
    {
        // A closed form may run far off outside its range, so the exact curve sets the frame.
        var curves = rows.GroupBy(row => row.Curve).ToList();
        var y = Scale.Fitting("probability πₙ", curves[0].Select(row => row.Y), isLogarithmic: true);
        var chart = figures.Add(name, caption, Scale.Fitting(figures.LabelOf([rows[0].Species]), rows.Select(row => row.X)), y);
        foreach (var (i, curve) in curves.Index())
        {
            var points = curve.Select(row => (row.X, Math.Abs(row.Y - y.Max) < 3 * y.Span ? row.Y : double.NaN));
            chart.Line(points, i == 0 ? Theme.Reference : Theme.Nth(i - 1), curve.Key);
        }

        rows.ForEach(row => figures.AddTooltip(row.X, row.Y, $"{row.Curve} at {row.Species} = {row.X}: {PowerOfTen(row.Y, 4)}"));
    }
}
