namespace SweepCluster.Storage;

/// <summary>The work units of every sweep, and who holds which.</summary>
public sealed class UnitQueue(Database database)
{
    /// <summary>Up to <paramref name="count"/> units that together fit in the free memory, or that fit no worker.</summary>
    public Task<List<LeasedUnit>> LeaseAsync(
        int revision,
        int worker,
        int count,
        long freeBytes,
        CancellationToken cancellation
    ) => database.Queue.ListAsync<LeasedUnit>("units/lease", new { revision, worker, count, freeBytes }, cancellation);

    /// <summary>Puts back units that the worker has not started.</summary>
    public Task<int> ReleaseAsync(int revision, int[] numbers, int worker, CancellationToken cancellation) =>
        database.Control.RunAsync("units/release", new { revision, numbers, worker }, cancellation);

    /// <summary>Puts back, without counting an attempt, the units leased to the worker that it does not hold.</summary>
    public Task ReleaseOthersAsync(int worker, List<(int Revision, int Number)> held, CancellationToken cancellation)
    {
        var revisions = held.Select(unit => unit.Revision).ToArray();
        var numbers = held.Select(unit => unit.Number).ToArray();
        return database.Control.RunAsync("units/release-others", new { worker, revisions, numbers }, cancellation);
    }

    /// <param name="bytes">The least memory that its next attempt must have.</param>
    public Task<int> RecordFailureAsync(
        int revision,
        int number,
        int worker,
        string error,
        long bytes,
        CancellationToken cancellation
    ) => database.Control.RunAsync("units/record-failure", new { revision, number, worker, error, bytes }, cancellation);

    /// <summary>Puts back, without counting an attempt, a unit that turns out to need so many bytes.</summary>
    internal Task<int> ReleaseForMemoryAsync(int revision, int number, int worker, long bytes, CancellationToken cancellation) =>
        database.Control.RunAsync("units/release-for-memory", new { revision, number, worker, bytes }, cancellation);

    /// <summary>Puts back, as failed attempts, the units of workers that are gone. Returns how many.</summary>
    public Task<int> ReclaimAsync(int revision, CancellationToken cancellation) =>
        database.Control.RunAsync("units/reclaim", new { revision }, cancellation);
}
