using SweepCluster.Reports.Data;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;
using SweepCluster.Sweeps;

namespace SweepCluster.Reports.Outputs;

/// <summary>Collects the figures of one point and their tooltips.</summary>
internal sealed record PointFigures(SweepResults Results, Goal Goal, PointName Point, string Title)
{
    public const string SizeLabel = "population size n";
    public const string TimeLabel = "time t";

    /// <summary>The most places in a figure that have a tooltip.</summary>
    public const int TooltipLimit = 5000;

    private readonly List<Figure> figures = [];
    private readonly List<string> tooltips = [];
    private readonly List<string> answers = [];
    private readonly Dictionary<string, HoverTable> tables = [];

    public SweepOutline Outline => Results.Sweep.Outline;

    /// <summary>For an axis that shows these species or named formulas.</summary>
    public string LabelOf(IReadOnlyList<string> variables)
    {
        var size = Results.Sweep.ModelFile is null ? "population size" : "amount";
        return variables switch
        {
            [var only] when Outline.LabelOf(only) is var label && label != only => label,
            ["n"] => SizeLabel,
            [var only] => Notation.Shorten(Outline.IsSpecies(only) ? $"{size} {only}" : only, 40),
            _ => variables.Any(Outline.IsSpecies) ? size : "value",
        };
    }

    /// <summary>Rows by their species or named formula, in the sweep file's order.</summary>
    public List<IGrouping<string, T>> ByVariable<T>(IEnumerable<T> rows, Func<T, string> variableOf) =>
        [.. rows.GroupBy(variableOf).OrderBy(same => Outline.PlaceOf(same.Key))];

    /// <summary>Starts a figure, and returns its chart to draw on.</summary>
    public Chart Add(string name, string caption, Scale x, Scale y, int height = Figure.StandardHeight)
    {
        x = x with { Label = x.Label == TimeLabel ? Outline.WithTimeUnit(x.Label) : Outline.LabelOf(x.Label) };
        var chart = new Chart(x, y, Title.Length <= Chart.TitleLength ? Title.ReplaceLineEndings(" ") : "");
        var whole = Title == "" ? caption : $"{caption} At {Title}.";
        figures.Add(new(name, whole, [(chart, new(0, Figure.StandardWidth, height, 0))]));
        return chart;
    }

    /// <summary>Draws figures whose numbers are those of a table.</summary>
    public void Draw(Action draw, HoverTable numbers)
    {
        var before = figures.Count;
        draw();
        figures.Skip(before).ToList().ForEach(figure => tables[figure.Name] = numbers);
    }

    /// <summary>Gives a single value, in place of a figure of one dot.</summary>
    public void AddAnswer(string text) => answers.Add(Title == "" ? $"{text}." : $"{text}, at {Title}.");

    /// <summary>Adds to the latest figure.</summary>
    public void AddTooltip(double x, double y, string text)
    {
        figures[^1].Panels[0].Chart.Marks.Add((x, y, tooltips.Count));
        tooltips.Add(text);
    }

    public async Task<FigureSet> DrawAsync(Snapshot snapshot, IEnumerable<OutputFigure> outputs)
    {
        foreach (var output in outputs)
        {
            await output.DrawAsync(snapshot, this);
        }

        var table = new HoverTable(tooltips.Count);
        table.Add("", table.TextColumn(row => tooltips[row], text => text));
        return new(figures, table) { Answers = answers, Tables = tables };
    }
}
