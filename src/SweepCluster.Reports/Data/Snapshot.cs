using Dapper;
using Npgsql;
using SweepCluster.Numerics.Core;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Data;

/// <summary>The views as they were at one moment, in a transaction that cannot write. A reader's login suffices.</summary>
public sealed class Snapshot(NpgsqlConnection connection, CancellationToken cancellation) : IAsyncDisposable
{
    private static readonly Dictionary<string, string> Statements = Storage.Sql.Load(typeof(Snapshot).Assembly);

    public NpgsqlConnection Connection => connection;

    public CancellationToken Cancellation => cancellation;

    public static async Task<Snapshot> TakeAsync(Database database, CancellationToken cancellation)
    {
        var snapshot = new Snapshot(await database.Bulk.OpenConnectionAsync(cancellation), cancellation);
        try
        {
            await snapshot.ListAsync<int>(Sql("views/begin"));
            return snapshot;
        }
        catch
        {
            await snapshot.DisposeAsync();
            throw;
        }
    }

    /// <summary>A statement of this project's SQL files, as <c>file/name</c>.</summary>
    public static string Sql(string name) => Statements[name];

    public async Task<List<T>> ListAsync<T>(string sql, object? values = null) =>
        (await connection.QueryAsync<T>(new CommandDefinition(sql, values, cancellationToken: cancellation))).AsList();

    /// <summary>The newest first, without their definitions.</summary>
    public Task<List<SweepInfo>> SweepsAsync() => ListAsync<SweepInfo>(Sql("views/sweeps"));

    public async Task<SweepInfo> SweepAsync(string name)
    {
        if (await ListAsync<SweepInfo>(Sql("views/sweep"), new { name }) is [var sweep])
        {
            return sweep;
        }

        string[] names = [.. (await SweepsAsync()).Select(each => each.Name)];
        var advice = names.Length is 0 or > 20 ? "'sweepcluster status' lists them." : Spelling.Suggest(name, names);
        throw new StorageException(
            InputCode.UnknownSweep.Text(),
            $"there is no sweep named '{name}'.\n{advice}",
            isBadInput: true
        );
    }

    public async ValueTask DisposeAsync()
    {
        await using (connection)
        {
            if (connection.State == System.Data.ConnectionState.Open)
            {
                await connection.ExecuteAsync(Sql("views/end"));
            }
        }
    }
}
