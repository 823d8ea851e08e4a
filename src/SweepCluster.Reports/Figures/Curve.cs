using ScottPlot;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Figures;

/// <summary>One measure along an x axis. Each point has its row in the hover table.</summary>
/// <param name="IsJoined">Whether a line may join the points.</param>
internal sealed record Curve(string? Label, Pen Pen, IReadOnlyList<(double X, Cell Cell, int Row)> Points, bool IsJoined = false)
{
    private const int FewPoints = 40;
    private const int ManyPoints = 200;

    /// <summary>Whether it is one of many that the legend tells apart by colour, so that a status needs only one entry.</summary>
    public bool IsInFamily { get; init; }

    private IEnumerable<(double X, Cell Cell, int Row)> Gaps => Points.Where(point => point.Cell.Status > CellStatus.Ok);

    /// <summary>Points without a value go in a shaded strip below the axis, so that none can be read as a number.</summary>
    /// <param name="gammaOne">The values of x at which γ = 1.</param>
    public static Chart Draw(Measure measure, string yLabel, Scale x, List<Curve> curves, string title, params double[] gammaOne)
    {
        var values = curves.SelectMany(each => each.Points).SelectMany(at => new[] { at.Cell.Value, at.Cell.Low, at.Cell.High });
        var y = ScaleOf(measure, yLabel, [.. values.Where(double.IsFinite)]);
        var gapped = curves.FindAll(curve => curve.Gaps.Any());
        var strip = y.Span * Math.Min(0.05, 0.25 / Math.Max(1, gapped.Count));
        var areZeros = gapped.SelectMany(curve => curve.Gaps).All(gap => gap.Cell.Status == CellStatus.Zero);
        var none = Tick.Major(y.Min - (strip * gapped.Count / 2), areZeros ? "0" : "none");
        var ticks = gapped.Count == 0 ? y.Ticks : [.. y.Ticks.Where(tick => tick.Position > y.Min + (strip / 2)), none];
        var chart = new Chart(x, y with { Min = y.Min - (strip * gapped.Count), Ticks = ticks }, title);
        if (measure.Kind != MeasureKind.Value)
        {
            var isZ = measure.Kind == MeasureKind.Z;
            var meaning = isZ ? "95% range of sampling error" : Measure.CloseLabel;
            chart.Band(isZ ? -2 : Math.Log10(0.9), isZ ? 2 : Math.Log10(1.1), Theme.PaleGreen, meaning);
            chart.HorizontalLine(0, new(Theme.Grey, LinePattern.Solid, Width: 0.8f));
        }

        Array.ForEach(gammaOne, place => chart.VerticalLine(place, Theme.Guide, "γ = 1"));
        curves.ForEach(curve => curve.DrawValues(chart));
        var hasBand = curves.Exists(curve => curve.IsJoined && curve.Points.Any(point => point.Cell.Low < point.Cell.High));
        chart.Ribbon([], Theme.Grey, hasBand ? Response.BandOfDraws : null);
        if (gapped.Count > 0)
        {
            chart.Band(chart.Y.Min, y.Min, Theme.Faint);
        }

        foreach (var (i, curve) in gapped.Index())
        {
            curve.DrawGaps(chart, y.Min - (strip * (i + 0.5)));
        }

        return chart;
    }

    private static Scale ScaleOf(Measure measure, string label, List<double> values)
    {
        if (measure.Kind == MeasureKind.Value)
        {
            var scale = measure.Response.Scale == ResponseScale.Probability
                ? Scale.Probability(label, values, measure.IsLogarithmic)
                : Scale.Fitting(label, values, measure.IsLogarithmic);
            return values.Count > 0 ? scale : scale with { Ticks = [] };
        }

        var isRatio = measure.Kind == MeasureKind.Ratio;
        var reach = 1.08 * values.Select(Math.Abs).Append(isRatio ? 0.06 : 4).Max();
        return Scale.Of(label, -reach, reach, isLogarithmic: isRatio);
    }

    private void DrawValues(Chart chart)
    {
        var places = Points.Select(point => (point.X, point.Cell.Value));
        if (IsJoined)
        {
            chart.Ribbon(Points.Select(point => (point.X, point.Cell.Low, point.Cell.High)), Pen.Color);
            chart.Line(places, Pen, Label);
            if (Points.Count <= FewPoints && Pen.Pattern.Intervals.Length == 0)
            {
                chart.Markers(places, Pen.Dots, size: 4);
            }
        }
        else
        {
            chart.ErrorBars(Points.Select(point => (point.X, Math.Max(point.Cell.Low, chart.Y.Min), point.Cell.High)), Pen.Color);
            chart.Markers(places, Pen, Label, Points.Count > ManyPoints ? 3.5f : 7);
        }

        chart.Marks.AddRange(Points.Select(at => (at.X, at.Cell.Value, at.Row)).Where(at => double.IsFinite(at.Value)));
    }

    private void DrawGaps(Chart chart, double y)
    {
        foreach (var same in Gaps.GroupBy(gap => gap.Cell.Status))
        {
            var (name, _, shape) = Theme.Of(same.Key);
            var entry = Label is null ? name : $"{Label}: {name}";
            chart.Markers(same.Select(gap => (gap.X, y)), Pen with { Shape = shape }, IsInFamily ? null : entry);
            if (IsInFamily && same.Key != CellStatus.Zero)
            {
                chart.Markers([], Pen with { Shape = shape, Color = Theme.Grey }, name);
            }

            chart.Marks.AddRange(same.Select(gap => (gap.X, y, gap.Row)));
        }
    }
}
