using SweepCluster.Numerics.Core;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Outputs;
using SweepCluster.Reports.Plotting;
using SweepCluster.Storage;

namespace SweepCluster.Reports;

/// <summary>A sweep as it was read at one moment, from which both the written page and the live one are made.</summary>
/// <param name="Only">Each NAME=VALUE that the points must have.</param>
/// <param name="Responses">In their order on the page. The mean time is always among them.</param>
public sealed record Report(
    Database Database,
    string[] Only,
    Goal Goal,
    List<SweepResults> Responses,
    List<PointName> OutputPoints
)
{
    private const int FiguresPerPoint = 10;

    // The most points times horizons, or times quantiles, that are read.
    private const int LevelLimit = 1_000_000;

    /// <summary>The mean times, with the status of every method and output.</summary>
    public SweepResults Results { get; } = Responses.First(each => each.Response.IsMean);

    public bool AsksChances => Goal.Failure is not null || Response.Risk(Goal, Results.Sweep.Outline) is not null;

    public static async Task<Report> ReadAsync(Database database, string name, string[] only, CancellationToken cancellation)
    {
        await using var snapshot = await Snapshot.TakeAsync(database, cancellation);
        var sweep = await snapshot.SweepAsync(name);
        var goal = await Goal.ReadAsync(snapshot, sweep);
        var means = await ResultsReader.ReadAsync(snapshot, sweep, Response.MeanTime(goal), only);
        async Task<SweepResults?> ReadAsync(Response? response)
        {
            if (response?.OptionValues is { } asked)
            {
                // At a single point, its own figures show the risks and quantiles.
                var kept = Budget.Thin([.. asked.Values], Math.Max(2, LevelLimit / Math.Max(1, means.Count)));
                response = means.Count > 1 ? response with { OptionValues = asked with { Values = [.. kept] } } : null;
            }

            return response is null ? null : await ResultsReader.ReadAsync(snapshot, sweep, response, only);
        }

        SweepResults?[] responses =
        [
            means.Solved(),
            await ReadAsync(goal.Failure is null ? null : Response.Chance(goal)),
            await ReadAsync(Response.Risk(goal, sweep.Outline)),
            means,
            await ReadAsync(Response.Quantile(goal, sweep.Outline)),
        ];

        // A sweep without parameters has been read whole, and meets no condition.
        var points = await OutputFigure.FindPointsAsync(snapshot, sweep, only);
        var isEmpty = (means.Count == 0 || means.Dimensions.Count == 0) && points.All(at => at.Json == "{}");
        if (only.Length > 0 && isEmpty)
        {
            var message = $"no result has {string.Join(" and ", only)}.\nGive --at values of the sweep.";
            throw new StorageException(InputCode.BadArgument.Text(), message, isBadInput: true);
        }

        return new(database, only, goal, [.. responses.OfType<SweepResults>()], points);
    }

    /// <param name="axes">The parameters to put on the axes; none leaves the choice to the sweep's shape.</param>
    internal List<Gallery> Galleries(string[] axes, Budget budget)
    {
        // The horizon is an axis of the risks alone.
        var options = Responses.Select(each => each.Response.OptionValues).OfType<OptionValues>();
        Gallery Draw(SweepResults results)
        {
            var others = options
                .Where(each => each.Values.Length > 1 && each != results.Response.OptionValues)
                .Select(each => each.Name);
            return new ResultsGallery(results, SweepShape.Of(results, [.. axes.Except(others)])).Within(budget);
        }

        var galleries = Responses.Where(results => results.IsWorthDrawing()).Select(Draw);
        return OutputPoints.Count == 0 ? [.. galleries] : [.. galleries, OutputGallery(budget)];
    }

    private Gallery OutputGallery(Budget budget)
    {
        var points = Budget.Thin(OutputPoints, budget.IsLive ? Budget.Options : Math.Max(1, budget.Figures / FiguresPerPoint));
        var digits = points.DistinctBy(point => point.Describe()).Count() == points.Count ? 6 : 17;
        var areLong = points.Exists(point => point.Describe(digits).Length > Chart.TitleLength);
        var named = areLong ? PointName.Varying(OutputPoints) : null;
        var titles = points.ConvertAll(point => point.Describe(digits, named));
        var note = $"To keep the page small, it has {points.Count:N0} points; 'report --at NAME=VALUE' draws any other.";
        return new(
            "outputs",
            Results.Sweep.Points == 1 ? "In detail" : "One point at a time",
            points.Count == OutputPoints.Count ? [] : [note],
            [new("point", titles)],
            (choice, cancellation) => DrawAsync(points[choice[0]], titles[choice[0]], cancellation)
        );
    }

    private async Task<FigureSet> DrawAsync(PointName point, string title, CancellationToken cancellation)
    {
        await using var snapshot = await Snapshot.TakeAsync(Database, cancellation);
        var now = await snapshot.SweepAsync(Results.Sweep.Name);
        return now.Revision == Results.Sweep.Revision && now.SubmittedAt == Results.Sweep.SubmittedAt
            ? await new PointFigures(Results, Goal, point, title).DrawAsync(snapshot)
            : throw new StorageException(
                InputCode.SweepChanged.Text(),
                $"{now.Name} was submitted again while it was being drawn. Try again."
            );
    }
}
