using SweepCluster.Numerics;
using SweepCluster.Numerics.Outputs;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Storage;

/// <summary>Stores what units compute, and finds what earlier sweeps already have.</summary>
internal sealed class ResultStore(Database database)
{
    public async Task<PriorWork> FindPriorAsync(int revision, UnitJob job, CancellationToken cancellation)
    {
        var keys = job.Keys;
        if (keys.Length == 0)
        {
            return PriorWork.None;
        }

        if (job.IsOutput)
        {
            var series = await database.Bulk.ListAsync<SeriesRow>("results/prior-series", new { keys }, cancellation);
            return PriorWork.None with { Series = series.ToLookup(row => row.Key, row => new Series(row.Label, row.X, row.Y, row.Z)) };
        }

        if (!job.Unit.IsExact)
        {
            var range = new { keys, first = job.Unit.Batch?.First ?? 0, end = job.Unit.Batch?.End ?? long.MaxValue };
            var batches = await database.Bulk.ListAsync<BatchRow>("results/prior-batches", range, cancellation);
            return PriorWork.None with { Batches = batches.Select(row => row.ToBatch()).ToLookup(batch => batch.Key) };
        }

        var methods = job.Sweep.DirectMethods.Select(request => request.Method.Name).ToArray();
        var horizons = job.Sweep.DirectMethods.FirstOrDefault()?.Horizons ?? [];
        var rows = await database.Bulk.ListAsync<PriorRow>(
            "results/prior-results", new { revision, keys, methods, horizons, algorithms = SweepStore.OwnAlgorithms }, cancellation);
        return PriorWork.None with
        {
            Results = rows.ToDictionary(
                row => (row.Key, row.Method),
                row => new PointResult(0, row.Method, row.ToEstimate(horizons), row.Program)),
        };
    }

    /// <summary>Stores a unit's output and ends the unit, both or neither. Returns false if it had ended already.</summary>
    public Task<bool> CommitAsync(
        int revision, int number, bool isGivenUp, UnitOutput output, IReadOnlyList<string> parameterNames, CancellationToken cancellation) =>
        database.Bulk.InTransactionAsync(
            async connection =>
            {
                if (await connection.RunAsync("results/settle", new { revision, number, state = isGivenUp ? "failed" : "done" }, cancellation) == 0)
                {
                    return false;
                }

                if (output.Points.Count + output.Results.Count + output.Batches.Count + output.Series.Count > 0)
                {
                    await DedicatedThread.Run(() =>
                    {
                        PointRows.CopyPoints(connection, revision, output.Points, parameterNames);
                        ResultRows.CopyResults(connection, revision, output.Results);
                        ResultRows.CopyBatches(connection, revision, output.Batches);
                        ResultRows.CopySeries(connection, revision, output.Series);
                    });
                }

                return true;
            },
            cancellation);

    // Dapper passes an array to a constructor only as the untyped Array, so these have properties.
    private sealed record PriorRow
    {
        public required Guid Key { get; init; }

        public required string Method { get; init; }

        public required double Log10Mtc { get; init; }

        public required double? Cv { get; init; }

        public required double? Events { get; init; }

        public required string Program { get; init; }

        public required double[]? Risks { get; init; }

        public Estimate ToEstimate(double[] horizons) =>
            Estimate.Ok(Log10Mtc, Cv, events: Events) with { Risks = Risks is null ? null : ResultRows.ReadRisks(horizons, Risks) };
    }

    private sealed record SeriesRow
    {
        public required Guid Key { get; init; }

        public required string Label { get; init; }

        public required double[] X { get; init; }

        public required double[] Y { get; init; }

        public required double[]? Z { get; init; }
    }
}
