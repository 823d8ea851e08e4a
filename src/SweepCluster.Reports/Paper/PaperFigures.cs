using ScottPlot;
using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;
using static SweepCluster.Reports.Outputs.PointFigures;

namespace SweepCluster.Reports.Paper;

/// <summary>The four figures of Be'er, Assaf and Meerson (2015), from our own results.</summary>
internal static class PaperFigures
{
    private const int InsetEvents = 300;

    private static readonly Pen Solid = new(Theme.Blue, LinePattern.Solid);
    private static readonly Pen Dashed = new(Theme.Vermilion, Theme.Dashed);

    // Where the methods agree, their markers nest.
    private static readonly (MarkerShape Shape, float Size)[] Markers =
        [(MarkerShape.OpenSquare, 11), (MarkerShape.OpenCircle, 7.5f), (MarkerShape.FilledCircle, 3.5f)];

    /// <summary>Fig. 1: a path, with the wait around n₁ enlarged.</summary>
    public static Figure Path(PaperSweep sweep)
    {
        var path = sweep.Path;
        var points = FixedPoints.Of(sweep.Model);
        var top = Math.Max(path.Max(sample => sample.Y), points.Colonized ?? 0);
        var x = Scale.Linear(TimeLabel, 0, 1.04 * path[^1].X);
        var chart = new Chart(x, Scale.Linear(SizeLabel, -0.02 * top, 1.1 * top), sweep.Constants());
        chart.Steps(path.Select(sample => (sample.X, sample.Y)), Theme.Blue, "a simulated path");
        if (points.Colonized is { } colonized)
        {
            chart.HorizontalLine(colonized, Dashed with { Width = 1.4f }, "fixed points");
            chart.Text($"n₃ = {colonized:F0}", 0.02 * x.Max, colonized + (0.005 * top), Alignment.LowerLeft, Theme.Vermilion);
        }

        var waited = path.FindLastIndex(sample => sample.Y < sweep.Threshold);
        var start = path[..(Math.Min(InsetEvents, waited) + 1)];
        var inset = new Chart(Scale.Linear("t", 0, start[^1].X), Scale.Linear("n", -0.5, 1.3 * start.Max(sample => sample.Y)));
        inset.Steps(start.Select(sample => (sample.X, sample.Y)), Theme.Blue);
        inset.HorizontalLine(points.PreColonization!.Value, Dashed with { Width = 1.4f });
        var label = $"n₁ = {points.PreColonization:F2}";
        inset.Text(label, 0.03 * inset.X.Max, 0.98 * inset.Y.Max, Alignment.UpperLeft, Theme.Vermilion);
        inset.Plot.Axes.Left.MinimumSize = 0;

        // The inset goes on whichever side of the escape has more room.
        var escape = chart.PixelOf(path[waited].X, 0, Whole.Contract(new PixelPadding(66, 22, 0, 0))).X;
        var room = escape > Whole.HorizontalCenter ? new PixelRect(85, escape - 5, 325, 125) : new(escape + 15, 535, 325, 135);
        return new("fig1", "A path waits near n₁, crosses the threshold and runs to n₃.", [(chart, Whole), (inset, room)]);
    }

    /// <summary>Fig. 2: the two closed forms over the exact distribution.</summary>
    public static Figure Distribution(PaperSweep sweep)
    {
        var threshold = sweep.Threshold;
        var end = 1.8 * threshold;
        IEnumerable<(double X, double Y)> Curve(string name) => sweep.Curve(name).Select(point => (point.X, point.Y));
        var exact = Curve("exact").Where(point => point.X <= end);
        var y = Scale.Fitting("probability πₙ", exact.Select(point => point.Y), isLogarithmic: true);
        var chart = new Chart(Scale.Linear(SizeLabel, -1, end), y, sweep.Constants());
        chart.VerticalLine(threshold, Theme.Guide);
        chart.Text($" n₂ = {threshold:F1}", threshold, y.Max - (0.03 * y.Span), Alignment.UpperLeft, Theme.Grey);
        chart.Line(exact, new(Colors.Silver, LinePattern.Solid, Width: 6), "exact");
        chart.Line(Curve("zero_flux"), Solid, "bulk (zero flux)");
        chart.Line(Curve("boundary_layer"), Dashed, "boundary layer");
        return new("fig2", "The quasi-stationary distribution: the bulk and the boundary layer over the exact one.", chart);
    }

