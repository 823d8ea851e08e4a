namespace SweepCluster.Reports.Data;

/// <summary>A point of a named curve.</summary>
internal readonly record struct CurvePoint(string Curve, double X, double Y);

internal readonly record struct Moments(double Time, double Mean, double Deviation);

/// <param name="Log10">Of the probability, which may be too small for a double; minus infinity for 0.</param>
internal readonly record struct RiskRow(string Method, double Horizon, double Log10, double Low, double High);

/// <summary>What the views hold of one point besides its mean times.</summary>
/// <param name="Qsd">By curve: the size, and log10 of its probability.</param>
/// <param name="Paths">
/// By run: the time and the size. One run more than <see cref="RunsShown"/> tells that there are others.
/// </param>
/// <param name="Quantiles">By method: p, and log10 of the time.</param>
internal sealed record PointOutputs(
    List<CurvePoint> Qsd,
    List<CurvePoint> Paths,
    List<Moments> Ensemble,
    List<CurvePoint> Quantiles,
    List<RiskRow> Risks
)
{
    public const int RunsShown = 6;

    private static readonly string[] Views = ["qsd", "trajectories", "ensembles", "quantiles", "risks"];

    /// <summary>The <c>params</c> of the points that have any, as JSON.</summary>
    public static async Task<HashSet<string>> FindPointsAsync(Snapshot snapshot, SweepResults results, IReadOnlyList<string> only)
    {
        var points = new HashSet<string>();
        foreach (var view in Views)
        {
            var values = new Dictionary<string, object> { ["name"] = results.Sweep.Name };
            var parameters = await ParameterColumn.FindAsync(snapshot, view, "params", results.Outline, values);
            var filter = parameters.Count == 0 ? "" : PointFilter.ToSql(only, parameters, values);
            points.UnionWith(
                await snapshot.ListAsync<string>(Sql("points").Replace("{view}", view).Replace("{filter}", filter), values)
            );
        }

        return points;
    }

    public static async Task<PointOutputs> ReadAsync(Snapshot snapshot, string name, string point)
    {
        var values = new
        {
            name,
            point,
            most = RunsShown,
        };
        Task<List<T>> ListAsync<T>(string statement) => snapshot.ListAsync<T>(Sql(statement), values);
        async Task<List<CurvePoint>> CurvesAsync(string view) =>
            (await ListAsync<(string, double, double)>(view)).ConvertAll(row => new CurvePoint(row.Item1, row.Item2, row.Item3));

        return new(
            await CurvesAsync("qsd"),
            await CurvesAsync("trajectories"),
            (await ListAsync<(double, double, double)>("ensembles")).ConvertAll(row => new Moments(
                row.Item1,
                row.Item2,
                row.Item3
            )),
            await CurvesAsync("quantiles"),
            (await ListAsync<(string, double, double, double, double)>("risks")).ConvertAll(row => new RiskRow(
                row.Item1,
                row.Item2,
                row.Item3,
                row.Item4,
                row.Item5
            ))
        );
    }

    private static string Sql(string name) => Assets.Sql("outputs", name);
}
