using System.Net.Sockets;
using System.Security.Cryptography;
using Dapper;
using Microsoft.Extensions.Logging.Abstractions;
using Npgsql;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Storage;

/// <summary>
/// A process's connections: two in an idle worker, and six at most however many threads it has. They are shared out so that a
/// heartbeat never waits behind a lease, nor a lease behind a COPY, unless the server allows too few.
/// </summary>
public sealed class Database : IAsyncDisposable
{
    public const int MaxConnections = 6;

    private const int OldestServer = 15;

    private readonly ConnectionPool heartbeatPool;
    private readonly ConnectionPool sharedPool;

    static Database() => DefaultTypeMap.MatchNamesWithUnderscores = true;

    private Database(DatabaseAddress address, Retry retry)
    {
        var applicationName = $"sweepcluster {RandomNumberGenerator.GetHexString(12, lowercase: true)}";
        heartbeatPool = new(address, applicationName, 1);
        sharedPool = new(address, applicationName, MaxConnections - 1);
        Address = address;
        Retry = retry;
        Heartbeat = new(heartbeatPool, size: 1, timeoutSeconds: 10, fallback: sharedPool);
        Control = new(sharedPool, size: 1, ConnectionGroup.ShortTimeoutSeconds);
        Queue = new(sharedPool, size: 2, ConnectionGroup.ShortTimeoutSeconds);
        Bulk = new(sharedPool, size: 3, timeoutSeconds: 0);
    }

    public DatabaseAddress Address { get; }

    public Retry Retry { get; }

    /// <summary>Whether the server's sessions are a pooler's, and so say nothing about this process.</summary>
    public bool IsBehindPooler { get; private set; }

    public ConnectionGroup Heartbeat { get; }

    /// <summary>For short statements. With the heartbeat's, these are all that an idle worker sends.</summary>
    public ConnectionGroup Control { get; }

    /// <summary>For leasing units and for following a sweep's progress.</summary>
    public ConnectionGroup Queue { get; }

    /// <summary>For transactions of several statements and whatever may take long.</summary>
    public ConnectionGroup Bulk { get; }

    /// <summary>Connects and brings the schema up to date.</summary>
    /// <param name="viewsSuffice">Whether a login that can see only the views will do.</param>
    /// <param name="retry">The default logs nowhere.</param>
    public static async Task<Database> OpenAsync(
        DatabaseAddress address,
        bool viewsSuffice,
        CancellationToken cancellation,
        Retry? retry = null
    )
    {
        var database = new Database(address, retry ?? new(NullLogger.Instance, TimeProvider.System));
        try
        {
            await database.InspectServerAsync(cancellation);
            await Migrator.MigrateAsync(database.Bulk, viewsSuffice, cancellation);
            return database;
        }
        catch (Exception error)
        {
            await database.DisposeAsync();
            if (error is NpgsqlException or SocketException)
            {
                var cause = DatabaseFaults.Describe(error);
                throw new StorageException(
                    InputCode.DatabaseUnavailable.Text(),
                    $"cannot use the database at {address}: {cause}. {Advise(error)}.",
                    error
                );
            }

            throw;
        }
    }

    /// <summary>Drops the idle connections, all of which are dead if the server has restarted.</summary>
    public void ForgetConnections()
    {
        heartbeatPool.Clear();
        sharedPool.Clear();
    }

    public async ValueTask DisposeAsync()
    {
        await heartbeatPool.DisposeAsync();
        await sharedPool.DisposeAsync();
    }

    private static string Advise(Exception error) =>
        (error as PostgresException)?.SqlState switch
        {
            PostgresErrorCodes.InvalidCatalogName => "Create it first, with createdb",
            PostgresErrorCodes.InsufficientPrivilege =>
                "Log in as the owner of the database, or of its schemas sweep and sweep_store",
            _ => DatabaseFaults.Advise(error)
                ?? "Check that the server is up, and the address and login in --db or SWEEPCLUSTER_DB",
        };

    private async Task InspectServerAsync(CancellationToken cancellation)
    {
        await using var connection = await Control.OpenConnectionAsync(cancellation);
        var version = connection.PostgreSqlVersion;
        if (version.Major < OldestServer)
        {
            throw new StorageException(
                InputCode.DatabaseVersion.Text(),
                $"the server runs PostgreSQL {version}. Use {OldestServer} or later."
            );
        }

        IsBehindPooler = await connection.GetAsync<int>("connection/backend", cancellation: cancellation) != connection.ProcessID;
    }
}
