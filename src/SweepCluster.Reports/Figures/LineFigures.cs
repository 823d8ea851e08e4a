using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Figures;

/// <summary>Figures with one x axis: a parameter, the points' names, or for a single point the methods.</summary>
internal sealed class LineFigures(Slice slice, List<Measure> measures)
{
    private const int NameLength = 20;

    // The most methods that leave room for their values beside them.
    private const int ValuesWritten = 3;

    private readonly Response response = slice.Results.Response;

    /// <summary>The values together, then each ratio and z-score apart, since one bad method would flatten the others.</summary>
    public IEnumerable<Figure> Along(AxisLayout x)
    {
        var gammaOne = slice.AllRows.SkipLast(1).Select(i => x.Crossing(i, slice.GammaAt(i), slice.GammaAt(i + 1)));
        foreach (var group in measures.GroupBy(measure => measure.Kind == MeasureKind.Value ? measure.Stem : measure.Name))
        {
            Curve CurveOf(Measure of, int _)
            {
                var pen = of.Kind == MeasureKind.Value ? of.Pen : of.Pen with { Pattern = ScottPlot.LinePattern.Solid };
                return new(LegendOf(of), pen, slice.Read(of, x.Positions, slice.AllRows), IsJoined: !of.Method.IsStochastic);
            }

            yield return Draw(group.Key, [.. group], x.Scale, CurveOf, [.. gammaOne.OfType<double>()]);
        }
    }

    /// <summary>The methods side by side above each point's labels.</summary>
    public IEnumerable<Figure> ByName()
    {
        bool IsUnique(Dimension label) => slice.Points.DistinctBy(point => label.Indexes[point]).Count() == slice.Points.Length;
        var labels = slice.Results.Labels.Find(IsUnique) is { } unique ? [unique] : slice.Results.Labels;
        string Name(int row) => string.Join(", ", labels.Select(each => each.TextAt(slice.Points[row]))).ReplaceLineEndings(" ");
        var rows = slice.AllRows.OrderBy(row => measures[0].Read(slice.Points[row]).Value).ThenBy(Name, StringComparer.Ordinal);
        var names = rows.Select(Name).Select(name => Notation.Shorten(name, NameLength));
        var x = Scale.Categories("", [.. names]) with { IsSlanted = true };
        foreach (var group in measures.GroupBy(measure => measure.Stem))
        {
            IEnumerable<double> Xs(int i) => slice.AllRows.Select(place => place + (0.5 * (((i + 0.5) / group.Count()) - 0.5)));
            Curve CurveOf(Measure measure, int i) => new(LegendOf(measure), measure.Pen, slice.Read(measure, Xs(i), rows));
            yield return Draw(group.Key + "-by-name", [.. group], x, CurveOf);
        }
    }

    public IEnumerable<Figure> ByMethod()
    {
        foreach (var group in measures.GroupBy(measure => measure.Stem))
        {
            var x = Scale.Categories("", [.. group.Select(each => each.Method.Name)]) with { IsSlanted = group.Count() > 5 };
            var figure = Draw(group.Key, [.. group], x, (measure, i) => new(null, measure.Pen, slice.Read(measure, [i], [0])));
            foreach (var (i, measure) in group.Index().Where(_ => group.Count() <= ValuesWritten))
            {
                var value = measure.Read(slice.Points[0]).Value;
                if (measure.Kind == MeasureKind.Value && double.IsFinite(value))
                {
                    var text = measure.IsLogarithmic ? Notation.Power(value, 4) : Notation.Number(value, 4);
                    figure.Panels[0].Chart.Annotate(text, i, value);
                }
            }

            yield return figure;
        }
    }

    /// <summary>A curve of the first method for each of a few values of y, with the simulated values on it.</summary>
    public IEnumerable<Figure> Families(AxisLayout cells, AxisLayout y)
    {
        var values = measures.Where(each => each.Kind == MeasureKind.Value).GroupBy(each => each.Stem);
        return values.Select(same => Family([.. same], AxisLayout.Of(cells.Dimension, cells.Indexes), y));
    }

    private string? LegendOf(Measure measure) => response.IsSolved ? null : measure.Method.Name;

    private Figure Family(List<Measure> values, AxisLayout x, AxisLayout y)
    {
        var first = values[0];
        var simulations = values.Skip(1).Where(each => each.Method.IsStochastic).ToList();
        var curves = new List<Curve>();
        foreach (var (j, index) in y.Indexes.Index())
        {
            var rows = Enumerable.Range(j * x.Positions.Length, x.Positions.Length);
            var color = Theme.Nth(j).Color;
            var label = $"{y.Dimension.Name} = {y.Dimension.TextOf(index)}";
            var own = slice.Read(first, x.Positions, rows);
            curves.Add(new(label, Theme.Reference with { Color = color }, own, !first.Method.IsStochastic) { IsInFamily = true });
            foreach (var measure in simulations)
            {
                // The page's table says where the other methods have no answer.
                var points = slice.Read(measure, x.Positions, rows);
                points.RemoveAll(point => point.Cell.Status is not (CellStatus.Ok or CellStatus.Zero));
                curves.Add(new(null, measure.Pen with { Color = color }, points) { IsInFamily = true });
            }
        }

        var chart = Curve.Draw(first, response.Symbol, x.Scale, curves, slice.Title);
        simulations.ForEach(measure => chart.Markers([], measure.Pen with { Color = Theme.Black }, measure.Method.Name));
        var bars = response.Summarised is not null || values.Exists(each => each.Method.IsStochastic) ? response.Bars : null;
        var how = $"The {(first.Method.IsStochastic ? "dots" : "lines")} are {first.Method.Name}. {bars}".TrimEnd();
        return new(first.Stem + "-curves", slice.Describe(response.Title, response.IsSolved ? null : how), chart);
    }

    private Figure Draw(string name, List<Measure> shown, Scale x, Func<Measure, int, Curve> curveOf, params double[] gammaOne)
    {
        var (label, subject) = shown[0].Kind switch
        {
            MeasureKind.Value => (response.Symbol, response.Title),
            _ when shown.Count == 1 => (shown[0].Label, shown[0].Caption),
            MeasureKind.Ratio => ("ratio to exact", "Each method's ratio to exact"),
            _ => ("z", "How far each simulation lies from exact, in standard errors"),
        };
        var hasBars =
            shown[0].Kind != MeasureKind.Z
            && (response.Summarised is not null || shown.Exists(measure => measure.Method.IsStochastic));
        var chart = Curve.Draw(shown[0], label, x, [.. shown.Select(curveOf)], slice.Title, gammaOne);
        return new(name, slice.Describe(subject, hasBars ? response.Bars : null), chart);
    }
}
