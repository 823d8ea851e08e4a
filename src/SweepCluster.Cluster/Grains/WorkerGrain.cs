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
    /// <summary>Returns once the unit is committed, has a failed attempt recorded, or is no longer wanted.</summary>
    [Alias("execute")]
    [ResponseTimeout("20.00:00:00")]
    Task ExecuteAsync(int revision, LeasedUnit unit);
}

[Reentrant]
[StatelessWorker(maxLocalWorkers: 1, removeIdleWorkers: false)]
[GrainType("worker")]
internal sealed class WorkerGrain(
    ActiveSweeps activeSweeps,
    WorkerOptions options,
    Database database,
    ResultStore results,
    UnitQueue units,
    ILogger<WorkerGrain> logger
) : Grain, IWorkerGrain
{
    // Off the grain's scheduler, so that its many units do not take turns.
    public Task ExecuteAsync(int revision, LeasedUnit unit) =>
        activeSweeps.Find(revision) is { } assignment ? Task.Run(() => TryAsync(assignment, unit)) : Task.CompletedTask;

    // Finished work waits out a database outage rather than being thrown away.
    private Task<T> RetryAsync<T>(Func<Task<T>> step, CancellationToken cancellation) =>
        database.Retry.RunAsync(step, RetryRule.Transient, cancellation);

    private async Task TryAsync(Assignment assignment, LeasedUnit unit)
    {
        var cancellation = assignment.Withdrawn;
        try
        {
            await ComputeAndCommitAsync(assignment, unit, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            var cause = $"{error.GetType().Name}: {DatabaseFaults.Explain(error)}";
            logger.UnitThrew(unit.Number, assignment.Revision, cause, error);
            Metrics.Retries.Add(1);
            await RetryAsync(
                () => units.RecordFailureAsync(assignment.Revision, unit.Number, activeSweeps.Worker, cause, cancellation),
                cancellation
            );
        }
        catch (Exception)
        {
            // The sweep was cancelled or the worker is leaving. The lease is released, and the attempt does not count.
        }
    }

    private async Task ComputeAndCommitAsync(Assignment assignment, LeasedUnit unit, CancellationToken cancellation)
    {
        // Before anything that could be what makes the unit fail.
        if (!unit.BuildsPoints)
        {
            await CommitAsync(assignment.Revision, unit, new([], [], []), [], cancellation);
            return;
        }

        if (await RetryAsync(assignment.LoadAsync, cancellation) is not { } sweep)
        {
            return;
        }

        var job = await DedicatedThread.Run(() => options.CreateJob(sweep, unit.ToUnit(), cancellation));
        UnitOutput output;
        if (unit.IsGivenUp)
        {
            output = job.Fail(LeasedUnit.GivenUpReason(unit.Error));
        }
        else
        {
            var prior = await RetryAsync(() => results.FindPriorAsync(assignment.Revision, job, cancellation), cancellation);
            output = await DedicatedThread.Run(() => options.Compute(job, prior));
        }

        await CommitAsync(assignment.Revision, unit, output, sweep.Grid.Parameters.Names, cancellation);
    }

    // Not cancelled half-way: work that is finished is worth the moment that it takes to store.
    private async Task CommitAsync(
        int revision,
        LeasedUnit unit,
        UnitOutput output,
        IReadOnlyList<string> parameterNames,
        CancellationToken cancellation
    )
    {
        var isStored = await RetryAsync(
            () => results.CommitAsync(revision, unit.Number, unit.IsGivenUp, output, parameterNames, CancellationToken.None),
            cancellation
        );
        if (isStored)
        {
            Metrics.Record(unit, output);
        }
    }
}
