using Npgsql;
using SweepCluster.Numerics;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Storage;

/// <summary>The aggregator's steps. Each is one transaction that marks what it has done, so any of them can be cut off.</summary>
public sealed class SurfaceStore(Database database)
{
    private const int PointsWorthAnalyzing = 200;

    /// <summary>Merges the batches and builds the surfaces of some ended units. Returns whether there were any.</summary>
    public Task<bool> AggregateAsync(int revision, CancellationToken cancellation) =>
        LockedAsync(
            revision,
            async connection =>
            {
                var taken = await connection.ListAsync<EndedUnit>("surfaces/take-units", new { revision }, cancellation);
                var units = taken.Distinct().ToArray();
                if (units.Length == 0)
                {
                    return false;
                }

                foreach (var unit in units.Where(unit => unit.IsBatch))
                {
                    await MergeAsync(connection, revision, unit, cancellation);
                }

                var ranges = new
                {
                    revision,
                    methods = Array.ConvertAll(units, unit => unit.Method),
                    firsts = Array.ConvertAll(units, unit => unit.FirstPoint),
                    ends = Array.ConvertAll(units, unit => unit.EndPoint),
                    direct = Array.ConvertAll(units, unit => unit.IsDirect),
                    reference = MethodCatalog.Reference.Name,
                };
                await connection.RunAsync("compact/compare", ranges, cancellation);
                await connection.RunAsync("surfaces/compare", ranges, cancellation);
                return true;
            },
            cancellation
        );

    /// <summary>If every unit is aggregated, builds the agreement and the summaries of draws, and ends the sweep.</summary>
    /// <returns>Whether it did.</returns>
    public Task<bool> TryFinishAsync(int revision, CancellationToken cancellation) =>
        LockedAsync(
            revision,
            async connection =>
            {
                var points = await connection.GetAsync<long?>("surfaces/points-if-complete", new { revision }, cancellation);
                if (points is null)
                {
                    return false;
                }

                if (points >= PointsWorthAnalyzing)
                {
                    await connection.RunAsync("compact/analyze", cancellation: cancellation);
                }

                if (await connection.GetAsync<bool>("summaries/has-draws", new { revision }, cancellation)
                    && await new SweepStore(database).LoadAsync(revision, cancellation) is { Outline.Draws: not null } sweep)
                {
                    await connection.RunAsync("summaries/delete-summaries", new { revision }, cancellation);
                    await DedicatedThread.Run(() => new SummaryStore(connection, revision).Build(sweep, cancellation));
                }

                var reference = MethodCatalog.Reference.Name;
                var values = new
                {
                    revision,
                    reference,
                    attemptsToBuildPoints = LeasedUnit.MaxAttemptsToBuildPoints,
                };
                await connection.RunAsync("surfaces/finish", values, cancellation);
                return true;
            },
            cancellation
        );

    private static async Task MergeAsync(NpgsqlConnection connection, int id, EndedUnit unit, CancellationToken cancellation)
    {
        var which = new
        {
            revision = id,
            point = unit.FirstPoint,
            method = unit.Method,
        };
        if (await connection.GetAsync<bool>("surfaces/has-result", which, cancellation))
        {
            return;
        }

        var failed = await connection.GetAsync<FailedBatch>("surfaces/failed-batch", which, cancellation);
        var batches = await connection.ListAsync<BatchRow>("surfaces/batches", which, cancellation);
        await DedicatedThread.Run(() =>
        {
            var merged = failed is null
                ? UnitOutput.Merge(batches.ConvertAll(row => row.ToBatch()))
                : new() { Results = [new(unit.FirstPoint, unit.Method, failed.Answer, ProgramVersion.Text)] };
            ResultRows.CopyResults(connection, id, merged.Results);
            ResultRows.CopySeries(connection, id, merged.Series);
        });
    }

    // Two activations of one aggregator can overlap while a cluster changes; the second then does nothing.
    private Task<bool> LockedAsync(int revision, Func<NpgsqlConnection, Task<bool>> step, CancellationToken cancellation) =>
        database.Bulk.InTransactionAsync(
            async connection =>
                await connection.GetAsync<bool>("surfaces/try-lock", new { revision }, cancellation) && await step(connection),
            cancellation
        );

    private sealed record EndedUnit(string Method, long FirstPoint, long EndPoint, bool IsDirect, bool IsBatch);

    private sealed record FailedBatch(int FailedAttempts, string Error)
    {
        public PassageTime Answer =>
            new(Estimate.Failed(ReasonCode.UnitGivenUp, LeasedUnit.GivenUpReason(FailedAttempts, Error)));
    }
}
