using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using SweepCluster.Cluster.Workers;
using SweepCluster.Storage;
using SweepCluster.Sweeps;

namespace SweepCluster.Cluster.Grains;

/// <summary>Leases units, takes back those of dead workers, keeps the aggregator going and finishes an abandoned plan.</summary>
[Reentrant]
[GrainType("sweep")]
internal sealed class SweepGrain(WorkerContext context, ILogger<SweepGrain> logger) : Grain, ISweepGrain
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(250);

    private readonly Database database = context.Database;
    private readonly SweepStore sweeps = new(context.Database);
    private readonly UnitQueue units = new(context.Database);
    private readonly BackgroundTask planning = new(context.Database.Retry);
    private readonly BackgroundTask supervising = new(context.Database.Retry);
    private readonly SweepSteps steps = new(context.Database, logger);

    private int Id => (int)this.GetPrimaryKeyLong();

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        this.RegisterGrainTimer(StartAsync, new(TimeSpan.Zero, Period) { Interleave = true });
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        planning.Cancel();
        supervising.Cancel();
        return Task.CompletedTask;
    }

    public Task StartAsync()
    {
        supervising.EnsureRunning(SuperviseAsync);
        return Task.CompletedTask;
    }

    public async Task<LeasedUnit[]> LeaseAsync(int worker, int count, long freeBytes)
    {
        try
        {
            return [.. await units.LeaseAsync(Id, worker, count, freeBytes, CancellationToken.None)];
        }
        catch (Exception error) when (DatabaseFaults.IsTransient(error))
        {
            // The worker will ask again.
            database.Retry.Report(error);
            return [];
        }
    }

    private async Task SuperviseAsync(CancellationToken cancellation)
    {
        var state = await sweeps.GetStateAsync(Id, cancellation);
        if (state is null || !state.IsActive || !state.IsRunnable)
        {
            DeactivateOnIdle();
            return;
        }

        if (state.IsQueued)
        {
            await sweeps.StartAsync(Id, cancellation);
        }

        if (!state.IsPlanned)
        {
            planning.EnsureRunning(PlanAsync);
        }

        var reclaimed = await units.ReclaimAsync(Id, cancellation);
        if (reclaimed > 0)
        {
            logger.UnitsReclaimed(reclaimed, state.Name);
            Monitoring.Metrics.Retries.Add(reclaimed);
        }

        await GrainFactory.GetGrain<IAggregatorGrain>(Id).CatchUpAsync();
    }

    private async Task PlanAsync(CancellationToken cancellation)
    {
        var id = Id;
        var plans = new PlanStore(database);
        async Task<bool> SplitAsync()
        {
            if (await sweeps.LoadAsync(id, cancellation) is not { } sweep)
            {
                return false;
            }

            try
            {
                await plans.PlanAsync(id, sweep, Math.Max(1, Environment.ProcessorCount / 2), cancellation);
            }
            catch (SweepFileException error)
            {
                logger.SweepFailed(id, error.Message, error);
            }

            return true;
        }

        if (await plans.TryClaimAsync(id, cancellation))
        {
            await steps.RunAsync(id, SplitAsync, "it could not be split into units", cancellation);
        }
    }
}
