using ScottPlot;
using SkiaSharp;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;
using Segment = (double X1, double Y1, double X2, double Y2);

namespace SweepCluster.Reports.Figures;

/// <summary>A heat map of one measure over two parameters. A cell is one result; nothing is interpolated.</summary>
internal sealed class MapFigure(Ruler x, Ruler y, Slice slice, Measure measure)
{
    private const int VectorCells = 400;
    private const int UnevenPixels = 1400;

    private readonly Reading[] readings = slice.Read(measure);
    private readonly double[] xs = x.Edges;
    private readonly double[] ys = y.Edges;
    private readonly int columns = x.Places.Length;
    private readonly int rows = y.Places.Length;

    public Figure Draw()
    {
        var chart = new Chart(x.Scale, y.Scale, slice.Title) { Cells = (xs, ys) };
        var colors = measure.Colors(readings);
        var fills = Array.ConvertAll(readings, reading => reading.Status switch
            {
                Standing.Ok => colors.Of(reading.Value),
                Standing.Absent => Colors.Transparent,
                var status => Inks.Of(status).Fill,
            });
        var statuses = readings.Select(reading => reading.Status).Distinct().Order().ToList();
        if (statuses[0] == Standing.Absent)
        {
            Hatch(chart);
        }

        Action<Chart, RenderPack, Color[]> paint = fills.Length <= VectorCells ? PaintCells : PaintBitmap;
        chart.Paint(pack => paint(chart, pack, fills));
        chart.ColorBar(statuses.Contains(Standing.Ok) ? colors : colors with { Bar = colors.Bar with { Ticks = [] } });
        if (measure.Kind == MeasureKind.Ratio && CloseOutline() is { Count: > 0 } outline)
        {
            chart.Segments(outline, Inks.Green, 2.4f);
            chart.Explain(Measure.CloseLabel, new() { OutlineColor = Inks.Green, OutlineWidth = 2 });
        }

        if (measure.Kind != MeasureKind.Z && GammaLine() is { Count: > 0 } line)
        {
            chart.Segments(line, Colors.White, 3.2f);
            chart.Segments(line, Inks.Black, 1.4f);
            chart.Explain("γ = 1", new() { LineColor = Inks.Black, LineWidth = 1.4f });
        }

        statuses
            .FindAll(status => status > Standing.Ok)
            .ForEach(status => chart.Explain(Inks.Of(status).Name, new() { FillColor = Inks.Of(status).Fill }));
        var isLabelled = columns <= 6 && rows <= 12;
        foreach (var (i, (status, value, _)) in readings.Index().Where(cell => isLabelled && cell.Item.Status != Standing.Absent))
        {
            var text = status == Standing.Ok ? measure.Brief(value) : Inks.Of(status).Name;
            var ink = fills[i].Luminance < 0.5 ? Colors.White : Inks.Black;
            chart.Text(text, x.Places[i % columns], y.Places[i / columns], Alignment.MiddleCenter, ink, 12, fills[i]);
        }

        var how =
            statuses[0] != Standing.Absent ? null
            : slice.Results.Sweep.IsComplete ? "Hatched cells are not in the sweep."
            : "Hatched cells have no result yet.";
        return new(measure.Name, slice.Describe(measure.Caption, how), chart);
    }

    // The middle of a ratio's scale is nearly white, so blank paper would read as agreement.
    private static void Hatch(Chart chart)
    {
        const int Lines = 40;
        double Across(int i) => chart.X.Min + (chart.X.Span * i / Lines);
        chart.Segments(
            [.. Enumerable.Range(-Lines, 2 * Lines).Select(i => (Across(i), chart.Y.Min, Across(i + Lines), chart.Y.Max))],
            Colors.Silver,
            0.7f
        );
    }

    // The cell that each pixel along one side of the bitmap shows: one each if the cells are equally wide.
    private static int[] CellsOfPixels(double[] edges)
    {
        var (cells, span) = (edges.Length - 1, edges[^1] - edges[0]);
        var pixels = edges.Index().All(edge => Math.Abs(((edge.Item - edges[0]) / span) - ((double)edge.Index / cells)) < 1e-4)
            ? cells
            : UnevenPixels;
        return
        [
            .. Enumerable
                .Range(0, pixels)
                .Select(i => Array.BinarySearch(edges, edges[0] + (span * (i + 0.5) / pixels)))
                .Select(i => i < 0 ? ~i - 1 : i),
        ];
    }

    private void PaintCells(Chart chart, RenderPack pack, Color[] fills)
    {
        using var paint = new SKPaint();
        foreach (var (i, fill) in fills.Index())
        {
            // On whole pixels, or a viewer leaves hairlines between the cells.
            var from = chart.PixelOf(xs[i % columns], ys[(i / columns) + 1], pack);
            var to = chart.PixelOf(xs[(i % columns) + 1], ys[i / columns], pack);
            paint.Color = fill.ToSKColor();
            pack.Canvas.DrawRect(new(MathF.Floor(from.X), MathF.Floor(from.Y), MathF.Ceiling(to.X), MathF.Ceiling(to.Y)), paint);
        }
    }

    private void PaintBitmap(Chart chart, RenderPack pack, Color[] fills)
    {
        var (across, up) = (CellsOfPixels(xs), CellsOfPixels(ys));
        using var bitmap = new SKBitmap(across.Length, up.Length, SKColorType.Bgra8888, SKAlphaType.Unpremul);
        var pixels = System.Runtime.InteropServices.MemoryMarshal.Cast<byte, uint>(bitmap.GetPixelSpan());
        for (var i = 0; i < pixels.Length; i++)
        {
            pixels[i] = fills[(up[^(1 + (i / across.Length))] * columns) + across[i % across.Length]].ARGB;
        }

        using var image = SKImage.FromBitmap(bitmap);
        pack.Canvas.DrawImage(image, pack.DataRect.ToSKRect(), new SKSamplingOptions(SKFilterMode.Nearest));
    }

    // The sides that a cell within 10% shares with one that is not, or with the frame.
    private List<Segment> CloseOutline()
    {
        var close = Array.ConvertAll(readings, reading => MethodResults.IsClose(reading.Value));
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

    // Marching squares over the cells' centres.
    private List<Segment> GammaLine()
    {
        double[] gamma = [.. slice.AllRows.Select(slice.GammaAt)];
        int Side(int row) => gamma[row] < 1 ? 0 : 1;
        var segments = new List<Segment>();
        for (var corner = 0; corner < gamma.Length - columns; corner++)
        {
            var (j, i) = Math.DivRem(corner, columns);
            var (right, above) = (corner + 1, corner + columns);
            if (i == columns - 1 || Side(corner) + Side(right) + Side(above) + Side(above + 1) is 0 or 4)
            {
                continue;
            }

            (double? X, double? Y)[] sides =
            [
                (x.Crossing(i, gamma[corner], gamma[right]), y.Places[j]),
                (x.Places[i + 1], y.Crossing(j, gamma[right], gamma[above + 1])),
                (x.Crossing(i, gamma[above], gamma[above + 1]), y.Places[j + 1]),
                (x.Places[i], y.Crossing(j, gamma[corner], gamma[above])),
            ];
            var ends = sides
                .Where(end => end is (not null, not null))
                .Chunk(2)
                .Where(pair => pair.Length == 2 && pair[0] != pair[1]);
            segments.AddRange(ends.Select(pair => (pair[0].X!.Value, pair[0].Y!.Value, pair[1].X!.Value, pair[1].Y!.Value)));
        }

        return segments;
    }
}
