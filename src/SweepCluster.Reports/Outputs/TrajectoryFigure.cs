using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;
using static SweepCluster.Numerics.NumberText;

namespace SweepCluster.Reports.Outputs;

/// <summary>Simulated paths. A row's curve is a run, its X a time and its Y a size.</summary>
internal static class TrajectoryFigure
{
    private const int RunsShown = 6;

    public static void Draw(PointFigures figures, List<CurvePoint> rows)
    {
        var runs = rows.GroupBy(row => row.Curve).Take(RunsShown).ToList();
        var shown = runs.SelectMany(run => run).ToList();
        var chart = figures.Add(
            "trajectories",
            shown.Count < rows.Count ? $"The first {RunsShown} simulated paths." : "Simulated paths.",
            Scale.Fitting(PointFigures.TimeLabel, shown.Select(row => row.X)),
            Scale.Fitting(PointFigures.SizeLabel, shown.Select(row => row.Y).Append(0))
        );
        foreach (var (i, run) in runs.Index())
        {
            chart.Steps(run.Select(row => (row.X, row.Y)), Theme.Nth(i).Color, $"run {run.Key}");
        }

        foreach (var (run, t, size) in Budget.Thin(shown, 5000))
        {
            figures.AddTooltip(t, size, $"run {run} at t = {Rounded(t, 6)}: n = {size}");
        }
    }
}
