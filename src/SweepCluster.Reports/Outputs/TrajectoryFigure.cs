using ScottPlot;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;
using static SweepCluster.Numerics.NumberText;

namespace SweepCluster.Reports.Outputs;

/// <summary>Simulated paths. A row's curve is a run, its X a time and its Y a size or the value of a formula.</summary>
internal static class TrajectoryFigure
{
    private const int RunsShown = 6;

    // Paths in a plane lie on top of each other, and so do those of several species.
    private const int RunsOverlaid = 3;

    public static void Draw(PointFigures figures, List<CurvePoint> rows)
    {
        var runs = rows.GroupBy(row => row.Curve, (run, path) => new Run(run, path.ToLookup(row => row.Species))).ToList();
        var variables = figures.ByVariable(rows, row => row.Species);
        var peaks = variables.ConvertAll(same => (same.Key, SpeciesLines.Peak(same.Select(row => row.Y))));
        foreach (var lines in SpeciesLines.ByMagnitude(figures.Grid, peaks))
        {
            Draw(figures, lines, runs);
        }

        if (figures.Grid.Species is [var first, var second])
        {
            var paths = runs.Take(RunsOverlaid).Select(run => ($"run {run.Name}", States(run.Rows[first], run.Rows[second])));
            PhasePlane.Draw(figures, "trajectories-phase", Describe(RunsOverlaid, runs) + " in the phase plane.", [.. paths]);
        }
    }

    private static string Describe(int most, List<Run> runs) =>
        runs.Count == 1 ? "A simulated path"
        : most == 1 ? "The first simulated path"
        : runs.Count > most ? $"The first {most} simulated paths"
        : "Simulated paths";

    // One line is coloured by run, and several by species, with the runs after the first paler.
    private static void Draw(PointFigures figures, SpeciesLines lines, List<Run> all)
    {
        var most = lines.Pens.Count switch
        {
            1 => RunsShown,
            <= 3 => RunsOverlaid,
            _ => 1,
        };
        var runs = all.Take(most).ToList();
        var shown = runs.SelectMany(run => lines.Names.SelectMany(name => run.Rows[name])).ToList();
        var paler = lines.Pens.Count > 1 && runs.Count > 1 ? " The runs after the first are paler." : "";
        var chart = figures.Add(
            "trajectories" + lines.Suffix,
            $"{Describe(most, all)}.{paler}{lines.Remark}",
            Scale.Fitting(PointFigures.TimeLabel, shown.Select(row => row.X)),
            Scale.Fitting(figures.LabelOf(lines.Names), shown.Select(row => row.Y).Append(0))
        );
        foreach (var (i, run) in lines.Pens.Count == 1 ? runs.Index() : runs.Index().Reverse())
        {
            foreach (var (name, pen, label) in lines.Pens)
            {
                var steps = SpeciesLines.Thin(run.Rows[name], row => row.Y, lines.PointsEach).Select(row => (row.X, row.Y));
                if (label is null)
                {
                    chart.Steps(steps, Theme.Nth(i).Color, $"run {run.Name}");
                }
                else
                {
                    chart.Steps(steps, i == 0 ? pen.Color : pen.Color.MixedWith(Colors.White, 0.65), i == 0 ? label : null);
                }
            }
        }

        lines.OrderLegend(chart);
        foreach (var (species, run, t, value) in Budget.Thin(shown, PointFigures.TooltipLimit).Where(row => double.IsFinite(row.Y)))
        {
            figures.AddTooltip(t, value, $"run {run} at t = {Rounded(t, 6)}: {species} = {Rounded(value, double.IsInteger(value) ? 15 : 6)}");
        }
    }

    // Each species holds its size until its next row.
    private static List<PhasePlane.State> States(IEnumerable<CurvePoint> xs, IEnumerable<CurvePoint> ys)
    {
        var changes = xs.Select(row => (Row: row, IsX: true)).Concat(ys.Select(row => (Row: row, IsX: false)));
        var states = new List<PhasePlane.State>();
        var state = new PhasePlane.State(0, double.NaN, double.NaN);
        foreach (var atOnce in changes.GroupBy(change => change.Row.X).OrderBy(same => same.Key))
        {
            foreach (var (row, isX) in atOnce)
            {
                state = isX ? new(row.X, row.Y, state.Y) : new(row.X, state.X, row.Y);
            }

            states.Add(state);
        }

        return states.FindAll(each => !double.IsNaN(each.X + each.Y));
    }

    private sealed record Run(string Name, ILookup<string, CurvePoint> Rows);
}
