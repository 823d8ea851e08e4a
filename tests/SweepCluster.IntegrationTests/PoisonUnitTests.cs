namespace SweepCluster.IntegrationTests;

public class PoisonUnitTests
{
    [Theory]
    [InlineData("THROW_AT", "a planted fault")]
    [InlineData("DIE_AT", "its worker died")]
    public async Task A_unit_that_never_succeeds_is_given_up_and_takes_no_other_with_it(string fault, string cause)
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.SubmitFaultSweepAsync();
        var waiter = lab.Start("wait", FaultSweep.Name);
        Child? worker = null;

        // A supervisor, as Compose or Kubernetes would be.
        await lab.UntilAsync(
            () =>
            {
                worker = worker is { HasExited: false } ? worker : lab.StartWorker(4, (fault, 2), ("UNIT_DELAY", 20));
                return Task.FromResult(waiter.HasExited);
            },
            "the sweep ends",
            seconds: 180
        );

        Assert.Contains($"exact unit 1 was given up: ", (await waiter.ExitsAsync(1)).Errors);
        var failed = await lab.QueryAsync<(double R, double N, string Reason)>(
            "select r, n, reason from sweep.results where status <> 'ok' order by n"
        );
        Assert.Equal([(0.1, 12), (0.1, 12), (0.1, 14), (0.1, 14)], failed.Select(row => (row.R, row.N)));
        Assert.All(failed, row => Assert.Contains(cause, row.Reason));
        Assert.Equal(36, await lab.ScalarAsync<long>("select count(*) from sweep.results"));

        worker!.Kill();
        lab.Start("worker");
        await lab.CommandAsync("resume", FaultSweep.Name, "--wait");
        await lab.AssertEndsUndisturbedAsync();
    }

    [Fact]
    public async Task A_unit_that_kills_its_worker_while_its_points_are_built_is_given_up()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.SubmitFaultSweepAsync();

        // As after five workers have died of it, each of which would cost the test seconds.
        await lab.ExecuteAsync("update sweep_store.units set strikes = 5 where number = 1");
        var waiter = lab.Start("wait", FaultSweep.Name);
        var first = lab.StartWorker(4, ("DIE_BUILDING_AT", 2));
        await lab.UntilAsync(() => Task.FromResult(first.HasExited), "the unit kills the first worker");
        var second = lab.StartWorker(4, ("DIE_BUILDING_AT", 2));

        Assert.Contains(
            "some points have no rows, because 1 unit was given up before its points were built: its worker died",
            (await waiter.ExitsAsync(1)).Output
        );
        Assert.False(second.HasExited);
        Assert.Equal(30, await lab.ScalarAsync<long>("select count(*) from sweep.results where status = 'ok'"));
        await lab.RunAsync(FaultSweep.Name, FaultSweep.Text);
        await lab.AssertEndsUndisturbedAsync();
    }

    [Fact]
    public async Task Units_that_throw_before_their_points_are_built_are_given_up()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.SubmitFaultSweepAsync();
        await lab.ExecuteAsync("update sweep_store.revisions set state = 'running', definition = 'nonsense: 1'");

        await lab.RunAsync(FaultSweep.Name, FaultSweep.Text);

        Assert.Contains("6 units were given up", await lab.ScalarAsync<string>("select error from sweep_store.revisions"));
        Assert.Equal(
            ["exact failed 6", "ssa failed 4"],
            await lab.QueryAsync<string>(
                "select distinct concat_ws(' ', method, state, strikes) from sweep_store.units order by 1"
            )
        );
    }

    [Theory]
    [InlineData("surfaces", "raise ''a planted fault''", "could not be aggregated: a planted fault")]
    [InlineData("agreement", "perform pg_terminate_backend(pg_backend_pid())", "could not be aggregated: terminating connection")]
    [InlineData("units", "raise query_canceled", "could not be split into units: query_canceled. Raise statement_timeout")]
    public async Task A_step_that_never_succeeds_fails_the_sweep_with_the_cause(string table, string fault, string cause)
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.DatabaseAsync();
        await lab.ExecuteAsync(
            $"""
            create function fault() returns trigger language plpgsql as 'begin {fault}; return null; end';
            create trigger fault before insert on sweep_store.{table} execute function fault();
            """
        );

        await lab.RunAsync(FaultSweep.Name, FaultSweep.Text);

        Assert.Contains(cause, await lab.ScalarAsync<string>("select error from sweep_store.revisions where state = 'failed'"));
        await lab.ExecuteAsync("drop function fault cascade");
        await lab.RunAsync(FaultSweep.Name, FaultSweep.Text);
        await lab.AssertEndsUndisturbedAsync();
    }
}
