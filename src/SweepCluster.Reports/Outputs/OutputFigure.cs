using SweepCluster.Reports.Data;
using SweepCluster.Reports.Figures;

namespace SweepCluster.Reports.Outputs;

/// <summary>A row of a view that holds curves.</summary>
internal sealed record CurvePoint(string Species, string Curve, double X, double Y);

/// <summary>A view that is drawn one point at a time. The statement of its name in outputs.sql reads a point's rows.</summary>
internal sealed record OutputFigure(string View, Func<Snapshot, PointFigures, Task> DrawAsync)
{
    /// <summary>In their order on the page.</summary>
    public static IReadOnlyList<OutputFigure> All { get; } =
    [
        Of<CurvePoint>("qsd", QsdFigure.Draw, new() { ["x"] = "size", ["y"] = "log10_p" }),
        Of<CurvePoint>("trajectories", TrajectoryFigure.Draw, new() { ["curve"] = "run", ["x"] = "t", ["y"] = "value" }),
        Of<EnsembleFigure.Row>("ensembles", EnsembleFigure.Draw),
        Of<DistributionFigure.Row>("distributions", DistributionFigure.Draw, new() { ["log10"] = "log10_p", ["times"] = "" }),
        Of<EnsembleFigure.Row>("prehistories", PrehistoryFigure.Draw, new() { ["t"] = "time_before" }),
        Of<QuantileFigure.Row>("quantiles", QuantileFigure.Draw, new() { ["log10"] = "log10_time" }),
        Of<RiskFigure.Row>("risks", RiskFigure.Draw, new() { ["log10"] = "log10_probability" }),
        Of<SensitivityFigure.Row>("sensitivities", SensitivityFigure.Draw),
    ];

    /// <summary>Those whose <c>params</c> are a scenario's.</summary>
    public static IReadOnlyList<OutputFigure> OfScenarios { get; } =
    [
        Of<CountFigure.Row>("fitted_counts", CountFigure.Draw),
        Of<ProfileFigure.Row>("profiles", ProfileFigure.Draw, new() { ["height"] = "log_likelihood_from_best" }),
        Of<SummaryFigure.Row>("summaries", SummaryFigure.Draw),
        Of<ImportanceFigure.Row>("importance", ImportanceFigure.Draw),
    ];

    /// <summary>With draws, the risks and the quantiles of a single one would mislead.</summary>
    public static IReadOnlyList<OutputFigure> OfPoints(SweepInfo sweep) =>
        sweep.Outline.Draws is null ? All : [.. All.Where(output => output.View is not ("risks" or "quantiles"))];

    /// <summary>The points that have rows in any of the views, in order.</summary>
    public static async Task<List<PointName>> FindPointsAsync(
        Snapshot snapshot,
        SweepInfo sweep,
        string[] only,
        IEnumerable<OutputFigure> outputs
    )
    {
        var points = new HashSet<string>();
        foreach (var query in outputs.Select(output => new ViewQuery(snapshot, sweep, output.View)))
        {
            await query.FilterAsync(only);
            points.UnionWith(await query.ListAsync<string>(Snapshot.Sql("outputs/points")));
        }

        return [.. points.Select(json => new PointName(json, sweep.Outline)).Order()];
    }

    public static Task<List<TRow>> ReadAsync<TRow>(Snapshot snapshot, string view, SweepInfo sweep, PointName point) =>
        snapshot.ListAsync<TRow>(Snapshot.Sql("outputs/" + view), new { name = sweep.Name, point = point.Json });

    private static OutputFigure Of<TRow>(
        string view,
        Action<PointFigures, List<TRow>> draw,
        Dictionary<string, string>? headers = null
    ) => new(view, async (snapshot, figures) =>
        {
            var rows = await ReadAsync<TRow>(snapshot, view, figures.Results.Sweep, figures.Point);
            if (rows.Count > 0)
            {
                figures.Draw(() => draw(figures, rows), HoverTable.Of(rows, headers ?? []));
            }
        });
}
