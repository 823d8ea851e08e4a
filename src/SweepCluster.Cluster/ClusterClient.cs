using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Messaging;
using SweepCluster.Cluster.Grains;
using SweepCluster.Cluster.Membership;
using SweepCluster.Storage;

namespace SweepCluster.Cluster;

/// <summary>What became of a sweep that was handed over.</summary>
public enum Handover
{
    Accepted,

    /// <summary>No worker with this program's algorithm versions is up.</summary>
    NoWorker,

    /// <summary>Workers are up, but none answered from here. They find the sweep in the database all the same.</summary>
    Unreachable,
}

/// <summary>The Orleans client behind <c>submit</c> and <c>resume</c>.</summary>
public static class ClusterClient
{
    private static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(8);

    /// <summary>Asks the cluster to start a revision that is already stored, and so cannot be lost whatever the answer.</summary>
    public static async Task<Handover> HandOverAsync(
        Database database,
        int revision,
        ILoggerFactory loggers,
        CancellationToken cancellation
    )
    {
        var clusters = (await new WorkerRegistry(database).ListAsync(cancellation))
            .Select(worker => worker.Cluster)
            .OfType<string>()
            .ToHashSet();
        var cluster = Array.Find([ClusterName.OnThisMachine, ClusterName.OnNetwork], clusters.Contains);
        if (cluster is null)
        {
            return clusters.Any(name => name.StartsWith(ClusterName.OnNetwork, StringComparison.Ordinal))
                ? Handover.Unreachable
                : Handover.NoWorker;
        }

        var key = await ClusterKey.FetchAsync(new(database, cluster), cancellation);
        return await TryStartAsync(database, cluster, key, revision, loggers, cancellation)
            ? Handover.Accepted
            : Handover.Unreachable;
    }

    internal static async Task<bool> TryStartAsync(
        Database database,
        string cluster,
        ClusterKey? key,
        int revision,
        ILoggerFactory loggers,
        CancellationToken cancellation
    )
    {
        var builder = BareHost.CreateBuilder(loggers);
        builder.UseOrleansClient(client =>
        {
            client.Configure<ClusterOptions>(names => names.ServiceId = names.ClusterId = cluster);
            client.Services.AddSingleton<IGatewayListProvider>(new GatewayList(new(database, cluster)));
            client.UseConnectionRetryFilter((_, _) => Task.FromResult(false));
            if (key is not null)
            {
                client.UseTls(key.Apply);
            }
        });
        using var host = builder.Build();
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(CallTimeout);
        try
        {
            await host.StartAsync(timeout.Token).WaitAsync(timeout.Token);
            await host
                .Services.GetRequiredService<IGrainFactory>()
                .GetGrain<ISweepGrain>(revision)
                .StartAsync()
                .WaitAsync(timeout.Token);
            await host.StopAsync(timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return true;
        }
        catch (Exception error) when (ClusterFaults.IsTransient(error) && !cancellation.IsCancellationRequested)
        {
            return false;
        }
    }
}
