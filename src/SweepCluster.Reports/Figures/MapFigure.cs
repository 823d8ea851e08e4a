using ScottPlot;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;
using Segment = (double X1, double Y1, double X2, double Y2);

namespace SweepCluster.Reports.Figures;

/// <summary>A heat map of one measure over two parameters. A cell is one result; only contours are interpolated.</summary>
internal sealed class MapFigure(AxisLayout x, AxisLayout y, Slice slice, Measure measure)
{
    // With fewer cells along a side, a contour line would be mostly interpolation.
    private const int ContourSide = 6;

    private readonly Cell[] cells = slice.Read(measure);
    private readonly double[] xs = x.Edges;
    private readonly double[] ys = y.Edges;
    private readonly int columns = x.Positions.Length;
    private readonly int rows = y.Positions.Length;

    public Figure Draw()
    {
        var chart = new Chart(x.Scale, y.Scale, slice.Title) { Cells = (xs, ys) };
        var colors = measure.Colors(cells.Select(cell => cell.Value));
        var fills = Array.ConvertAll(cells, at => at.Status == CellStatus.Ok ? colors.Of(at.Value) : Theme.Of(at.Status).Fill);
        var statuses = cells.Select(cell => cell.Status).Distinct().Order().ToList();
        if (statuses[0] == CellStatus.Absent)
        {
            Hatch(chart);
        }

        new HeatMap(xs, ys).Draw(chart, fills);
        chart.ColorBar(statuses.Contains(CellStatus.Ok) ? colors : colors with { Bar = colors.Bar with { Ticks = [] } });
        var outline = measure.Kind == MeasureKind.Ratio ? CloseOutline() : [];
        if (outline.Count > 0)
        {
            chart.Segments(outline, Theme.Green, 2.4f);
            chart.AddToLegend(Measure.CloseLabel, new() { OutlineColor = Theme.Green, OutlineWidth = 2 });
        }

        var isLabelled = columns <= 6 && rows <= 12;
        var line = measure.Kind == MeasureKind.Z ? [] : GammaOne();
        if (!isLabelled && colors.Levels.Count > 0 && Math.Min(columns, rows) >= ContourSide)
        {
            DrawContours(chart, colors, line);
        }

        if (line.Count > 0)
        {
            chart.Segments(line, Colors.White, 3.2f);
            chart.Segments(line, Theme.Black, 1.4f);
            chart.AddToLegend("γ = 1", new() { LineColor = Theme.Black, LineWidth = 1.4f });
        }

        foreach (var (name, fill, _) in statuses.Where(status => status > CellStatus.Ok).Select(Theme.Of))
        {
            var rim = fill == Colors.White ? 1 : 0;
            chart.AddToLegend(name, new() { FillColor = fill, OutlineColor = Theme.Silver, OutlineWidth = rim });
        }

        foreach (var (i, cell) in cells.Index().Where(each => isLabelled && each.Item.Status != CellStatus.Absent))
        {
            var text = cell.Status == CellStatus.Ok ? measure.Brief(cell.Value) : Theme.Of(cell.Status).Name;
            var color = Theme.InkOn(fills[i]);
            var label = chart.Text(text, x.Positions[i % columns], y.Positions[i / columns], Alignment.MiddleCenter, color, 12);
            label.BackgroundColor = fills[i];
        }

        var how =
            statuses[0] != CellStatus.Absent ? null
            : slice.Results.Sweep.IsComplete ? "Hatched cells are not in the sweep."
            : "Hatched cells have no result yet.";
        return new(measure.Name, slice.Describe(measure.Caption, how), chart);
    }

    // The middle of a ratio's scale is nearly white, so blank paper would read as agreement.
    private static void Hatch(Chart chart)
    {
        const int Lines = 40;
        double Across(int i) => chart.X.Min + (chart.X.Span * i / Lines);
        var lines = Enumerable.Range(-Lines, 2 * Lines).Select(i => (Across(i), chart.Y.Min, Across(i + Lines), chart.Y.Max));
        chart.Segments([.. lines], Colors.Silver, 0.7f);
    }

    // The sides that a cell within 10% shares with one that is not, or with the frame.
    private List<Segment> CloseOutline()
    {
        var close = Array.ConvertAll(cells, cell => MethodResults.IsClose(cell.Value));
        bool IsClose(int i, int j) => i >= 0 && i < columns && j >= 0 && j < rows && close[(j * columns) + i];
        var sides = new List<Segment>();
        for (var j = 0; j <= rows; j++)
        {
            for (var i = 0; i <= columns; i++)
            {
                if (IsClose(i, j) != IsClose(i - 1, j))
                {
                    sides.Add((xs[i], ys[j], xs[i], ys[j + 1]));
                }

                if (IsClose(i, j) != IsClose(i, j - 1))
                {
                    sides.Add((xs[i], ys[j], xs[i + 1], ys[j]));
                }
            }
        }

        return sides;
    }

    private void DrawContours(Chart chart, ColorScale colors, List<Segment> avoided)
    {
        var contours = new Contours(x, y, Array.ConvertAll(cells, cell => colors.Straighten(cell.Value)));
        ContourLevel Trace(double value, string label) =>
            new(label, Theme.InkOn(colors.Of(value)), contours.Trace(colors.Straighten(value)));
        LabelledContours.Draw(chart, [.. colors.Levels.Select(level => Trace(level.Value, level.Label))], avoided);
    }

    private List<Segment> GammaOne()
    {
        var gammas = new Contours(x, y, [.. slice.AllRows.Select(slice.GammaAt)]);
        var lines = gammas.Trace(1, (axis, i, gamma, next) => axis.Crossing(i, gamma, next));
        return [.. lines.SelectMany(line => line.Zip(line.Skip(1), (from, to) => (from.X, from.Y, to.X, to.Y)))];
    }
}
