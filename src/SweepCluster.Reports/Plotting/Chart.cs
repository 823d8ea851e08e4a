using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;
using Segment = (double X1, double Y1, double X2, double Y2);

namespace SweepCluster.Reports.Plotting;

/// <summary>One pair of axes in the project's style, and what is drawn on it. Positions are in the scales' coordinates.</summary>
internal sealed class Chart
{
    public const float TextSize = 13;

    /// <summary>The characters that fit above a chart.</summary>
    public const int TitleLength = 60;

    private const float TitleSize = 15;

    // The characters of that size that fit along the y axis.
    private const int LabelLength = 40;

    static Chart() => Fonts.DefaultFontStyle = Typeface.Inter;

    public Chart(Scale x, Scale y, string title = "")
    {
        X = x;
        Y = y;
        Plot.Axes.SetLimits(x.Min, x.Max, y.Min, y.Max);
        Plot.HideGrid();
        Plot.Legend.IsVisible = false;
        Plot.RenderManager.ClearCanvasBeforeEachRender = false;
        Plot.FigureBackground.Color = Colors.Transparent;
        Style(Plot.Axes.Bottom, x);
        Style(Plot.Axes.Left, y);
        Plot.Axes.Left.MinimumSize = 66;
        Plot.Axes.Right.MinimumSize = 22;
        Plot.Axes.Top.MinimumSize = 6;
        Plot.Title(title, TextSize + 1);
        if (x.IsSlanted)
        {
            using var font = new SKFont(Typeface.Inter, TextSize);
            var reach = 0.72f * x.Ticks.Max(tick => font.MeasureText(tick.Label));
            Plot.Axes.Bottom.TickLabelStyle.Rotation = -45;
            Plot.Axes.Bottom.TickLabelStyle.Alignment = Alignment.MiddleRight;
            Plot.Axes.Bottom.MinimumSize = reach + 24;
            Plot.Axes.Left.MinimumSize = Math.Max(66, reach);
        }
    }

    public Plot Plot { get; } = new();

    public Scale X { get; }

    public Scale Y { get; }

    public List<LegendItem> Legend { get; } = [];

    /// <summary>The places at which the pointer brings up a row of the hover table.</summary>
    public List<(double X, double Y, int Row)> Marks { get; } = [];

    /// <summary>For a heat map, the cells' edges. Its rows in the hover table run along x first.</summary>
    public (double[] Xs, double[] Ys)? Cells { get; set; }

    /// <summary>The line breaks wherever y is not a finite number.</summary>
    public void Line(IEnumerable<(double X, double Y)> points, Pen pen, string? label = null)
    {
        var piece = new List<Coordinates>();
        foreach (var (x, y) in points.Append((0, double.NaN)))
        {
            if (double.IsFinite(y))
            {
                piece.Add(new(x, y));
                continue;
            }

            if (piece.Count == 1)
            {
                Markers([(piece[0].X, piece[0].Y)], pen.Dots, size: 4);
            }
            else if (piece.Count > 1)
            {
                var line = Plot.Add.ScatterLine(piece.ToArray(), pen.Color);
                line.LineStyle = pen.LineStyle;

                // ScottPlot leaves the dashes on its brush, and Skia's SVG complains on stderr at each later fill.
                Paint(pack => pack.Paint.SKPathEffect = null!);
            }

            piece.Clear();
        }

        AddToLegend(label, new() { LineStyle = pen.LineStyle });
    }

    /// <summary>Each y holds until the next x.</summary>
    public void Steps(IEnumerable<(double X, double Y)> points, Color color, string? label = null, float width = 1.1f)
    {
        var corners = points.Zip(points.Skip(1)).SelectMany(step => new[] { (step.Second.X, step.First.Y), step.Second });
        Line(points.Take(1).Concat(corners), new(color, LinePattern.Solid, Width: width), label);
    }

    public void Markers(IEnumerable<(double X, double Y)> places, Pen pen, string? label = null, float size = 7)
    {
        MarkerStyle Style(float width) =>
            new() { Shape = pen.Shape, Size = width, LineWidth = 1.1f, LineColor = pen.Color, FillColor = pen.Color };
        var drawn = places.Where(place => double.IsFinite(place.Y)).ToList();
        Paint(pack => Drawing.DrawMarkers(pack.Canvas, pack.Paint, drawn.Select(at => PixelOf(at.X, at.Y, pack)), Style(size)));
        AddToLegend(label, new() { MarkerStyle = Style(Math.Max(size, 4)) });
    }

    public void ErrorBars(IEnumerable<(double X, double Low, double High)> bars, Color color) =>
        Segments([.. bars.Where(bar => bar.High > bar.Low).Select(bar => (bar.X, bar.Low, bar.X, bar.High))], color, 1.1f);

    /// <summary>Many short lines as one path, which keeps the SVG small.</summary>
    public void Segments(IReadOnlyList<Segment> segments, Color color, float width) =>
        Paint(pack =>
        {
            using var path = new SKPath();
            foreach (var (x1, y1, x2, y2) in segments)
            {
                path.MoveTo(PixelOf(x1, y1, pack).ToSKPoint());
                path.LineTo(PixelOf(x2, y2, pack).ToSKPoint());
            }

            using var paint = new SKPaint { Color = color.ToSKColor(), IsStroke = true, StrokeWidth = width, IsAntialias = true };
            paint.StrokeCap = SKStrokeCap.Round;
            pack.Canvas.DrawPath(path, paint);
        });

