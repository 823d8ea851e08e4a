using System.Data;
using System.Diagnostics;
using Dapper;
using Microsoft.Extensions.Logging.Abstractions;
using Npgsql;
using SweepCluster.Cluster.Workers;
using SweepCluster.Storage;
using SweepCluster.Storage.Embedded;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;
using SweepCluster.TestWorker;

namespace SweepCluster.IntegrationTests.Harness;

/// <summary>One test's world: a scratch folder, a database of its own and the processes that it starts.</summary>
internal sealed class Lab : IAsyncDisposable
{
    private readonly List<Child> children = [];
    private DatabaseAddress? named;
    private Database? database;

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public string Folder { get; } = Directory.CreateTempSubdirectory("sweepcluster-test-").FullName;

    /// <summary>The embedded database of the lab's commands, which they use if the lab was made without a server.</summary>
    public DataFolder Home => new(Path.Combine(Folder, "a home with spaces"));

    public DatabaseAddress Address => named ?? Home.Address;

    public Dictionary<string, string?> Environment { get; } = [];

    /// <summary>
    /// Whether each command gets a new process, and not one of a <see cref="ProcessPool"/>. It is for tests of how a process
    /// starts and ends. A lab that sets variables other than SWEEPCLUSTER_DB gets new ones too, since many are read only once.
    /// </summary>
    public bool UsesNewProcesses { get; set; }

    /// <summary>With a database that has the current schema and no sweeps.</summary>
    public static Task<Lab> OnSharedServerAsync() => WithCopyOfAsync(PostgresServer.MigratedTemplate);

    /// <summary>With a database that the program has not opened yet.</summary>
    public static Task<Lab> OnEmptyDatabaseAsync() => WithCopyOfAsync(PostgresServer.EmptyTemplate);

    public static async Task<NpgsqlConnection> ConnectAsync(DatabaseAddress address)
    {
        var connection = new NpgsqlConnection(Unpooled(address));
        await connection.OpenAsync(Token);
        return connection;
    }

    /// <summary>Makes a login with no privileges, which the lab's commands use from here on.</summary>
    public async Task<DatabaseAddress> UsePlainLoginAsync()
    {
        var settings = Address.Settings;
        settings.Username = $"plain_{Guid.NewGuid():N}";
        settings.Password = "working";
        await ExecuteAsync($"create role {settings.Username} login password '{settings.Password}'");
        Environment["SWEEPCLUSTER_DB"] = settings.ConnectionString;
        return new(settings.ConnectionString);
    }

    public async Task<Database> DatabaseAsync() => database ??= await Database.OpenAsync(Address, viewsSuffice: false, Token);

    public async Task<List<T>> QueryAsync<T>(string sql)
    {
        await using var connection = await ConnectAsync(Address);
        return [.. await connection.QueryAsync<T>(sql)];
    }

    public async Task<T> ScalarAsync<T>(string sql) => (await QueryAsync<T>(sql)).Single();

    public Task ExecuteAsync(string sql) => QueryAsync<object>(sql);

    /// <summary>From here on, the table commits gets a row for each unit that is done: its worker and its transaction.</summary>
    public Task RecordCommitsAsync() =>
        ExecuteAsync(
            """
            create table commits (worker integer, id xid8);
            create function note() returns trigger language plpgsql
            as 'begin insert into commits values (old.worker_id, pg_current_xact_id()); return null; end';
            create trigger note after update on sweep_store.units for each row
            when (old.state = 'leased' and new.state = 'done') execute function note();
            """
        );

    /// <summary>Every stored number of a sweep, as text that keeps all its bits.</summary>
    public Task<List<string>> FingerprintAsync(string sweep) =>
        QueryAsync<string>(
            $"""
            select (to_jsonb(x) - 'sweep')::text from sweep.results x where sweep = '{sweep}'
            union all select (to_jsonb(x) - 'sweep')::text from sweep.surfaces x where sweep = '{sweep}'
            union all select (to_jsonb(x) - 'sweep')::text from sweep.agreement x where sweep = '{sweep}'
            union all select (to_jsonb(x) - 'sweep')::text from sweep.quantiles x where sweep = '{sweep}'
            union all select (to_jsonb(x) - 'sweep')::text from sweep.risks x where sweep = '{sweep}'
            union all select (to_jsonb(x) - 'sweep')::text from sweep.qsd x where sweep = '{sweep}'
            union all select (to_jsonb(x) - 'sweep')::text from sweep.trajectories x where sweep = '{sweep}'
            union all select (to_jsonb(x) - 'sweep')::text from sweep.ensembles x where sweep = '{sweep}'
            union all select (to_jsonb(x) - 'sweep')::text from sweep.sensitivities x where sweep = '{sweep}'
            union all select (to_jsonb(x) - 'sweep')::text from sweep.distributions x where sweep = '{sweep}'
            union all select (to_jsonb(x) - 'sweep')::text from sweep.prehistories x where sweep = '{sweep}'
            union all select (to_jsonb(x) - 'sweep')::text from sweep.summaries x where sweep = '{sweep}'
            union all select (to_jsonb(x) - 'sweep')::text from sweep.importance x where sweep = '{sweep}'
            union all select (to_jsonb(x) - 'sweep')::text from sweep.fits x where sweep = '{sweep}'
            union all select (to_jsonb(x) - 'sweep')::text from sweep.profiles x where sweep = '{sweep}'
            order by 1
            """
        );

