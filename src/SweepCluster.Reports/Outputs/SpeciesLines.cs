using ScottPlot;
using SweepCluster.Reports.Plotting;
using SweepCluster.Sweeps;

namespace SweepCluster.Reports.Outputs;

/// <summary>The species and named formulas that share a figure, and how each is drawn.</summary>
/// <param name="Suffix">Ends the name of the figure's files.</param>
/// <param name="Remark">Ends its caption.</param>
/// <param name="Pens">In the order in which to draw them. A label is null for a figure's only line.</param>
internal sealed record SpeciesLines(string Suffix, string Remark, List<(string Name, Pen Pen, string? Label)> Pens)
{
    /// <summary>A line that stays under this share of an axis cannot be read there.</summary>
    public const double Legible = 0.05;

    private const int NameLength = 24;
    private const int FormulasApart = 4;

    // The points of all the lines of a figure.
    private const int PointLimit = 24_000;

    public List<string> Names => Pens.ConvertAll(each => each.Name);

    /// <summary>The points that each line may have.</summary>
    public int PointsEach => Math.Min(2000, PointLimit / Pens.Count);

    /// <summary>One figure for all. If the colours are too few, the largest lines get them and the others are grey.</summary>
    /// <param name="peaks">Each one's largest magnitude, in the sweep file's order.</param>
    public static SpeciesLines Of(
        SweepOutline outline,
        List<(string Name, double Peak)> peaks,
        string suffix = "",
        string remark = ""
    )
    {
        var isCrowded = peaks.Count > Theme.Distinct;
        var largest = peaks.OrderByDescending(each => each.Peak).Take(Theme.Distinct - 1);
        var coloured = isCrowded ? [.. peaks.Intersect(largest)] : peaks;
        var grey = new Pen(Theme.Silver, LinePattern.Solid, Width: 0.8f);
        var others = peaks.Except(coloured).Select(each => (each.Name, grey, (string?)$"{peaks.Count - coloured.Count} others"));
        (string, Pen, string?) Coloured((string Name, double Peak) line, int i)
        {
            // A species keeps its colour from figure to figure if there are enough for all.
            var index = outline.Variables.Count <= Theme.Distinct ? Math.Max(0, outline.PlaceOf(line.Name)) : i;
            var label = peaks.Count == 1 ? null : Notation.Shorten(line.Name, NameLength);

            // Dashes let a line show through an equal one, as of the other sex.
            var pattern = i == 0 || isCrowded ? LinePattern.Solid : Theme.Nth(i - 1).Pattern;
            return (line.Name, new(Theme.Nth(index).Color, pattern), label);
        }

        return new(suffix, remark + (isCrowded ? " The largest are in colour." : ""), [.. others, .. coloured.Select(Coloured)]);
    }

    /// <summary>A figure of all the species, and further ones for the lines that need another scale.</summary>
    public static IEnumerable<SpeciesLines> ByMagnitude(SweepOutline outline, List<(string Name, double Peak)> peaks)
    {
        bool IsFormula((string Name, double Peak) line) => outline.PlaceOf(line.Name) >= outline.Species.Count;
        var top = peaks.Where(line => !IsFormula(line)).Select(line => line.Peak).DefaultIfEmpty().Max();
        var apart = peaks.FindAll(line => IsFormula(line) && (line.Peak > 4 * top || line.Peak < top / 4));
        var together = peaks.Except(apart).ToList();
        var small = together.FindAll(line => line.Peak > 0 && line.Peak < Legible * top);
        if (together.Count > 0)
        {
            yield return Of(outline, together);
        }

        if (small.Count > 0 && (together.Count <= Theme.Distinct || small.Count > together.Count / 4))
        {
            yield return Of(outline, small, "-rare", " Only the rarer species.");
        }

        var formulas = apart.Count > FormulasApart
            ? [Of(outline, apart, "-formulas")]
            : apart.ConvertAll(line => Of(outline, [line], "-" + line.Name));
        foreach (var lines in formulas)
        {
            yield return lines;
        }
    }

    /// <summary>The largest finite magnitude.</summary>
    public static double Peak(IEnumerable<double> values) =>
        values.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();

    /// <summary>About so many rows: the ends, and the lowest and highest of each stretch, so that no peak is lost.</summary>
    public static List<T> Thin<T>(IEnumerable<T> line, Func<T, double> heightOf, int most)
    {
        List<T> rows = [.. line];
        if (rows.Count <= most)
        {
            return rows;
        }

        double Height(int i) => heightOf(rows[i]);
        var stretches = Enumerable.Range(0, rows.Count).Chunk((2 * rows.Count / most) + 1);
        var kept = stretches.SelectMany(stretch => new[] { stretch.MinBy(Height), stretch.MaxBy(Height) });
        return [.. kept.Union([0, rows.Count - 1]).Order().Select(i => rows[i])];
    }

    /// <summary>Puts the legend's entry for the grey lines, which were drawn first, after the others.</summary>
    public void OrderLegend(Chart chart)
    {
        if (Pens.Count > Theme.Distinct && chart.Legend.Find(item => item.LabelText == Pens[0].Label) is { } others)
        {
            chart.Legend.Remove(others);
            chart.Legend.Add(others);
        }
    }
}
