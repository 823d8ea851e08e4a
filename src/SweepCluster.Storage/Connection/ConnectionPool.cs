using System.Data;
using System.Threading.Channels;
using Npgsql;

namespace SweepCluster.Storage;

/// <summary>
/// A few connections, of which all but the first close after seconds without use. If the server refuses one more, the caller
/// waits for one of those that are open, so a low connection limit only slows a process down.
/// </summary>
/// <remarks>
/// Each connection is a slot with a data source of its own, because Npgsql closes all of a source's connections on a refusal.
/// </remarks>
public sealed class ConnectionPool : IAsyncDisposable
{
    /// <summary>How long a connection that the server refused is not asked for again.</summary>
    public static readonly TimeSpan RefusalDelay = TimeSpan.FromSeconds(5);

    private const int IdleSeconds = 5;

    private readonly Channel<int> freeSlots = Channel.CreateUnboundedPrioritized<int>();
    private readonly NpgsqlDataSource?[] sources;
    private readonly DatabaseAddress address;
    private readonly string applicationName;
    private int refusedSlots;
    private bool hasConnected;

    public ConnectionPool(DatabaseAddress address, string applicationName, int size)
    {
        this.address = address;
        this.applicationName = applicationName;
        sources = new NpgsqlDataSource?[size];
        for (var slot = 0; slot < size; slot++)
        {
            freeSlots.Writer.TryWrite(slot);
        }
    }

    /// <summary>A connection on which <paramref name="first"/> has run. Closing it gives it back.</summary>
    /// <param name="first">Runs a second time if the connection turns out to be lost, so that must be harmless.</param>
    public async Task<NpgsqlConnection> OpenAsync(Func<NpgsqlConnection, Task> first, CancellationToken cancellation)
    {
        for (var refusals = 0; ; refusals++)
        {
            var slot = await freeSlots.Reader.ReadAsync(cancellation);
            try
            {
                var connection = await OpenSlotAsync(slot, first, cancellation);
                hasConnected = true;
                WhenClosed(connection, () => freeSlots.Writer.TryWrite(slot));
                return connection;
            }
            catch (Exception error)
            {
                // The count bounds the wait of a caller whose own connection is the only one that the server allows.
                var mayWait = hasConnected && DatabaseFaults.IsConnectionLimit(error) && refusals < 4 * sources.Length;
                if (!mayWait || !TrySetAside(slot))
                {
                    freeSlots.Writer.TryWrite(slot);
                    throw;
                }
            }
        }
    }

    /// <summary>Calls <paramref name="action"/> once, when the connection is closed or breaks.</summary>
    public static void WhenClosed(NpgsqlConnection connection, Action action)
    {
        var calls = 0;
        connection.StateChange += (_, change) =>
        {
            if (change.CurrentState != ConnectionState.Open && Interlocked.Increment(ref calls) == 1)
            {
                action();
            }
        };
    }

    /// <summary>Closes the idle connections, and the others as they are given back.</summary>
    public void Clear() => Array.ForEach(sources, source => source?.Clear());

    public async ValueTask DisposeAsync()
    {
        foreach (var source in sources.OfType<NpgsqlDataSource>())
        {
            await source.DisposeAsync();
        }
    }

    // Never the last slot: its refusal means that this pool has no connection to wait for.
    private bool TrySetAside(int slot)
    {
        if (Interlocked.Increment(ref refusedSlots) == sources.Length)
        {
            Interlocked.Decrement(ref refusedSlots);
            return false;
        }

        _ = RestoreAsync(slot);
        return true;
    }

    private async Task RestoreAsync(int slot)
    {
        await Task.Delay(RefusalDelay);
        Interlocked.Decrement(ref refusedSlots);
        freeSlots.Writer.TryWrite(slot);
    }

    // A server or a pooler may close an idle connection at any time (idle_session_timeout), which shows only on its next use.
    private async Task<NpgsqlConnection> OpenSlotAsync(
        int slot,
        Func<NpgsqlConnection, Task> first,
        CancellationToken cancellation
    )
    {
        var connection = await ConnectAsync(slot, cancellation);
        try
        {
            try
            {
                await first(connection);
            }
            catch (NpgsqlException error) when (connection.State != ConnectionState.Open && !DatabaseFaults.IsTimeout(error))
            {
                await connection.DisposeAsync();
                connection = await ConnectAsync(slot, cancellation);
                await first(connection);
            }

            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    private ValueTask<NpgsqlConnection> ConnectAsync(int slot, CancellationToken cancellation)
    {
        var source = sources[slot] ??= CreateSource(staysOpen: slot == 0);
        if (source is NpgsqlMultiHostDataSource hosts && address.Settings.TargetSessionAttributes is { } wanted)
        {
            return hosts.OpenConnectionAsync(Enum.Parse<TargetSessionAttributes>(wanted.Replace("-", ""), true), cancellation);
        }

        return source.OpenConnectionAsync(cancellation);
    }

    private NpgsqlDataSource CreateSource(bool staysOpen)
    {
        var settings = address.Settings;
        settings.Pooling = true;
        settings.MinPoolSize = staysOpen ? 1 : 0;
        settings.MaxPoolSize = 1;
        settings.ConnectionIdleLifetime = IdleSeconds;
        settings.ConnectionPruningInterval = 1;
        settings.ApplicationName = applicationName;
        settings.CommandTimeout = 0;
        settings.NoResetOnClose = true;
        settings.Enlist = false;
        settings.WriteBufferSize = 1 << 16;

        // Npgsql takes a kind of session only from a multi-host source, and only as a connection is opened.
        var wantsKindOfSession = settings.TargetSessionAttributes is not null;
        settings.TargetSessionAttributes = null;
        var builder = new NpgsqlDataSourceBuilder(settings.ConnectionString);
        builder.ConfigureTypeLoading(types => types.EnableTypeLoading(false));
        address.Configure(builder);
        return wantsKindOfSession ? builder.BuildMultiHost() : builder.Build();
    }
}
