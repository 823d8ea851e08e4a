using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;
using static SweepCluster.Numerics.Core.NumberText;

namespace SweepCluster.Reports.Outputs;

/// <summary>Draws distributions of a size: their bulk on a linear axis, and their tails on a logarithmic one.</summary>
/// <param name="floor">log10 of the least probability that the logarithmic figure shows.</param>
internal sealed class SizeLaw(
    PointFigures figures,
    string name,
    string caption,
    List<SizeLaw.Row> rows,
    double floor = double.MinValue
)
{
    // log10 of the share of a curve's peak under which the linear figure leaves its tails out.
    private const double Negligible = -3.5;

    // The most sizes that get a bar each, a group of bars, or a dot.
    private const int BarLimit = 120;
    private const int GroupLimit = 8;
    private const int DotLimit = 45;

    private readonly ILookup<string, Row> curves = rows.ToLookup(row => row.Curve);

    /// <summary>For rows whose curves are species.</summary>
    public void DrawBySpecies()
    {
        var all = figures.ByVariable(rows, row => row.Curve);
        var arrays = ArrayFigure.Of(figures, all.Select(law => law.Key));
        arrays.ForEach(DrawMap);
        var species = ArrayFigure.Others(all, arrays);
        if (species.Count == 0)
        {
            return;
        }

        var means = species.ConvertAll(law => (law.Key, Mean: law.Sum(row => row.Size * Math.Pow(10, row.Log10))));

        // The narrow laws of rare species would flatten the others.
        var top = means.Max(each => each.Mean);
        var rare = means.FindAll(each => each.Mean + 1 < SpeciesLines.Legible * top);
        SpeciesLines[] groups = rare.Count == 0
            ? [SpeciesLines.Of(figures.Outline, means)]
            :
            [
                SpeciesLines.Of(figures.Outline, [.. means.Except(rare)], "", " Only the commoner species."),
                SpeciesLines.Of(figures.Outline, rare, "-rare", " Only the rarer species."),
            ];
        foreach (var lines in groups)
        {
            Draw(figures.LabelOf(lines.Names), lines);
        }
    }

    /// <param name="label">Of the axis of sizes.</param>
    public void Draw(string label, SpeciesLines lines)
    {
        var own = lines.Names.SelectMany(curve => curves[curve]).ToList();
        var peaks = own.GroupBy(row => row.Curve).ToDictionary(curve => curve.Key, curve => curve.Max(row => row.Log10));
        var x = SizeAxis(label, own.FindAll(row => row.Log10 >= peaks[row.Curve] + Negligible));
        var y = Scale.Fitting("probability", [0, Math.Pow(10, peaks.Values.Max())]);
        var asBars = x.Span <= (lines.Pens.Count == 1 ? BarLimit : GroupLimit) && lines.Pens.Count <= Theme.Distinct;
        var bulk = figures.Add(name + lines.Suffix, caption + lines.Remark, x, y);
        DrawCurves(bulk, lines, log10 => Math.Pow(10, log10), asBars);
        var tails = own.FindAll(row => row.Log10 >= floor);
        if (tails.Exists(row => row.Log10 < peaks[row.Curve] - 2))
        {
            var decades = Scale.Probability("probability", tails.Select(row => row.Log10), isLogarithmic: true);
            var whole = $"{caption}{lines.Remark} The logarithmic axis shows the tails.";
            var chart = figures.Add($"{name}{lines.Suffix}-log", whole, SizeAxis(label, tails), decades);
            DrawCurves(chart, lines, log10 => Math.Max(log10, decades.Min - decades.Span), asBars: false);
        }
    }

    private static Scale SizeAxis(string label, List<Row> shown)
    {
        var scale = Scale.Fitting(label, shown.SelectMany(row => new[] { row.Size - 0.5, row.Size + 0.5 }));
        var sizes = scale.Ticks.Where(tick => tick.Position >= 0 && double.IsInteger(Math.Round(tick.Position, 6)));
        return scale with { Ticks = [.. sizes] };
    }

    // A column is one size, or shows the largest chance among several.
    private void DrawMap(ArrayFigure array)
    {
        var laws = array.Elements.ToDictionary(element => element, element => curves[element]);
        var bulk = laws
            .Values.SelectMany(law =>
                law.Max(row => row.Log10) is var peak ? law.Where(row => row.Log10 >= peak + Negligible) : []
            )
            .ToList();
        var (least, most) = (bulk.Min(row => row.Size), bulk.Max(row => row.Size));
        var width = Math.Ceiling((most - least + 1) / BarLimit);
        double[] edges = [.. Enumerable.Range(0, (int)((most - least) / width) + 2).Select(i => least - 0.5 + (i * width))];
        double[] Chances(string element)
        {
            var byColumn = laws[element].ToLookup(row => Math.Floor((row.Size - least) / width), row => Math.Pow(10, row.Log10));
            return [.. edges.Skip(1).Select((_, i) => byColumn[i].DefaultIfEmpty().Max())];
        }

        var x = SizeAxis(array.Label, bulk) with { Min = edges[0], Max = edges[^1] };
        array.DrawMap(name, caption, x, edges, "probability", Chances, i =>
            $"size {edges[i] + 0.5}{(width > 1 ? $" to {edges[i + 1] - 0.5}" : "")}"
        );
    }

    private void DrawCurves(Chart chart, SpeciesLines lines, Func<double, double> height, bool asBars)
    {
        var width = 0.84 / lines.Pens.Count;
        foreach (var (i, (curve, pen, label)) in lines.Pens.Index())
        {
            var offset = asBars ? width * (i - ((lines.Pens.Count - 1) / 2.0)) : 0;
            var inside = curves[curve].Where(row => row.Size >= chart.X.Min - 1 && row.Size <= chart.X.Max + 1);
            var shown = SpeciesLines.Thin(inside, row => row.Log10, lines.PointsEach);
            var points = shown.Select(row => (X: row.Size + offset, Height: height(row.Log10)));
            if (asBars)
            {
                chart.Boxes([.. points.Select(at => (at.X - (width / 2), 0.0, at.X + (width / 2), at.Height))], pen.Color, label);
            }
            else
            {
                chart.Line(points, pen, label);
                chart.Markers(chart.X.Span <= DotLimit && pen.Color != Theme.Silver ? points : [], pen, size: 4);
            }

            var possible = shown.FindAll(row => double.IsFinite(row.Log10));
            foreach (var (_, size, log10) in Budget.Thin(possible, PointFigures.TooltipLimit / lines.Pens.Count))
            {
                figures.AddTooltip(size + offset, height(log10), $"{curve}, size {size}: {PowerOfTen(log10, 4)}");
            }
        }

        lines.OrderLegend(chart);
    }

    /// <param name="Log10">Of the probability.</param>
    internal sealed record Row(string Curve, double Size, double Log10);
}
