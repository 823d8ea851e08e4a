using System.Net;
using System.Net.NetworkInformation;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Dapper;
using Microsoft.Extensions.Logging.Abstractions;
using Npgsql;
using SweepCluster.Cluster;
using SweepCluster.Cluster.Membership;
using SweepCluster.Cluster.Workers;
using SweepCluster.Storage;

namespace SweepCluster.IntegrationTests;

public class SecurityTests
{
    [Fact]
    public async Task A_worker_listens_on_loopback_and_refuses_a_client_without_the_key()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var id = await lab.SubmitAsync("x", "parameters: {B: 2, r: 1, N: 50}");
        await lab.ReadyAsync(lab.Start("worker", "--threads", "1"));
        var database = await lab.DatabaseAsync();
        var key = await ClusterKey.FetchAsync(new(database, ClusterName.OnThisMachine), Lab.Token);
        var stranger = new ClusterKey(ClusterKey.CreatePem());
        Task<bool> Enters(ClusterKey? with) =>
            ClusterClient.TryStartAsync(database, ClusterName.OnThisMachine, with, id, NullLoggerFactory.Instance, Lab.Token);

        Assert.Equal((true, false, false), (await Enters(key), await Enters(stranger), await Enters(null)));

        // The Orleans client also rejects the worker, so the worker's own check is tried with a client that trusts it.
        var (address, gateway) = await lab.ScalarAsync<(string, int)>(
            "select w.address, gateway_port from sweep_store.workers w, sweep_store.silos"
        );
        foreach (var port in new[] { IPEndPoint.Parse(address).Port, gateway })
        {
            Assert.Equal(
                [IPAddress.Loopback],
                IPGlobalProperties
                    .GetIPGlobalProperties()
                    .GetActiveTcpListeners()
                    .Where(each => each.Port == port)
                    .Select(each => each.Address)
            );
            Assert.Equal(
                (true, false, false),
                (
                    await IsGreetedAsync(port, key.Certificate.Equals, key),
                    await IsGreetedAsync(port, key.Certificate.Equals, stranger),
                    await IsGreetedAsync(port, key.Certificate.Equals, null)
                )
            );
        }
    }

    [Fact]
    public async Task The_silo_of_a_run_speaks_TLS_and_lets_nobody_in()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var id = await lab.SubmitAsync("x", "parameters: {B: 2, r: 1, N: 50}");
        var database = await lab.DatabaseAsync();
        var worker = new Worker(database, new WorkerOptions { OnlyRevision = id, Threads = 1 }, NullLoggerFactory.Instance);
        var ready = new TaskCompletionSource<IPEndPoint>(TaskCreationOptions.RunContinuationsAsynchronously);
        worker.Ready += endpoint => ready.TrySetResult(endpoint);
        using var over = new CancellationTokenSource();
        var working = worker.RunAsync(Lab.Token, over.Token);
        var port = (await ready.Task.WaitAsync(TimeSpan.FromSeconds(60), Lab.Token)).Port;
        var stored = await ClusterKey.FetchAsync(new(database, ClusterName.OnThisMachine), Lab.Token);
        var shown = new List<string>();
        bool Trust(X509Certificate? certificate)
        {
            shown.Add(certificate!.GetCertHashString());
            return true;
        }

        Assert.False(await IsGreetedAsync(port, Trust, null));
        Assert.False(await IsGreetedAsync(port, Trust, stored));

        Assert.Equal(2, shown.Count);
        Assert.DoesNotContain(stored.Certificate.GetCertHashString(), shown);
        await over.CancelAsync();
        await working;
    }

    [Fact]
    public async Task A_reader_sees_the_views_and_nothing_else()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.RunAsync("x", "parameters: {B: 2, r: 1, N: 50}");
        var settings = lab.Address.Settings;
        settings.Username = $"reader_{Guid.NewGuid():N}";
        settings.Password = "reading";
        await lab.ExecuteAsync($"create role {settings.Username} login password 'reading'");
        await new ReadAccess(await lab.DatabaseAsync()).GrantAsync(settings.Username, Lab.Token);
        await using var reader = await Lab.ConnectAsync(new(settings.ConnectionString));

        foreach (
            var (schema, name) in await lab.QueryAsync<(string, string)>(
                "select table_schema::text, table_name::text from information_schema.tables where table_schema like 'sweep%'"
            )
        )
        {
            var reading = await Record.ExceptionAsync(() => reader.ExecuteAsync($"select from {schema}.{name}"));
            Assert.Equal(
                schema == "sweep" ? null : PostgresErrorCodes.InsufficientPrivilege,
                (reading as PostgresException)?.SqlState
            );
            await Assert.ThrowsAsync<PostgresException>(() => reader.ExecuteAsync($"delete from {schema}.{name}"));
        }

        lab.Environment["SWEEPCLUSTER_DB"] = settings.ConnectionString;
        Assert.Equal(
            "count\n2\n",
            (await lab.CommandAsync("sql", "select count(*) from sweep.results", "--format", "csv")).Output
        );
        Assert.Contains("views and nothing else", (await lab.Start("delete", "x").ExitsAsync(1)).Errors);
    }

    [Theory]
    [InlineData("delete from sweep.sweeps")]
    [InlineData("commit; delete from sweep.sweeps")]
    [InlineData("set transaction read write; delete from sweep.sweeps")]
    [InlineData("with gone as (delete from sweep.sweeps returning name) select * from gone")]
    [InlineData("do $$ begin reset role; commit; delete from sweep.sweeps; end $$")]
    [InlineData("create table notes as select 1")]
    public async Task Sql_cannot_write(string query)
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.SubmitAsync("x", "parameters: {B: 2, r: 1, N: 50}");
        var database = await lab.DatabaseAsync();

        var error = await Assert.ThrowsAsync<StorageException>(() =>
            ReadOnlyQuery.RunAsync(database, query, (_, rows) => Assert.Empty(rows), Lab.Token)
        );

        Assert.True(error.IsBadInput);
        Assert.Equal(1, await lab.ScalarAsync<long>("select count(*) from sweep.sweeps where to_regclass('notes') is null"));
    }

    [Fact]
    public async Task No_error_shows_a_password()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var settings = lab.Address.Settings;
        var wrong = $"postgresql://{settings.Username}:hunter2@{settings.Host}:{settings.Port}/{settings.Database}";
        var closed = $"Host=127.0.0.1;Port={Ports.Free(IPAddress.Loopback)};Username=x;Password=hunter2";

        Child[] commands =
        [
            await lab.Start("status", "--verbose", "--db", wrong).ExitsAsync(1),
            await lab.Start("status", "--verbose", "--db", closed).ExitsAsync(1),
            await lab.Start("status", "--verbose", "--db", wrong + "?colour=red").ExitsAsync(2),
            await lab.Start("workers", wrong).ExitsAsync(2),
            await lab.Start("plan", closed).ExitsAsync(2),
        ];

        Assert.All(commands, command => Assert.DoesNotContain("hunter2", command.Output + command.Errors));
    }

    // A silo greets whoever it lets in, and hangs up on the rest.
    private static async Task<bool> IsGreetedAsync(int port, Func<X509Certificate?, bool> trusts, ClusterKey? client)
    {
        using var tcp = new TcpClient();
        await tcp.ConnectAsync(IPAddress.Loopback, port, Lab.Token);
        await using var tls = new SslStream(
            tcp.GetStream(),
            false,
            (_, remote, _, _) => trusts(remote),
            (_, _, _, _, _) => client?.Certificate!
        );
        try
        {
            await tls.AuthenticateAsClientAsync(new() { TargetHost = "sweepcluster", AllowTlsResume = false }, Lab.Token);

            // A gateway waits for the client to speak first, so a connection that stays open counts as let in too.
            return await tls.ReadAsync(new byte[1], Lab.Token).AsTask().WaitAsync(TimeSpan.FromSeconds(3), Lab.Token) > 0;
        }
        catch (Exception error) when (error is TimeoutException or IOException or AuthenticationException)
        {
            return error is TimeoutException;
        }
    }
}
