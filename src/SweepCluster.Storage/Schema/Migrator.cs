using Dapper;
using Npgsql;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Storage;

/// <summary>
/// Applies the numbered scripts in Migrations/, all in one transaction, which is all that a pooler keeps in one session.
/// A released script is never edited: a change is a new script.
/// </summary>
internal static class Migrator
{
    private const string Folder = "migrations/";

    // The server refuses this to a login without CREATE on the database even where the schema exists, so schema/create does it.
    private const string CreateViewSchema = "create schema if not exists sweep;";

    private static readonly string[] Known =
    [
        .. typeof(Migrator)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal),
    ];

    public static async Task MigrateAsync(ConnectionGroup connections, bool viewsSuffice, CancellationToken cancellation)
    {
        var pending = await connections.InTransactionAsync(
            connection => FindPendingAsync(connection, viewsSuffice, cancellation),
            cancellation
        );
        if (pending.Length > 0)
        {
            await connections.InTransactionAsync(
                connection => UpgradeAsync(connection, viewsSuffice, cancellation),
                cancellation
            );
        }
    }

    private static async Task<string[]> FindPendingAsync(
        NpgsqlConnection connection,
        bool viewsSuffice,
        CancellationToken cancellation
    )
    {
        switch (await connection.GetAsync<string>("schema/access", cancellation: cancellation))
        {
            case "missing":
                return Known;
            case "denied" when viewsSuffice:
                return [];
            case "denied":
                throw new StorageException(
                    InputCode.DatabaseAccess.Text(),
                    "this login can read the views and nothing else. Use the sql command, or the owner's login."
                );
        }

        var applied = await connection.ListAsync<string>("schema/applied", cancellation: cancellation);
        if (applied.Except(Known).FirstOrDefault() is { } unknown)
        {
            throw new StorageException(
                InputCode.DatabaseVersion.Text(),
                $"the database has a newer schema than this program knows ({Path.GetFileName(unknown)}). "
                    + "Upgrade sweepcluster; nothing was changed."
            );
        }

        return [.. Known.Except(applied)];
    }

    // Processes that start together take turns, and all but the first find nothing to do. Returns how many scripts it applied.
    private static async Task<int> UpgradeAsync(NpgsqlConnection connection, bool viewsSuffice, CancellationToken cancellation)
    {
        await connection.RunAsync("schema/lock", cancellation: cancellation);
        var pending = await FindPendingAsync(connection, viewsSuffice, cancellation);
        if (pending.Length == Known.Length)
        {
            await connection.RunAsync("schema/create", cancellation: cancellation);
        }

        foreach (var name in pending)
        {
            await ApplyAsync(connection, name, cancellation);
        }

        return pending.Length;
    }

    private static async Task ApplyAsync(NpgsqlConnection connection, string name, CancellationToken cancellation)
    {
        using var reader = new StreamReader(typeof(Migrator).Assembly.GetManifestResourceStream(name)!);
        var script = (await reader.ReadToEndAsync(cancellation)).Replace(CreateViewSchema, "");
        try
        {
            await connection.ExecuteAsync(new CommandDefinition(script, cancellationToken: cancellation));
            await connection.RunAsync("schema/record", new { name }, cancellation);
        }
        catch (PostgresException error)
        {
            var cause = DatabaseFaults.Explain(error);
            throw new StorageException(
                InputCode.DatabaseFailed.Text(),
                $"the schema could not be set up, and is unchanged: {cause}",
                error
            );
        }
    }
}
