using ScottPlot;
using SweepCluster.Numerics;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Figures;

/// <summary>The figures of one point: its distribution of sizes, its paths and the law of its passage time.</summary>
/// <param name="number">The point's number among the results, or −1.</param>
internal sealed class OutputFigures(SweepResults results, int number, PointOutputs outputs, string title)
{
    private const string SizeLabel = "population size n";
    private const string TimeLabel = "time t";

    // The hover table's rows, each a line of text.
    private readonly List<string> hints = [];

    public View Draw()
    {
        Figure[] figures =
        [
            .. Distributions(),
            .. outputs.Paths.Count > 0 ? [Paths()] : Array.Empty<Figure>(),
            .. outputs.Ensemble.Count > 0 ? [Ensemble()] : Array.Empty<Figure>(),
            .. outputs.Quantiles.Count > 0 ? [Quantiles()] : Array.Empty<Figure>(),
            .. outputs.Risks.Count > 0 ? [Risks()] : Array.Empty<Figure>(),
        ];
        var table = new HoverTable(hints.Count);
        table.Add("", table.Words(row => hints[row], hint => hint));
        return new(figures, table);
    }

    /// <summary>A size holds until the next sample, so the path is a staircase.</summary>
    public static void DrawPath(Chart chart, IReadOnlyList<CurvePoint> path, Pen pen, string? label) =>
        chart.Line(
            [.. path.SelectMany(sample => new[] { sample.X, sample.X }).Skip(1)],
            [.. path.SelectMany(sample => new[] { sample.Y, sample.Y }).SkipLast(1)],
            pen with
            {
                Pattern = LinePattern.Solid,
                Width = 1.1f,
            },
            label
        );

    private static string Text(double value, int digits = 6) => NumberText.Rounded(value, digits);

    private Figure Finish(string name, string subject, Chart chart) =>
        new(name, $"{subject}{(title == "" ? "" : $" At {title}.")}", chart);

    private Chart NewChart(Scale x, Scale y) => new(x, y, title.Length <= Chart.TitleLength ? title : "");

    private void Hint(Chart chart, double x, double y, string text)
    {
        chart.Marks.Add((x, y, hints.Count));
        hints.Add(text);
    }

    private IEnumerable<Figure> Distributions()
    {
        if (outputs.Qsd.Count == 0)
        {
            yield break;
        }

        yield return Distribution("qsd", "The quasi-stationary distribution of the population's size.", outputs.Qsd);

        // The zero-flux curve is lowest at the threshold, which may be a sliver of the way to the target.
        var end = 2 * outputs.Qsd.Where(point => point.Curve == "zero_flux").DefaultIfEmpty().MinBy(point => point.Y).X;
        if (end > 4 && end < outputs.Qsd.Max(point => point.X) / 2)
        {
            yield return Distribution("qsd-bulk", "The same, up to twice the threshold.", outputs.Qsd.FindAll(at => at.X <= end));
        }
    }

    private Figure Distribution(string name, string subject, List<CurvePoint> points)
    {
        // A closed form may run far off outside its range, so the exact curve sets the frame.
        var curves = points.GroupBy(point => point.Curve).ToList();
        var y = Scale.Fitting("probability πₙ", curves[0].Select(point => point.Y), isLogarithmic: true);
        var chart = NewChart(Scale.Fitting(SizeLabel, points.Select(point => point.X), isLogarithmic: false), y);
        foreach (var (i, curve) in curves.Index())
        {
            double[] heights = [.. curve.Select(point => Math.Abs(point.Y - y.Max) < 3 * y.Span ? point.Y : double.NaN)];
            chart.Line([.. curve.Select(point => point.X)], heights, i == 0 ? Inks.Reference : Inks.Nth(i - 1), curve.Key);
            foreach (var (_, size, log10) in curve)
            {
                Hint(chart, size, log10, $"{curve.Key} at n = {size}: {NumberText.PowerOfTen(log10, 4)}");
            }
        }

        return Finish(name, subject, chart);
    }

    private Figure Paths()
    {
        var all = outputs.Paths.GroupBy(sample => sample.Curve).ToList();
        var runs = all.Take(PointOutputs.RunsShown).ToList();
        var samples = runs.SelectMany(run => run).ToList();
        var chart = NewChart(
            Scale.Fitting(TimeLabel, samples.Select(sample => sample.X), isLogarithmic: false),
            Scale.Fitting(SizeLabel, samples.Select(sample => sample.Y).Append(0), isLogarithmic: false)
        );
        foreach (var (i, run) in runs.Index())
        {
            DrawPath(chart, [.. run], Inks.Nth(i), $"run {run.Key}");
        }

        foreach (var (run, t, size) in Budget.Thin(samples.Count, 5000).Select(i => samples[i]))
        {
            Hint(chart, t, size, $"run {run} at t = {Text(t)}: n = {size}");
        }

        return Finish(
            "trajectories",
            all.Count > runs.Count ? $"The first {runs.Count} simulated paths." : "Simulated paths.",
            chart
        );
    }

