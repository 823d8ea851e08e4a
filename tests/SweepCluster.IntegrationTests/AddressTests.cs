using System.Net;
using SweepCluster.Cluster.Membership;
using SweepCluster.Storage;

namespace SweepCluster.IntegrationTests;

/// <summary>Addresses as people give them to psql, on a real server.</summary>
public class AddressTests(DepartmentServer server) : IClassFixture<DepartmentServer>
{
    private const string Login = $"user=ann password={DepartmentServer.QuotedPassword} dbname=lab";

    private const string Connection = """
        select concat_ws(' ', current_user, current_database(), case when inet_client_addr() is null then 'socket' else
            (select case when ssl then 'tls' else 'plain' end from pg_stat_ssl where pid = pg_backend_pid()) end)
        """;

    [Theory]
    [InlineData("postgresql://ann:{password}@/lab?host={socket}&port={port}", "socket")]
    [InlineData("postgresql://ann:{password}@{encoded socket}:{port}/lab?sslmode=verify-full", "socket")]
    [InlineData("postgresql://ann:{password}@:{port}/lab", "socket")]
    [InlineData("host={socket} port = {port} keepalives_idle=30 {login}", "socket")]
    [InlineData("port={port} {login}", "socket")]
    [InlineData("host=127.0.0.1,{socket} port={closed},{port} {login}", "socket")]
    [InlineData("host=127.0.0.1 port={port} keepalives=1 keepalives_interval=7 keepalives_count=3 {login}", "tls")]
    [InlineData("host=127.0.0.1 port={port} sslmode=disable keepalives=0 tcp_user_timeout=0 {login}", "plain")]
    [InlineData("host=127.0.0.1 port={port} target_session_attrs=read-write require_auth=scram-sha-256 {login}", "tls")]
    [InlineData("postgresql://ann:{password}@127.0.0.1:{closed},localhost:{port}/lab?target_session_attrs=primary", "tls")]
    [InlineData("host=localhost port={port} sslmode=verify-full sslrootcert={authority} channel_binding=require {login}", "tls")]
    [InlineData("host=localhost hostaddr=127.0.0.1 port={port} sslmode=verify-full sslrootcert={authority} {login}", "tls")]
    [InlineData("hostaddr=127.0.0.1 port={port} sslmode=verify-ca sslrootcert={authority} {login}", "tls")]
    [InlineData("Host=127.0.0.1:{port};Username=ann;Password=\"{raw password}\";Database=lab", "tls")]
    [InlineData("Host={socket};Port={port};Username=ann;Password=\"{raw password}\";Database=lab", "socket")]
    public async Task An_address_connects_and_gives_a_worker_its_own(string text, string transport)
    {
        Assert.Equal($"ann lab {transport}", await QueryAsync(text, Connection));
        Assert.Equal(IPAddress.Loopback, await SiloEndpoints.ResolveAsync(null, Parse(text), Lab.Token));
    }

    [Theory]
    [InlineData("host=127.0.0.1", "PGSSLMODE=verify-full", "PGSSLROOTCERT={authority}")]
    [InlineData("host=localhost", "PGSSLMODE=verify-full", "PGSSLROOTCERT={stranger}")]
    [InlineData("host=localhost", "PGSSLMODE=verify-full")]
    [InlineData("host=localhost sslrootcert=system")]
    [InlineData("host=localhost sslmode=require sslrootcert={stranger}")]
    [InlineData("host=other.invalid hostaddr=127.0.0.1 sslmode=verify-full sslrootcert={authority}")]
    public async Task A_server_that_cannot_prove_itself_is_refused(string text, params string[] variables)
    {
        using var stranger = DepartmentServer.CreateAuthority();
        server.Lab.Write("stranger.crt", stranger.ExportCertificatePem());

        Assert.Contains("certificate", await RefusalAsync(text + " port={port} {login}", variables));
    }

    [Theory]
    [InlineData("password,md5,gss,sspi,none")]
    [InlineData("!scram-sha-256")]
    public async Task A_login_by_a_method_that_the_address_excludes_is_refused(string methods)
    {
        var refusal = await RefusalAsync($"host=127.0.0.1 port={{port}} require_auth={methods} {Login}");

        Assert.Contains("not allowed", refusal);
    }

    [Fact]
    public async Task The_systems_authorities_replace_the_users_own_when_asked_for()
    {
        await using var lab = new Lab();
        using var stranger = DepartmentServer.CreateAuthority();
        Directory.CreateDirectory(Path.Combine(lab.Folder, ".postgresql"));
        lab.Write(".postgresql/root.crt", stranger.ExportCertificatePem());
        lab.Environment["HOME"] = lab.Folder;
        lab.Environment["SSL_CERT_FILE"] = server.Authority;

        await lab.CommandAsync("status", "--db", Expand("host=localhost port={port} sslrootcert=system {login}"));
    }

    [Fact]
    public async Task With_no_authority_s_file_verify_ca_checks_the_host_s_name_too()
    {
        await using var lab = new Lab { UsesNewProcesses = true };
        lab.Environment["HOME"] = lab.Folder;
        lab.Environment["SSL_CERT_FILE"] = server.Authority;

        await lab.CommandAsync("status", "--db", Expand("host=localhost port={port} sslmode=verify-ca {login}"));
        var unnamed = await lab.Start("status", "--db", Expand("host=127.0.0.1 port={port} sslmode=verify-ca {login}"))
            .ExitsAsync(1);

        Assert.Contains("certificate", unnamed.Errors);
    }

