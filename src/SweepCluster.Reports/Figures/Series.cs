using ScottPlot;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Figures;

/// <summary>One measure along an x axis.</summary>
/// <param name="Rows">The hover table's row of each reading.</param>
/// <param name="IsJoined">Whether the readings are neighbours on a curve.</param>
internal sealed record Series(string? Label, Pen Pen, double[] Xs, Reading[] Readings, int[] Rows, bool IsJoined)
{
    private const int FewPoints = 40;
    private const int ManyPoints = 200;

    private bool HasGaps => Array.Exists(Readings, reading => reading.Status > Standing.Ok);

    /// <summary>
    /// Draws the series on one chart. Points without a value go in a shaded lane below the axis's range, so that none
    /// can be read as a number.
    /// </summary>
    /// <param name="label">For the y axis.</param>
    /// <param name="gammaOne">The values of x at which γ = 1.</param>
    public static Chart Draw(
        MeasureKind kind,
        string label,
        Scale x,
        IReadOnlyList<Series> all,
        string title,
        IEnumerable<double> gammaOne
    )
    {
        var y = ScaleOf(
            kind,
            label,
            all.SelectMany(series => series.Readings).SelectMany(reading => new[] { reading.Value, Low(reading), High(reading) })
        );
        var gapped = all.Where(series => series.HasGaps).ToList();
        var lane = y.Span * Math.Min(0.05, 0.25 / Math.Max(1, gapped.Count));
        var ticks =
            gapped.Count == 0
                ? y.Ticks
                : y
                    .Ticks.Where(tick => tick.Position > y.Min + (lane / 2))
                    .Append(Tick.Major(y.Min - (lane * gapped.Count / 2), "none"))
                    .ToList();
        var chart = new Chart(x, y with { Min = y.Min - (lane * gapped.Count), Ticks = ticks }, title);
        DrawReference(chart, kind);
        foreach (var place in gammaOne)
        {
            chart.Upright(place, new(Inks.Grey, Inks.Dotted, Width: 1.4f), "γ = 1");
        }

        foreach (var series in all)
        {
            series.DrawValues(chart);
        }

        if (gapped.Count > 0)
        {
            chart.Band(chart.Y.Min, y.Min, Inks.Faint);
        }

        foreach (var (i, series) in gapped.Index())
        {
            series.DrawGaps(chart, y.Min - (lane * (i + 0.5)));
        }

        return chart;
    }

    /// <summary>
    /// One standard error below a stochastic mean, in log10; at most two decades, as the error may exceed the mean.
    /// </summary>
    public static double Low(Reading reading) => reading.Value + Math.Log10(Math.Max(1 - reading.RelativeError, 0.01));

    public static double High(Reading reading) => reading.Value + Math.Log10(1 + reading.RelativeError);

    private static Scale ScaleOf(MeasureKind kind, string label, IEnumerable<double> values)
    {
        double Reach(double least) => 1.08 * values.Where(double.IsFinite).Select(Math.Abs).Append(least).Max();
        return kind switch
        {
            MeasureKind.Time => Scale.Fitting(label, values, isLogarithmic: true) is var fit && values.Any(double.IsFinite)
                ? fit
                : fit with
                {
                    Ticks = [],
                },
            MeasureKind.Ratio => Scale.Logarithmic(label, -Reach(0.06), Reach(0.06)),
            _ => Scale.Linear(label, -Reach(4), Reach(4)),
        };
    }

    private static void DrawReference(Chart chart, MeasureKind kind)
    {
        if (kind != MeasureKind.Time)
        {
            var (low, high, meaning) =
                kind == MeasureKind.Z
                    ? (-2, 2, "where chance puts 95% of them")
                    : (Math.Log10(0.9), Math.Log10(1.1), Measure.CloseLabel);
            chart.Band(low, high, Inks.PaleGreen, meaning);
            chart.Level(0, new(Inks.Grey, LinePattern.Solid, Width: 0.8f));
        }
    }

    private void DrawValues(Chart chart)
    {
        double[] ys = [.. Readings.Select(reading => reading.Value)];
        var hasErrors = Array.Exists(Readings, reading => reading.RelativeError >= 0);
        if (IsJoined && !hasErrors)
        {
            chart.Line(Xs, ys, Pen, Label);
            if (Xs.Length <= FewPoints && Pen.Pattern.Intervals.Length == 0)
            {
                chart.Markers(Xs.Zip(ys), Pen with { Shape = MarkerShape.FilledCircle }, size: 4);
            }
        }
        else
        {
            chart.ErrorBars(Xs.Zip(Readings, (x, reading) => (x, Low(reading), High(reading))), Pen.Color);
            chart.Markers(Xs.Zip(ys), Pen, Label, Xs.Length > ManyPoints ? 3.5f : 7);
        }

        chart.Marks.AddRange(Xs.Zip(ys, Rows).Where(mark => double.IsFinite(mark.Second)));
    }

    private void DrawGaps(Chart chart, double y)
    {
        foreach (
            var same in Xs.Zip(Readings, Rows).Where(gap => gap.Second.Status > Standing.Ok).GroupBy(gap => gap.Second.Status)
        )
        {
            var (name, _, shape) = Inks.Of(same.Key);
            chart.Markers(
                same.Select(gap => (gap.First, y)),
                Pen with
                {
                    Shape = shape,
                },
                Label is null ? name : $"{Label}: {name}"
            );
            chart.Marks.AddRange(same.Select(gap => (gap.First, y, gap.Third)));
        }
    }
}
