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
            "the sweep ends"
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
}