    /// <summary>Fig. 3: the formula against the exact sum and against WKB theory, which is its own limit γ ≫ 1.</summary>
    public static Figure Ratios(PaperSweep sweep)
    {
        int[] points = [.. sweep.Points.OrderBy(point => sweep.Parameter("r")[point])];
        var xs = points.Select(point => Math.Log10(sweep.Parameter("r")[point]));
        var toExact = points.Select(sweep.FormulaToExact);
        var toWkb = points.Select(point => sweep.Log10Ratio("asymptotic", "limit_high", point));
        var missingFactor = points.Select(point => -Math.Log10(2 * Math.PI * sweep.Results.Gamma(point)));
        var y = Scale.Fitting("ratio of mean times", toExact.Concat(toWkb), isLogarithmic: true);
        var chart = new Chart(Scale.Fitting("immigration rate r", xs, isLogarithmic: true), y, sweep.Constants());
        chart.Line(xs.Zip(toWkb), Solid, "τ / τ(WKB)");
        chart.Line(xs.Zip(missingFactor), new(Theme.Green, Theme.DashDot), "1 / (2πγ)");
        chart.Line(xs.Zip(toExact), Dashed, "τ / τ(exact)");
        foreach (var (i, method) in sweep.Simulations.Index())
        {
            // The simulated mean is the denominator, so the ends of its error bar are swapped.
            var formulas = points.Select(point => sweep.Method("asymptotic")[point].Log10);
            var means = points.Select(method.Log10);
            var ratios = formulas.Zip(means, (top, mean) => (top - mean.Value, top - mean.High, top - mean.Low));
            DrawSimulation(chart, i, $"τ / τ({method.Name})", xs, ratios);
        }

        const string Caption = "The paper's τ over the exact, the WKB and the simulated mean times.";
        return new("fig3", $"{Caption} {Response.StandardErrorBars}", chart);
    }

    /// <summary>Fig. 4: a panel of τ against N for each immigration rate, and one of ratios, which those are too tall to show.</summary>
    public static Figure Times(PaperSweep sweep)
    {
        var size = new PixelSize(390, 290);
        PixelRect Bounds(int i) => new(new Pixel(i % 2 * size.Width, i / 2 * size.Height), size);
        var panels = sweep.ByRate().Select((same, i) => (TimesPanel(sweep, same, (char)('a' + i)), Bounds(i)));
        var count = panels.Count();
        var below = new PixelRect(new Pixel(0, (count + 1) / 2 * size.Height), new PixelSize(2 * size.Width, size.Height));
        const string Caption =
            "The mean time to colonization against N, by the paper's formula, exactly and simulated; and the formula's ratio to exact.";
        return new("fig4", Caption, [.. panels, (RatioPanel(sweep, (char)('a' + count)), below)]);
    }

    private static PixelRect Whole => new(0, Figure.StandardWidth, Figure.StandardHeight, 0);

    private static Chart TimesPanel(PaperSweep sweep, IGrouping<double, int> sameRate, char letter)
    {
        int[] points = [.. sameRate.OrderBy(point => sweep.Parameter("N")[point])];
        var xs = points.Select(point => sweep.Parameter("N")[point]);
        IEnumerable<double> Times(string method) => points.Select(point => sweep.Method(method)[point].Log10);
        var y = Scale.Fitting("mean time τ", Times("exact").Concat(Times("asymptotic")), isLogarithmic: true);
        var chart = new Chart(Scale.Fitting("N", xs), y);
        var title = $"({letter})  {sweep.Constants()}, r = {Notation.Number(sameRate.Key)}";
        chart.Text(title, chart.X.Min + (0.04 * chart.X.Span), y.Max - (0.04 * y.Span), Alignment.UpperLeft, size: 14);
        chart.Line(xs.Zip(Times("asymptotic")), Solid, "the paper's formula");
        chart.Line(xs.Zip(Times("exact")), Dashed, "exact");
        foreach (var (i, method) in sweep.Simulations.Index())
        {
            var means = points.Select(method.Log10).Select(mean => (mean.Value, mean.Low, mean.High));
            DrawSimulation(chart, i, $"simulated: {method.Name}", xs, means);
        }

        return chart;
    }

    private static Chart RatioPanel(PaperSweep sweep, char letter)
    {
        double Ratio(int point) => Math.Pow(10, sweep.FormulaToExact(point));
        var sizes = sweep.Parameter("N");
        var (least, most) = Scale.Around(sweep.Points.Select(Ratio).Append(1), margin: 0.15);
        var x = Scale.Fitting("N", [.. sizes.Values]);
        var chart = new Chart(x, Scale.Linear("formula / exact", least, most));
        chart.Text($"({letter})", x.Min + (0.02 * x.Span), most - (0.03 * chart.Y.Span), Alignment.UpperLeft, size: 14);
        chart.HorizontalLine(1, Theme.Guide);
        foreach (var (i, same) in sweep.ByRate().Index())
        {
            var places = same.Select(point => (X: sizes[point], Y: Ratio(point))).Order().ToList();
            var color = Theme.Nth(i).Color;
            chart.Line(places, new(color, LinePattern.Solid));
            var height = least + ((0.42 - (0.1 * i)) * chart.Y.Span);
            chart.Text($"r = {Notation.Number(same.Key)}", x.Max - (0.14 * x.Span), height, Alignment.MiddleLeft, color);
        }

        return chart;
    }

    private static void DrawSimulation(
        Chart chart,
        int index,
        string label,
        IEnumerable<double> xs,
        IEnumerable<(double Y, double Low, double High)> values
    )
    {
        var (shape, size) = Markers[index % Markers.Length];
        chart.ErrorBars(xs.Zip(values, (x, value) => (x, value.Low, value.High)), Theme.Black);
        chart.Markers(xs.Zip(values, (x, value) => (x, value.Y)), Theme.Reference with { Shape = shape }, label, size);
    }
}
