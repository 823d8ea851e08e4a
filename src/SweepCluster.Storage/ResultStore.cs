using SweepCluster.Numerics;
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

        if (!job.Unit.IsExact)
        {
            var range = new { keys, first = job.Unit.Batch?.First ?? 0, end = job.Unit.Batch?.End ?? long.MaxValue };
            var batches = await database.Bulk.ListAsync<BatchRow>("results/prior-batches", range, cancellation);
            return PriorWork.None with { Batches = batches.Select(row => row.ToBatch()).ToLookup(batch => batch.Key) };
        }

        var methods = job.Sweep.DirectMethods.Select(request => request.Method.Name).ToArray();
        var rows = await database.Bulk.ListAsync<PriorRow>(
            "results/prior-results", new { revision, keys, methods, algorithms = SweepStore.OwnAlgorithms }, cancellation);
        return PriorWork.None with
        {
            Results = rows.ToDictionary(
                row => (row.Key, row.Method),
                row => new PointResult(0, row.Method, Estimate.Ok(row.Log10Mtc, row.Cv, events: row.Events), row.Program)),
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

                if (output.Results.Count + output.Batches.Count > 0)
                {
                    await DedicatedThread.Run(() =>
                    {
                        PointRows.CopyPoints(connection, revision, output.Points, parameterNames);
                        ResultRows.CopyResults(connection, revision, output.Results);
                        ResultRows.CopyBatches(connection, revision, output.Batches);
                    });
                }

                return true;
            },
            cancellation);

    private sealed record PriorRow(Guid Key, string Method, double Log10Mtc, double? Cv, double? Events, string Program);
}
