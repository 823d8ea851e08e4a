using SweepCluster.Reports.Data;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Outputs;

/// <summary>Collects the figures of one point and their tooltips.</summary>
internal sealed record PointFigures(SweepResults Results, PointName Point, string Title)
{
    public const string SizeLabel = "population size n";
    public const string TimeLabel = "time t";

    private readonly List<Figure> figures = [];
    private readonly List<string> tooltips = [];

    /// <summary>Starts a figure, and returns its chart to draw on.</summary>
    public Chart Add(string name, string caption, Scale x, Scale y)
    {
        var chart = new Chart(x, y, Title.Length <= Chart.TitleLength ? Title : "");
        figures.Add(new(name, Title == "" ? caption : $"{caption} At {Title}.", chart));
        return chart;
    }

    /// <summary>Adds to the latest figure.</summary>
    public void AddTooltip(double x, double y, string text)
    {
        figures[^1].Panels[0].Chart.Marks.Add((x, y, tooltips.Count));
        tooltips.Add(text);
    }

    public async Task<FigureSet> DrawAsync(Snapshot snapshot)
    {
        foreach (var output in OutputFigure.All)
        {
            await output.DrawAsync(snapshot, this);
        }

        var table = new HoverTable(tooltips.Count);
        table.Add("", table.TextColumn(row => tooltips[row], text => text));
        return new(figures, table);
    }
}
