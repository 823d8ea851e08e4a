using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using SweepCluster.Cluster.Monitoring;
using SweepCluster.Cluster.Workers;
using SweepCluster.Storage;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Cluster.Grains;

/// <summary>Computes units and persists their results. There is one per silo, and calls to it stay on the calling silo.</summary>
[Alias("worker")]
internal interface IWorkerGrain : IGrainWithIntegerKey
{
    /// <summary>Returns once the unit is committed, has been given a strike, or is no longer wanted.</summary>
    [Alias("execute")]
    [ResponseTimeout("20.00:00:00")]
    Task ExecuteAsync(int revision, LeasedUnit unit);
}

[Reentrant]
[StatelessWorker(maxLocalWorkers: 1, removeIdleWorkers: false)]
[GrainType("worker")]
internal sealed class WorkerGrain(
    Roster roster,
    WorkerOptions options,
    ResultStore results,
    UnitQueue units,
    ILogger<WorkerGrain> logger
) : Grain, IWorkerGrain
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(500);

    // Off the grain's scheduler, so that its many units do not take turns.
    public Task ExecuteAsync(int revision, LeasedUnit unit) =>
        roster.Find(revision) is { } assignment ? Task.Run(() => TryAsync(assignment, unit)) : Task.CompletedTask;

    // Finished work waits out a database outage rather than being thrown away.
    private static async Task<T> PatientlyAsync<T>(Func<Task<T>> step, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return await step();
            }
            catch (Exception error) when (Database.IsTransient(error))
            {
                await Task.Delay(RetryDelay, cancellation);
            }
        }
    }

    private async Task TryAsync(Assignment assignment, LeasedUnit unit)
    {
        try
        {
            await ComputeAndCommitAsync(assignment, unit, assignment.Withdrawn);
        }
        catch (Exception error) when (!assignment.Withdrawn.IsCancellationRequested)
        {
            var cause = $"{error.GetType().Name}: {Database.Describe(error)}";
            logger.UnitThrew(unit.Number, assignment.Revision, cause, error);
            Metrics.Retries.Add(1);
            await PatientlyAsync(
                () => units.StrikeAsync(assignment.Revision, unit.Number, roster.Worker, cause, assignment.Withdrawn),
                assignment.Withdrawn
            );
        }
        catch (Exception)
        {
            // The sweep was cancelled or the worker is leaving. The lease is released without blame.
        }
    }

    private async Task ComputeAndCommitAsync(Assignment assignment, LeasedUnit unit, CancellationToken cancellation)
    {
        if (await PatientlyAsync(assignment.LoadAsync, cancellation) is not { } sweep)
        {
            return;
        }

        var job = await DedicatedThread.Run(() => new UnitJob(sweep, unit.ToUnit(), cancellation));
        UnitOutput output;
        if (unit.IsHopeless)
        {
            output = job.Fail(LeasedUnit.GivenUpReason(unit.Error));
        }
        else
        {
            var prior = await PatientlyAsync(() => results.FindPriorAsync(assignment.Revision, job, cancellation), cancellation);
            output = await DedicatedThread.Run(() => options.Compute(job, prior));
        }

        // Not cancelled half-way: work that is finished is worth the moment that it takes to store.
        var names = sweep.Grid.Parameters.Names;
        if (
            await PatientlyAsync(
                () => results.CommitAsync(assignment.Revision, unit.Number, unit.IsHopeless, output, names, default),
                cancellation
            )
        )
        {
            Metrics.Record(unit, output);
        }
    }
}
