using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using SweepCluster.Cluster.Membership;
using SweepCluster.Numerics.Core;
using SweepCluster.Storage;

namespace SweepCluster.Cluster.Workers;

/// <summary>What the grains on a worker's silo work with.</summary>
internal sealed record WorkerContext(Database Database, WorkerOptions Options, ActiveSweeps ActiveSweeps)
{
    public MemoryPool Memory { get; } = new(Options.Memory);
}

/// <summary>The Orleans silo of a worker, which gets a new one each time that it joins.</summary>
internal sealed class WorkerSilo
{
    private readonly ILoggerFactory loggers;
    private Task? starting;
    private IHost? host;

    internal WorkerSilo(SiloEndpoints endpoints, ILoggerFactory loggers)
    {
        Endpoints = endpoints;
        this.loggers = loggers;
    }

    internal SiloEndpoints Endpoints { get; }

    internal EvictionSignal Eviction { get; } = new();

    /// <summary>There once it has started.</summary>
    internal IGrainFactory Grains => host!.Services.GetRequiredService<IGrainFactory>();

    /// <summary>Set before any grain is called.</summary>
    internal WorkerContext? Context { get; set; }

    /// <param name="cluster">Null for the silo of a <c>run</c>, which keeps its membership and its key in memory.</param>
    internal Task StartAsync(string? cluster, CancellationToken cancellation) =>
        (starting = BuildAndStartAsync(cluster, cancellation)).WaitAsync(cancellation);

    /// <summary>
    /// Stops as much as has started, and only then disposes it. A silo that is disposed while it runs keeps its ports, and its
    /// retries keep a core busy.
    /// </summary>
    /// <param name="hurry">Makes it skip the graceful steps that are left.</param>
    internal async Task StopAsync(CancellationToken hurry)
    {
        if (starting is null)
        {
            return;
        }

        await starting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (host is null)
        {
            return;
        }

        using (host)
        {
            if (!starting.IsCompletedSuccessfully)
            {
                await MarkRunningAsync(host.Services.GetRequiredService<Silo>(), hurry);
            }

            await host.StopAsync(hurry);
        }
    }

    // Orleans refuses to stop a silo whose join failed, though it listens by then, and has no public way round that: after
    // its lifecycle is stopped directly, Dispose never returns. This private method only sets the status that stopping asks
    // for. WorkerFaultTests fails if a new Orleans drops it.
    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "OnBecomeActiveStart")]
    private static extern Task MarkRunningAsync(Silo silo, CancellationToken cancellation);

    private async Task BuildAndStartAsync(string? cluster, CancellationToken cancellation)
    {
        var members = cluster is null ? null : new SiloStore(Context!.Database, cluster);
        var key = members is null ? new(ClusterKey.CreatePem()) : await ClusterKey.FetchAsync(members, cancellation);
        var builder = BareHost.CreateBuilder(loggers);
        builder.Services.AddSingleton(_ => Context!).AddSingleton<IFatalErrorHandler>(Eviction);
        builder.UseOrleans(silo =>
        {
            silo.Configure<ClusterOptions>(names => names.ServiceId = names.ClusterId = cluster ?? $"run-{Guid.NewGuid():N}");
            silo.Configure<EndpointOptions>(Endpoints.Apply);
            silo.Configure<SiloMessagingOptions>(messaging =>
                messaging.WaitForMessageToBeQueuedForOutboundTime = TimeSpan.FromMilliseconds(members is null ? 0 : 50)
            );
            silo.UseTls(key.Apply);
            if (members is null)
            {
                silo.UseDevelopmentClustering(Endpoints.Silo);
                return;
            }

            silo.Services.AddSingleton<IMembershipTable>(new MembershipTable(members, Context!.ActiveSweeps.Worker));
            silo.Configure<ClusterMembershipOptions>(membership =>
            {
                // Heartbeats mark a killed silo dead in the table with no gossip, so the table is read often. Probes are left
                // to notice partitions, which the database cannot see.
                membership.TableRefreshTimeout = TimeSpan.FromSeconds(1);
                membership.MaxJoinAttemptTime = TimeSpan.FromMinutes(1);
            });
        });
        host = builder.Build();
        await host.StartAsync(cancellation);
    }
}