    [Fact]
    public async Task A_service_and_a_password_file_supply_the_rest()
    {
        server.Lab.Write(".pg_service.conf", Expand("[other]\nport=1\n\n[lab]\n# ours\nport={port}\nuser=ann\ndbname=lab\n"));
        var entry = @"localhost:{port}:lab:ann:it's a;p@ss\:w\\rd";
        server.Lab.Write(".pgpass", Expand($"a stray line\n#*:*:*:*:no\nlocalhost:1:*:*:no\n*:*:other:*:no\n{entry}\n"));
        string[] variables = [$"HOME={server.Lab.Folder}", "PGPORT=1"];

        Assert.Equal("ann lab socket", await QueryAsync("service=lab", Connection, variables));
        Assert.Equal("ann lab tls", await QueryAsync("service=lab host=localhost hostaddr=127.0.0.1", Connection, variables));
        const string List = "service=lab host=127.0.0.1,localhost port={closed},{port}";
        Assert.Equal("ann lab tls", await QueryAsync(List, Connection, variables));
        Assert.Contains("No password", await RefusalAsync("service=lab host=127.0.0.1", variables));
    }

    [Fact]
    public async Task Options_reach_the_server_and_text_stays_whole_under_any_client_encoding()
    {
        const string Text = @"host={socket} port={port} client_encoding=LATIN1 options='-c work_mem=77MB' {login}";

        Assert.Equal("77MB é λ", await QueryAsync(Text, "select current_setting('work_mem') || ' é ' || chr(955)"));
    }

    [Fact]
    public async Task A_list_finds_the_primary_behind_a_standby()
    {
        await using var standby = new DepartmentServer();
        await standby.InitializeAsync();
        var alone = $"host=127.0.0.1 port={standby.Port} {Login}";
        await QueryAsync(alone, "select 1");
        await standby.BecomeStandbyAsync();
        var both = $"host=127.0.0.1,127.0.0.1 port={standby.Port},{server.Port} {Login}";

        Assert.Equal("f", await QueryAsync(both, "select pg_is_in_recovery()"));
        Assert.Equal("f", await QueryAsync($"{both} target_session_attrs=read-write", "select pg_is_in_recovery()"));
        Assert.Equal("t", await QueryAsync($"{both} target_session_attrs=prefer-standby", "select pg_is_in_recovery()"));
        Assert.Contains("the server is a standby", await RefusalAsync($"{alone} target_session_attrs=primary"));
    }

    [Fact]
    public async Task Variables_fill_in_a_named_server_and_leave_the_embedded_one_alone()
    {
        await using var lab = new Lab();
        string[] variables =
        [
            "PGHOST=localhost",
            "PGPORT={port}",
            "PGDATABASE=lab",
            "PGUSER=ann",
            "PGPASSWORD={raw password}",
            "PGSSLMODE=verify-full",
            "PGSSLROOTCERT={authority}",
            "PGOPTIONS=-c work_mem=77MB",
            "PGCLIENTENCODING=LATIN1",
        ];
        foreach (var (name, value) in Variables(variables))
        {
            lab.Environment[name] = value;
        }

        var query = $"{Connection} || ' ' || (current_setting('work_mem') = '77MB') || chr(955) as x";
        var named = await lab.CommandAsync("sql", query, "--format", "csv", "--db", "postgresql://");
        lab.Environment["PGREQUIREAUTH"] = "md5";
        lab.Environment["PGSSLNEGOTIATION"] = "direct";
        lab.Environment["PGSERVICE"] = "missing";
        var embedded = await lab.CommandAsync("sql", query, "--format", "csv");

        Assert.Equal("x\nann lab tls trueλ\n", named.Output);
        Assert.EndsWith(" falseλ\n", embedded.Output);
        Assert.Contains(" postgres ", embedded.Output);
    }

    [Fact]
    public async Task A_worker_finishes_a_sweep_through_a_list_that_ends_in_a_socket()
    {
        await using var lab = new Lab();
        lab.Environment["SWEEPCLUSTER_DB"] = Expand("host=127.0.0.1,{socket} port={closed},{port} {login}");
        await lab.ReadyAsync(lab.Start("worker", "--threads", "1"));

        await lab.CommandAsync("submit", lab.Write("x.yaml", "parameters: {B: 2, r: 1, N: 50}"), "--wait");

        Assert.Equal("2", await QueryAsync("port={port} {login}", "select count(*) from sweep.results"));
    }

    private string Expand(string text) =>
        text.Replace("{login}", Login)
            .Replace("{password}", Uri.EscapeDataString(DepartmentServer.Password))
            .Replace("{raw password}", DepartmentServer.Password)
            .Replace("{socket}", server.SocketFolder)
            .Replace("{encoded socket}", Uri.EscapeDataString(server.SocketFolder))
            .Replace("{port}", $"{server.Port}")
            .Replace("{closed}", $"{Ports.Free(IPAddress.Loopback)}")
            .Replace("{authority}", server.Authority)
            .Replace("{stranger}", Path.Combine(server.Lab.Folder, "stranger.crt"));

    private Dictionary<string, string> Variables(string[] variables) =>
        variables.Select(each => each.Split('=', 2)).ToDictionary(pair => pair[0], pair => Expand(pair[1]));

    private DatabaseAddress Parse(string text, params string[] variables) =>
        DatabaseAddress.Parse(Expand(text), Variables(variables));

    private async Task<string> RefusalAsync(string text, params string[] variables) =>
        (await Assert.ThrowsAsync<StorageException>(() => QueryAsync(text, "select 1", variables))).Message;

    private async Task<string?> QueryAsync(string text, string query, params string[] variables)
    {
        await using var database = await Database.OpenAsync(Parse(text, variables), viewsSuffice: false, Lab.Token);
        string? value = null;
        await ReadOnlyQuery.RunAsync(database, query, (_, rows) => value = rows.Single()[0], Lab.Token);
        return value;
    }
}
