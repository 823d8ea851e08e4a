using SweepCluster.Reports.Data;
using SweepCluster.Reports.Figures;
using SweepCluster.Storage;

namespace SweepCluster.Reports;

/// <summary>What the user asks of a report besides the sweep.</summary>
/// <param name="Only">Each NAME=VALUE that the points must have.</param>
/// <param name="Axes">The parameters to put on the axes; none leaves the choice to the sweep's shape.</param>
internal sealed record ReportOptions(IReadOnlyList<string> Only, IReadOnlyList<string> Axes);

/// <summary>A sweep as it was read at one moment, from which both the written page and the live one are made.</summary>
internal sealed class Report(Database database, SweepResults results, IReadOnlyList<PointName> pointsWithOutputs)
{
    private const int FiguresPerPoint = 10;

    public SweepResults Results => results;

    public static async Task<Report> ReadAsync(
        Database database,
        string name,
        IReadOnlyList<string> only,
        CancellationToken cancellation
    )
    {
        await using var snapshot = await Snapshot.TakeAsync(database, cancellation);
        var results = await ResultsReader.ReadAsync(snapshot, await snapshot.SweepAsync(name), only);
        var points = await PointOutputs.FindPointsAsync(snapshot, results, only);

        // A sweep without parameters has been read whole, and meets no condition.
        return only.Count > 0 && (results.Count == 0 || results.Dimensions.Count == 0) && points.All(json => json == "{}")
            ? throw new StorageException(
                $"no result has {string.Join(" and ", only)}.\nGive --at values of the sweep.",
                isBadInput: true
            )
            : new(database, results, [.. points.Select(json => new PointName(json, results.Outline)).Order()]);
    }

    public List<Gallery> Galleries(IReadOnlyList<string> axes, Budget budget) =>
        [
            .. results.Methods.Count > 0
                ? [new ResultsGallery(results, Shape.Of(results, axes)).Within(budget)]
                : Array.Empty<Gallery>(),
            .. pointsWithOutputs.Count > 0 ? [OutputGallery(budget)] : Array.Empty<Gallery>(),
        ];

    private Gallery OutputGallery(Budget budget)
    {
        var most = budget.IsLive ? Budget.Options : Math.Max(1, budget.Figures / FiguresPerPoint);
        var points = Budget.Thin(pointsWithOutputs.Count, most).Select(i => pointsWithOutputs[i]).ToList();
        var digits = points.DistinctBy(point => point.ToString()).Count() == points.Count ? 6 : 17;
        return new(
            "outputs",
            "One point at a time",
            points.Count == pointsWithOutputs.Count
                ? []
                : [$"To keep the page small, it has {points.Count:N0} points; 'report --at NAME=VALUE' draws any other."],
            [new("point", points.ConvertAll(point => point.ToString(digits)))],
            async (choice, cancellation) =>
            {
                await using var snapshot = await Snapshot.TakeAsync(database, cancellation);
                var (then, now, point) = (results.Sweep, await snapshot.SweepAsync(results.Sweep.Name), points[choice[0]]);
                if ((now.Revision, now.SubmittedAt) != (then.Revision, then.SubmittedAt))
                {
                    throw new StorageException($"{now.Name} was submitted anew while it was being drawn. Try again.");
                }

                var outputs = await PointOutputs.ReadAsync(snapshot, now.Name, point.Json);
                return new OutputFigures(results, point.FindIn(results), outputs, point.ToString(digits)).Draw();
            }
        );
    }
}
