using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Figures;

/// <summary>Figures with one x axis: a parameter, the points' names, or for a single point the methods.</summary>
internal sealed class LineFigures(Slice slice, List<Measure> measures)
{
    public const string Bars = "Bars are ± one standard error.";

    private const int NameLength = 20;

    private readonly Quantity quantity = slice.Results.Quantity;

    /// <summary>The values together, then each ratio and z-score apart, since one bad method would flatten the others.</summary>
    public IEnumerable<Figure> Along(AxisLayout x)
    {
        var gammaOne = slice.AllRows.SkipLast(1).Select(i => x.Crossing(i, slice.GammaAt(i), slice.GammaAt(i + 1)));
        foreach (var group in measures.GroupBy(measure => measure.Kind == MeasureKind.Value ? measure.Stem : measure.Name))
        {
            Curve CurveOf(Measure of, int _)
            {
                var pen = of.Kind == MeasureKind.Value ? of.Pen : of.Pen with { Pattern = ScottPlot.LinePattern.Solid };
                return new(of.Method.Name, pen, slice.Read(of, x.Positions, slice.AllRows), IsJoined: of.Kind != MeasureKind.Z);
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
        var names = rows.Select(Name).Select(name => name.Length > NameLength ? name[..(NameLength - 1)] + "…" : name);
        var x = Scale.Categories("", [.. names]) with { IsSlanted = true };
        foreach (var group in measures.GroupBy(measure => measure.Stem))
        {
            IEnumerable<double> Xs(int i) => slice.AllRows.Select(place => place + (0.5 * (((i + 0.5) / group.Count()) - 0.5)));
            Curve CurveOf(Measure measure, int i) => new(measure.Method.Name, measure.Pen, slice.Read(measure, Xs(i), rows));
            yield return Draw(group.Key + "-by-name", [.. group], x, CurveOf);
        }
    }

    public IEnumerable<Figure> ByMethod()
    {
        foreach (var group in measures.GroupBy(measure => measure.Stem))
        {
            var x = Scale.Categories("", [.. group.Select(each => each.Method.Name)]) with { IsSlanted = group.Count() > 5 };
            yield return Draw(group.Key, [.. group], x, (measure, i) => new(null, measure.Pen, slice.Read(measure, [i], [0])));
        }
    }

    /// <summary>A curve of the first method for each of a few values of y, with the simulated means on it.</summary>
    public Figure Family(AxisLayout cells, AxisLayout y)
    {
        var x = AxisLayout.Of(cells.Dimension, cells.Indexes);
        var simulations = measures.Skip(1).Where(each => each.Kind == MeasureKind.Value && each.Method.IsStochastic).ToList();
        var curves = new List<Curve>();
        foreach (var (j, index) in y.Indexes.Index())
        {
            var rows = Enumerable.Range(j * x.Positions.Length, x.Positions.Length);
            var color = Theme.Nth(j).Color;
            var label = $"{y.Dimension.Name} = {y.Dimension.TextOf(index)}";
            curves.Add(new(label, Theme.Reference with { Color = color }, slice.Read(measures[0], x.Positions, rows), true));
            foreach (var measure in simulations)
            {
                // The maps show where the other methods have no answer.
                var points = slice.Read(measure, x.Positions, rows).FindAll(point => point.Cell.Status == CellStatus.Ok);
                curves.Add(new(null, measure.Pen with { Color = color }, points));
            }
        }

        var chart = Curve.Draw(measures[0], quantity.Symbol, x.Scale, curves, slice.Title);
        simulations.ForEach(measure => chart.Markers([], measure.Pen with { Color = Theme.Black }, measure.Method.Name));
        var how = $"The lines are {measures[0].Method.Name}.{(simulations.Count > 0 ? " " + Bars : "")}";
        return new(quantity.Name + "-curves", slice.Describe(quantity.Title, how), chart);
    }

    private Figure Draw(string name, List<Measure> shown, Scale x, Func<Measure, int, Curve> curveOf, params double[] gammaOne)
    {
        var (label, subject) = shown[0].Kind switch
        {
            MeasureKind.Value => (quantity.Symbol, quantity.Title),
            _ when shown.Count == 1 => (shown[0].Label, shown[0].Caption),
            MeasureKind.Ratio => ("ratio to exact", "Each method's ratio to exact"),
            _ => ("z", "How far each simulation lies from exact, in standard errors"),
        };
        var hasBars = shown[0].Kind != MeasureKind.Z && shown.Exists(measure => measure.Method.IsStochastic);
        var chart = Curve.Draw(shown[0], label, x, [.. shown.Select(curveOf)], slice.Title, gammaOne);
        return new(name, slice.Describe(subject, hasBars ? Bars : null), chart);
    }
}
