using SweepCluster.Reports.Data;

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
        $"{subject}{(Title == "" ? "" : ", at " + Title)}.{(how is null ? "" : " " + how)}";
}
