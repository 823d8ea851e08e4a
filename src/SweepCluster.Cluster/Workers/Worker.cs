using System.Net;
using Microsoft.Extensions.Logging;
using SweepCluster.Cluster.Membership;
using SweepCluster.Storage;

namespace SweepCluster.Cluster.Workers;

/// <summary>
/// A worker process's life. Each time it joins, it gets a new row, silo and heartbeat. A worker that finds itself declared
/// dead, rightly or not, drops them all and joins again, so no eviction needs an operator to undo it.
/// </summary>
public sealed class Worker(Database database, WorkerOptions options, ILoggerFactory loggers)
{
    private static readonly TimeSpan LeavingTime = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan SlowJoin = TimeSpan.FromSeconds(15);

    private readonly ILogger logger = loggers.CreateLogger<Worker>();
    private readonly WorkerRegistry registry = new(database);
    private Heartbeat? working;
    private bool hasHadPorts;
    private bool hasJoined;

    /// <summary>Raised each time that it has joined, with the address of its silo.</summary>
    public event Action<IPEndPoint>? Ready;

    /// <summary>Whether it is a member, takes work and reaches the database.</summary>
    public bool IsReady => working is { IsConnected: true };

    /// <param name="drain">Finish the running units, then leave.</param>
    /// <param name="abort">Put the running units back, and leave.</param>
    public async Task RunAsync(CancellationToken drain, CancellationToken abort)
    {
        using var leaving = CancellationTokenSource.CreateLinkedTokenSource(drain, abort);
        var rule = new RetryRule(WaitsOut);
        try
        {
            while (!leaving.IsCancellationRequested)
            {
                if (await database.Retry.RunAsync(() => ServeAsync(leaving.Token, abort), rule, leaving.Token) is { } reason)
                {
                    logger.Rejoining(reason);
                }
            }
        }
        catch (Exception) when (leaving.IsCancellationRequested)
        {
            // It was asked to leave while it was joining.
        }
    }

    // A port that it had before may still be held by its last silo, which stops in the background if it is slow to.
    private bool WaitsOut(Exception error) =>
        hasJoined || DatabaseFaults.IsTransient(error) || error is OrleansException || (error is ClusterException && hasHadPorts);

    // From joining to leaving. Returns why it was evicted, or null if it was asked to leave.
    private async Task<string?> ServeAsync(CancellationToken leaving, CancellationToken abort)
    {
        var cluster = options.OnlyRevision is null ? ClusterName.For(options.Address) : null;
        var silo = new WorkerSilo(SiloEndpoints.Choose(options.Address, options.Port, hasGateway: cluster is not null), loggers);
        hasHadPorts = true;
        var address = silo.Endpoints.Silo.ToString();
        var id = await registry.RegisterAsync(address, options.Threads, options.Memory, cluster, options.OnlyRevision, leaving);
        var activeSweeps = new ActiveSweeps(id, new(database));
        var heartbeat = new Heartbeat(registry, activeSweeps, database.Retry);
        using var eviction = silo.Eviction;
        using var over = new CancellationTokenSource();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(leaving, eviction.Token);
        var beating = BeatAsync(heartbeat, eviction, over.Token);
        silo.Context = new(database, options, activeSweeps);
        try
        {
            await JoinAsync(silo, cluster, stop.Token);
            working = heartbeat;
            hasJoined = true;
            Ready?.Invoke(silo.Endpoints.Silo);
            var loop = new WorkLoop(silo.Context, silo.Grains, eviction);
            await WorkAsync(loop, activeSweeps, stop.Token, abort, eviction.Token);
        }
        catch (Exception) when (eviction.Reason is not null)
        {
            // Evicted while still joining.
        }
        finally
        {
            await LeaveAsync(silo, activeSweeps);
            await over.CancelAsync();
            await beating.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await TryWithTimeoutAsync(cancellation => registry.EvictAsync(id, cancellation));
        }

        return leaving.IsCancellationRequested ? null : eviction.Reason;
    }

    private static async Task BeatAsync(Heartbeat heartbeat, EvictionSignal eviction, CancellationToken over)
    {
        await heartbeat.RunAsync(over);
        eviction.Raise("this worker was silent for so long that its units went to others");
    }

    private async Task JoinAsync(WorkerSilo silo, string? cluster, CancellationToken cancellation)
    {
        // A joining silo must reach every active one, and retries slowly. So it first waits for killed ones to be evicted.
        var deadline = Environment.TickCount64 + (database.IsBehindPooler ? 17_000 : 5000);
        while (
            cluster is not null
            && Environment.TickCount64 < deadline
            && await registry.AnyDisconnectedAsync(cluster, cancellation)
        )
        {
            await Task.Delay(250, cancellation);
        }

        var address = silo.Endpoints.Silo.ToString();
        using var slow = new Timer(_ => logger.SlowToJoin(address), null, SlowJoin, Timeout.InfiniteTimeSpan);
        await silo.StartAsync(cluster, cancellation);
    }

    private async Task WorkAsync(
        WorkLoop loop,
        ActiveSweeps activeSweeps,
        CancellationToken stop,
        CancellationToken abort,
        CancellationToken evicted
    )
    {
        var looping = loop.RunAsync(stop);
        await looping.WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        working = null;
        using var cutShort = CancellationTokenSource.CreateLinkedTokenSource(abort, evicted);
        if (!cutShort.IsCancellationRequested)
        {
            logger.Draining();
            await looping.WaitAsync(options.DrainTime, cutShort.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        activeSweeps.Close();
        await TryWithTimeoutAsync(looping.WaitAsync);
    }

    private async Task LeaveAsync(WorkerSilo silo, ActiveSweeps activeSweeps)
    {
        activeSweeps.Close();
        var units = new UnitQueue(database);
        await TryWithTimeoutAsync(cancellation => units.ReleaseOthersAsync(activeSweeps.Worker, [], cancellation));
        await TryWithTimeoutAsync(silo.StopAsync);
    }

    // Leaving is best effort: whatever part of it fails, the others clear up as they would after a crash.
    private static async Task TryWithTimeoutAsync(Func<CancellationToken, Task> step)
    {
        using var timeout = new CancellationTokenSource(LeavingTime);

        // Read here, because on a stalled machine the step may start only after the source is disposed.
        var hurry = timeout.Token;
        await Task.Run(() => step(hurry)).WaitAsync(LeavingTime * 1.5).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
