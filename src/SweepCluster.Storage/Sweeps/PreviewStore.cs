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

/// <param name="Params">Of its scenario.</param>
public sealed record BriefSummary(
    long Point,
    int Place,
    string Params,
    string Method,
    string Quantity,
    double? Horizon,
    double? Mean,
    double? Stderr,
    double? Low,
    double? Median,
    double? High,
    double? Draws,
    string? Codes,
    string? Reason
);

public sealed record BriefImportance(long Point, int Place, string Parameter, double? FirstOrder, double? Total);

/// <param name="Params">Of its scenario.</param>
public sealed record BriefFit(
    Guid Key,
    string Params,
    string Parameter,
    double? Estimate,
    double? Stderr,
    double? CiLow,
    double? CiHigh,
    double? LogLikelihood,
    double? Aic,
    string? Reason
);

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

    public Task<bool> HasDrawsAsync(int id, CancellationToken cancellation) =>
        database.Bulk.GetAsync<bool>("summaries/has-draws", new { revision = id }, cancellation);

    /// <param name="limit">Of the scenarios.</param>
    public Task<List<BriefSummary>> SummariesAsync(int id, int limit, CancellationToken cancellation) =>
        database.Bulk.ListAsync<BriefSummary>("preview/first-summaries", new { id, limit }, cancellation);

    public Task<List<BriefImportance>> ImportanceAsync(int id, long[] points, CancellationToken cancellation) =>
        database.Bulk.ListAsync<BriefImportance>("preview/first-importance", new { id, points }, cancellation);

    /// <summary>Each fit under the first scenario that has it.</summary>
    /// <param name="limit">Of the fits.</param>
    public Task<List<BriefFit>> FitsAsync(int id, int limit, CancellationToken cancellation) =>
        database.Bulk.ListAsync<BriefFit>("preview/first-fits", new { id, limit }, cancellation);

    /// <summary>Of the units that workers hold, those predicted to take longest.</summary>
    public Task<List<RunningUnit>> LongestLeasedAsync(int id, long count, CancellationToken cancellation) =>
        database.Queue.ListAsync<RunningUnit>("preview/longest-leased", new { id, count }, cancellation);
}
