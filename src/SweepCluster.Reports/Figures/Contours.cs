using ScottPlot;

namespace SweepCluster.Reports.Figures;

/// <summary>
/// The level lines of a field over a map's cells, by marching squares over their centres. ScottPlot's would need a value in
/// every cell.
/// </summary>
/// <param name="field">Along x first; NaN where there is no value, and no line is drawn next to such a cell.</param>
internal sealed class Contours(AxisLayout x, AxisLayout y, double[] field)
{
    private readonly int columns = x.Positions.Length;

    /// <summary>Where on an axis the level lies, between the places i and i + 1, given the field at those two.</summary>
    public delegate double? Crossing(AxisLayout axis, int i, double value, double next);

    /// <summary>With the field taken as linear between the centres.</summary>
    public List<List<Coordinates>> Trace(double level) =>
        Trace(level, (axis, i, from, to) => double.Lerp(axis.Positions[i], axis.Positions[i + 1], (level - from) / (to - from)));

    /// <summary>A closed line ends where it starts.</summary>
    public List<List<Coordinates>> Trace(double level, Crossing crossing)
    {
        // The side from a cell to its right neighbour has the number 2 × cell, and that to the one above 2 × cell + 1.
        var places = new Dictionary<int, Coordinates>();
        var links = new Dictionary<int, List<int>>();
        bool IsCrossed(int side)
        {
            var cell = side / 2;
            var isUpward = side % 2 == 1;
            var (j, i) = Math.DivRem(cell, columns);
            var next = field[cell + (isUpward ? columns : 1)];
            if ((field[cell] < level) == (next < level))
            {
                return false;
            }

            if ((isUpward ? crossing(y, j, field[cell], next) : crossing(x, i, field[cell], next)) is not { } at)
            {
                return false;
            }

            places[side] = isUpward ? new(x.Positions[i], at) : new(at, y.Positions[j]);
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
        var lines = starts.Where(side => links[side].Count > 0).Select(side => Follow(side, links));
        return [.. lines.Select(line => line.ConvertAll(side => places[side]))];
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
}
