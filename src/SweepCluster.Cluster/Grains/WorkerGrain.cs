using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using SweepCluster.Cluster.Monitoring;
using SweepCluster.Cluster.Workers;
using SweepCluster.Numerics.Core;
using SweepCluster.Storage;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Cluster.Grains;

/// <summary>Computes units and persists their results. There is one per silo, and calls to it stay on the calling silo.</summary>
[Alias("worker")]
internal interface IWorkerGrain : IGrainWithIntegerKey
{
    /// <summary>
    /// Computes units on one thread and commits them together. Returns once each is committed, put back or no longer wanted.
    /// </summary>
    [Alias("execute")]
    [ResponseTimeout("20.00:00:00")]
    Task ExecuteAsync(int revision, [Immutable] LeasedUnit[] group);
}

[Reentrant]
[StatelessWorker(maxLocalWorkers: 1, removeIdleWorkers: false)]
[GrainType("worker")]
internal sealed class WorkerGrain(WorkerContext context, ILogger<WorkerGrain> logger) : Grain, IWorkerGrain
{
    // Units are grouped because they were quick so far. If they are not, the others need not wait for this thread.
    private static readonly TimeSpan MaxGroupTime = TimeSpan.FromMilliseconds(250);

    private readonly ActiveSweeps activeSweeps = context.ActiveSweeps;
    private readonly WorkerOptions options = context.Options;
    private readonly Retry retry = context.Database.Retry;
    private readonly ResultStore results = new(context.Database);
    private readonly UnitQueue units = new(context.Database);

    // Off the grain's scheduler, so that its many groups do not take turns.
    public Task ExecuteAsync(int revision, LeasedUnit[] group) =>
        activeSweeps.Find(revision) is { } active ? Task.Run(() => RunAsync(active, group)) : Task.CompletedTask;

    private static List<T> TakeAll<T>(ConcurrentQueue<T> queue)
    {
        var taken = new List<T>();
        while (queue.TryDequeue(out var item))
        {
            taken.Add(item);
        }

        return taken;
    }

    // Finished work waits out a database outage rather than being thrown away.
    private Task<T> RetryAsync<T>(Func<Task<T>> step, CancellationToken cancellation) =>
        retry.RunAsync(step, RetryRule.Transient, cancellation);

    // For the dedicated thread, which may block.
    private T Wait<T>(Func<Task<T>> step, CancellationToken cancellation) =>
        RetryAsync(step, cancellation).GetAwaiter().GetResult();

    private async Task RunAsync(ActiveSweep active, LeasedUnit[] group)
    {
        var waiting = new ConcurrentQueue<LeasedUnit>(group[1..]);
        var finished = new ConcurrentQueue<FinishedUnit>();
        var computing = DedicatedThread.Run(() =>
        {
            var clock = Stopwatch.StartNew();
            var count = 0;
            for (var unit = group[0]; unit is not null; waiting.TryDequeue(out unit))
            {
                count++;
                try
                {
                    finished.Enqueue(active.Track(() => context.Memory.Track(unit.Bytes, () => Compute(active, unit))));
                }
                catch (Exception error)
                {
                    RecordFailureAsync(active, unit, error).GetAwaiter().GetResult();
                }
            }

            active.RecordPace(clock.Elapsed.TotalSeconds / count);
        });
        try
        {
            await Task.WhenAny(computing, Task.Delay(MaxGroupTime));
            var numbers = TakeAll(waiting).ConvertAll(unit => unit.Number).ToArray();
            if (numbers.Length > 0)
            {
                active.RecordPace(double.PositiveInfinity);
                var stop = active.Withdrawn;
                await RetryAsync(() => units.ReleaseAsync(active.Revision, numbers, activeSweeps.Worker, stop), stop);
            }

            await CommitAsync(active, TakeAll(finished));
        }
        finally
        {
            await computing;
        }

        await CommitAsync(active, TakeAll(finished));
    }

    private FinishedUnit Compute(ActiveSweep active, LeasedUnit unit)
    {
        var cancellation = active.Withdrawn;
        cancellation.ThrowIfCancellationRequested();
        var cause =
            unit.IsGivenUp ? unit.Error ?? "the cause is not known"
            : unit.Bytes <= options.Memory ? null
            : unit.FailedAttempts > 0 ? $"it needs over {options.Memory / 1e9:0.0##} GB of memory, and no worker has more"
            : $"it needs about {unit.Bytes / 1e9:0.0#} GB of memory, and no worker has that much";

        // Before anything that could be what makes the unit fail.
        if (!unit.BuildsPoints)
        {
            return new(unit, new(), cause);
        }

        var sweep = active.Definition ?? Wait(active.LoadAsync, cancellation);
        var job = options.CreateJob(sweep, unit.ToUnit(), cancellation);
        if (cause is not null)
        {
            return new(unit, job.Fail(LeasedUnit.GivenUpReason(unit.FailedAttempts, cause)), cause);
        }

        job.Prepare(
            new StoredPreparation(
                keys => Wait(() => results.FindSolutionsAsync(keys, cancellation), cancellation),
                key => Wait(() => results.FindPilotAsync(key, cancellation), cancellation)
            )
        );
        var wanted = job.FindWanted();
        var prior = Wait(() => results.FindPriorAsync(active.Revision, wanted, cancellation), cancellation);
        return new(unit, options.Compute(job, prior));
    }

    // Not cancelled half-way: work that is finished is worth the moment that it takes to store.
    private async Task CommitAsync(ActiveSweep active, List<FinishedUnit> finished)
    {
        if (finished.Count == 0)
        {
            return;
        }

        try
        {
            var names = active.Definition?.Outline.Names ?? [];
            var stored = await RetryAsync(
                () => results.CommitAsync(active.Revision, finished, names, CancellationToken.None),
                active.Withdrawn
            );
            stored.ForEach(Metrics.Record);
            active.EndBackoff();
        }
        catch (Exception error)
        {
            foreach (var each in finished)
            {
                await RecordFailureAsync(active, each.Unit, error);
            }
        }
    }

    private async Task RecordFailureAsync(ActiveSweep active, LeasedUnit unit, Exception error)
    {
        // If the sweep was cancelled or the worker is leaving, the lease is released and the attempt does not count.
        var cancellation = active.Withdrawn;
        if (cancellation.IsCancellationRequested)
        {
            return;
        }

        // It asks for more than it needs now, since it may go on growing and starts afresh each time.
        if (error is MemoryShortageException { Bytes: var needed })
        {
            logger.UnitWaitsForMemory(unit.Number, active.Revision, needed / 1e9);
            var asked = Math.Max(needed, Math.Min(2 * needed, options.Memory));
            await RetryAsync(
                () => units.ReleaseForMemoryAsync(active.Revision, unit.Number, activeSweeps.Worker, asked, cancellation),
                cancellation
            );
            return;
        }

        var cause = $"{error.GetType().Name}: {DatabaseFaults.Explain(error)}";
        logger.UnitThrew(unit.Number, active.Revision, cause, error);
        Metrics.Retries.Add(1);

        // Its prediction was too low. It is given all of this worker's memory, and after that only a larger worker's.
        var bytes =
            error is not OutOfMemoryException ? 0
            : unit.Bytes < options.Memory ? options.Memory
            : options.Memory + 1;
        await RetryAsync(
            () => units.RecordFailureAsync(active.Revision, unit.Number, activeSweeps.Worker, cause, bytes, cancellation),
            cancellation
        );
    }
}
