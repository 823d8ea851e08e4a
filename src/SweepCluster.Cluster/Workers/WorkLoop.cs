using SweepCluster.Cluster.Grains;
using SweepCluster.Storage;

namespace SweepCluster.Cluster.Workers;

/// <summary>
/// Pulls a unit whenever a thread is free, which is why a faster worker takes more, and hands it to the worker grain.
/// </summary>
internal sealed class WorkLoop(
    ActiveSweeps activeSweeps,
    WorkerOptions options,
    IGrainFactory grains,
    UnitQueue units,
    EvictionSignal eviction,
    Database database
)
{
    private const int MillisecondsBetweenReleases = 2000;

    // Twice the time after which a frozen worker is evicted, and its grains move.
    private const int MillisecondsToGiveUp = 30_000;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    private readonly Dictionary<Task, (int Revision, int Number)> running = [];
    private long nextRelease;
    private long databaseLostAt;

    /// <summary>Takes units until <paramref name="stop"/>, and returns once the running ones have ended.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            foreach (var ended in running.Keys.Where(task => task.IsCompleted).ToList())
            {
                running.Remove(ended);
            }

            await ReleaseLostLeasesAsync();
            var next = activeSweeps
                .Assignments.Where(assignment => !assignment.IsBackingOff)
                .MinBy(assignment => assignment.SecondsServed);
            if (next is not null && running.Count < options.Threads)
            {
                await TakeAsync(next);
            }
            else
            {
                await Task.WhenAny([.. running.Keys, Task.Delay(Pause, stop)]);
            }
        }

        await Task.WhenAll(running.Keys);
    }

    private async Task TakeAsync(Assignment assignment)
    {
        // One at a time while sweeps compete, so that they alternate.
        var count = activeSweeps.Assignments.Count > 1 ? 1 : options.Threads - running.Count;
        LeasedUnit[] leased = [];
        var sweep = grains.GetGrain<ISweepGrain>(assignment.Revision);
        NoteAnswer(assignment, await AttemptAsync(async () => leased = await sweep.LeaseAsync(activeSweeps.Worker, count)));
        assignment.RecordLease(leased);
        foreach (var unit in leased)
        {
            if (unit.RunsAlone)
            {
                await Task.WhenAll(running.Keys);
            }

            var task = AttemptAsync(() => grains.GetGrain<IWorkerGrain>(0).ExecuteAsync(assignment.Revision, unit));
            running[task] = (assignment.Revision, unit.Number);
            if (unit.RunsAlone)
            {
                await task;
            }
        }
    }

    // Orleans votes nobody out where no majority agrees, as when every worker is cut off from every other. So one that reaches
    // the database but not the sweep grain leaves, which frees whatever grains it holds, and joins again when it can.
    private void NoteAnswer(Assignment assignment, bool isAnswered)
    {
        assignment.UnansweredSince = isAnswered ? null : assignment.UnansweredSince ?? Environment.TickCount64;
        if (
            Environment.TickCount64 - Math.Max(assignment.UnansweredSince ?? long.MaxValue, databaseLostAt)
            > MillisecondsToGiveUp
        )
        {
            eviction.Raise("the worker that hands out a sweep's units cannot be reached from here");
        }
    }

    // A lease whose answer was lost on the way, or whose unit was stopped, would otherwise stay with this worker for good.
    private async Task ReleaseLostLeasesAsync()
    {
        if (Environment.TickCount64 >= nextRelease)
        {
            if (!await AttemptAsync(() => units.ReleaseOthersAsync(activeSweeps.Worker, running.Values, CancellationToken.None)))
            {
                databaseLostAt = Environment.TickCount64;
            }

            nextRelease = Environment.TickCount64 + MillisecondsBetweenReleases;
        }
    }

    private async Task<bool> AttemptAsync(Func<Task> step)
    {
        try
        {
            await step();
            return true;
        }
        catch (Exception error)
        {
            if (!ClusterFaults.IsTransient(error))
            {
                database.Retry.Report(error);
            }

            return false;
        }
    }
}
