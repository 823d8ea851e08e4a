using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using SweepCluster.Storage;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Cluster.Grains;

/// <summary>Splits the grid into units, leases them, takes back those of dead workers and keeps the aggregator going.</summary>
[Reentrant]
[GrainType("sweep")]
internal sealed class SweepGrain(SweepStore sweeps, UnitQueue units, ILogger<SweepGrain> logger) : Grain, ISweepGrain
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(250);

    private readonly Chore planning = new();
    private readonly Chore tending = new();

    private int Id => (int)this.GetPrimaryKeyLong();

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        this.RegisterGrainTimer(StartAsync, new(TimeSpan.Zero, Period) { Interleave = true });
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        planning.Abandon();
        tending.Abandon();
        return Task.CompletedTask;
    }

    public Task StartAsync()
    {
        tending.Ensure(TendAsync, logger);
        return Task.CompletedTask;
    }

    public async Task<LeasedUnit[]> LeaseAsync(int worker, int count)
    {
        try
        {
            return [.. await units.LeaseAsync(Id, worker, count, CancellationToken.None)];
        }
        catch (Exception error) when (Database.IsTransient(error))
        {
            // The worker's own heartbeat reports an outage, and it will ask again.
            return [];
        }
    }

    private async Task TendAsync(CancellationToken cancellation)
    {
        if (await sweeps.GetStateAsync(Id, cancellation) is not { IsActive: true } state)
        {
            DeactivateOnIdle();
        }
        else if (state.IsQueued)
        {
            planning.Ensure(PlanAsync, logger);
        }
        else
        {
            if (await units.ReclaimAsync(Id, cancellation) is var reclaimed and > 0)
            {
                logger.UnitsReclaimed(reclaimed, state.Name);
                Monitoring.Metrics.Retries.Add(reclaimed);
            }

            await GrainFactory.GetGrain<IAggregatorGrain>(Id).CatchUpAsync();
        }
    }

    private async Task PlanAsync(CancellationToken cancellation)
    {
        try
        {
            if (
                await sweeps.LoadAsync(Id, cancellation) is { } sweep
                && await units.PlanAsync(Id, Planner.Split(sweep, new(sweep), cancellation), cancellation)
            )
            {
                await sweeps.StartAsync(Id, cancellation);
            }
        }
        catch (Exception error) when (!Database.IsTransient(error) && !cancellation.IsCancellationRequested)
        {
            await sweeps.FailAsync(Id, $"it could not be split into units: {Database.Describe(error)}", cancellation);
        }
    }
}
