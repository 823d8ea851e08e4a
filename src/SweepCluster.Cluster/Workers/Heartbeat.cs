using SweepCluster.Storage;

namespace SweepCluster.Cluster.Workers;

/// <summary>Once a second: renews the worker's lease, learns which sweeps are wanted, and evicts dead workers.</summary>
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
            if (await registry.BeatAsync(activeSweeps.Worker, cancellation) is not { } revisions)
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
