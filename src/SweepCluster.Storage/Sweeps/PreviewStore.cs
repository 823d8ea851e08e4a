namespace SweepCluster.Storage;

public sealed record BriefPoint(long Point, string Params);

public sealed record BriefRisk(
    long Point,
    string Method,
    double Horizon,
    double Probability,
    double Low,
    double High,
    double Log10Probability
);

public sealed record BriefQuantile(long Point, string Method, double Probability, double Log10Time);

/// <param name="Horizon">Null unless it is of a risk.</param>
public sealed record BriefElasticity(long Point, string Quantity, string Parameter, double Elasticity, double? Horizon);

/// <param name="Value">Null if there is none.</param>
public sealed record BriefSolution(long Point, string Parameter, string Condition, double? Value, string? Code);

/// <param name="Seconds">The predicted CPU time.</param>
public sealed record RunningUnit(int Number, double Seconds, bool IsLowerBound = false);

/// <summary>What the commands show of a sweep's first points besides their means and chances, and of the running units.</summary>
public sealed class PreviewStore(Database database)
{
    public Task<List<BriefPoint>> FirstPointsAsync(int id, int limit, CancellationToken cancellation) =>
        database.Bulk.ListAsync<BriefPoint>("preview/points", new { id, limit }, cancellation);

    public Task<List<BriefRisk>> RisksAsync(int id, long[] points, CancellationToken cancellation) =>
        database.Bulk.ListAsync<BriefRisk>("preview/risks", new { id, points }, cancellation);

    public Task<List<BriefQuantile>> QuantilesAsync(int id, long[] points, CancellationToken cancellation) =>
        database.Bulk.ListAsync<BriefQuantile>("preview/time-quantiles", new { id, points }, cancellation);

    public Task<List<BriefElasticity>> ElasticitiesAsync(int id, long[] points, CancellationToken cancellation) =>
        database.Bulk.ListAsync<BriefElasticity>("preview/elasticities", new { id, points }, cancellation);

    public Task<List<BriefSolution>> SolutionsAsync(int id, long[] points, CancellationToken cancellation) =>
        database.Bulk.ListAsync<BriefSolution>("preview/solutions", new { id, points }, cancellation);

    /// <summary>Of the units that workers hold, those predicted to take longest.</summary>
    public Task<List<RunningUnit>> LongestLeasedAsync(int id, long count, CancellationToken cancellation) =>
        database.Queue.ListAsync<RunningUnit>("preview/longest-leased", new { id, count }, cancellation);
}
