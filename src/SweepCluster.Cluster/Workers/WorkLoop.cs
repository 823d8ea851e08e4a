using SweepCluster.Cluster.Grains;
using SweepCluster.Storage;

namespace SweepCluster.Cluster.Workers;

/// <summary>
/// Pulls units whenever a thread is free, which is why a faster worker takes more, and hands them to the worker grain.
/// </summary>
internal sealed class WorkLoop(WorkerContext context, IGrainFactory grains, EvictionSignal eviction)
{
    private const int MillisecondsBetweenReleases = 2000;

    // Twice the time after which a frozen worker is evicted, and its grains move.
    private const int MillisecondsToGiveUp = 30_000;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    private readonly ActiveSweeps activeSweeps = context.ActiveSweeps;
    private readonly WorkerOptions options = context.Options;
    private readonly UnitQueue units = new(context.Database);
    private readonly Dictionary<Task, (int Revision, LeasedUnit[] Units)> running = [];
    private long nextRelease;
    private long databaseLostAt;

    /// <summary>Takes units until <paramref name="stop"/>, and returns once the running ones have ended.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            foreach (var ended in running.Keys.Where(task => task.IsCompleted).ToList())
            {
                running.Remove(ended, out var group);
                if (running.Count == 0 && options.OnlyRevision is not null)
                {
                    activeSweeps.Find(group.Revision)?.EndBackoff();
                }
            }

            await ReleaseLostLeasesAsync();
            var next = activeSweeps
                .All.Where(active => !active.IsBackingOff)
                .MinBy(active => active.SecondsServed);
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

    private async Task TakeAsync(ActiveSweep active)
    {
        // For one thread at a time while sweeps compete, so that they alternate.
        var threads = activeSweeps.All.Count > 1 ? 1 : options.Threads - running.Count;
        var count = threads * active.GroupSize;
        var freeBytes = context.Memory.Free;
        LeasedUnit[] leased = [];
        var sweep = grains.GetGrain<ISweepGrain>(active.Revision);
        var isAnswered = await AttemptAsync(async () => leased = await sweep.LeaseAsync(activeSweeps.Worker, count, freeBytes));
        NoteAnswer(active, isAnswered);
        active.RecordLease(leased);
        if (leased.Length == 0 && running.Count == 0 && options.OnlyRevision is not null)
        {
            // Whoever runs a sweep in place waits for its end, which would otherwise come at the grain's next look.
            await AttemptAsync(sweep.StartAsync);
        }

        var runsAlone = leased.Any(unit => unit.RunsAlone);
        if (runsAlone)
        {
            await Task.WhenAll(running.Keys);
        }

        foreach (var group in leased.Chunk(Math.Max(1, (leased.Length + threads - 1) / threads)))
        {
            running[ExecuteAsync(active.Revision, group)] = (active.Revision, group);
        }

        if (runsAlone)
        {
            await Task.WhenAll(running.Keys);
        }
    }

    private async Task ExecuteAsync(int revision, LeasedUnit[] group)
    {
        // A unit that is too large is given up without being computed.
        var bytes = group.Max(unit => unit.Bytes > options.Memory ? 0 : unit.Bytes);
        context.Memory.Hold(bytes);
        await AttemptAsync(() => grains.GetGrain<IWorkerGrain>(0).ExecuteAsync(revision, group));
        context.Memory.Release(bytes);
    }

    // Orleans votes nobody out where no majority agrees, as when every worker is cut off from every other. So one that reaches
    // the database but not the sweep grain leaves, which frees whatever grains it holds, and joins again when it can.
    private void NoteAnswer(ActiveSweep active, bool isAnswered)
    {
        active.UnansweredSince = isAnswered ? null : active.UnansweredSince ?? Environment.TickCount64;
        var since = Math.Max(active.UnansweredSince ?? long.MaxValue, databaseLostAt);
        if (Environment.TickCount64 - since > MillisecondsToGiveUp)
        {
            eviction.Raise("the worker that hands out a sweep's units cannot be reached from here");
        }
    }

    // A lease whose answer was lost on the way, or whose unit was stopped, would otherwise stay with this worker for good.
    private async Task ReleaseLostLeasesAsync()
    {
        if (Environment.TickCount64 >= nextRelease)
        {
            var held = running.Values.SelectMany(group => group.Units.Select(unit => (group.Revision, unit.Number))).ToList();
            if (!await AttemptAsync(() => units.ReleaseOthersAsync(activeSweeps.Worker, held, CancellationToken.None)))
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
                context.Database.Retry.Report(error);
            }

            return false;
        }
    }
}
