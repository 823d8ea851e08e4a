using Microsoft.Extensions.Logging;
using Npgsql;
using SweepCluster.Cli.Output;
using SweepCluster.Storage;
using SweepCluster.Storage.Embedded;

namespace SweepCluster.Cli;

/// <summary>What a command opens when it first needs it. Under <c>serve</c> all the commands share one.</summary>
internal sealed class Resources(bool isVerbose) : IAsyncDisposable
{
    private static readonly TimeSpan MaxWaitForServer = TimeSpan.FromSeconds(15);

    private readonly Dictionary<(string? Server, bool ViewsSuffice), Database> databases = [];
    private EmbeddedServer? embedded;
    private ILoggerFactory? loggers;

    /// <summary>Never made in a command without a database.</summary>
    public ILoggerFactory Loggers => loggers ??= TerminalLogger.CreateFactory(isVerbose);

    /// <summary>
    /// Waits a little for a server that is starting or full, and with <paramref name="awaitServer"/> for one that is down.
    /// </summary>
    /// <param name="server">As the user named it; null for the embedded one.</param>
    public async Task<Database> OpenDatabaseAsync(string? server, bool viewsSuffice, bool awaitServer, CancellationToken stopping)
    {
        if (databases.TryGetValue((server, false), out var open) || databases.TryGetValue((server, viewsSuffice), out open))
        {
            return open;
        }

        var address = server is null
            ? (embedded ??= await EmbeddedServer.JoinAsync(DataFolder.FromEnvironment(), Terminal.Note, stopping)).Address
            : DatabaseAddress.Parse(server);
        var retry = new Retry(Loggers.CreateLogger<Retry>(), TimeProvider.System);
        var rule = new RetryRule(WaitsOut: error =>
            DatabaseFaults.IsTransient(error) && (awaitServer || error.InnerException is PostgresException)
        )
        {
            MaxWait = MaxWaitForServer,
        };
        open = await retry.RunAsync(() => Database.OpenAsync(address, viewsSuffice, stopping, retry), rule, stopping);
        return databases[(server, viewsSuffice)] = open;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var database in databases.Values)
        {
            await database.DisposeAsync();
        }

        await (embedded?.DisposeAsync() ?? default);
        loggers?.Dispose();
    }
}