    private Figure Ensemble()
    {
        var rows = Budget.Thin(outputs.Ensemble.Count, 2000).Select(i => outputs.Ensemble[i]).ToList();
        var spread = rows.Where(row => !double.IsNaN(row.Deviation)).ToList();
        Coordinates[] band =
        [
            .. spread.Select(row => new Coordinates(row.Time, row.Mean + row.Deviation)),
            .. spread.Select(row => new Coordinates(row.Time, Math.Max(0, row.Mean - row.Deviation))).Reverse(),
        ];
        var chart = NewChart(
            Scale.Fitting(TimeLabel, rows.Select(row => row.Time), isLogarithmic: false),
            Scale.Fitting(SizeLabel, band.Select(corner => corner.Y).Concat(rows.Select(row => row.Mean)), isLogarithmic: false)
        );
        if (spread.Count > 1)
        {
            var shade = chart.Plot.Add.Polygon(band);
            (shade.FillColor, shade.LineWidth) = (Inks.Blue.MixedWith(Colors.White, 0.8), 0);
            chart.Explain("± one standard deviation", new() { FillColor = shade.FillColor });
        }

        chart.Line(
            [.. rows.Select(row => row.Time)],
            [.. rows.Select(row => row.Mean)],
            new(Inks.Blue, LinePattern.Solid),
            "mean"
        );
        rows.ForEach(row =>
            Hint(chart, row.Time, row.Mean, $"t = {Text(row.Time)}: mean {Text(row.Mean)}, sd {Text(row.Deviation)}")
        );
        return Finish("ensemble", "The mean and the spread of the size over many runs.", chart);
    }

    private Figure Quantiles()
    {
        var x = Scale.Fitting(TimeLabel, outputs.Quantiles.Select(point => point.Y), isLogarithmic: true);
        var chart = NewChart(x, Scale.Linear("share of passages over by t", -0.04, 1.04));
        if (results.Exact?[number] is { Status: Standing.Ok, Log10: var mean })
        {
            double[] times = [.. Enumerable.Range(0, 101).Select(i => x.Min + (x.Span * i / 100))];
            chart.Line(
                times,
                [.. times.Select(time => 1 - Math.Exp(-Math.Pow(10, time - mean)))],
                Inks.Reference,
                "exponential, with the exact mean"
            );
        }

        foreach (var method in outputs.Quantiles.GroupBy(point => point.Curve))
        {
            chart.Markers(method.Select(point => (point.Y, point.X)), Measure.PenOf(results, method.Key), method.Key);
            method
                .ToList()
                .ForEach(point =>
                    Hint(chart, point.Y, point.X, $"{method.Key}, p = {Text(point.X)}: t = {NumberText.PowerOfTen(point.Y, 4)}")
                );
        }

        return Finish("quantiles", "Quantiles of the simulated passage time. A rare escape follows the exponential law.", chart);
    }

    private Figure Risks()
    {
        double[] horizons = [.. outputs.Risks.Select(risk => risk.Horizon).Distinct().Order()];
        var methods = outputs.Risks.GroupBy(risk => risk.Method).ToList();

        // On a logarithmic axis, a sample without a hit is only its interval, which runs down out of the frame.
        var isLogarithmic = outputs.Risks.Exists(risk => risk.Log10 < -2 || risk.High is > 0 and < 0.01);
        double Height(double log10) =>
            !isLogarithmic ? Math.Pow(10, log10)
            : double.IsFinite(log10) ? log10
            : double.NaN;
        double Bound(double probability) => Height(Math.Log10(probability));
        var heights = outputs.Risks.SelectMany(risk => new[] { Height(risk.Log10), Bound(risk.Low), Bound(risk.High), Bound(0) });
        var y = Scale.Fitting("probability of passage", heights, isLogarithmic);
        var chart = NewChart(Scale.Categories("horizon", horizons.Length, i => Notation.Number(horizons[i]), 7), y);
        foreach (var (i, risks) in methods.Index())
        {
            double Place(RiskRow risk) => Array.IndexOf(horizons, risk.Horizon) + (0.3 * (((i + 0.5) / methods.Count) - 0.5));
            var pen = Measure.PenOf(results, risks.Key);
            var bars = risks.Select(risk => (Place(risk), double.MaxNumber(Bound(risk.Low), y.Min), Bound(risk.High)));
            chart.ErrorBars(bars, pen.Color);
            chart.Markers(risks.Select(risk => (Place(risk), Height(risk.Log10))), pen, risks.Key);
            foreach (var risk in risks)
            {
                var value = double.IsFinite(risk.Log10) ? NumberText.PowerOfTen(risk.Log10, 4) : "0";
                var interval = risk.Low < risk.High ? $" ({Text(risk.Low, 4)} to {Text(risk.High, 4)})" : "";
                var height = double.IsFinite(risk.Log10) ? Height(risk.Log10) : Bound(risk.High);
                Hint(chart, Place(risk), height, $"{risk.Method} by t = {Text(risk.Horizon)}: {value}{interval}");
            }
        }

        return Finish("risks", "The probability of passage within each horizon. Bars are 95% intervals.", chart);
    }
}
