using Microsoft.Extensions.Logging;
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
internal sealed class AggregatorGrain(SurfaceStore surfaces, ILogger<AggregatorGrain> logger) : Grain, IAggregatorGrain
{
    private readonly Chore building = new();

    public Task CatchUpAsync()
    {
        building.Ensure(BuildAsync, logger);
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        building.Abandon();
        return Task.CompletedTask;
    }

    private async Task BuildAsync(CancellationToken cancellation)
    {
        var revision = (int)this.GetPrimaryKeyLong();
        bool isBehind;
        do
        {
            isBehind = await surfaces.AggregateAsync(revision, cancellation);
        } while (isBehind);

        if (await surfaces.TryFinishAsync(revision, cancellation))
        {
            DeactivateOnIdle();
        }
    }
}
