using ScottPlot;
using SkiaSharp;

namespace SweepCluster.Reports.Plotting;

/// <summary>One or more charts above a shared legend, as SVG or PNG.</summary>
/// <param name="Name">What its files are called, before it is made safe for a file system.</param>
/// <param name="Panels">Each chart and its bounds, in pixels from the top left.</param>
internal sealed record Figure(string Name, string Caption, IReadOnlyList<(Chart Chart, PixelRect Bounds)> Panels)
{
    public const int StandardWidth = 560;
    public const int StandardHeight = 390;

    // 300 dots per inch at a width of 14 cm.
    private const int PngScale = 3;
    private const int LegendMargin = 20;

    // The chunk of a PNG that says so, which Skia does not write, and the end of the header that it follows.
    private const int PngHeader = 33;
    private static readonly byte[] Resolution = Convert.FromBase64String("AAAACXBIWXMAAC4jAAAuIwF4pT92");

    public Figure(string name, string caption, Chart chart)
        : this(name, caption, [(chart, new(0, StandardWidth, StandardHeight + (chart.X.IsSlanted ? 70 : 0), 0))]) { }

    public int Width => (int)Panels.Max(panel => panel.Bounds.Right);

    public int Height => PanelsHeight + LegendHeight();

    private int PanelsHeight => (int)Panels.Max(panel => panel.Bounds.Bottom);

    private Legend Legend =>
        field ??= new(Panels[0].Chart.Plot)
        {
            ManualItems = [.. Panels.SelectMany(panel => panel.Chart.Legend).DistinctBy(item => item.LabelText)],
            DisplayPlottableLegendItems = false,
            Orientation = Orientation.Horizontal,
            TightHorizontalWrapping = true,
            SymbolWidth = 26,
            Padding = new(2),
            InterItemPadding = new(0, 16, 3, 0),
            OutlineWidth = 0,
            BackgroundColor = Colors.Transparent,
            ShadowColor = Colors.Transparent,
        };

    /// <returns>The document, and where the first chart's axes lie in it.</returns>
    public (string Svg, PixelRect Area) ToSvg()
    {
        using var stream = new MemoryStream();
        PixelRect area;
        using (var canvas = SKSvgCanvas.Create(new(0, 0, Width, Height), stream))
        {
            area = Render(canvas);
        }

        stream.Position = 0;
        return (SvgFinisher.Finish(stream, Caption), area);
    }

    public byte[] ToPng()
    {
        var image = new SKImageInfo(PngScale * Width, PngScale * Height, SKColorType.Rgba8888, SKAlphaType.Opaque);
        using var surface = SKSurface.Create(image);
        surface.Canvas.Scale(PngScale);
        Render(surface.Canvas);
        using var pixels = surface.PeekPixels();
        using var png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, 6))!;
        return [.. png.AsSpan()[..PngHeader], .. Resolution, .. png.AsSpan()[PngHeader..]];
    }

    private int LegendHeight()
    {
        using var paint = Paint.NewDisposablePaint();
        var room = new PixelSize(Width - (2 * LegendMargin), 1000);
        return Legend.ManualItems.Count == 0 ? 4 : 6 + (int)Legend.GetLayout(room, paint).LegendRect.Height;
    }

    private PixelRect Render(SKCanvas canvas)
    {
        using var paper = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(0, 0, Width, Height, paper);
        var areas = Panels.Select(panel => panel.Chart.Render(canvas, panel.Bounds)).ToList();
        using var paint = Paint.NewDisposablePaint();
        var below = new PixelRect(LegendMargin, Width - LegendMargin, PanelsHeight + 1000, PanelsHeight);
        Legend.Render(canvas, paint, below, Alignment.UpperCenter);
        return areas[0];
    }
}
