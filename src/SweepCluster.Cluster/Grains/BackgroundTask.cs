using System.Diagnostics.CodeAnalysis;
using SweepCluster.Storage;

namespace SweepCluster.Cluster.Grains;

/// <summary>
/// A grain's background step, which may outlast any call's timeout. At most one runs at a time; one that throws is logged, and
/// started again by the next request for it.
/// </summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "The source has no timer, and the step may use its token after the grain is gone."
)]
internal sealed class BackgroundTask(Retry retry)
{
    private readonly CancellationTokenSource cancelled = new();
    private Task running = Task.CompletedTask;

    public void EnsureRunning(Func<CancellationToken, Task> step)
    {
        if (running.IsCompleted)
        {
            running = RunAsync(step);
        }
    }

    public void Cancel() => _ = cancelled.CancelAsync();

    private async Task RunAsync(Func<CancellationToken, Task> step)
    {
        try
        {
            await step(cancelled.Token);
        }
        catch (Exception error)
        {
            if (!cancelled.IsCancellationRequested && !ClusterFaults.IsTransient(error))
            {
                retry.Report(error);
            }
        }
    }
}
