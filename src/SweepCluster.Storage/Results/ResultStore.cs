using SweepCluster.Sweeps.Units;

namespace SweepCluster.Storage;

/// <summary>Stores what units compute, and finds what earlier sweeps already have.</summary>
public sealed class ResultStore(Database database)
{
    public async Task<PriorWork> FindPriorAsync(int revision, UnitJob job, CancellationToken cancellation)
    {
        if (job.Sweep.Outline.Solved is not null)
        {
            var solutions = await FindSeriesAsync(await DedicatedThread.Run(() => job.SolutionKeys), cancellation);
            await DedicatedThread.Run(() => job.SolveParameter(solutions));
        }

        if (job.Unit.IsDirect)
        {
            return await FindPriorResultsAsync(revision, job, cancellation);
        }

        var keys = job.Keys;
        if (job.IsOutput && job.Unit.Batch is null)
        {
            return PriorWork.None with { Series = await FindSeriesAsync(keys, cancellation) };
        }

        var range = new { keys, first = job.Unit.Batch?.First ?? 0, end = job.Unit.Batch?.End ?? long.MaxValue };
        var batches = await database.Bulk.ListAsync<BatchRow>("results/prior-batches", range, cancellation);
        return PriorWork.None with { Batches = batches.Select(row => row.ToBatch()).ToLookup(batch => batch.Key) };
    }

    /// <summary>Stores the units' outputs and ends the units, all or nothing. Returns those that had not ended already.</summary>
    public Task<List<FinishedUnit>> CommitAsync(
        int revision,
        List<FinishedUnit> units,
        IReadOnlyList<string> parameterNames,
        CancellationToken cancellation
    ) =>
        database.Bulk.InTransactionAsync(
            async connection =>
            {
                var numbers = units.ConvertAll(each => each.Unit.Number).ToArray();
                var causes = units.ConvertAll(each => each.Cause).ToArray();
                var ended = await connection.ListAsync<int>("units/end", new { revision, numbers, causes }, cancellation);
                var stored = units.FindAll(each => ended.Contains(each.Unit.Number));
                var outputs = stored.ConvertAll(each => each.Output);
                await DedicatedThread.Run(() =>
                {
                    var others = outputs.SelectMany(output => PointRows.CopyPoints(connection, revision, output, parameterNames));
                    ResultRows.CopyResults(connection, revision, [.. others]);
                    ResultRows.CopyBatches(connection, revision, [.. outputs.SelectMany(output => output.Batches)]);
                    ResultRows.CopySeries(connection, revision, [.. outputs.SelectMany(output => output.Series)]);
                });
                return stored;
            },
            cancellation
        );

    private async Task<ILookup<Guid, PointSeries>> FindSeriesAsync(Guid[] keys, CancellationToken cancellation)
    {
        var series = await database.Bulk.ListAsync<SeriesRow>("results/prior-series", new { keys }, cancellation);
        return series.ToLookup(row => row.Key, row => row.ToSeries());
    }

    private async Task<PriorWork> FindPriorResultsAsync(int revision, UnitJob job, CancellationToken cancellation)
    {
        if (job.Points.Count == 0 || !await database.Bulk.GetAsync<bool>("results/any-reusable", new { revision }, cancellation))
        {
            return PriorWork.None;
        }

        // Finding a point's key may take a search of its states.
        var points = await DedicatedThread.Run(() => job.Points.Where(point => point.PassageId is not null).ToArray());
        var wanted = new
        {
            revision,
            points = Array.ConvertAll(points, point => point.Index),
            keys = Array.ConvertAll(points, PointRows.StoredKey),
            b = Array.ConvertAll(points, point => point.Allee?.B ?? 0),
            r = Array.ConvertAll(points, point => point.Allee?.R ?? 0),
            n = Array.ConvertAll(points, point => point.Allee?.N ?? 0),
            k = Array.ConvertAll(points, point => point.Allee?.K ?? 0),
            starts = Array.ConvertAll(points, point => point.Start ?? -1),
            targets = Array.ConvertAll(points, point => point.Target ?? -1),
        };
        var rows = await database.Bulk.ListAsync<ResultRow>("results/prior-results", wanted, cancellation);
        return PriorWork.None with { Results = rows.ToDictionary(row => (row.Point, row.Method), row => row.ToReusedResult()) };
    }
}
