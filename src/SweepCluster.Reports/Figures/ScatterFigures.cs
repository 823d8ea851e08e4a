using ScottPlot;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Figures;

/// <summary>Figures of points that form no grid, as from a sample or a table of sites.</summary>
internal sealed class ScatterFigures(SweepShape shape, Slice slice)
{
    /// <summary>The most parameters against which a response is drawn.</summary>
    public const int MarginalLimit = 6;

    public IEnumerable<Figure> Draw(List<Measure> measures)
    {
        var axes = shape.Axes.Take(MarginalLimit).Select(LayOut).ToList();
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
                : measure.Kind == MeasureKind.Value || axes.Count == 1 ? axes
                : [];
            foreach (var (i, (scale, places)) in against.Index())
            {
                var curve = new Curve(null, measure.Pen.Dots, slice.Read(measure, places, slice.AllRows));
                var chart = Curve.Draw(measure, measure.Label, scale, [curve], slice.Title, byGamma ? [0] : []);
                var caption = slice.Describe($"{measure.Caption}, against {scale.Label}");
                yield return new($"{measure.Name}-by-{(byGamma ? "gamma" : shape.Axes[i].Name)}", caption, chart);
            }
        }
    }

    private (Scale Scale, double[] Positions) LayOut(Dimension dimension)
    {
        var indexes = slice.Points.Select(point => dimension.Indexes[point]);
        var axis = AxisLayout.Of(dimension, [.. indexes.Distinct().Order()]);
        return (axis.Scale, [.. indexes.Select(index => axis.Positions[Array.BinarySearch(axis.Indexes, index)])]);
    }

    private Figure Plane((Scale Scale, double[] Positions) x, (Scale Scale, double[] Positions) y, Measure measure)
    {
        var chart = new Chart(x.Scale, y.Scale, slice.Title);
        var cells = slice.Read(measure);
        var colors = measure.Colors(cells.Select(cell => cell.Value));
        var size = (float)Math.Clamp(170 / Math.Sqrt(cells.Length), 4, 11);
        bool IsClose(int row) => measure.Kind == MeasureKind.Ratio && MethodResults.IsClose(cells[row].Value);

        chart.Paint(pack =>
        {
            using var paint = new SkiaSharp.SKPaint { IsAntialias = true };
            foreach (var row in slice.AllRows.Where(row => cells[row].Status == CellStatus.Ok))
            {
                // A rim keeps the white middle of a scale visible.
                var centre = chart.PixelOf(x.Positions[row], y.Positions[row], pack).ToSKPoint();
                paint.Color = (IsClose(row) ? Theme.Green : Theme.Grey).ToSKColor();
                pack.Canvas.DrawCircle(centre, (size / 2) + (IsClose(row) ? size / 8 : 0.35f), paint);
                paint.Color = colors.Of(cells[row].Value).ToSKColor();
                pack.Canvas.DrawCircle(centre, size / 2, paint);
            }
        });
        var rim = new Pen(Theme.Green, LinePattern.Solid, MarkerShape.OpenCircle);
        chart.Markers([], rim, slice.AllRows.Any(IsClose) ? Measure.CloseLabel : null);
        foreach (var same in slice.AllRows.GroupBy(row => cells[row].Status).Where(same => same.Key > CellStatus.Ok))
        {
            var (name, _, marker) = Theme.Of(same.Key);
            var pen = new Pen(same.Key == CellStatus.Failed ? Theme.Black : Theme.Grey, LinePattern.Solid, marker);
            chart.Markers(same.Select(row => (x.Positions[row], y.Positions[row])), pen, name, Math.Max(size, 5));
        }

        chart.ColorBar(colors);
        chart.Marks.AddRange(x.Positions.Zip(y.Positions, slice.AllRows));
        var others = $"The points also differ in {string.Join(", ", shape.Axes.Skip(2).Select(each => each.Name))}.";
        return new(measure.Name, slice.Describe(measure.Caption, shape.Axes.Count > 2 ? others : null), chart);
    }
}
