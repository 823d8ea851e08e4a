using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;
using static SweepCluster.Numerics.Core.NumberText;

namespace SweepCluster.Reports.Outputs;

/// <summary>Simulated paths. A row's curve is a run, its X a time and its Y a size or the value of a formula.</summary>
internal static class TrajectoryFigure
{
    private const int RunsShown = 6;
    private const int TimesMapped = 300;

    // In the phase plane, and of several species, whose runs each take a figure.
    private const int FewRuns = 3;

    public static void Draw(PointFigures figures, List<CurvePoint> rows)
    {
        var runs = rows.GroupBy(row => row.Curve, (run, path) => new Run(run, path.ToLookup(row => row.Species))).ToList();
        var variables = figures.ByVariable(rows, row => row.Species);
        var arrays = ArrayFigure.Of(figures, variables.Select(same => same.Key));
        var peaks = ArrayFigure
            .Others(variables, arrays)
            .ConvertAll(same => (same.Key, SpeciesLines.Peak(same.Select(row => row.Y))));
        foreach (var lines in SpeciesLines.ByMagnitude(figures.Outline, peaks))
        {
            if (lines.Pens.Count == 1)
            {
                Draw(figures, lines.Suffix, Describe(RunsShown, runs) + ".", lines, [.. runs.Take(RunsShown)]);
                continue;
            }

            foreach (var (i, run) in runs.Take(lines.Suffix == "" && lines.Pens.Count <= Theme.Distinct ? FewRuns : 1).Index())
            {
                var suffix = lines.Suffix + (i == 0 ? "" : $"-run{run.Name}");
                Draw(figures, suffix, $"The simulated path of run {run.Name}.{lines.Remark}", lines, [run]);
            }
        }

        arrays.ForEach(array => DrawMap(array, runs[0]));
        if (figures.Outline.Species is [var first, var second] && runs[0].Rows.Contains(first) && runs[0].Rows.Contains(second))
        {
            var paths = runs.Take(FewRuns).Select(run => ($"run {run.Name}", States(run.Rows[first], run.Rows[second])));
            PhasePlane.Draw(figures, "trajectories-phase", Describe(FewRuns, runs) + " in the phase plane.", [.. paths]);
        }
    }

    private static string Describe(int most, List<Run> runs) =>
        runs.Count == 1 ? "A simulated path"
        : runs.Count > most ? $"The first {most} simulated paths"
        : "Simulated paths";

    // A single species is coloured by run.
    private static void Draw(PointFigures figures, string suffix, string caption, SpeciesLines lines, List<Run> runs)
    {
        var shown = runs.SelectMany(run => lines.Names.SelectMany(name => run.Rows[name])).ToList();
        var x = Scale.Fitting(PointFigures.TimeLabel, shown.Select(row => row.X));
        var y = Scale.Fitting(figures.LabelOf(lines.Names), shown.Select(row => row.Y).Append(0));
        var chart = figures.Add("trajectories" + suffix, caption, x, y);
        foreach (var (i, run) in runs.Index())
        {
            foreach (var (name, pen, label) in lines.Pens)
            {
                var steps = SpeciesLines.Thin(run.Rows[name], row => row.Y, lines.PointsEach).Select(row => (row.X, row.Y));
                chart.Steps(steps, label is null ? Theme.Nth(i).Color : pen.Color, label ?? $"run {run.Name}", pen.Width / 1.6f);
            }
        }

        lines.OrderLegend(chart);
        foreach (var (species, run, t, value) in Budget.Thin(shown, PointFigures.TooltipLimit))
        {
            var text = Rounded(value, double.IsInteger(value) ? 15 : 6);
            figures.AddTooltip(t, value, $"run {run} at t = {Rounded(t, 6)}: {species} = {text}");
        }
    }

    // A column shows the state at its end, so the last shows how the run ended.
    private static void DrawMap(ArrayFigure array, Run run)
    {
        var end = run.Rows.Max(rows => rows.Last().X);
        end = end > 0 ? end : 1;
        double[] edges = [.. Enumerable.Range(0, TimesMapped + 1).Select(i => end * ((double)i / TimesMapped))];
        double[] Values(string element)
        {
            CurvePoint[] rows = [.. run.Rows[element]];
            var values = new double[TimesMapped];
            for (int column = 0, passed = 0; column < values.Length; column++)
            {
                while (passed < rows.Length && rows[passed].X <= edges[column + 1])
                {
                    passed++;
                }

                values[column] = passed == 0 ? double.NaN : rows[passed - 1].Y;
            }

            return values;
        }

        var caption = $"The simulated path of run {run.Name}, for {array.Subject}.";
        var x = Scale.Linear(PointFigures.TimeLabel, 0, end);
        array.DrawMap("trajectories", caption, x, edges, array.Label, Values, i => $"t = {Rounded(edges[i + 1], 6)}");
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