    /// <summary>A sweep through the grains, in this process. Returns its revision's id.</summary>
    public async Task<int> RunAsync(string name, string text, WorkerOptions? options = null)
    {
        var id = await new SweepStore(await DatabaseAsync()).SubmitAsync(SweepParser.Parse(text, name), null, Token);
        await FinishAsync(id, options);
        return id;
    }

    /// <summary>Works on a stored revision, in this process, until it ends.</summary>
    public async Task FinishAsync(int id, WorkerOptions? options = null)
    {
        using var over = new CancellationTokenSource();
        var worker = WorkAsync((options ?? new()) with { OnlyRevision = id }, over.Token);
        await UntilAsync($"select state in ('done', 'failed') from sweep_store.revisions where id = {id}");
        await over.CancelAsync();
        await worker;
    }

    /// <summary>A worker in this process.</summary>
    public Task WorkAsync(WorkerOptions options, CancellationToken abort) =>
        new Worker(database!, options, NullLoggerFactory.Instance).RunAsync(default, abort);

    /// <param name="units">In place of the planner's, where a test needs many units that cost little.</param>
    public async Task<int> SubmitAsync(string name, string text, IEnumerable<WorkUnit>? units = null)
    {
        var sweep = SweepParser.Parse(text, name);
        var first = Planner.First(sweep, Token);
        return await new SweepStore(await DatabaseAsync()).SubmitAsync(sweep, first with { Units = units ?? first.Units }, Token);
    }

    public string Write(string name, string text)
    {
        File.WriteAllText(Path.Combine(Folder, name), text);
        return Path.Combine(Folder, name);
    }

    public Child Start(params string[] arguments) => Start(Child.Program, arguments, []);

    public Task<Child> CommandAsync(params string[] arguments) => Start(arguments).ExitsAsync();

    /// <summary>A worker process whose units have the faults in <paramref name="faults"/>; see the TestWorker project.</summary>
    public Child StartWorker(int threads, params (string Name, int Value)[] faults) =>
        Start(
            Child.TestWorker,
            ["worker", "--threads", $"{threads}"],
            faults.ToDictionary(fault => fault.Name, string? (fault) => $"{fault.Value}")
        );

    public async Task<Child> ReadyAsync(Child worker, int seconds = 60)
    {
        await UntilAsync(() => Task.FromResult(worker.TimesReady > 0), "the worker is ready", seconds);
        return worker;
    }

    public async Task UntilAsync(string sql, int seconds = 90)
    {
        // Kept between tries, because a new session costs the server far more than the query does.
        await using var connection = new NpgsqlConnection();
        async Task<bool> HoldsAsync()
        {
            try
            {
                if (connection.State != ConnectionState.Open)
                {
                    connection.ConnectionString = Unpooled(Address);
                    await connection.OpenAsync(Token);
                }

                return await connection.QuerySingleAsync<bool?>(sql) == true;
            }
            catch (Exception error) when (error is NpgsqlException or IOException or ArgumentException)
            {
                // The server or its schema may not be there yet.
                await connection.CloseAsync();
                return false;
            }
        }

        await UntilAsync(HoldsAsync, sql, seconds);
    }

    public async Task UntilAsync(Func<Task<bool>> condition, string what, int seconds = 90)
    {
        for (var waited = Stopwatch.StartNew(); !await condition(); await Task.Delay(100, Token))
        {
            Assert.True(waited.Elapsed.TotalSeconds < seconds, $"Not within {seconds} s: {what}\n{string.Join('\n', children)}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(children.Select(child => child.DisposeAsync().AsTask()));
        await (database?.DisposeAsync() ?? default);
        await (named is null ? Task.CompletedTask : PostgresServer.DropDatabaseAsync(named));
        await EmbeddedServer.StopAsync(Home, _ => { });
        Directory.Delete(Folder, recursive: true);
    }

    private static async Task<Lab> WithCopyOfAsync(string template) =>
        new() { named = await PostgresServer.CreateDatabaseAsync($"test_{Guid.NewGuid():N}", template) };

    private static string Unpooled(DatabaseAddress address)
    {
        var settings = address.Settings;
        settings.Pooling = false;
        settings.GssEncryptionMode = GssEncryptionMode.Disable;
        return settings.ConnectionString;
    }

    private Child Start(string assembly, string[] arguments, Dictionary<string, string?> variables)
    {
        variables["SWEEPCLUSTER_DB"] = named?.Settings.ConnectionString;
        variables["SWEEPCLUSTER_HOME"] = Home.Home;
        foreach (var (name, value) in Environment)
        {
            variables[name] = value;
        }

        var request = new CommandRequest(arguments, variables, Folder);
        var pooled = assembly == Child.Program ? request : request with { Arguments = [CommandLoop.WithFaults, .. arguments] };
        var pool = arguments is ["worker", ..] ? ProcessPools.Workers : ProcessPools.Commands;
        var isNew = UsesNewProcesses || Environment.Keys.Any(name => name != "SWEEPCLUSTER_DB");
        children.Add(isNew ? new(arguments, Child.StartProcess(assembly, request)) : pool.Start(pooled));
        return children[^1];
    }
}
