using ScottPlot;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;
using SweepCluster.Sweeps;
using static SweepCluster.Numerics.Core.NumberText;
using Box = (double X1, double Y1, double X2, double Y2);

namespace SweepCluster.Reports.Outputs;

/// <summary>Paths of a model with two species, one against the other, over the regions in which a passage ends.</summary>
internal static class PhasePlane
{
    // The most sizes along an axis at which a condition is tested.
    private const int Lattice = 200;
    private const int PointsEach = 4000;

    public static void Draw(PointFigures figures, string name, string caption, List<(string Label, List<State> States)> paths) =>
        Draw(figures, name, caption, paths, new("start", "end", IsJoined: true));

    public static void Draw(
        PointFigures figures,
        string name,
        string caption,
        List<(string Label, List<State> States)> paths,
        Style style
    )
    {
        var species = figures.Outline.Species;
        var all = paths.SelectMany(path => path.States).ToList();
        Scale Axis(int i, Func<State, double> size)
        {
            var top = Math.Max(1, SpeciesLines.Peak(all.Select(size)));
            return Scale.Linear(figures.LabelOf([species[i]]), -0.04 * top, 1.12 * top);
        }

        var chart = figures.Add(name, caption, Axis(0, state => state.X), Axis(1, state => state.Y));
        chart.Boxes(Region(figures.Outline.Failure, figures.Point.Numbers, chart), Theme.PaleVermilion, "failure");
        chart.Boxes(Region(figures.Outline.Target, figures.Point.Numbers, chart), Theme.PaleGreen, "target");
        foreach (var (i, (label, states)) in paths.Index())
        {
            var shown = Budget.Thin(states, PointsEach);
            var pen = new Pen(Theme.Nth(i).Color, LinePattern.Solid, Width: paths.Count == 1 ? 1.6f : 1);
            if (style.IsJoined)
            {
                chart.Line(shown.Select(state => (state.X, state.Y)), pen, label);
            }
            else
            {
                chart.Markers(shown.Select(state => (state.X, state.Y)), pen, label);
            }

            foreach (var (t, x, y) in Budget.Thin(shown, PointFigures.TooltipLimit / paths.Count))
            {
                var sizes = $"{species[0]} = {Rounded(x, 9)}, {species[1]} = {Rounded(y, 9)}";
                figures.AddTooltip(x, y, $"{label} at t = {Rounded(t, 6)}: {sizes}");
            }
        }

        var starts = paths.SelectMany(path => path.States.Take(1)).Select(state => (state.X, state.Y));
        var ends = paths.SelectMany(path => path.States.TakeLast(1)).Select(state => (state.X, state.Y));
        chart.Markers(starts, Theme.Reference with { Shape = MarkerShape.OpenCircle }, style.First, size: 9);
        chart.Markers(ends, Theme.Reference, style.Last);
    }

    // Where a condition holds, as a box for each unbroken stretch of a row of sizes.
    private static List<Box> Region(ExitRule? exit, double[] parameters, Chart chart)
    {
        List<Box> boxes = [];
        if (exit is not { IsCondition: true })
        {
            return boxes;
        }

        var across = Math.Ceiling(chart.X.Max / Lattice);
        var up = Math.Ceiling(chart.Y.Max / Lattice);
        for (double y = 0; y < chart.Y.Max + up; y += up)
        {
            var isInside = false;
            for (double x = 0; x < chart.X.Max + across; x += across)
            {
                var holds = exit.Evaluate([.. parameters, x, y]) > 0;
                if (holds && isInside)
                {
                    boxes[^1] = boxes[^1] with { X2 = x + (across / 2) };
                }
                else if (holds)
                {
                    boxes.Add((x - (across / 2), y - (up / 2), x + (across / 2), y + (up / 2)));
                }

                isInside = holds;
            }
        }

        return boxes;
    }

    /// <param name="First">The legend's word for where a path starts.</param>
    /// <param name="Last">And for where it ends.</param>
    internal sealed record Style(string First, string Last, bool IsJoined);

    internal sealed record State(double T, double X, double Y);
}
