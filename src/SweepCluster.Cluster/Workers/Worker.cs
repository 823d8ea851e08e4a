using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SweepCluster.Cluster.Membership;
using SweepCluster.Storage;

namespace SweepCluster.Cluster.Workers;

/// <summary>
/// A worker process's life. Each spell in the cluster has its own row, silo and heartbeat. A worker that finds itself declared
/// dead, rightly or not, drops them all and joins again as a newcomer, so no verdict needs an operator to undo it.
/// </summary>
internal sealed class Worker(Database database, WorkerOptions options, ILoggerFactory loggers)
{
    private static readonly TimeSpan LeavingTime = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan SlowJoin = TimeSpan.FromSeconds(15);

    private readonly ILogger logger = loggers.CreateLogger<Worker>();
    private readonly WorkerRegistry registry = new(database);
    private Heartbeat? working;
    private bool hasJoined;

    /// <summary>Raised each time that it has joined, with the address of its silo.</summary>
    public event Action<IPEndPoint>? Ready;

    /// <summary>Whether it is a member, takes work and reaches the database.</summary>
    public bool IsReady => working is { IsConnected: true };

    /// <param name="drain">Finish the units in hand, then leave.</param>
    /// <param name="abort">Put the units in hand back, and leave.</param>
    public async Task RunAsync(CancellationToken drain, CancellationToken abort)
    {
        using var leaving = CancellationTokenSource.CreateLinkedTokenSource(drain, abort);
        var rule = new RetryRule(WaitsOut: error => hasJoined || DatabaseFaults.IsTransient(error) || error is OrleansException);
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

    // One spell. Returns why it was put out, or null if it left of its own accord.
    private async Task<string?> ServeAsync(CancellationToken leaving, CancellationToken abort)
    {
        var endpoints = SiloEndpoints.Choose(options);
        var cluster = options.OnlyRevision is null ? ClusterName.For(options.Address) : null;
        var id = await registry.RegisterAsync(endpoints.Silo.ToString(), options.Threads, cluster, options.OnlyRevision, leaving);
        var roster = new Roster(id, new(database));
        var heartbeat = new Heartbeat(registry, roster, database.Retry);
        using var verdict = new Verdict();
        using var over = new CancellationTokenSource();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(leaving, verdict.Token);
        var beating = BeatAsync(heartbeat, verdict, over.Token);
        IHost? silo = null;
        try
        {
            silo = await Silo.BuildAsync(database, options, endpoints, cluster, roster, verdict, loggers, stop.Token);
            await JoinAsync(silo, cluster, endpoints, stop.Token);
            working = heartbeat;
            hasJoined = true;
            Ready?.Invoke(endpoints.Silo);
            await WorkAsync(silo.Services.GetRequiredService<WorkLoop>(), roster, stop.Token, abort, verdict.Token);
        }
        catch (Exception) when (verdict.Reason is not null)
        {
            // Put out while still joining.
        }
        finally
        {
            await LeaveAsync(silo, roster);
            await over.CancelAsync();
            await beating.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await BrieflyAsync(cancellation => registry.EvictAsync(id, cancellation));
        }

        return leaving.IsCancellationRequested ? null : verdict.Reason;
    }

    private static async Task BeatAsync(Heartbeat heartbeat, Verdict verdict, CancellationToken over)
    {
        await heartbeat.RunAsync(over);
        verdict.Pronounce("this worker was silent for so long that its units went to others");
    }

    private async Task JoinAsync(IHost silo, string? cluster, SiloEndpoints endpoints, CancellationToken cancellation)
    {
        // A joining silo must reach every active one, and retries slowly. So it first waits for killed ones to be evicted.
        var deadline = Environment.TickCount64 + (database.IsBehindPooler ? 17_000 : 5000);
        while (cluster is not null && Environment.TickCount64 < deadline && await registry.AnyDisconnectedAsync(cluster, cancellation))
        {
            await Task.Delay(250, cancellation);
        }

        using var slow = new Timer(_ => logger.SlowToJoin(endpoints.Silo.ToString()), null, SlowJoin, Timeout.InfiniteTimeSpan);
        await silo.StartAsync(cancellation).WaitAsync(cancellation);
    }

    private async Task WorkAsync(
        WorkLoop loop,
        Roster roster,
        CancellationToken stop,
        CancellationToken abort,
        CancellationToken dismissed
    )
    {
        var looping = loop.RunAsync(stop);
        await looping.WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        working = null;
        using var impatient = CancellationTokenSource.CreateLinkedTokenSource(abort, dismissed);
        if (!impatient.IsCancellationRequested)
        {
            logger.Draining();
            await looping.WaitAsync(options.DrainTime, impatient.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        roster.Close();
        await BrieflyAsync(looping.WaitAsync);
    }

    private async Task LeaveAsync(IHost? silo, Roster roster)
    {
        roster.Close();
        await BrieflyAsync(cancellation => new UnitQueue(database).ReleaseOthersAsync(roster.Worker, [], cancellation));
        if (silo is not null)
        {
            await BrieflyAsync(silo.StopAsync);
            await BrieflyAsync(_ => Task.Run(silo.Dispose, CancellationToken.None));
        }
    }

    // Leaving is a courtesy: whatever part of it fails, the others clear up as they would after a crash.
    private static async Task BrieflyAsync(Func<CancellationToken, Task> step)
    {
        using var timeout = new CancellationTokenSource(LeavingTime);
        await Task.Run(() => step(timeout.Token))
            .WaitAsync(LeavingTime * 1.5)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
