using SweepCluster.Storage;

namespace SweepCluster.Cluster.Workers;

/// <summary>
/// Once a second: renews the worker's lease, tells its stages, learns which sweeps are wanted, and evicts the dead.
/// </summary>
internal sealed class Heartbeat(WorkerRegistry registry, ActiveSweeps activeSweeps, Retry retry)
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    /// <summary>Whether the latest beat reached the database.</summary>
    public bool IsConnected { get; private set; } = true;

    /// <summary>Returns only if the others have evicted this worker.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(Period);
        while (await retry.RunAsync(() => BeatAsync(cancellation), new(WaitsOut: _ => true), cancellation))
        {
            await timer.WaitForNextTickAsync(cancellation);
        }
    }

    private async Task<bool> BeatAsync(CancellationToken cancellation)
    {
        try
        {
            var stages = activeSweeps.All.Select(active => active.LongestStage).OfType<UnitStage>();
            UnitStage[] told = retry.IsDiskFull
                ? [.. activeSweeps.All.Select(active => new UnitStage(active.Revision, DatabaseFaults.DiskFullText, 0))]
                : [.. stages];
            if (await registry.BeatAsync(activeSweeps.Worker, told, cancellation) is not { } revisions)
            {
                return false;
            }

            activeSweeps.Update(revisions);
            await registry.EvictAsync(leaving: null, cancellation);
        }
        catch
        {
            IsConnected = false;
            throw;
        }

        if (!IsConnected)
        {
            retry.ReportRecovery();
        }

        IsConnected = true;
        return true;
    }
}
