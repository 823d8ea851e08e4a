using SweepCluster.Numerics.Core;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Figures;

/// <summary>The points that one set of figures shows.</summary>
/// <param name="Points">By the hover table's rows. On a grid x runs fastest, and −1 is a place without a point.</param>
/// <param name="Title">The parameters that are the same at all of them.</param>
internal sealed record Slice(SweepResults Results, int[] Points, string Title)
{
    public int[] AllRows => [.. Enumerable.Range(0, Points.Length)];

    public Cell[] Read(Measure measure) => Array.ConvertAll(Points, measure.Read);

    /// <summary>A curve's points: the given rows, at the given values of x.</summary>
    public List<(double X, Cell Cell, int Row)> Read(Measure measure, IEnumerable<double> xs, IEnumerable<int> rows) =>
        [.. xs.Zip(rows, (x, row) => (x, measure.Read(Points[row]), row))];

    public double GammaAt(int row) => Results.Gamma(Points[row]);

    /// <summary>A figure's caption.</summary>
    public string Describe(string subject, string? how = null) =>
        $"{WithTitle(subject)}.{(how is null ? "" : " " + how)}{DescribeSolved()}";

    /// <summary>The sentence that stands for the figure of its only value.</summary>
    public string Answer(MethodResults method, Result result)
    {
        var digits = method.IsStochastic || Results.Response.Summarised is not null ? 4 : 6;
        var value = double.IsFinite(result.Log10)
            ? (result.IsNegative ? "−" : "") + NumberText.PowerOfTen(result.Log10, digits)
            : "0";
        var spread =
            method.Intervals.GetValueOrDefault(Points.Max()) is var (low, high) && high > low
                ? $" ({NumberText.Rounded(low, digits)} to {NumberText.Rounded(high, digits)})"
            : double.IsNaN(result.RelativeError) ? ""
            : $" ± {HoverTable.Percent(result.RelativeError)}";
        return $"{WithTitle(Results.Response.Title)}: {value}{spread} by {method.Name}.";
    }

    private string WithTitle(string subject) => Title == "" ? subject : $"{subject}, at {Title}";

    // Without it, a curve would read as the effect of its axis alone.
    private string DescribeSolved()
    {
        if (Results.Response.IsSolved || Results.Sweep.Outline.Solved is not var (name, condition, _))
        {
            return "";
        }

        var solved = Results.Dimensions.FirstOrDefault(each => each.Name == name);
        double[] values =
        [
            .. Points.Where(point => point >= 0).Select(point => solved?[point] ?? double.NaN).Where(double.IsFinite),
        ];
        return values.Length == 0 || values.Min() == values.Max()
            ? ""
            : $" Here {name} is solved at each point so that {Notation.Formula(condition)}, and so changes within the figure too, "
                + $"from {NumberText.Rounded(values.Min(), 4)} to {NumberText.Rounded(values.Max(), 4)}.";
    }
}
