using Microsoft.Extensions.Logging;
using SweepCluster.Cluster.Workers;
using SweepCluster.Storage;

namespace SweepCluster.Cluster.Grains;

/// <summary>Builds the comparison surfaces of the revision whose id is its key, as its units end.</summary>
[Alias("aggregator")]
internal interface IAggregatorGrain : IGrainWithIntegerKey
{
    /// <summary>Starts on whatever has ended, and returns at once. After the last unit it ends the sweep.</summary>
    [Alias("catch-up")]
    [ResponseTimeout("00:00:05")]
    Task CatchUpAsync();
}

[GrainType("aggregator")]
internal sealed class AggregatorGrain(WorkerContext context, ILogger<AggregatorGrain> logger) : Grain, IAggregatorGrain
{
    private const string Failure = "its results are stored, but could not be aggregated";

    private readonly SurfaceStore surfaces = new(context.Database);
    private readonly BackgroundTask building = new(context.Database.Retry);
    private readonly SweepSteps steps = new(context.Database, logger);

    public Task CatchUpAsync()
    {
        building.EnsureRunning(BuildAsync);
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        building.Cancel();
        return Task.CompletedTask;
    }

    private async Task BuildAsync(CancellationToken cancellation)
    {
        var revision = (int)this.GetPrimaryKeyLong();
        Task<bool> RunAsync(Func<Task<bool>> step) => steps.RunAsync(revision, step, Failure, cancellation);

        bool isBehind;
        do
        {
            isBehind = await RunAsync(() => surfaces.AggregateAsync(revision, cancellation));
        } while (isBehind);

        if (await RunAsync(() => surfaces.TryFinishAsync(revision, cancellation)))
        {
            DeactivateOnIdle();
        }
    }
}
