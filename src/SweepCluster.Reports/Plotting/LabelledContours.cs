using ScottPlot;
using SkiaSharp;
using Segment = (double X1, double Y1, double X2, double Y2);

namespace SweepCluster.Reports.Plotting;

/// <summary>The lines of one level on a map.</summary>
internal sealed record ContourLevel(string Label, Color Color, List<List<Coordinates>> Lines);

/// <summary>Draws contour lines, each level with its value in a gap.</summary>
internal static class LabelledContours
{
    private const float LabelSize = 11;

    // In pixels: the pieces of which a line is drawn, how far it may stray to save points, and the room around a label.
    private const float Piece = 2;
    private const float Tolerance = 0.2f;
    private const float Clearance = 9;

    /// <param name="avoided">Another line, from which the labels keep away.</param>
    public static void Draw(Chart chart, List<ContourLevel> levels, List<Segment> avoided) =>
        chart.Paint(pack =>
        {
            List<SKPoint> InPixels(List<Coordinates> line) =>
                Subdivide(line.ConvertAll(at => chart.PixelOf(at.X, at.Y, pack).ToSKPoint()));
            var traced = levels.ConvertAll(level => level.Lines.ConvertAll(InPixels));
            var obstacles = avoided.SelectMany(each => InPixels([new(each.X1, each.Y1), new(each.X2, each.Y2)])).ToList();
            var boxes = new List<SKRect>();
            foreach (var (level, lines) in levels.Zip(traced))
            {
                // Where the lines are dense, a label has to cut its neighbours too.
                var others = traced.Where(each => each != lines).SelectMany(each => each).SelectMany(line => line).ToList();
                var free = Places(level.Label, lines, pack.DataRect.ToSKRect()).Where(box => IsFree(box, boxes, obstacles));
                foreach (var box in free.Where(box => !others.Exists(box.Contains)).Concat(free).Take(1))
                {
                    boxes.Add(box);
                    var style = new LabelStyle { FontSize = LabelSize, ForeColor = level.Color };
                    style.Alignment = Alignment.MiddleCenter;
                    style.Render(pack.Canvas, new(box.MidX, box.MidY), pack.Paint, level.Label);
                }
            }

            foreach (var (level, lines) in levels.Zip(traced))
            {
                Stroke(pack.Canvas, lines.SelectMany(line => Outside(line, boxes)), level.Color);
            }
        });

    private static void Stroke(SKCanvas canvas, IEnumerable<List<SKPoint>> lines, Color color)
    {
        using var path = new SKPath();
        foreach (var points in lines.Select(line => Simplify(line).Prepend(line[0])))
        {
            path.AddPoly([.. points.Select(at => new SKPoint(MathF.Round(at.X, 1), MathF.Round(at.Y, 1)))], close: false);
        }

        using var paint = new SKPaint { Color = color.ToSKColor(), IsStroke = true, StrokeWidth = 0.8f, IsAntialias = true };
        canvas.DrawPath(path, paint);
    }

    // The boxes on the lines that a label could take, from the middle of the map outwards.
    private static IEnumerable<SKRect> Places(string text, List<List<SKPoint>> lines, SKRect frame)
    {
        using var font = new SKFont(Typeface.Inter, LabelSize);
        var size = new SKSize(font.MeasureText(text) + 6, LabelSize + 4);
        var middle = new SKPoint(frame.MidX, frame.MidY);
        return lines
            .SelectMany(line => line)
            .Where((_, i) => i % 4 == 0)
            .OrderBy(at => SKPoint.Distance(at, middle))
            .Select(at => SKRect.Create(new SKPoint(at.X - (size.Width / 2), at.Y - (size.Height / 2)), size))
            .Where(frame.Contains);
    }

    private static bool IsFree(SKRect box, List<SKRect> taken, List<SKPoint> obstacles)
    {
        var room = SKRect.Inflate(box, Clearance, Clearance);
        return !taken.Exists(room.IntersectsWith) && !obstacles.Exists(room.Contains);
    }

    private static List<SKPoint> Subdivide(List<SKPoint> line)
    {
        List<SKPoint> points = [line[0]];
        foreach (var (from, to) in line.Zip(line.Skip(1)))
        {
            var count = MathF.Ceiling(SKPoint.Distance(from, to) / Piece);
            for (var i = 1; i <= count; i++)
            {
                points.Add(new(float.Lerp(from.X, to.X, i / count), float.Lerp(from.Y, to.Y, i / count)));
            }
        }

        return points;
    }

    private static IEnumerable<List<SKPoint>> Outside(List<SKPoint> line, List<SKRect> boxes)
    {
        List<List<SKPoint>> parts = [[]];
        foreach (var point in line)
        {
            if (boxes.Exists(box => box.Contains(point)))
            {
                parts.Add([]);
            }
            else
            {
                parts[^1].Add(point);
            }
        }

        return parts.Where(part => part.Count > 1);
    }

    // Douglas and Peucker's, which keeps a page of a hundred maps small. It leaves out the first point.
    private static List<SKPoint> Simplify(List<SKPoint> line)
    {
        var chord = line[^1] - line[0];
        float Distance(int i)
        {
            var offset = line[i] - line[0];
            var area = Math.Abs((offset.X * chord.Y) - (offset.Y * chord.X));
            return chord.Length < Tolerance ? offset.Length : area / chord.Length;
        }

        var farthest = Enumerable.Range(0, line.Count - 1).MaxBy(Distance);
        return Distance(farthest) <= Tolerance
            ? [line[^1]]
            : [.. Simplify(line[..(farthest + 1)]), .. Simplify(line[farthest..])];
    }
}
