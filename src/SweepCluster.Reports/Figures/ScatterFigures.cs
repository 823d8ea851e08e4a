using ScottPlot;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Figures;

/// <summary>Figures of points that form no grid, as from a sample or a table of sites.</summary>
internal sealed class ScatterFigures(Shape shape, Slice slice)
{
    /// <summary>The most parameters against which the mean time is drawn.</summary>
    public const int MarginalLimit = 6;

    public IEnumerable<Figure> Draw(List<Measure> measures)
    {
        var axes = shape.Axes.Take(MarginalLimit).Select(Lay).ToList();
        foreach (var measure in measures)
        {
            if (axes.Count > 1)
            {
                yield return Plane(axes[0], axes[1], measure);
            }

            // γ decides where the paper's formulas hold, whichever parameters make it up.
            var byGamma = measure.Kind == MeasureKind.Ratio && slice.AllRows.All(row => slice.GammaAt(row) > 0);
            double[] gammas = [.. slice.AllRows.Select(row => Math.Log10(slice.GammaAt(row)))];
            var against =
                byGamma ? [(Scale.Fitting("γ", gammas.Append(0), isLogarithmic: true), gammas)]
                : measure.Kind == MeasureKind.Time || axes.Count == 1 ? axes
                : [];
            foreach (var (scale, places) in against)
            {
                var series = new Series(
                    null,
                    measure.Pen with
                    {
                        Shape = MarkerShape.FilledCircle,
                    },
                    places,
                    slice.Read(measure),
                    slice.AllRows,
                    false
                );
                var label = measure.Kind == MeasureKind.Time ? $"{slice.Results.Symbol} ({measure.Method.Name})" : measure.Label;
                var chart = Series.Draw(measure.Kind, label, scale, [series], slice.Title, byGamma ? [0] : []);
                yield return new(
                    $"{measure.Name}-by-{(byGamma ? "gamma" : scale.Label)}",
                    slice.Describe($"{measure.Caption}, against {scale.Label}"),
                    chart
                );
            }
        }
    }

    private (Scale Scale, double[] Places) Lay(Dimension dimension)
    {
        var ruler = Ruler.Of(dimension, [.. slice.Points.Select(point => dimension.Levels[point]).Distinct().Order()]);
        return (
            ruler.Scale,
            [.. slice.Points.Select(point => ruler.Places[Array.BinarySearch(ruler.Levels, dimension.Levels[point])])]
        );
    }

    private Figure Plane((Scale Scale, double[] Places) x, (Scale Scale, double[] Places) y, Measure measure)
    {
        var chart = new Chart(x.Scale, y.Scale, slice.Title);
        var readings = slice.Read(measure);
        var colors = measure.Colors(readings);
        var size = (float)Math.Clamp(170 / Math.Sqrt(readings.Length), 4, 11);
        (double, double) Place(int row) => (x.Places[row], y.Places[row]);
        bool IsClose(int row) => measure.Kind == MeasureKind.Ratio && MethodResults.IsClose(readings[row].Value);

        chart.Paint(pack =>
        {
            using var paint = new SkiaSharp.SKPaint { IsAntialias = true };
            foreach (var row in slice.AllRows.Where(row => readings[row].Status == Standing.Ok))
            {
                // A rim keeps the white middle of a scale visible.
                var centre = chart.PixelOf(x.Places[row], y.Places[row], pack).ToSKPoint();
                paint.Color = (IsClose(row) ? Inks.Green : Inks.Grey).ToSKColor();
                pack.Canvas.DrawCircle(centre, (size / 2) + (IsClose(row) ? size / 8 : 0.35f), paint);
                paint.Color = colors.Of(readings[row].Value).ToSKColor();
                pack.Canvas.DrawCircle(centre, size / 2, paint);
            }
        });
        chart.Markers(
            [],
            new(Inks.Green, LinePattern.Solid, MarkerShape.OpenCircle),
            slice.AllRows.Any(IsClose) ? Measure.CloseLabel : null
        );
        foreach (var same in slice.AllRows.GroupBy(row => readings[row].Status).Where(same => same.Key > Standing.Ok))
        {
            var (name, _, marker) = Inks.Of(same.Key);
            chart.Markers(
                same.Select(Place),
                new(same.Key == Standing.Failed ? Inks.Black : Inks.Grey, LinePattern.Solid, marker),
                name,
                Math.Max(size, 5)
            );
        }

        chart.ColorBar(colors);
        chart.Marks.AddRange(slice.AllRows.Select(row => (x.Places[row], y.Places[row], row)));
        var others =
            shape.Axes.Count > 2
                ? $"The points also differ in {string.Join(", ", shape.Axes.Skip(2).Select(each => each.Name))}."
                : null;
        return new(measure.Name, slice.Describe(measure.Caption, others), chart);
    }
}