    /// <summary>Rectangles, each given by two opposite corners, as one path.</summary>
    public void Boxes(IReadOnlyList<Segment> boxes, Color color, string? label = null)
    {
        Paint(pack =>
        {
            using var path = new SKPath();
            foreach (var (x1, y1, x2, y2) in boxes)
            {
                var from = PixelOf(x1, y1, pack);
                var to = PixelOf(x2, y2, pack);
                path.AddRect(new SKRect(from.X, from.Y, to.X, to.Y).Standardized);
            }

            using var paint = new SKPaint { Color = color.ToSKColor(), IsAntialias = true };
            pack.Canvas.DrawPath(path, paint);
        });
        AddToLegend(boxes.Count > 0 ? label : null, new() { FillColor = color });
    }

    /// <summary>Shades the range between two curves, as far as it is within the frame.</summary>
    public void Ribbon(IEnumerable<(double X, double Low, double High)> ranges, Color color, string? label = null)
    {
        const double Opacity = 0.16;
        var known = ranges.Where(range => range.Low <= range.High).ToList();
        if (known.Count > 1)
        {
            var above = known.Select(range => new Coordinates(range.X, Math.Clamp(range.High, Y.Min, Y.Max)));
            var below = known.Select(range => new Coordinates(range.X, Math.Clamp(range.Low, Y.Min, Y.Max)));
            var shade = Plot.Add.Polygon([.. above, .. below.Reverse()]);
            shade.FillColor = color.WithAlpha(Opacity);
            shade.LineWidth = 0;
        }

        AddToLegend(label, new() { FillColor = color.WithAlpha(Opacity) });
    }

    /// <summary>Shades a range of y across the chart.</summary>
    public void Band(double low, double high, Color color, string? label = null)
    {
        var band = Plot.Add.VerticalSpan(low, high, color);
        band.LineWidth = 0;
        AddToLegend(label, new() { FillColor = color });
    }

    public void HorizontalLine(double y, Pen pen, string? label = null) => Line([(X.Min, y), (X.Max, y)], pen, label);

    public void VerticalLine(double x, Pen pen, string? label = null) => Line([(x, Y.Min), (x, Y.Max)], pen, label);

    public LabelStyle Text(string text, double x, double y, Alignment alignment, Color? color = null, float size = TextSize)
    {
        var label = Plot.Add.Text(text, x, y);
        label.LabelAlignment = alignment;
        label.LabelFontSize = size;
        label.LabelFontColor = color ?? Theme.Black;
        return label.LabelStyle;
    }

    /// <summary>Writes a value beside its marker.</summary>
    public void Annotate(string text, double x, double y) => Text(text, x + (0.02 * X.Span), y, Alignment.MiddleLeft, size: 12);

    public void ColorBar(ColorScale colors)
    {
        var bar = Plot.Add.ColorBar(colors);
        Style(bar.Axis, colors.Bar);
        bar.Width = 14;
        Plot.Axes.Right.MinimumSize = 12;
        bar.MinimumSize = 80;
    }

    /// <summary>Adds a line to the legend, once.</summary>
    public void AddToLegend(string? label, LegendItem item)
    {
        if (label is not null && !Legend.Exists(known => known.LabelText == label))
        {
            item.LabelText = label;
            item.LabelFontSize = TextSize;
            item.LabelFontColor = Theme.Black;
            Legend.Add(item);
        }
    }

    /// <summary>Draws with Skia, in its turn among the other things.</summary>
    public void Paint(Action<RenderPack> paint) => Plot.Add.Plottable(new Painter(paint));

    public Pixel PixelOf(double x, double y, RenderPack pack) => PixelOf(x, y, pack.DataRect);

    public Pixel PixelOf(double x, double y, PixelRect area) =>
        new(area.Left + ((x - X.Min) / X.Span * area.Width), area.Bottom - ((y - Y.Min) / Y.Span * area.Height));

    /// <summary>Returns the area inside the axes.</summary>
    public PixelRect Render(SKCanvas canvas, PixelRect bounds)
    {
        // Plot.Render would draw a new plot twice, and an SVG would keep both.
        using var pack = new RenderPack(Plot, bounds, canvas);
        foreach (var action in Plot.RenderManager.RenderActions)
        {
            pack.CanvasState.Save();
            action.Render(pack);
            pack.CanvasState.RestoreAll();
        }

        return pack.DataRect;
    }

    private static void Style(IAxis axis, Scale scale)
    {
        axis.TickGenerator = new NumericManual([.. scale.Ticks]);
        axis.Label.Text = scale.Label;
        axis.Label.FontSize = TitleSize * Math.Clamp((float)LabelLength / Math.Max(1, scale.Label.Length), 0.7f, 1);
        axis.TickLabelStyle.FontSize = TextSize;
        axis.MajorTickStyle.AntiAlias = true;
        axis.MinorTickStyle.AntiAlias = true;
        axis.MajorTickStyle.Length = 5;
    }

    private sealed class Painter(Action<RenderPack> paint) : IPlottable
    {
        public bool IsVisible { get; set; } = true;

        public IAxes Axes { get; set; } = new Axes();

        public IEnumerable<LegendItem> LegendItems => [];

        public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

        public void Render(RenderPack rp) => paint(rp);
    }
}
