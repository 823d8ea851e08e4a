using ScottPlot;
using SkiaSharp;

namespace SweepCluster.Reports.Plotting;

/// <summary>Coloured cells between the given edges: rectangles if they are few, and otherwise a bitmap.</summary>
internal sealed class HeatMap(double[] xs, double[] ys)
{
    private const int VectorCells = 400;
    private const int UnevenPixels = 1400;

    private readonly int columns = xs.Length - 1;

    /// <param name="fills">Along x first.</param>
    public void Draw(Chart chart, Color[] fills)
    {
        Action<Chart, RenderPack, Color[]> paint = fills.Length <= VectorCells ? PaintCells : PaintBitmap;
        chart.Paint(pack => paint(chart, pack, fills));
    }

    // The cell that each pixel along one side of the bitmap shows: one each if the cells are equally wide.
    private static int[] CellsOfPixels(double[] edges)
    {
        var cells = edges.Length - 1;
        var span = edges[^1] - edges[0];
        var isEven = edges.Index().All(edge => Math.Abs(((edge.Item - edges[0]) / span) - ((double)edge.Index / cells)) < 1e-4);
        var pixels = isEven ? cells : UnevenPixels;
        var found = Enumerable.Range(0, pixels).Select(i => Array.BinarySearch(edges, edges[0] + (span * (i + 0.5) / pixels)));
        return [.. found.Select(i => i < 0 ? ~i - 1 : i)];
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
        var across = CellsOfPixels(xs);
        var up = CellsOfPixels(ys);
        using var bitmap = new SKBitmap(across.Length, up.Length, SKColorType.Bgra8888, SKAlphaType.Unpremul);
        var pixels = System.Runtime.InteropServices.MemoryMarshal.Cast<byte, uint>(bitmap.GetPixelSpan());
        for (var i = 0; i < pixels.Length; i++)
        {
            pixels[i] = fills[(up[^(1 + (i / across.Length))] * columns) + across[i % across.Length]].ARGB;
        }

        using var image = SKImage.FromBitmap(bitmap);
        pack.Canvas.DrawImage(image, pack.DataRect.ToSKRect(), new SKSamplingOptions(SKFilterMode.Nearest));
    }
}
