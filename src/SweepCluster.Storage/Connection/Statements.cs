using Dapper;
using Npgsql;

namespace SweepCluster.Storage;

/// <summary>Runs named statements on a connection that is already open.</summary>
internal static class Statements
{
    public static Task<int> RunAsync(
        this NpgsqlConnection connection,
        string name,
        object? values = null,
        CancellationToken cancellation = default
    ) => connection.ExecuteAsync(Command(name, values, cancellation));

    public static async Task<List<T>> ListAsync<T>(
        this NpgsqlConnection connection,
        string name,
        object? values = null,
        CancellationToken cancellation = default
    ) => (await connection.QueryAsync<T>(Command(name, values, cancellation))).AsList();

    /// <summary>The first row, or the default if there is none.</summary>
    public static async Task<T?> GetAsync<T>(
        this NpgsqlConnection connection,
        string name,
        object? values = null,
        CancellationToken cancellation = default
    ) => (await connection.ListAsync<T>(name, values, cancellation)).FirstOrDefault();

    private static CommandDefinition Command(string name, object? values, CancellationToken cancellation) =>
        new(Sql.Get(name), values, cancellationToken: cancellation);
}
