using System.Diagnostics.CodeAnalysis;
using Dapper;
using Npgsql;

namespace SweepCluster.Storage;

/// <summary>
/// Runs one kind of work on at most <paramref name="size"/> of a pool's connections. Each transaction brings its own settings,
/// because behind a pooler the next one may run in another session.
/// </summary>
/// <param name="timeoutSeconds">For getting a connection, and again for a statement. Zero is no limit.</param>
/// <param name="fallback">The pool to use while the server refuses <paramref name="pool"/> a connection.</param>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore has no wait handle, and connections may outlive the group.")]
public sealed class ConnectionGroup(ConnectionPool pool, int size, int timeoutSeconds, ConnectionPool? fallback = null)
{
    /// <summary>The time for a statement that does next to nothing, after which the server counts as unreachable.</summary>
    public const int ShortTimeoutSeconds = 20;

    private readonly SemaphoreSlim permits = new(size);
    private long fallbackUntil;

    /// <summary>Runs a named statement in a transaction of its own, and returns how many rows it changed.</summary>
    public Task<int> RunAsync(string name, object? values = null, CancellationToken cancellation = default) =>
        SendAsync(name, values, (connection, command) => connection.ExecuteAsync(command), cancellation);

    public async Task<List<T>> ListAsync<T>(string name, object? values = null, CancellationToken cancellation = default) =>
        (await SendAsync(name, values, (connection, command) => connection.QueryAsync<T>(command), cancellation)).AsList();

    /// <summary>The first row, or the default if there is none.</summary>
    public async Task<T?> GetAsync<T>(string name, object? values = null, CancellationToken cancellation = default) =>
        (await ListAsync<T>(name, values, cancellation)).FirstOrDefault();

    /// <summary>Commits if <paramref name="work"/> returns, and rolls back if it throws.</summary>
    public async Task<T> InTransactionAsync<T>(Func<NpgsqlConnection, Task<T>> work, CancellationToken cancellation)
    {
        await using var connection = await OpenAsync(
            opened => opened.ExecuteAsync(Command(Begin(opened), null, ShortTimeoutSeconds, cancellation)),
            cancellation
        );
        try
        {
            var result = await work(connection);
            await connection.RunAsync("connection/commit", cancellation: cancellation);
            return result;
        }
        catch (NpgsqlException error) when (DatabaseFaults.IsConnectionFault(error))
        {
            throw new InterruptedTransactionException(error);
        }
    }

    /// <summary>A live connection for a caller that makes its own transactions. The login's timeouts apply to them.</summary>
    public Task<NpgsqlConnection> OpenConnectionAsync(CancellationToken cancellation = default) =>
        OpenAsync(
            opened =>
            {
                var values = new { backend = opened.ProcessID };
                var text = Sql.Get("connection/tune-session");
                return opened.ExecuteAsync(Command(text, values, ShortTimeoutSeconds, cancellation));
            },
            cancellation
        );

    /// <inheritdoc cref="ConnectionPool.Clear"/>
    public void Clear() => pool.Clear();

    private static string Begin(NpgsqlConnection connection) =>
        Sql.Get(connection.PostgreSqlVersion.Major >= 17 ? "connection/begin-since-17" : "connection/begin-transaction");

    private static CommandDefinition Command(string text, object? values, int seconds, CancellationToken cancellation) =>
        new(text, values, commandTimeout: seconds, cancellationToken: cancellation);

    // The whole transaction is one round trip. If the connection is lost with the answer, the statement may run twice.
    private async Task<T> SendAsync<T>(
        string name,
        object? values,
        Func<NpgsqlConnection, CommandDefinition, Task<T>> execute,
        CancellationToken cancellation
    )
    {
        T result = default!;
        await using var connection = await OpenAsync(
            async opened =>
            {
                var text = $"{Begin(opened)}\n{Sql.Get(name).TrimEnd(';')};\n{Sql.Get("connection/commit")}";
                result = await execute(opened, Command(text, values, timeoutSeconds, cancellation));
            },
            cancellation
        );
        return result;
    }

    private async Task<NpgsqlConnection> OpenAsync(Func<NpgsqlConnection, Task> first, CancellationToken cancellation)
    {
        if (!await permits.WaitAsync(timeoutSeconds > 0 ? 1000 * timeoutSeconds : Timeout.Infinite, cancellation))
        {
            throw new NpgsqlException("No connection came free", new TimeoutException());
        }

        try
        {
            var connection = await OpenInEitherPoolAsync(first, cancellation);
            ConnectionPool.WhenClosed(connection, () => permits.Release());
            return connection;
        }
        catch
        {
            permits.Release();
            throw;
        }
    }

    private async Task<NpgsqlConnection> OpenInEitherPoolAsync(Func<NpgsqlConnection, Task> first, CancellationToken cancellation)
    {
        if (Environment.TickCount64 >= fallbackUntil)
        {
            try
            {
                return await pool.OpenAsync(first, cancellation);
            }
            catch (NpgsqlException error) when (fallback is not null && DatabaseFaults.IsConnectionLimit(error))
            {
                fallbackUntil = Environment.TickCount64 + (long)ConnectionPool.RefusalDelay.TotalMilliseconds;
            }
        }

        return await fallback!.OpenAsync(first, cancellation);
    }
}
