using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Outputs;

/// <summary>Draws the elements of an array together, as the rows of a heat map or as bars. The first is at the top.</summary>
internal sealed class ArrayFigure
{
    // More would be thinner than a pixel, so neighbours then share a row.
    private const int MostRows = 300;

    private const int MostNames = 40;
    private const int PixelsPerName = 16;
    private const int NameLength = 20;

    private readonly PointFigures figures;

    // From the bottom up.
    private readonly string[][] rows;

    private ArrayFigure(PointFigures figures, string name, string[] elements)
    {
        this.figures = figures;
        Name = name;
        Elements = elements;
        rows = [.. elements.Chunk(((elements.Length - 1) / MostRows) + 1).Reverse()];
    }

    /// <summary>Empty for species that are no array.</summary>
    public string Name { get; }

    /// <summary>What a caption calls the elements.</summary>
    public string Subject => Name == "" ? "every species" : $"each element of {Name}";

    public string[] Elements { get; }

    /// <summary>Whether they are few enough for a line each as well.</summary>
    public bool FitsLines => Elements.Length <= Theme.Distinct;

    /// <summary>For an axis of their values.</summary>
    public string Label => figures.Outline.IsSpecies(Elements[0]) ? figures.LabelOf(Elements) : Name;

    private bool AreRowsShared => rows.Length < Elements.Length;

    private int Height => Math.Max(Figure.StandardHeight * 2 / 3, 100 + (PixelsPerName * Math.Min(rows.Length, MostNames)));

    /// <summary>The arrays of which there are several elements among some variables.</summary>
    public static List<ArrayFigure> Of(PointFigures figures, IEnumerable<string> variables) =>
        [
            .. from variable in variables
            where variable.Contains('[')
            group variable by variable[..variable.IndexOf('[')] into array
            where array.Skip(1).Any()
            select new ArrayFigure(figures, array.Key, [.. array]),
        ];

    public static ArrayFigure OfSpecies(PointFigures figures, string[] species) => new(figures, "", species);

    /// <summary>The variables that are still to be drawn as lines.</summary>
    public static List<IGrouping<string, T>> Others<T>(List<IGrouping<string, T>> variables, List<ArrayFigure> arrays)
    {
        var drawn = arrays.Where(array => !array.FitsLines).SelectMany(array => array.Elements).ToHashSet();
        return variables.FindAll(same => !drawn.Contains(same.Key));
    }

    /// <param name="edges">Of the columns.</param>
    /// <param name="valuesOf">An element's value in each column.</param>
    /// <param name="describe">A column, in a tooltip.</param>
    public void DrawMap(
        string prefix,
        string caption,
        Scale x,
        double[] edges,
        string label,
        Func<string, double[]> valuesOf,
        Func<int, string> describe
    )
    {
        var columns = edges.Length - 1;
        double[] Averaged(double[][] same) => [.. Enumerable.Range(0, columns).Select(i => same.Average(each => each[i]))];
        double[] cells = [.. rows.SelectMany(row => Averaged(Array.ConvertAll(row, element => valuesOf(element))))];
        var chart = Add(prefix, "map", caption, x);
        var colors = ColorScale.Linear(label, cells);
        double[] between = [.. Enumerable.Range(0, rows.Length + 1).Select(i => i - 0.5)];
        new HeatMap(edges, between).Draw(
            chart,
            Array.ConvertAll(cells, cell => double.IsFinite(cell) ? colors.Of(cell) : Theme.Silver)
        );
        chart.ColorBar(colors);
        foreach (var cell in Budget.Thin(cells.Length, PointFigures.TooltipLimit))
        {
            var (row, column) = Math.DivRem(cell, columns);
            var text = $"{Describe(rows[row])}, {describe(column)}: {Notation.Number(cells[cell], 6)}";
            figures.AddTooltip((edges[column] + edges[column + 1]) / 2, row, text);
        }
    }

    /// <param name="valueOf">An element's value, with the ends of a range around it.</param>
    /// <param name="range">What the legend calls that.</param>
    public void DrawBars(string prefix, string caption, string range, Func<string, (double Value, double Low, double High)> valueOf)
    {
        var values = Array.ConvertAll(rows, row => row.Average(element => valueOf(element).Value));
        var ranges = AreRowsShared ? [] : Array.ConvertAll(rows, row => valueOf(row[0]));
        var x = Scale.Fitting($"mean {Label}", [0, .. values, .. ranges.SelectMany(each => new[] { each.Low, each.High })]);
        var chart = Add(prefix, "bars", caption, x);
        var half = rows.Length > MostNames ? 0.5 : 0.36;
        var finite = values.Index().Where(bar => double.IsFinite(bar.Item)).ToList();
        chart.Boxes(
            finite.ConvertAll(bar => (0.0, bar.Index - half, bar.Item, bar.Index + half)),
            Theme.Blue.WithAlpha(0.6),
            "mean"
        );
        var spread = ranges.Index().Where(each => each.Item.High > each.Item.Low).ToList();
        var width = rows.Length > MostNames ? 0.4f : 1.1f;
        chart.Segments(
            spread.ConvertAll(each => (each.Item.Low, (double)each.Index, each.Item.High, (double)each.Index)),
            Theme.Black,
            width
        );
        chart.AddToLegend(spread.Count > 0 ? range : null, new() { LineColor = Theme.Black, LineWidth = 1.1f });
        finite.ForEach(bar =>
            figures.AddTooltip(bar.Item, bar.Index, $"{Describe(rows[bar.Index])}: mean {Notation.Number(bar.Item, 6)}")
        );
    }

    private static string Describe(string[] row) => row.Length == 1 ? row[0] : $"{row[0]} to {row[^1]}";

    private Chart Add(string prefix, string kind, string caption, Scale x)
    {
        var stride = ((rows.Length - 1) / MostNames) + 1;
        string[] names = [.. rows.Select(row => Notation.Shorten(Name == "" ? row[0] : row[0][(Name.Length + 1)..^1], NameLength))];
        var y = Scale.Categories(Name, names);
        y = y with
        {
            Ticks = [.. y.Ticks.Where((_, row) => (rows.Length - 1 - row) % (stride > 1 ? 5 * ((stride + 2) / 3) : 1) == 0)],
        };
        var remark = AreRowsShared ? $" Each row is the mean of {rows[^1].Length} elements." : "";
        return figures.Add(
            Name == "" ? $"{prefix}-{kind}" : $"{prefix}-{Name}-{kind}",
            caption + remark,
            x,
            y,
            stride > 1 ? Figure.StandardHeight : Height
        );
    }
}
