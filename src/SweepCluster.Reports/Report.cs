using SweepCluster.Numerics.Core;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Outputs;
using SweepCluster.Reports.Plotting;
using SweepCluster.Storage;
using SweepCluster.Sweeps.Summaries;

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

    /// <summary>Those that have a fit or draws.</summary>
    public List<PointName> Scenarios { get; init; } = [];

    public ScenarioRows Rows { get; init; } = new([], []);

    public bool AsksChances => Goal.Failure is not null || Response.Risk(Goal, Results.Sweep.Outline) is not null;

    public static async Task<Report> ReadAsync(Database database, string name, string[] only, CancellationToken cancellation)
    {
        await using var snapshot = await Snapshot.TakeAsync(database, cancellation);
        var sweep = await snapshot.SweepAsync(name);
        var goal = await Goal.ReadAsync(snapshot, sweep);
        var outline = sweep.Outline;
        Response? Shown(Response? response, string quantity) => outline.Draws is null ? response : response?.OverDraws(quantity);
        Response? OfTime(Response? response) =>
            response is null ? null : response with { Symbol = outline.WithTimeUnit(response.Symbol) };
        var means = await ResultsReader.ReadAsync(
            snapshot,
            sweep,
            Shown(OfTime(Response.MeanTime(goal)), DrawQuantity.Mean)!,
            only
        );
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
            await ReadAsync(outline is { HasData: true, Draws: null } ? Response.Likelihood : null),
            outline is { Solved: var (solved, condition, isLog), Draws: not null, IsSolvedOverDraws: false }
                ? await ReadAsync(Response.Solved(solved, condition, isLog).OverDraws(solved))
                : means.Solved(),
            await ReadAsync(goal.Failure is null ? null : Shown(Response.Chance(goal), DrawQuantity.Probability)),
            await ReadAsync(Shown(Response.Risk(goal, outline), DrawQuantity.Risk)),
            means,
            await ReadAsync(outline.Draws is null ? OfTime(Response.Quantile(goal, outline)) : null),
        ];

        foreach (var dimension in responses.SelectMany(results => results?.Dimensions ?? []))
        {
            var isHorizon = dimension.Name == "horizon" && !outline.Names.Contains(dimension.Name);
            dimension.Title = isHorizon ? outline.WithTimeUnit(dimension.Name) : outline.LabelOf(dimension.Name);
        }

        // A sweep without parameters has been read whole, and meets no condition.
        var points = await OutputFigure.FindPointsAsync(snapshot, sweep, only, OutputFigure.OfPoints(sweep));
        var hasScenarios = outline.Draws is not null || outline.Fitted.Any();
        var scenarios = await OutputFigure.FindPointsAsync(snapshot, sweep, only, hasScenarios ? OutputFigure.OfScenarios : []);
        var isEmpty = (means.Count == 0 || means.Dimensions.Count == 0) && points.Concat(scenarios).All(at => at.Json == "{}");
        if (only.Length > 0 && isEmpty)
        {
            var message = $"no result has {string.Join(" and ", only)}.\nGive --at values of the sweep.";
            throw new StorageException(InputCode.BadArgument.Text(), message, isBadInput: true);
        }

        return new(database, only, goal, [.. responses.OfType<SweepResults>()], points)
        {
            Scenarios = scenarios,
            Rows = await ScenarioRows.ReadAsync(snapshot, sweep, only),
        };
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
        var noun = Results.Sweep.Outline.Draws is null ? "point" : "draw";
        Gallery?[] details =
        [
            Detail("scenarios", "scenario", Scenarios, OutputFigure.OfScenarios, budget),
            Detail("outputs", noun, OutputPoints, OutputFigure.OfPoints(Results.Sweep), budget),
        ];
        return [.. galleries, .. details.OfType<Gallery>()];
    }

    // Null if there are no such points.
    private Gallery? Detail(string id, string noun, List<PointName> all, IReadOnlyList<OutputFigure> outputs, Budget budget)
    {
        if (all.Count == 0)
        {
            return null;
        }

        var points = Budget.Thin(all, budget.IsLive ? Budget.Options : Math.Max(1, budget.Figures / FiguresPerPoint));
        var digits = points.DistinctBy(point => point.Describe()).Count() == points.Count ? 6 : 17;
        var areLong = points.Exists(point => point.Describe(digits).Length > Chart.TitleLength);
        var named = areLong ? PointName.Varying(all) : null;
        var titles = points.ConvertAll(point => point.Describe(digits, named));
        var note = $"To keep the page small, it has {points.Count:N0} {noun}s; 'report --at NAME=VALUE' draws any other.";
        return new(
            id,
            noun == "scenario" && all.Count == 1
                    ? (Rows.Fits.Count > 0 ? "The fit" : "The uncertainty")
                        + (Rows.Fits.Count * Rows.Summaries.Count > 0 ? " and the uncertainty" : "")
                : Results.Sweep.Points == 1 ? "In detail"
                : $"One {noun} at a time",
            points.Count == all.Count ? [] : [note],
            // The first draw in this order is an extreme one.
            [new(noun, titles, noun == "draw" ? titles.Count / 2 : 0)],
            (choice, cancellation) => DrawAsync(points[choice[0]], titles[choice[0]], outputs, cancellation)
        );
    }

    private async Task<FigureSet> DrawAsync(
        PointName point,
        string title,
        IReadOnlyList<OutputFigure> outputs,
        CancellationToken cancellation
    )
    {
        await using var snapshot = await Snapshot.TakeAsync(Database, cancellation);
        var now = await snapshot.SweepAsync(Results.Sweep.Name);
        return now.Revision == Results.Sweep.Revision && now.SubmittedAt == Results.Sweep.SubmittedAt
            ? await new PointFigures(Results, Goal, point, title).DrawAsync(snapshot, outputs)
            : throw new StorageException(
                InputCode.SweepChanged.Text(),
                $"{now.Name} was submitted again while it was being drawn. Try again."
            );
    }
}
