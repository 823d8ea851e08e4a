using ScottPlot;
using SweepCluster.Numerics.Models;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Paper;

/// <summary>The four figures of Be'er, Assaf and Meerson (2015), from our own results.</summary>
internal static class PaperFigures
{
    private const int InsetEvents = 300;
    private const string Size = "population size n";

    private static readonly Pen Solid = new(Inks.Blue, LinePattern.Solid);
    private static readonly Pen Broken = new(Inks.Vermilion, Inks.Dashed);
    private static readonly Pen Guide = new(Inks.Grey, Inks.Dotted, Width: 1.4f);

    /// <summary>Fig. 1: a path, with the wait around n₁ enlarged.</summary>
    public static Figure Path(PaperSweep sweep)
    {
        var (path, points) = (sweep.Path, FixedPoints.Of(sweep.Model));
        var top = Math.Max(path.Max(sample => sample.Y), points.Colonized ?? 0);
        var chart = new Chart(
            Scale.Linear("time t", 0, 1.04 * path[^1].X),
            Scale.Linear(Size, -0.02 * top, 1.1 * top),
            sweep.Constants()
        );
        OutputFigures.DrawPath(chart, path, Solid, "a simulated path");
        if (points.Colonized is { } colonized)
        {
            chart.Level(colonized, Broken with { Width = 1.4f }, "fixed points");
            chart.Text(
                $"n₃ = {colonized:F0}",
                0.02 * chart.X.Max,
                colonized + (0.005 * top),
                Alignment.LowerLeft,
                Inks.Vermilion
            );
        }

        var waited = path.FindLastIndex(sample => sample.Y < sweep.Threshold);
        var start = path[..(Math.Min(InsetEvents, waited) + 1)];
        var inset = new Chart(Scale.Linear("t", 0, start[^1].X), Scale.Linear("n", -0.5, 1.2 * start.Max(sample => sample.Y)));
        OutputFigures.DrawPath(inset, start, Solid, null);
        inset.Level(points.PreColonization!.Value, Broken with { Width = 1.4f });
        inset.Text($"n₁ = {points.PreColonization:F2}", 0.03 * inset.X.Max, inset.Y.Max - 1, Alignment.UpperLeft, Inks.Vermilion);
        inset.Plot.Axes.Left.MinimumSize = 0;

        // The inset goes on whichever side of the escape has more room.
        var escape = chart.PixelOf(path[waited].X, 0, Whole.Contract(new PixelPadding(66, 22, 0, 0))).X;
        var room = escape > Whole.HorizontalCenter ? new PixelRect(85, escape - 5, 325, 125) : new(escape + 15, 535, 325, 135);
        return new("fig1", "A path waits near n₁, crosses the threshold and runs to n₃.", [(chart, Whole), (inset, room)]);
    }

    /// <summary>Fig. 2: the two closed forms over the exact distribution.</summary>
    public static Figure Distribution(PaperSweep sweep)
    {
        var (threshold, end) = (sweep.Threshold, 1.8 * sweep.Threshold);
        var exact = sweep.Curve("exact").FindAll(point => point.X <= end);
        var y = Scale.Fitting("probability πₙ", exact.Select(point => point.Y), isLogarithmic: true);
        var chart = new Chart(Scale.Linear(Size, -1, end), y, sweep.Constants());
        void Draw(List<CurvePoint> curve, Pen pen, string label) =>
            chart.Line([.. curve.Select(point => point.X)], [.. curve.Select(point => point.Y)], pen, label);

        chart.Upright(threshold, Guide);
        chart.Text($" n₂ = {threshold:F1}", threshold, y.Max - (0.03 * y.Span), Alignment.UpperLeft, Inks.Grey);
        Draw(exact, new(Colors.Silver, LinePattern.Solid, Width: 6), "exact");
        Draw(sweep.Curve("zero_flux"), Solid, "bulk (zero flux)");
        Draw(sweep.Curve("boundary_layer"), Broken, "boundary layer");
        return new("fig2", "The quasi-stationary distribution: the bulk and the boundary layer over the exact one.", chart);
    }

