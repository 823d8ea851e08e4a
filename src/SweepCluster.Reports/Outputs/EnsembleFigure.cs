using ScottPlot;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;
using static SweepCluster.Numerics.Core.NumberText;

namespace SweepCluster.Reports.Outputs;

/// <summary>Means through time, with a band between two quantiles or else of a standard deviation.</summary>
internal static class EnsembleFigure
{
    /// <summary>With fewer times than this, a line between them would show what was not computed.</summary>
    public const int TimesForLines = 5;

    private const int TimesMapped = 200;
    private const string Spread = "± one standard deviation";

    private static readonly Wording OfEnsemble = new("ensemble", "over many runs", PointFigures.TimeLabel);

    public static void Draw(PointFigures figures, List<Row> all)
    {
        DrawThroughTime(figures, OfEnsemble, all);
        if (FindPath(figures, all) is { Count: >= TimesForLines } means)
        {
            PhasePlane.Draw(figures, "ensemble-phase", "The mean over many runs in the phase plane.", [("mean", means)]);
        }
    }

    /// <summary>The means of two species against each other; null unless there are two.</summary>
    public static List<PhasePlane.State>? FindPath(PointFigures figures, List<Row> all)
    {
        var rows = all.ToLookup(row => row.Species);
        return figures.Outline.Species is [var first, var second] && rows.Contains(first) && rows.Contains(second)
            ? [.. rows[first].Zip(rows[second], (x, y) => new PhasePlane.State(x.T, x.Mean, y.Mean))]
            : null;
    }

    public static void DrawThroughTime(PointFigures figures, Wording wording, List<Row> all)
    {
        var variables = figures.ByVariable(all, row => row.Species);
        var rows = variables.ToDictionary(same => same.Key, same => same.ToList());
        var arrays = ArrayFigure.Of(figures, variables.Select(same => same.Key));
        var others = ArrayFigure.Others(variables, arrays);
        var peaks = others.ConvertAll(same => (same.Key, SpeciesLines.Peak(same.Select(row => row.Mean))));
        foreach (var lines in SpeciesLines.ByMagnitude(figures.Outline, peaks))
        {
            Draw(figures, wording, lines, rows);
        }

        // Many lines hide each other, and the order of the species, as of patches or ages, often has a meaning.
        string[] species =
        [
            .. others.Select(same => same.Key).Where(name => figures.Outline.IsSpecies(name) && !name.Contains('[')),
        ];
        double[] times = [.. all.Select(row => row.T).Distinct()];
        if (times.Length >= TimesForLines && species.Length > Theme.Distinct)
        {
            DrawMap(wording, ArrayFigure.OfSpecies(figures, species), times, rows);
        }

        foreach (var array in arrays)
        {
            if (times.Length > 1)
            {
                DrawMap(wording, array, times, rows);
            }

            DrawBars(figures, wording, array, times[^1], rows);
        }
    }

    private static void DrawMap(Wording wording, ArrayFigure array, double[] times, Dictionary<string, List<Row>> all)
    {
        var shown = Budget.Thin([.. times], TimesMapped);
        var x = AxisLayout.Of(new(wording.TimeLabel, shown, [], null), [.. Enumerable.Range(0, shown.Count)], forCells: true);
        double[] Means(string element)
        {
            var means = all[element].ToDictionary(row => row.T, row => row.Mean);
            return [.. shown.Select(t => means.GetValueOrDefault(t, double.NaN))];
        }

        var caption = $"The mean of {array.Subject} {wording.Runs}.";
        array.DrawMap(wording.Name, caption, x.Scale, x.Edges, $"mean {array.Label}", Means, i => $"t = {Rounded(shown[i], 6)}");
    }

    private static void DrawBars(
        PointFigures figures,
        Wording wording,
        ArrayFigure array,
        double time,
        Dictionary<string, List<Row>> all
    )
    {
        (double, double, double) At(string element) =>
            all[element][^1] is var row && row.T == time
                ? (
                    row.Mean,
                    row.Low ?? Math.Max(figures.Outline.IsSpecies(element) ? 0 : double.MinValue, row.Mean - row.Sd),
                    row.High ?? row.Mean + row.Sd
                )
                : (double.NaN, double.NaN, double.NaN);
        var caption = $"The mean of {array.Subject} at t = {Rounded(time, 6)}, {wording.Runs}.";
        array.DrawBars(wording.Name, caption, all[array.Elements[0]][^1].Band ?? Spread, At);
    }

