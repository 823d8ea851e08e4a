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
        var (first, second) = await WorkerFaultTests.StartTwoAsync(lab);
        var waiter = lab.Start("wait", FaultSweep.Name);
        await lab.UntilAsync(() => Task.FromResult(waiter.Errors.Contains('%')), "wait shows progress");

        Child.Signal(int.Parse(File.ReadLines(lab.Home.PidFile).First(), CultureInfo.InvariantCulture), "KILL");
        await lab.UntilAsync(
            () => Task.FromResult(new[] { first, second }.All(worker => worker.Errors.Contains("Waiting for the database"))),
            "both notice"
        );
        lab.Environment.Clear();
        await lab.CommandAsync("db", "start");

        await lab.AssertEndsUndisturbedAsync();
        await waiter.ExitsAsync();
        Assert.False(first.HasExited || second.HasExited);
    }

    [Fact]
    public async Task PostgreSQL_runs_out_of_connections()
    {
        await using var lab = await Lab.OnSharedServerAsync();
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
}
