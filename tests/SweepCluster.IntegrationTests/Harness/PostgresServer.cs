using Dapper;
using SweepCluster.Storage;
using SweepCluster.Storage.Embedded;
using Testcontainers.PostgreSql;

[assembly: AssemblyFixture(typeof(PostgresServer))]

namespace SweepCluster.IntegrationTests.Harness;

/// <summary>
/// The one PostgreSQL that the tests share, each in a database of its own. It is a container if DOCKER_HOST is set or no server
/// is installed, and otherwise the embedded server, which is also the fallback where there is no Docker either.
/// </summary>
public sealed class PostgresServer : IAsyncLifetime
{
    internal const string EmptyTemplate = "template1";
    internal const string MigratedTemplate = "migrated";

    private readonly string home = Directory.CreateTempSubdirectory("sweepcluster-tests-").FullName;
    private IAsyncDisposable? server;

    internal static DatabaseAddress Address { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        await StartAsync();

        // Its data is thrown away. The tests that crash a server have one of their own.
        await ExecuteAsync("alter system set fsync = off");
        await ExecuteAsync("select pg_reload_conf()");

        // The shared role of readers goes to a server's first database, so the template is the second.
        await MigrateAsync(Address);
        await MigrateAsync(await CreateDatabaseAsync(MigratedTemplate, EmptyTemplate));
    }

    public async ValueTask DisposeAsync()
    {
        await (server?.DisposeAsync() ?? default);
        Directory.Delete(home, recursive: true);
    }

    internal static async Task<DatabaseAddress> CreateDatabaseAsync(string name, string template)
    {
        await ExecuteAsync($"create database {name} template {template}");
        var settings = Address.Settings;
        settings.Database = name;
        return new(settings.ConnectionString);
    }

    // At once, since files that have not reached the disk yet cost little to delete.
    internal static Task DropDatabaseAsync(DatabaseAddress address) =>
        ExecuteAsync($"drop database {address.Settings.Database} with (force)");

    private static async Task ExecuteAsync(string sql)
    {
        await using var connection = await Lab.ConnectAsync(Address);
        await connection.ExecuteAsync(sql);
    }

    private static async Task MigrateAsync(DatabaseAddress address)
    {
        await using var database = await Database.OpenAsync(address, viewsSuffice: false, CancellationToken.None);
    }

    private async Task StartAsync()
    {
        var dockerIsNamed = !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("DOCKER_HOST"));
        if (dockerIsNamed || await ServerBinaries.FindInstalledAsync() is null)
        {
            try
            {
                await StartContainerAsync();
                return;
            }
            catch (Exception error) when (!dockerIsNamed)
            {
                Console.Error.WriteLine($"No container ({error.Message}); using the embedded server.");
            }
        }

        var embedded = await EmbeddedServer.JoinAsync(new(home), _ => { }, CancellationToken.None);
        server = embedded;
        Address = embedded.Address;
    }

    private async Task StartContainerAsync()
    {
        var container = new PostgreSqlBuilder(Environment.GetEnvironmentVariable("POSTGRES_IMAGE") ?? "postgres:17")
            .WithPassword(Guid.NewGuid().ToString("N"))
            .Build();
        await container.StartAsync();
        server = container;
        Address = DatabaseAddress.Parse(container.GetConnectionString());
    }
}
