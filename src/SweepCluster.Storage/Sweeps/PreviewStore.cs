using SweepCluster.Numerics;

namespace SweepCluster.Storage;

internal sealed record BriefPoint(long Point, string Params);

/// <summary>A method's risks and quantiles at a point.</summary>
internal sealed record TimeResult(long Point, string Method, Risk[] Risks, Quantile[] Quantiles);

/// <summary>A series of one row, such as an elasticity.</summary>
internal sealed record SeriesNumber(long Point, string Output, string Label, string Variable, double X, double Y);

/// <param name="Seconds">The predicted CPU time.</param>
internal sealed record RunningUnit(int Number, double Seconds);

/// <summary>What the commands show of a sweep's first points besides their means and chances, and of the work in hand.</summary>
internal sealed class PreviewStore(Database database)
{
    public Task<List<BriefPoint>> FirstPointsAsync(int id, int limit, CancellationToken cancellation) =>
        database.Bulk.ListAsync<BriefPoint>("preview/points", new { id, limit }, cancellation);

    public async Task<List<TimeResult>> TimesAsync(int id, long[] points, CancellationToken cancellation)
    {
        var rows = await database.Bulk.ListAsync<TimeRow>("preview/times", new { id, points }, cancellation);
        return rows.ConvertAll(row =>
            new TimeResult(
                row.Point,
                row.Method,
                ResultRow.ReadRisks(row.Horizons, row.Risks) ?? [],
                ResultRow.ReadQuantiles(row.QuantileProbabilities, row.Quantiles) ?? []
            )
        );
    }

    public Task<List<SeriesNumber>> NumbersAsync(int id, long[] points, string[] outputs, CancellationToken cancellation) =>
        database.Bulk.ListAsync<SeriesNumber>("preview/numbers", new { id, points, outputs }, cancellation);

    /// <summary>Of the units that workers hold, those predicted to take longest.</summary>
    public Task<List<RunningUnit>> LongestLeasedAsync(int id, long count, CancellationToken cancellation) =>
        database.Queue.ListAsync<RunningUnit>("preview/longest-leased", new { id, count }, cancellation);

    private sealed record TimeRow(long Point, string Method, Array? Horizons, Array? Risks, Array? QuantileProbabilities, Array? Quantiles);
}
