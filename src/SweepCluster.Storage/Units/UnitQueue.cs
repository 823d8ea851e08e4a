using SweepCluster.Sweeps.Units;

namespace SweepCluster.Storage;

/// <summary>The work units of every sweep, and who holds which.</summary>
internal sealed class UnitQueue(Database database)
{
    /// <summary>Stores all of a revision's units or none. Returns false if another process is at it.</summary>
    public Task<bool> PlanAsync(int revision, IEnumerable<WorkUnit> units, CancellationToken cancellation) =>
        database.Bulk.InTransactionAsync(
            async connection =>
            {
                if (!await connection.GetAsync<bool>("units/try-lock-plan", new { revision }, cancellation))
                {
                    return false;
                }

                if (await connection.GetAsync<bool?>("units/is-planned", new { revision }, cancellation) is false)
                {
                    await DedicatedThread.Run(() => CopyBuffer.Copy(connection, Sql.Get("units/copy"), units.Index(), (row, each) =>
                        {
                            row.Write(revision);
                            row.Write(each.Index);
                            row.Write(each.Item.Method);
                            row.Write(each.Item.FirstPoint);
                            row.Write(each.Item.EndPoint);
                            row.Write(each.Item.Batch?.First);
                            row.Write(each.Item.Batch?.End);
                            row.Write(each.Item.Seconds);
                            row.Write(each.Item.IsDirect);
                        }));
                    await connection.RunAsync("units/mark-planned", new { revision }, cancellation);
                }

                return true;
            },
            cancellation
        );

    public Task<List<LeasedUnit>> LeaseAsync(int revision, int worker, int count, CancellationToken cancellation) =>
        database.Queue.ListAsync<LeasedUnit>("units/lease", new { revision, worker, count }, cancellation);

    /// <summary>Puts back, without counting an attempt, the units that are leased to the worker and that it does not hold.</summary>
    public Task ReleaseOthersAsync(int worker, IReadOnlyCollection<(int Revision, int Number)> held, CancellationToken cancellation)
    {
        var revisions = held.Select(unit => unit.Revision).ToArray();
        var numbers = held.Select(unit => unit.Number).ToArray();
        return database.Control.RunAsync("units/release-others", new { worker, revisions, numbers }, cancellation);
    }

    public Task<int> RecordFailureAsync(int revision, int number, int worker, string error, CancellationToken cancellation) =>
        database.Control.RunAsync("units/record-failure", new { revision, number, worker, error }, cancellation);

    /// <summary>Puts back, as failed attempts, the units of workers that are gone. Returns how many.</summary>
    public Task<int> ReclaimAsync(int revision, CancellationToken cancellation) =>
        database.Control.RunAsync("units/reclaim", new { revision }, cancellation);
}
