using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using SweepCluster.Cluster.Membership;
using SweepCluster.Storage;

namespace SweepCluster.Cluster.Workers;

/// <summary>Builds the Orleans silo of a worker, anew each time that it joins.</summary>
internal static class Silo
{
    /// <param name="cluster">Null for the silo of a <c>run</c>, which keeps its membership and key in memory.</param>
    public static async Task<IHost> BuildAsync(
        Database database,
        WorkerOptions options,
        SiloEndpoints endpoints,
        string? cluster,
        ActiveSweeps activeSweeps,
        EvictionSignal eviction,
        ILoggerFactory loggers,
        CancellationToken cancellation
    )
    {
        var members = cluster is null ? null : new SiloStore(database, cluster);
        var key = members is null ? new(ClusterKey.CreatePem()) : await ClusterKey.FetchAsync(members, cancellation);
        var builder = BareHost.CreateBuilder(loggers);
        builder
            .Services.AddSingleton(database)
            .AddSingleton(options)
            .AddSingleton(activeSweeps)
            .AddSingleton(eviction)
            .AddSingleton<IFatalErrorHandler>(eviction)
            .AddSingleton<SweepStore>()
            .AddSingleton<UnitQueue>()
            .AddSingleton<ResultStore>()
            .AddSingleton<SurfaceStore>()
            .AddSingleton<WorkLoop>();
        builder.UseOrleans(silo =>
        {
            silo.Configure<ClusterOptions>(names => names.ServiceId = names.ClusterId = cluster ?? $"run-{Guid.NewGuid():N}");
            silo.Configure<EndpointOptions>(endpoints.Apply);
            silo.Configure<SiloMessagingOptions>(messaging =>
                messaging.WaitForMessageToBeQueuedForOutboundTime = TimeSpan.FromMilliseconds(50)
            );
            silo.UseTls(key.Apply);
            if (members is null)
            {
                silo.UseDevelopmentClustering(endpoints.Silo);
                return;
            }

            silo.Services.AddSingleton<IMembershipTable>(new MembershipTable(members, activeSweeps.Worker));
            silo.Configure<ClusterMembershipOptions>(membership =>
            {
                // Heartbeats mark a killed silo dead in the table with no gossip, so the table is read often. Probes are left
                // to notice partitions, which the database cannot see.
                membership.TableRefreshTimeout = TimeSpan.FromSeconds(2);
                membership.MaxJoinAttemptTime = TimeSpan.FromMinutes(1);
            });
        });
        return builder.Build();
    }
}
