using SweepCluster.Reports.Data;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Outputs;
using SweepCluster.Storage;

namespace SweepCluster.Reports;

/// <summary>A sweep as it was read at one moment, from which both the written page and the live one are made.</summary>
/// <param name="Only">Each NAME=VALUE that the points must have.</param>
internal sealed record Report(Database Database, string[] Only, List<SweepResults> Quantities, List<PointName> OutputPoints)
{
    private const int FiguresPerPoint = 10;

    public SweepResults Results => Quantities[0];

    public static async Task<Report> ReadAsync(Database database, string name, string[] only, CancellationToken cancellation)
    {
        await using var snapshot = await Snapshot.TakeAsync(database, cancellation);
        var sweep = await snapshot.SweepAsync(name);
        var quantities = new List<SweepResults>();
        foreach (var quantity in Quantity.All.Where((each, i) => i == 0 || sweep.Grid.Computes(each)))
        {
            quantities.Add(await ResultsReader.ReadAsync(snapshot, sweep, quantity, only));
        }

        // A sweep without parameters has been read whole, and meets no condition.
        var points = await OutputFigure.FindPointsAsync(snapshot, sweep, only);
        var isEmpty = (quantities[0].Count == 0 || quantities[0].Dimensions.Count == 0) && points.All(at => at.Json == "{}");
        if (only.Length > 0 && isEmpty)
        {
            var message = $"no result has {string.Join(" and ", only)}.\nGive --at values of the sweep.";
            throw new StorageException(message, isBadInput: true);
        }

        return new(database, only, quantities, points);
    }

    /// <param name="axes">The parameters to put on the axes; none leaves the choice to the sweep's shape.</param>
    public List<Gallery> Galleries(string[] axes, Budget budget)
    {
        var drawn = Quantities.Where(results => results.Methods.Count > 0);
        var galleries = drawn.Select(results => new ResultsGallery(results, SweepShape.Of(results, axes)).Within(budget));
        return OutputPoints.Count == 0 ? [.. galleries] : [.. galleries, OutputGallery(budget)];
    }

    private Gallery OutputGallery(Budget budget)
    {
        var points = Budget.Thin(OutputPoints, budget.IsLive ? Budget.Options : Math.Max(1, budget.Figures / FiguresPerPoint));
        var digits = points.DistinctBy(point => point.Describe()).Count() == points.Count ? 6 : 17;
        var note = $"To keep the page small, it has {points.Count:N0} points; 'report --at NAME=VALUE' draws any other.";
        return new(
            "outputs",
            "One point at a time",
            points.Count == OutputPoints.Count ? [] : [note],
            [new("point", points.ConvertAll(point => point.Describe(digits)))],
            (choice, cancellation) => DrawAsync(points[choice[0]], digits, cancellation)
        );
    }

    private async Task<FigureSet> DrawAsync(PointName point, int digits, CancellationToken cancellation)
    {
        await using var snapshot = await Snapshot.TakeAsync(Database, cancellation);
        var now = await snapshot.SweepAsync(Results.Sweep.Name);
        return now.Revision == Results.Sweep.Revision && now.SubmittedAt == Results.Sweep.SubmittedAt
            ? await new PointFigures(Results, point, point.Describe(digits)).DrawAsync(snapshot)
            : throw new StorageException($"{now.Name} was submitted again while it was being drawn. Try again.");
    }
}
