using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using SweepCluster.Storage;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Cluster.Grains;

/// <summary>Splits the grid into units, leases them, takes back those of dead workers and keeps the aggregator going.</summary>
[Reentrant]
[GrainType("sweep")]
internal sealed class SweepGrain(Database database, SweepStore sweeps, UnitQueue units, ILogger<SweepGrain> logger)
    : Grain,
        ISweepGrain
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(250);

    private readonly BackgroundTask planning = new(database.Retry);
    private readonly BackgroundTask supervising = new(database.Retry);
    private readonly SweepSteps steps = new(database, logger);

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

    public async Task<LeasedUnit[]> LeaseAsync(int worker, int count)
    {
        try
        {
            return [.. await units.LeaseAsync(Id, worker, count, CancellationToken.None)];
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
        if (await sweeps.GetStateAsync(Id, cancellation) is not { IsActive: true } state)
        {
            DeactivateOnIdle();
        }
        else if (state.IsQueued)
        {
            planning.EnsureRunning(PlanAsync);
        }
        else
        {
            var reclaimed = await units.ReclaimAsync(Id, cancellation);
            if (reclaimed > 0)
            {
                logger.UnitsReclaimed(reclaimed, state.Name);
                Monitoring.Metrics.Retries.Add(reclaimed);
            }

            await GrainFactory.GetGrain<IAggregatorGrain>(Id).CatchUpAsync();
        }
    }

    private async Task PlanAsync(CancellationToken cancellation)
    {
        var id = Id;
        async Task<bool> SplitAsync()
        {
            var sweep = await sweeps.LoadAsync(id, cancellation);
            return sweep is not null && await units.PlanAsync(id, Planner.Split(sweep, new(sweep), cancellation), cancellation);
        }

        if (await steps.RunAsync(id, SplitAsync, "it could not be split into units", cancellation))
        {
            await sweeps.StartAsync(id, cancellation);
        }
    }
}
