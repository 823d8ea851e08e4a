using SweepCluster.Sweeps;

namespace SweepCluster.Storage;

/// <summary>A live worker.</summary>
/// <param name="Cluster">Null for the worker inside a <c>run</c>, which joins none.</param>
/// <param name="Units">The units that it holds.</param>
public sealed record WorkerInfo(
    int Id,
    string Host,
    int ProcessId,
    string Address,
    int Threads,
    string Version,
    string? Cluster,
    DateTime StartedAt,
    long Units
);

/// <summary>What a worker's longest-running unit of a revision is doing, and for how long that unit has run.</summary>
public sealed record UnitStage(int Revision, string Text, double Seconds);

/// <summary>Who is working. A worker's row is its lease on all its units: once it is removed, they go to others.</summary>
public sealed class WorkerRegistry(Database database)
{
    public Task<int> RegisterAsync(
        string address,
        int threads,
        long memory,
        string? cluster,
        int? onlyRevision,
        CancellationToken cancellation
    ) =>
        database.Control.GetAsync<int>(
            "workers/register",
            new
            {
                host = Environment.MachineName,
                processId = Environment.ProcessId,
                address,
                threads,
                memory,
                version = ProgramVersion.Text,
                algorithms = SweepStore.OwnAlgorithms,
                cluster,
                onlyRevision,
                isBehindPooler = database.IsBehindPooler,
            },
            cancellation
        );

    /// <summary>
    /// Renews the lease. Returns the revisions that the worker should work on, or null if it has been evicted.
    /// </summary>
    public Task<int[]?> BeatAsync(int id, UnitStage[] stages, CancellationToken cancellation) =>
        database.Heartbeat.GetAsync<int[]>(
            "workers/beat",
            new
            {
                id,
                revisions = Array.ConvertAll(stages, stage => stage.Revision),
                stages = Array.ConvertAll(stages, stage => stage.Text),
                seconds = Array.ConvertAll(stages, stage => stage.Seconds),
            },
            cancellation
        );

    /// <summary>Removes the workers that are provably dead, and <paramref name="leaving"/>, and marks their silos dead.</summary>
    public Task EvictAsync(int? leaving, CancellationToken cancellation) =>
        database.Heartbeat.RunAsync("workers/evict", new { leaving = leaving ?? 0 }, cancellation);

    /// <summary>
    /// Whether a member of the cluster has lost its connections, and so is likely to be evicted within seconds.
    /// </summary>
    public Task<bool> AnyDisconnectedAsync(string cluster, CancellationToken cancellation) =>
        database.Control.GetAsync<bool>("workers/any-disconnected", new { cluster }, cancellation);

    public Task<List<WorkerInfo>> ListAsync(CancellationToken cancellation) =>
        database.Control.ListAsync<WorkerInfo>("workers/list", cancellation: cancellation);
}
