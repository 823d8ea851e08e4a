using System.Globalization;
using Dapper;

namespace SweepCluster.IntegrationTests;

public class DatabaseFaultTests
{
    [Fact]
    public async Task PostgreSQL_crashes_and_restarts()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It sends POSIX signals.");
        await using var lab = new Lab();
        await lab.CommandAsync("db", "start");

        // Named to the workers, so that it stays down until the test brings it back.
        lab.Environment["SWEEPCLUSTER_DB"] = lab.Address.ToUrl();

        // Holds both workers in a commit until the crash releases the lock.
        await lab.DatabaseAsync();
        await using var blocker = await Lab.ConnectAsync(lab.Address);
        await blocker.ExecuteAsync("begin; lock sweep_store.batches in share mode");
        var (first, second) = await WorkerFaultTests.StartTwoAsync(lab);
        Child[] waiters =
        [
            lab.Start("wait", FaultSweep.Name),
            lab.Start("submit", lab.Write($"{FaultSweep.Name}.yaml", FaultSweep.Text), "--wait"),
        ];
        await lab.UntilAsync(() => Task.FromResult(waiters.All(waiter => waiter.Errors.Contains('%'))), "both show progress");

        Child.Signal(int.Parse(File.ReadLines(lab.Home.PidFile).First(), CultureInfo.InvariantCulture), "KILL");
        Child[] all = [first, second, .. waiters];
        await lab.UntilAsync(() => Task.FromResult(all.All(IsWaiting)), "all notice");
        lab.Environment.Clear();
        await lab.CommandAsync("db", "start");

        await lab.AssertEndsUndisturbedAsync();
        foreach (var waiter in waiters)
        {
            Assert.Contains("Mean time to colonization", (await waiter.ExitsAsync()).Output);
        }

        Assert.False(first.HasExited || second.HasExited);
    }

    [Fact]
    public async Task PostgreSQL_runs_out_of_connections()
    {
        await using var lab = await Lab.OnEmptyDatabaseAsync();
        var settings = (await lab.UsePlainLoginAsync()).Settings;
        await lab.ExecuteAsync($"alter database {settings.Database} owner to {settings.Username}");
        await lab.CommandAsync("status");
        var (first, second) = await WorkerFaultTests.StartTwoAsync(lab);
        await using var admin = await Lab.ConnectAsync(lab.Address);

        // The same refusal as from max_connections, without starving the other tests on this server.
        await admin.ExecuteAsync($"alter role {settings.Username} connection limit 0");
        await admin.ExecuteAsync($"select pg_terminate_backend(pid) from pg_stat_activity where usename = '{settings.Username}'");
        await lab.UntilAsync("select bool_and(seen_at < now() - interval '5 s') from sweep_store.workers");
        await admin.ExecuteAsync($"alter role {settings.Username} connection limit -1");

        await lab.AssertEndsUndisturbedAsync();
        Assert.Contains("the role's connection limit", first.Errors);
        Assert.False(first.HasExited || second.HasExited);
    }

    [Fact]
    public async Task A_full_disk_is_named_and_the_run_goes_on_when_there_is_room()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.DatabaseAsync();
        await lab.ExecuteAsync(
            """
            create function full_rows() returns trigger language plpgsql as 'begin raise disk_full; end';
            create trigger fault before insert on sweep_store.workers execute function full_rows();
            create function full_tables() returns event_trigger language plpgsql as 'begin raise disk_full; end';
            create event trigger fault on ddl_command_start when tag in ('CREATE TABLE AS') execute function full_tables();
            """
        );

        var run = lab.Start("run", lab.Write($"{FaultSweep.Name}.yaml", FaultSweep.Text));
        await lab.UntilAsync(() => Task.FromResult(run.Errors.Contains("% faults: the database's disk is full")), "it is named");

        Assert.Contains("disk is full", (await lab.CommandAsync("status")).Output);
        await lab.ExecuteAsync("drop function full_rows, full_tables cascade");
        Assert.DoesNotContain("waiting for a worker", (await run.ExitsAsync()).Errors);
        await lab.AssertEndsUndisturbedAsync();
    }

    private static bool IsWaiting(Child child) => child.Errors.Contains("Waiting for the database");
}