    private static string Describe(Row row) =>
        $"{row.Species} at t = {Rounded(row.T, 6)}: mean {Rounded(row.Mean, 6)}, sd {Rounded(row.Sd, 6)}"
        + (row is { Low: { } low, High: { } high } ? $", {row.Band} from {Rounded(low, 4)} to {Rounded(high, 4)}" : "");

    private static void Draw(PointFigures figures, Wording wording, SpeciesLines lines, Dictionary<string, List<Row>> all)
    {
        var rows = lines.Names.ToDictionary(name => name, name => Budget.Thin(all[name], lines.PointsEach));
        var shown = rows.Values.SelectMany(each => each).ToList();
        var hasSpread = lines.Pens.Count <= Theme.Distinct && shown.Exists(row => double.IsFinite(row.Sd));
        double Floor(string name) => figures.Outline.IsNonNegative(name, figures.Point.Numbers) ? 0 : double.NegativeInfinity;
        var floors = lines.Names.ToDictionary(name => name, Floor);
        double Low(Row row) => row.Low ?? Math.Max(floors[row.Species], row.Mean - row.Sd);
        static double High(Row row) => row.High ?? row.Mean + row.Sd;
        var band = shown.Select(row => row.Band).FirstOrDefault(each => each is not null);
        var heights = shown.SelectMany(row => hasSpread ? new[] { row.Mean, Low(row), High(row) } : [row.Mean]);
        var isJoined = rows.Values.First().Count >= TimesForLines;
        var x = Scale.Fitting(wording.TimeLabel, shown.Select(row => row.T));
        var chart = figures.Add(
            wording.Name + lines.Suffix,
            $"The mean{(hasSpread ? $" and the {(band is null ? "standard deviation" : $"range from {band}")}" : "")} "
                + $"{wording.Runs}.{lines.Remark}",
            isJoined ? x : x with { Ticks = [.. rows.Values.First().Select(row => Tick.Major(row.T, Notation.Number(row.T)))] },
            Scale.Fitting(figures.LabelOf(lines.Names), heights)
        );
        foreach (var (name, pen, _) in hasSpread ? lines.Pens : [])
        {
            var spread = rows[name].FindAll(row => double.IsFinite(row.Mean + row.Sd));
            if (!isJoined)
            {
                chart.ErrorBars(spread.Select(row => (row.T, Low(row), High(row))), pen.Color);
            }
            else
            {
                chart.Ribbon(spread.Select(row => (row.T, Low(row), High(row))), pen.Color);
            }
        }

        foreach (var (name, pen, label) in lines.Pens)
        {
            var means = rows[name].Select(row => (row.T, row.Mean));
            if (isJoined)
            {
                chart.Line(means, pen, label ?? "mean");
            }
            else
            {
                chart.Markers(means, pen, label ?? "mean");
            }
        }

        lines.OrderLegend(chart);
        var bandColor = lines.Pens is [var only] ? only.Pen.Color : Theme.Grey;
        chart.Ribbon([], bandColor, hasSpread && isJoined ? band ?? Spread : null);
        foreach (var row in Budget.Thin(shown, PointFigures.TooltipLimit))
        {
            figures.AddTooltip(row.T, row.Mean, Describe(row));
        }
    }

    /// <param name="Name">Starts the names of the figures' files.</param>
    /// <param name="Runs">Follows "the mean" in a caption.</param>
    internal sealed record Wording(string Name, string Runs, string TimeLabel);

    /// <param name="Low">The quantile at <paramref name="LowShare"/>; null without quantiles.</param>
    internal sealed record Row(
        string Species,
        double T,
        double Mean,
        double Sd,
        double? LowShare,
        double? HighShare,
        double? Low,
        double? High
    )
    {
        public string? Band =>
            (LowShare, HighShare) is ({ } low, { } high) ? $"{Rounded(100 * low, 6)} to {Rounded(100 * high, 6)}%" : null;
    }
}
