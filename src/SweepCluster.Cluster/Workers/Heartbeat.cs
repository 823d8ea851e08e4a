using Microsoft.Extensions.Logging;
using SweepCluster.Storage;

namespace SweepCluster.Cluster.Workers;

/// <summary>Once a second: renews the worker's lease, learns which sweeps are wanted, and dismisses dead workers.</summary>
internal sealed class Heartbeat(WorkerRegistry registry, Roster roster, ILogger logger)
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    /// <summary>Whether the latest beat reached the database.</summary>
    public bool IsConnected { get; private set; } = true;

    /// <summary>Returns only if the others have dismissed this worker.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(Period);
        do
        {
            try
            {
                if (await registry.BeatAsync(roster.Worker, cancellation) is not { } revisions)
                {
                    return;
                }

                roster.Update(revisions);
                await registry.DismissAsync(leaving: null, cancellation);
                if (!IsConnected)
                {
                    logger.DatabaseBack();
                }

                IsConnected = true;
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                if (IsConnected)
                {
                    logger.DatabaseLost(Database.Describe(error));
                }

                IsConnected = false;
            }
        } while (await timer.WaitForNextTickAsync(cancellation));
    }
}
