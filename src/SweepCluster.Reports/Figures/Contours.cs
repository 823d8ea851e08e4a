using ScottPlot;
using SkiaSharp;
using SweepCluster.Reports.Plotting;
using Segment = (double X1, double Y1, double X2, double Y2);

namespace SweepCluster.Reports.Figures;

/// <summary>
/// The level lines of a field over a map's cells, by marching squares over their centres. ScottPlot's would need a value in
/// every cell.
/// </summary>
/// <param name="field">Along x first; NaN where there is no value, and no line is drawn next to such a cell.</param>
internal sealed class Contours(AxisLayout x, AxisLayout y, double[] field)
{
    private const float LabelSize = 11;

    // In pixels: the pieces of which a line is drawn, and how far it may stray to save points.
    private const float Piece = 2;
    private const float Tolerance = 0.2f;

    private readonly int columns = x.Positions.Length;

    /// <summary>Where on an axis the level lies, between the places i and i + 1, given the field at those two.</summary>
    public delegate double? Crossing(AxisLayout axis, int i, double value, double next);

    public List<List<Coordinates>> Trace(double level) =>
        Trace(level, (axis, i, value, next) => double.Lerp(axis.Positions[i], axis.Positions[i + 1], (level - value) / (next - value)));

    /// <summary>A closed line ends where it starts.</summary>
    public List<List<Coordinates>> Trace(double level, Crossing crossing)
    {
        // The side from a cell to its right neighbour has the number 2 × cell, and that to the one above 2 × cell + 1.
        var places = new Dictionary<int, Coordinates>();
        var links = new Dictionary<int, List<int>>();
        bool IsCrossed(int side)
        {
            var (cell, isUpward) = Math.DivRem(side, 2);
            var (j, i) = Math.DivRem(cell, columns);
            var next = field[cell + (isUpward == 1 ? columns : 1)];
            if ((field[cell] < level) == (next < level) || crossing(isUpward == 1 ? y : x, isUpward == 1 ? j : i, field[cell], next) is not { } at)
            {
                return false;
            }

            places[side] = isUpward == 1 ? new(x.Positions[i], at) : new(at, y.Positions[j]);
            return true;
        }

        void Link(int from, int to) => (links.GetValueOrDefault(from) ?? (links[from] = [])).Add(to);
        int Below(int cell) => field[cell] < level ? 1 : 0;
        for (var cell = 0; cell < field.Length - columns - 1; cell++)
        {
            var above = cell + columns;
            if (Below(cell) + Below(cell + 1) + Below(above) + Below(above + 1) is 0 or 4
                || cell % columns == columns - 1
                || double.IsNaN(field[cell] + field[cell + 1] + field[above] + field[above + 1]))
            {
                continue;
            }

            int[] sides = [2 * cell, (2 * cell) + 3, 2 * above, (2 * cell) + 1];
            foreach (var pair in sides.Where(IsCrossed).Chunk(2).Where(pair => pair.Length == 2))
            {
                Link(pair[0], pair[1]);
                Link(pair[1], pair[0]);
            }
        }

        // Lines with ends are followed from an end, and what is left are loops.
        var starts = links.Keys.OrderBy(side => links[side].Count).ToList();
        return [.. starts.Where(side => links[side].Count > 0).Select(side => Follow(side, links).ConvertAll(each => places[each]))];
    }

    /// <summary>Draws the colour scale's levels, each with its value in a gap.</summary>
    /// <param name="avoided">Another line, from which the labels keep away.</param>
    public void Draw(Chart chart, ColorScale colors, List<Segment> avoided)
    {
        var levels = colors.Levels.Select(level => (level.Value, level.Label, Lines: Trace(level.Value))).ToList();
        chart.Paint(pack =>
        {
            List<SKPoint> InPixels(IEnumerable<Coordinates> line) => Subdivide([.. line.Select(at => chart.PixelOf(at.X, at.Y, pack).ToSKPoint())]);
            var traced = levels.ConvertAll(level => level.Lines.ConvertAll(InPixels));
            var obstacles = avoided.SelectMany(each => InPixels([new(each.X1, each.Y1), new(each.X2, each.Y2)])).ToList();
            var boxes = new List<SKRect>();
            Color Ink(int i) => Theme.InkOn(colors.Of(levels[i].Value));
            foreach (var (i, lines) in traced.Index())
            {
                if (PlaceLabel(levels[i].Label, lines, pack.DataRect.ToSKRect(), boxes, obstacles) is { } box)
                {
                    boxes.Add(box);
                    var label = new LabelStyle { Text = levels[i].Label, FontSize = LabelSize, ForeColor = Ink(i), Alignment = Alignment.MiddleCenter };
                    label.Render(pack.Canvas, new(box.MidX, box.MidY), pack.Paint);
                }
            }

            foreach (var (i, lines) in traced.Index())
            {
                using var path = new SKPath();
                foreach (var part in lines.SelectMany(line => Outside(line, boxes)))
                {
                    path.AddPoly([.. Simplify(part).Prepend(part[0]).Select(at => new SKPoint(MathF.Round(at.X, 1), MathF.Round(at.Y, 1)))], close: false);
                }

                using var paint = new SKPaint { Color = Ink(i).ToSKColor(), IsStroke = true, StrokeWidth = 0.8f, IsAntialias = true };
                pack.Canvas.DrawPath(path, paint);
            }
        });
    }

    private static List<int> Follow(int side, Dictionary<int, List<int>> links)
    {
        List<int> line = [side];
        while (links[line[^1]] is [var next, ..])
        {
            links[line[^1]].Remove(next);
            links[next].Remove(line[^1]);
            line.Add(next);
        }

        return line;
    }

    // The free place on the lines that is nearest to the middle of the map; null if there is none.
    private static SKRect? PlaceLabel(string text, List<List<SKPoint>> lines, SKRect frame, List<SKRect> taken, List<SKPoint> obstacles)
    {
        using var font = new SKFont(Typeface.Inter, LabelSize);
        var size = new SKSize(font.MeasureText(text) + 6, LabelSize + 4);
        var middle = new SKPoint(frame.MidX, frame.MidY);
        return lines
            .SelectMany(line => line)
            .OrderBy(at => SKPoint.Distance(at, middle))
            .Select(at => SKRect.Create(new SKPoint(at.X - (size.Width / 2), at.Y - (size.Height / 2)), size))
            .Where(box => frame.Contains(box) && !taken.Exists(box.IntersectsWith) && !obstacles.Exists(box.Contains))
            .Cast<SKRect?>()
            .FirstOrDefault();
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
            return chord.Length < Tolerance ? offset.Length : Math.Abs((offset.X * chord.Y) - (offset.Y * chord.X)) / chord.Length;
        }

        var farthest = Enumerable.Range(0, line.Count - 1).MaxBy(Distance);
        return Distance(farthest) <= Tolerance ? [line[^1]] : [.. Simplify(line[..(farthest + 1)]), .. Simplify(line[farthest..])];
    }
}