    /// <summary>
    /// Fig. 3: the formula against the exact sum and against WKB theory, which is the formula's own limit γ ≫ 1.
    /// </summary>
    public static Figure Ratios(PaperSweep sweep)
    {
        int[] points = [.. sweep.Points.OrderBy(point => sweep.Parameter("r")[point])];
        double[] Along(Func<int, double> value) => Array.ConvertAll(points, point => value(point));
        var xs = Along(point => Math.Log10(sweep.Parameter("r")[point]));
        var (toExact, toWkb) = (
            Along(at => sweep.Log10Ratio("asymptotic", "exact", at)),
            Along(at => sweep.Log10Ratio("asymptotic", "limit_high", at))
        );
        var chart = new Chart(
            Scale.Fitting("immigration rate r", xs, isLogarithmic: true),
            Scale.Fitting("ratio of mean times", toExact.Concat(toWkb), isLogarithmic: true),
            sweep.Constants()
        );
        chart.Line(xs, toWkb, Solid, "τ / τ(WKB)");
        chart.Line(
            xs,
            Along(point => -Math.Log10(2 * Math.PI * sweep.Results.Gamma(point))),
            new(Inks.Green, Inks.DashDot),
            "1 / (2πγ)"
        );
        chart.Line(xs, toExact, Broken, "τ / τ(exact)");
        DrawSimulations(chart, sweep, xs, points, "τ / τ({0})", (method, point) =>
        {
            // The simulated mean is the denominator, so its error bar turns over.
            var (formula, reading) = (sweep.Method("asymptotic")[point].Log10, method.Log10(point));
            return (formula - reading.Value, formula - Series.High(reading), formula - Series.Low(reading));
        });
        return new("fig3", $"The paper's τ over the exact, the WKB and the simulated mean times. {LineFigures.Bars}", chart);
    }

    /// <summary>Fig. 4: a panel of τ against N for each immigration rate.</summary>
    public static Figure Times(PaperSweep sweep)
    {
        const int Width = 390;
        const int Height = 290;
        var rates = sweep.Points.GroupBy(point => sweep.Parameter("r")[point]).OrderByDescending(same => same.Key);
        var panels = rates.Select(
            (same, i) =>
            {
                int[] points = [.. same.OrderBy(point => sweep.Parameter("N")[point])];
                double[] xs = [.. points.Select(point => sweep.Parameter("N")[point])];
                double[] Times(string method) => [.. points.Select(point => sweep.Method(method)[point].Log10)];
                var y = Scale.Fitting("mean time τ", Times("exact").Concat(Times("asymptotic")), isLogarithmic: true);
                var chart = new Chart(Scale.Fitting("N", xs, isLogarithmic: false), y);
                var title = $"({(char)('a' + i)})  {sweep.Constants()}, r = {Notation.Number(same.Key)}";
                chart.Text(title, chart.X.Min + (0.04 * chart.X.Span), y.Max - (0.04 * y.Span), Alignment.UpperLeft, size: 14);
                chart.Line(xs, Times("asymptotic"), Solid, "the paper's formula");
                chart.Line(xs, Times("exact"), Broken, "exact");
                DrawSimulations(chart, sweep, xs, points, "simulated: {0}", (method, point) =>
                    (method[point].Log10, Series.Low(method.Log10(point)), Series.High(method.Log10(point)))
                );
                return (chart, new PixelRect(new Pixel(i % 2 * Width, i / 2 * Height), new PixelSize(Width, Height)));
            }
        );
        return new(
            "fig4",
            "The mean time to colonization against N, by the paper's formula, exactly and simulated.",
            [.. panels]
        );
    }

    private static PixelRect Whole => new(0, Figure.StandardWidth, Figure.StandardHeight, 0);

    private static void DrawSimulations(
        Chart chart,
        PaperSweep sweep,
        double[] xs,
        int[] points,
        string label,
        Func<MethodResults, int, (double Y, double Low, double High)> read
    )
    {
        // Where the methods agree, their marks nest.
        (MarkerShape Shape, float Size)[] marks =
        [
            (MarkerShape.OpenSquare, 11),
            (MarkerShape.OpenCircle, 7.5f),
            (MarkerShape.FilledCircle, 3.5f),
        ];
        foreach (var (i, method) in sweep.Simulations.Index())
        {
            var values = Array.ConvertAll(points, point => read(method, point));
            var pen = Inks.Reference with { Shape = marks[i % marks.Length].Shape };
            chart.ErrorBars(xs.Zip(values, (x, value) => (x, value.Low, value.High)), pen.Color);
            var places = xs.Zip(values, (x, value) => (x, value.Y));
            chart.Markers(places, pen, label.Replace("{0}", method.Name), marks[i % marks.Length].Size);
        }
    }
}
