using Npgsql;
using SweepCluster.Sweeps.Grids;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Storage;

/// <summary>Stores what units compute, and finds what earlier sweeps already have.</summary>
public sealed class ResultStore(Database database)
{
    public async Task<List<PointSolution>> FindSolutionsAsync(Guid[] keys, CancellationToken cancellation) =>
        keys.Length == 0
            ? []
            : await database.Bulk.ListAsync<PointSolution>("results/prior-solutions", new { keys }, cancellation);

    public Task<byte[]?> FindPilotAsync(Guid key, CancellationToken cancellation) =>
        database.Bulk.GetAsync<byte[]>("results/prior-pilot", new { key }, cancellation);

    public async Task<PriorWork> FindPriorAsync(int revision, WantedWork wanted, CancellationToken cancellation)
    {
        if (wanted.SeriesKeys.Length > 0)
        {
            var series = await database.Bulk.ListAsync<SeriesRow>(
                "results/prior-series",
                new { keys = wanted.SeriesKeys },
                cancellation
            );
            return PriorWork.None with { Series = series.ToLookup(row => row.Key, row => row.ToSeries()) };
        }

        if (wanted.BatchKeys.Length == 0)
        {
            return await FindPriorResultsAsync(revision, wanted.Points, cancellation);
        }

        var range = new
        {
            keys = wanted.BatchKeys,
            first = wanted.Samples.First,
            end = wanted.Samples.End,
        };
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
                // Before the units' rows, which is the order in which deleting and resuming take them.
                if (units.Exists(each => each.Output.Division?.NewUnits.Any() == true))
                {
                    await connection.RunAsync("plans/lock", new { revision }, cancellation);
                }

                var numbers = units.ConvertAll(each => each.Unit.Number).ToArray();
                var causes = units.ConvertAll(each => each.Cause).ToArray();
                var ended = await connection.ListAsync<int>(
                    "units/end",
                    new
                    {
                        revision,
                        numbers,
                        causes,
                    },
                    cancellation
                );
                var stored = units.FindAll(each => ended.Contains(each.Unit.Number));
                var outputs = stored.ConvertAll(each => each.Output);
                await DedicatedThread.Run(() =>
                {
                    var others = outputs.SelectMany(output => PointRows.CopyPoints(connection, revision, output, parameterNames));
                    ResultRows.CopyResults(connection, revision, [.. others]);
                    ResultRows.CopyBatches(connection, revision, [.. outputs.SelectMany(output => output.Batches)]);
                    ResultRows.CopySeries(connection, revision, [.. outputs.SelectMany(output => output.Series)]);
                    ResultRows.CopySolutions(connection, revision, [.. outputs.SelectMany(output => output.Solutions)]);
                    outputs.ForEach(output => FitRows.Copy(connection, revision, output));
                });
                await StoreDivisionsAsync(
                    connection,
                    revision,
                    stored.FindAll(each => each.Output.Division is not null),
                    cancellation
                );
                return stored;
            },
            cancellation
        );

    private static async Task StoreDivisionsAsync(
        NpgsqlConnection connection,
        int revision,
        List<FinishedUnit> divided,
        CancellationToken cancellation
    )
    {
        if (divided.Count == 0)
        {
            return;
        }

        var divisions = divided.ConvertAll(each => each.Output.Division!);
        var kept = new
        {
            revision,
            numbers = divided.Select(each => each.Unit.Number).ToArray(),
            ends = divisions.Select(each => each.EndPoint).ToArray(),
            seconds = divisions.Select(each => each.Seconds).ToArray(),
        };
        await connection.RunAsync("units/narrow", kept, cancellation);
        foreach (var (key, design) in divided.SelectMany(each => each.Output.Pilots))
        {
            await connection.RunAsync(
                "results/insert-pilot",
                new
                {
                    revision,
                    key,
                    design,
                },
                cancellation
            );
        }

        var added = divisions.SelectMany(each => each.NewUnits);
        if (divisions.Exists(each => each.NewUnits.Any()))
        {
            await PlanStore.AppendAsync(connection, revision, added, cancellation);
        }
    }

    private async Task<PriorWork> FindPriorResultsAsync(int revision, IReadOnlyList<Point> all, CancellationToken cancellation)
    {
        if (all.Count == 0 || !await database.Bulk.GetAsync<bool>("results/any-reusable", new { revision }, cancellation))
        {
            return PriorWork.None;
        }

        var points = all.Where(point => point.HasPassage).ToArray();
        var wanted = new
        {
            revision,
            points = Array.ConvertAll(points, point => point.Index),
            keys = Array.ConvertAll(points, point => point.PassageId),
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
