using System.Net.Sockets;
using System.Security.Cryptography;
using Dapper;
using Npgsql;

namespace SweepCluster.Storage;

/// <summary>
/// A process's connections: six at most, however many threads it has. They are in three pools, so that a heartbeat never waits
/// behind a lease, nor a lease behind a COPY.
/// </summary>
internal sealed class Database : IAsyncDisposable
{
    public const int MostConnections = 6;

    private readonly List<NpgsqlDataSource> sources = [];

    static Database() => DefaultTypeMap.MatchNamesWithUnderscores = true;

    private Database(DatabaseAddress address)
    {
        var session = $"sweepcluster {RandomNumberGenerator.GetHexString(12, lowercase: true)}";
        NpgsqlDataSource Pool(int size, int timeoutSeconds)
        {
            var settings = address.Settings;
            (settings.Pooling, settings.MinPoolSize, settings.MaxPoolSize) = (true, 0, size);
            (settings.ApplicationName, settings.CommandTimeout) = (session, timeoutSeconds);
            (settings.NoResetOnClose, settings.Enlist, settings.WriteBufferSize) = (true, false, 1 << 16);

            // Npgsql takes a kind of session only for several hosts, and only from WithTargetSession.
            var kind = settings.TargetSessionAttributes;
            settings.TargetSessionAttributes = null;
            var builder = new NpgsqlDataSourceBuilder(settings.ConnectionString);
            builder.ConfigureTypeLoading(types => types.EnableTypeLoading(false));
            address.Configure(builder);
            var source = kind is null ? builder.Build() : builder.BuildMultiHost();
            sources.Add(source);
            return kind is null
                ? source
                : ((NpgsqlMultiHostDataSource)source).WithTargetSession(
                    Enum.Parse<TargetSessionAttributes>(kind.Replace("-", ""), ignoreCase: true)
                );
        }

        (Address, Heartbeat, Control, Bulk) = (address, Pool(1, 10), Pool(2, 20), Pool(3, 0));
    }

    public DatabaseAddress Address { get; }

    public NpgsqlDataSource Heartbeat { get; }

    /// <summary>For short statements that commit by themselves.</summary>
    public NpgsqlDataSource Control { get; }

    /// <summary>For transactions and whatever may take long.</summary>
    public NpgsqlDataSource Bulk { get; }

    /// <summary>Connects and brings the schema up to date.</summary>
    /// <param name="viewsSuffice">Whether a login that can see only the views will do.</param>
    public static async Task<Database> OpenAsync(DatabaseAddress address, bool viewsSuffice, CancellationToken cancellation)
    {
        var database = new Database(address);
        try
        {
            await Migrator.MigrateAsync(database.Bulk, viewsSuffice, cancellation);
            return database;
        }
        catch (Exception error)
        {
            await database.DisposeAsync();
            if (error is NpgsqlException or SocketException)
            {
                throw new StorageException($"cannot use the database at {address}: {Describe(error)}. {Advice(error)}", error);
            }

            throw;
        }
    }

    /// <summary>Whether waiting may help: the server is down, starting or full, or the statement lost a race.</summary>
    public static bool IsTransient(Exception? error) =>
        error switch
        {
            StorageException => IsTransient(error.InnerException),
            PostgresException fault => fault.IsTransient || fault.SqlState.StartsWith("57", StringComparison.Ordinal),
            _ => error is NpgsqlException or SocketException,
        };

    public static string Describe(Exception error) =>
        error switch
        {
            PostgresException fault => fault.MessageText,
            NpgsqlException { InnerException: { } cause } => cause.Message.TrimEnd('.'),
            _ => error.Message.TrimEnd('.'),
        };

    /// <summary>Drops the idle connections, all of which are dead if the server has restarted.</summary>
    public void ForgetConnections() => sources.ForEach(source => source.Clear());

    public async ValueTask DisposeAsync()
    {
        foreach (var source in sources)
        {
            await source.DisposeAsync();
        }
    }

    private static string Advice(Exception error) =>
        (error as PostgresException)?.SqlState switch
        {
            PostgresErrorCodes.InvalidCatalogName => "Create it first, with createdb.",
            PostgresErrorCodes.InsufficientPrivilege => "Log in as the database's owner.",
            PostgresErrorCodes.TooManyConnections => "Raise max_connections, or close other sessions.",
            _ => "Check that the server is up, and the address and login in --db or SWEEPCLUSTER_DB.",
        };
}
