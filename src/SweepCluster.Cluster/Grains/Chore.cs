using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.Logging;
using SweepCluster.Storage;

namespace SweepCluster.Cluster.Grains;

/// <summary>
/// A grain's background step, which may outlast any call's timeout. At most one runs at a time; one that throws is simply
/// started again by the next request for it.
/// </summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "The source has no timer, and the step may use its token after the grain is gone."
)]
internal sealed class Chore
{
    private readonly CancellationTokenSource abandoned = new();
    private Task running = Task.CompletedTask;
    private string? lastFault;

    public void Ensure(Func<CancellationToken, Task> step, ILogger logger)
    {
        if (running.IsCompleted)
        {
            running = RunAsync(step, logger);
        }
    }

    public void Abandon() => _ = abandoned.CancelAsync();

    private async Task RunAsync(Func<CancellationToken, Task> step, ILogger logger)
    {
        try
        {
            await step(abandoned.Token);
        }
        catch (Exception error)
        {
            var isExpected = abandoned.IsCancellationRequested || Database.IsTransient(error) || ClusterFaults.IsTransient(error);
            if (!isExpected && error.Message != lastFault)
            {
                logger.StepFailed(lastFault = error.Message, error);
            }
        }
    }
}
