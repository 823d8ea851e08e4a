using Dapper;
using SweepCluster.Storage;

namespace SweepCluster.IntegrationTests;

/// <summary>The limits that an administrator puts on a login. Poolers are tested by tests/scripts/pooler.</summary>
public class ManagedServerTests
{
    private const string Small = "parameters: {B: 2, r: 1, N: 50}";

    [Fact]
    public async Task A_sweep_outlasts_statement_timeout_and_a_query_that_does_not_is_told_so()
    {
        await using var lab = await Lab.OnEmptyDatabaseAsync();
        await UseOwnerAsync(lab, "set statement_timeout = '1 s'");
        await lab.CommandAsync("status");
        await lab.ExecuteAsync(
            """
            create function slowly() returns trigger language plpgsql as 'begin perform pg_sleep(1.2); return null; end';
            create trigger slowly before insert on sweep_store.units execute function slowly();
            """
        );
        var query = lab.Start("sql", "select pg_sleep(60)");

        await lab.CommandAsync("run", lab.Write("small.yaml", Small));

        Assert.Contains("Raise statement_timeout", (await query.ExitsAsync(1)).Errors);
    }

    [Fact]
    public async Task Our_transactions_lift_every_timeout_and_leave_the_session_as_it_was()
    {
        const string Timeouts = """
            select distinct setting from pg_settings
            where name in ('statement_timeout', 'lock_timeout', 'idle_in_transaction_session_timeout', 'transaction_timeout')
            """;
        await using var lab = await Lab.OnEmptyDatabaseAsync();
        var names = await lab.QueryAsync<string>(Timeouts.Replace("distinct setting", "name"));
        var address = await UseOwnerAsync(lab, [.. names.Select(name => $"set {name} = 60000")]);
        await using var database = await Database.OpenAsync(address, viewsSuffice: false, Lab.Token);

        var lifted = await database.Bulk.InTransactionAsync(connection => connection.QueryAsync<string>(Timeouts), Lab.Token);
        Assert.Equal(["0"], lifted);

        await using var session = await database.Bulk.OpenConnectionAsync(Lab.Token);
        Assert.Equal(["60000"], await session.QueryAsync<string>(Timeouts));
        Assert.Equal("off", await session.ExecuteScalarAsync<string>("show jit"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task A_run_makes_do_with_the_connections_that_it_is_allowed(int limit)
    {
        await using var lab = await Lab.OnEmptyDatabaseAsync();
        await UseOwnerAsync(lab, $"connection limit {limit}");

        var run = await lab.CommandAsync("run", lab.Write($"{FaultSweep.Name}.yaml", FaultSweep.Text), "--threads", "8");

        Assert.DoesNotContain("Waiting for the database", run.Errors);
        await lab.AssertEndsUndisturbedAsync();
    }

    [Fact]
    public async Task Connections_that_the_server_closed_while_idle_are_replaced_without_a_word()
    {
        await using var lab = await Lab.OnEmptyDatabaseAsync();
        await UseOwnerAsync(lab, "set idle_session_timeout = '400 ms'");
        var waiter = lab.Start("submit", lab.Write("small.yaml", Small), "--wait");
        var worker = lab.StartWorker(1, ("UNIT_DELAY", 1000));

        Assert.Contains("done", (await waiter.ExitsAsync()).Output);
        Assert.DoesNotContain("idle", waiter.Errors + worker.Errors);
    }

    [Fact]
    public async Task A_login_that_owns_only_the_two_schemas_can_start()
    {
        await using var lab = await Lab.OnEmptyDatabaseAsync();
        var login = (await lab.UsePlainLoginAsync()).Settings.Username;
        Assert.Contains("its schemas sweep and sweep_store", (await lab.Start("status").ExitsAsync(1)).Errors);
        await lab.ExecuteAsync($"create schema sweep authorization {login}; create schema sweep_store authorization {login}");

        await lab.CommandAsync("run", lab.Write("small.yaml", Small));

        Assert.Equal(2, await lab.ScalarAsync<long>("select count(*) from sweep.results where status = 'ok'"));
    }

    [Fact]
    public async Task A_silent_worker_behind_a_pooler_is_not_judged_by_the_sessions_of_the_server()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var database = await lab.DatabaseAsync();
        await lab.ExecuteAsync(
            """
            insert into sweep_store.workers (host, process_id, address, threads, version, algorithms, session, seen_at)
            select '', 0, session, 1, '', '{}', session, now() - silence::interval
            from (values ('direct', '4 s'), ('pooled a', '4 s'), ('pooled b', '16 s')) as w (session, silence)
            """
        );
        await lab.UntilAsync("select now() - pg_postmaster_start_time() > interval '16 s'");
        await lab.ExecuteAsync("update sweep_store.workers set seen_at = now() - interval '4 s' where session = 'pooled a'");

        await new WorkerRegistry(database).EvictAsync(leaving: null, Lab.Token);

        Assert.Equal(["pooled a"], await lab.QueryAsync<string>("select session from sweep_store.workers"));
    }

    private static async Task<DatabaseAddress> UseOwnerAsync(Lab lab, params string[] limits)
    {
        var address = await lab.UsePlainLoginAsync();
        var login = address.Settings.Username;
        await lab.ExecuteAsync($"alter database {address.Settings.Database} owner to {login}");
        await lab.ExecuteAsync(string.Concat(limits.Select(limit => $"alter role {login} {limit};")));
        return address;
    }
}
