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
    private readonly string home = Directory.CreateTempSubdirectory("sweepcluster-tests-").FullName;
    private IAsyncDisposable? server;

    internal static DatabaseAddress Address { get; private set; } = null!;

    public async ValueTask InitializeAsync()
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

    public async ValueTask DisposeAsync()
    {
        await (server?.DisposeAsync() ?? default);
        Directory.Delete(home, recursive: true);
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
