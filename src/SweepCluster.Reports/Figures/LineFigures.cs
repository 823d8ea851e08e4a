using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Figures;

/// <summary>Figures with one x axis: a parameter, the points' names, or for a single point the methods.</summary>
internal static class LineFigures
{
    public const string Bars = "Bars are ± one standard error.";

    private const int NameLength = 20;

    /// <summary>The times together, then each ratio and z-score apart, since one bad method would flatten the others.</summary>
    public static IEnumerable<Figure> Along(Ruler x, Slice slice, List<Measure> measures)
    {
        double[] gammaOne =
        [
            .. slice.AllRows.SkipLast(1).Select(i => x.Crossing(i, slice.GammaAt(i), slice.GammaAt(i + 1))).OfType<double>(),
        ];
        return measures
            .GroupBy(measure => measure.Kind == MeasureKind.Time ? "mtc" : measure.Name)
            .Select(group =>
                Draw(
                    group.Key,
                    slice,
                    [.. group],
                    x.Scale,
                    (measure, _) =>
                        new(
                            measure.Method.Name,
                            measure.Kind == MeasureKind.Time
                                ? measure.Pen
                                : measure.Pen with
                                {
                                    Pattern = ScottPlot.LinePattern.Solid,
                                },
                            x.Places,
                            slice.Read(measure),
                            slice.AllRows,
                            IsJoined: measure.Kind != MeasureKind.Z
                        ),
                    gammaOne
                )
            );
    }

    /// <summary>The methods side by side above each point's labels.</summary>
    public static IEnumerable<Figure> ByName(Slice slice, List<Measure> measures)
    {
        var labels = slice.Results.Dimensions.Where(each => each is { IsLabel: true, Values.Length: > 1 }).ToList();
        bool IsUnique(Dimension label) => slice.Points.DistinctBy(point => label.Levels[point]).Count() == slice.Points.Length;
        labels = labels.Find(IsUnique) is { } unique ? [unique] : labels;
        string Name(int row) =>
            string.Join(", ", labels.Select(label => label.TextOf(label.Levels[slice.Points[row]]))).ReplaceLineEndings(" ");
        int[] rows =
        [
            .. slice.AllRows.OrderBy(row => measures[0].Read(slice.Points[row]).Value).ThenBy(Name, StringComparer.Ordinal),
        ];
        static string Shorten(string name) => name.Length > NameLength ? name[..(NameLength - 1)] + "…" : name;
        var x = Scale.Categories("", rows.Length, i => Shorten(Name(rows[i])), rows.Length);
        return measures
            .GroupBy(measure => measure.Kind)
            .Select(group =>
                Draw(
                    Stem(group.First()) + "-by-name",
                    slice,
                    [.. group],
                    x with
                    {
                        IsSlanted = true,
                    },
                    (measure, i) =>
                        new(
                            measure.Method.Name,
                            measure.Pen,
                            [.. rows.Select((_, place) => place + (0.5 * (((i + 0.5) / group.Count()) - 0.5)))],
                            [.. rows.Select(row => measure.Read(slice.Points[row]))],
                            rows,
                            IsJoined: false
                        ),
                    []
                )
            );
    }

    public static IEnumerable<Figure> ByMethod(Slice slice, List<Measure> measures) =>
        measures
            .GroupBy(measure => measure.Kind)
            .Select(group =>
                Draw(
                    Stem(group.First()),
                    slice,
                    [.. group],
                    Names([.. group.Select(measure => measure.Method.Name)]),
                    (measure, i) => new(null, measure.Pen, [i], slice.Read(measure), [0], IsJoined: false),
                    []
                )
            );

    /// <summary>A curve of the first method for each of a few values of y, with the simulated means on it.</summary>
    public static Figure Family(Ruler cells, Ruler y, Slice slice, List<Measure> measures)
    {
        var x = Ruler.Of(cells.Dimension, cells.Levels);
        var shown = measures.Where((each, i) => each.Kind == MeasureKind.Time && (i == 0 || each.Method.IsStochastic)).ToList();
        var series = y.Levels.SelectMany(
            (level, j) =>
                shown.Select(
                    (measure, i) =>
                    {
                        int[] rows = [.. Enumerable.Range(j * x.Places.Length, x.Places.Length)];
                        var pen = (i == 0 ? Inks.Reference : measure.Pen) with { Color = Inks.Nth(j).Color };

                        // The maps show where the other methods have no answer.
                        Reading[] readings =
                        [
                            .. rows.Select(row => measure.Read(slice.Points[row]))
                                .Select(each => i == 0 || each.Status == Standing.Ok ? each : new(Standing.Absent)),
                        ];
                        return new Series(
                            i == 0 ? $"{y.Dimension.Name} = {y.Dimension.TextOf(level)}" : null,
                            pen,
                            x.Places,
                            readings,
                            rows,
                            true
                        );
                    }
                )
        );
        var chart = Series.Draw(MeasureKind.Time, slice.Results.Symbol, x.Scale, [.. series], slice.Title, []);
        shown
            .Skip(1)
            .ToList()
            .ForEach(measure => chart.Markers([], measure.Pen with { Color = Inks.Black }, measure.Method.Name));
        var how = $"The lines are {shown[0].Method.Name}.{(shown.Count > 1 ? " " + Bars : "")}";
        return new("mtc-curves", slice.Describe(slice.Results.Quantity, how), chart);
    }

    private static Scale Names(string[] methods) =>
        Scale.Categories("", methods.Length, i => methods[i], methods.Length) with
        {
            IsSlanted = methods.Length > 5,
        };

    private static string Stem(Measure measure) => measure.Name.Split('-')[0];

    private static Figure Draw(
        string name,
        Slice slice,
        List<Measure> measures,
        Scale x,
        Func<Measure, int, Series> seriesOf,
        double[] gammaOne
    )
    {
        var (label, subject) = (measures[0].Kind, measures.Count) switch
        {
            (MeasureKind.Time, _) => (slice.Results.Symbol, slice.Results.Quantity),
            (_, 1) => (measures[0].Label, measures[0].Caption),
            (MeasureKind.Ratio, _) => ("ratio to exact", "Each method's ratio to exact"),
            _ => ("z", "How far each simulation lies from exact, in standard errors"),
        };
        var hasBars = measures[0].Kind != MeasureKind.Z && measures.Exists(measure => measure.Method.IsStochastic);
        var chart = Series.Draw(measures[0].Kind, label, x, [.. measures.Select(seriesOf)], slice.Title, gammaOne);
        return new(name, slice.Describe(subject, hasBars ? Bars : null), chart);
    }
}
