using DbUp;
using DbUp.Postgresql;
using Npgsql;

namespace SweepCluster.Storage;

/// <summary>Applies the numbered scripts in Migrations/. A released script is never edited: a change is a new script.</summary>
internal static class Migrator
{
    private const string Folder = "migrations/";
    private const int OldestServer = 15;

    private static readonly string[] Known = [.. typeof(Migrator).Assembly.GetManifestResourceNames().Where(IsMigration)];

    public static async Task MigrateAsync(NpgsqlDataSource pool, bool viewsSuffice, CancellationToken cancellation)
    {
        await using var connection = await pool.OpenConnectionAsync(cancellation);
        if (connection.PostgreSqlVersion.Major < OldestServer)
        {
            throw new StorageException(
                $"the server runs PostgreSQL {connection.PostgreSqlVersion}. Use {OldestServer} or later."
            );
        }

        if (await IsCurrentAsync(connection, viewsSuffice, cancellation))
        {
            return;
        }

        // Processes that start together take turns, and all but the first find nothing to do.
        await connection.RunAsync("schema/lock", cancellation: cancellation);
        try
        {
            if (!await IsCurrentAsync(connection, viewsSuffice, cancellation))
            {
                await connection.RunAsync("schema/create", cancellation: cancellation);
                Upgrade(pool);
            }
        }
        finally
        {
            await connection.RunAsync("schema/unlock", cancellation: CancellationToken.None);
        }
    }

    private static bool IsMigration(string resource) => resource.StartsWith(Folder, StringComparison.Ordinal);

    private static async Task<bool> IsCurrentAsync(NpgsqlConnection connection, bool viewsSuffice, CancellationToken cancellation)
    {
        switch (await connection.GetAsync<string>("schema/access", cancellation: cancellation))
        {
            case "missing":
                return false;
            case "denied":
                return viewsSuffice
                    ? true
                    : throw new StorageException(
                        "this login can read the views and nothing else. Use the sql command, or the owner's login."
                    );
        }

        var applied = await connection.ListAsync<string>("schema/applied", cancellation: cancellation);
        return applied.Except(Known).FirstOrDefault() is { } unknown
            ? throw new StorageException(
                $"the database has a newer schema than this program knows ({Path.GetFileName(unknown)}). Upgrade sweepcluster; nothing was changed."
            )
            : applied.Count == Known.Length;
    }

    private static void Upgrade(NpgsqlDataSource pool)
    {
        var result = DeployChanges
            .To.PostgresqlDatabase(new PostgresqlConnectionManager(pool))
            .JournalToPostgresqlTable("sweep_store", "migrations")
            .WithScriptsEmbeddedInAssembly(typeof(Migrator).Assembly, IsMigration)
            .WithVariablesDisabled()
            .WithTransaction()
            .LogToNowhere()
            .Build()
            .PerformUpgrade();
        if (!result.Successful)
        {
            throw new StorageException(
                $"the schema could not be set up, and is unchanged: {Database.Describe(result.Error)}",
                result.Error
            );
        }
    }
}
