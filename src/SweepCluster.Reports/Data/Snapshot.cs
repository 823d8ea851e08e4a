using Dapper;
using Npgsql;
using SweepCluster.Numerics;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Data;

/// <summary>A row of <c>sweep.sweeps</c>.</summary>
internal sealed record SweepInfo
{
    public required string Name { get; init; }

    public int Revision { get; init; }

    public required string State { get; init; }

    public long Points { get; init; }

    public DateTime SubmittedAt { get; init; }

    public DateTime? FinishedAt { get; init; }

    public required string Version { get; init; }

    public long Seed { get; init; }

    public string Definition { get; init; } = "";

    public string[] Overrides { get; init; } = [];

    public string? PointsFile { get; init; }

    public bool IsActive => State is "queued" or "running";

    public bool IsComplete => State is "done" or "failed";
}

/// <summary>The views as they were at one moment, in a transaction that cannot write. A reader's login suffices.</summary>
internal sealed class Snapshot(NpgsqlConnection connection, CancellationToken cancellation) : IAsyncDisposable
{
    public CancellationToken Cancellation => cancellation;

    public static async Task<Snapshot> TakeAsync(Database database, CancellationToken cancellation)
    {
        var snapshot = new Snapshot(await database.Bulk.OpenConnectionAsync(cancellation), cancellation);
        try
        {
            await snapshot.ListAsync<int>(Sql("begin"));
            return snapshot;
        }
        catch
        {
            await snapshot.DisposeAsync();
            throw;
        }
    }

    public static string Sql(string name) => Assets.Sql("views", name);

    public static string Identifier(string name) => $"\"{name.Replace("\"", "\"\"")}\"";

    public async Task<List<T>> ListAsync<T>(string sql, object? values = null) =>
        (await connection.QueryAsync<T>(new CommandDefinition(sql, values, cancellationToken: cancellation))).AsList();

    /// <summary>For rows that are too many to hold.</summary>
    public NpgsqlCommand Command(string sql, IReadOnlyDictionary<string, object> values)
    {
        var command = new NpgsqlCommand(sql, connection);
        command.Parameters.AddRange(values.Select(value => new NpgsqlParameter(value.Key, value.Value)).ToArray());
        return command;
    }

    /// <summary>The newest first, without their definitions.</summary>
    public Task<List<SweepInfo>> SweepsAsync() => ListAsync<SweepInfo>(Sql("sweeps"));

    public async Task<SweepInfo> SweepAsync(string name)
    {
        if (await ListAsync<SweepInfo>(Sql("sweep"), new { name }) is [var sweep])
        {
            return sweep;
        }

        string[] names = [.. (await SweepsAsync()).Select(each => each.Name)];
        var advice = names.Length is 0 or > 20 ? "'sweepcluster status' lists them." : Spelling.Suggest(name, names);
        throw new StorageException($"there is no sweep named '{name}'.\n{advice}", isBadInput: true);
    }

    /// <summary>The columns of every view, in their order.</summary>
    public async Task<ILookup<string, string>> ViewsAsync() =>
        (await ListAsync<(string View, string Name)>(Sql("columns"))).ToLookup(column => column.View, column => column.Name);

    public async ValueTask DisposeAsync()
    {
        await using (connection)
        {
            if (connection.State == System.Data.ConnectionState.Open)
            {
                await connection.ExecuteAsync(Sql("end"));
            }
        }
    }
}
