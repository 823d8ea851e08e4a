using System.Net;
using Dapper;
using SweepCluster.Storage;

namespace SweepCluster.IntegrationTests;

/// <summary>After each fault the sweep must end by itself with the bits of an undisturbed one-thread run.</summary>
public class WorkerFaultTests
{
    private const int SecondsToRecover = 20;
    private static readonly (string, int) Slow = ("UNIT_DELAY", 300);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_worker_is_killed(bool holdsTheSweepGrain)
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var (first, second) = await StartTwoAsync(lab);
        var (victim, survivor) = holdsTheSweepGrain ? (first, second) : (second, first);

        victim.Kill();

        // More units than were in flight, so that new leases must have been granted.
        var done = await lab.ScalarAsync<long>($"select {FaultSweep.UnitsDone}");
        await lab.UntilAsync($"select {FaultSweep.UnitsDone} > {done + 3}", SecondsToRecover);
        await lab.AssertEndsUndisturbedAsync();
        Assert.Equal(1, survivor.TimesReady);
    }

    [Fact]
    public async Task The_aggregator_is_killed_in_mid_build()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.DatabaseAsync();
        await using var blocker = await Lab.ConnectAsync(lab.Address);
        await blocker.ExecuteAsync("begin; lock sweep_store.surfaces in share mode");
        var (holder, _) = await StartTwoAsync(lab);
        await lab.UntilAsync(
            "select exists (select from pg_locks where relation = 'sweep_store.surfaces'::regclass and not granted)"
        );

        holder.Kill();
        await blocker.ExecuteAsync("rollback");

        await lab.UntilAsync("select exists (select from sweep.surfaces)", SecondsToRecover);
        await lab.AssertEndsUndisturbedAsync();
    }

    [Fact]
    public async Task All_are_killed_and_a_new_worker_starts_on_another_port()
    {
        await using var lab = await Lab.OnSharedServerAsync();

        // The new worker gets this one's process, so that on a busy machine the time limit is not spent on compiling.
        await using var other = await Lab.OnSharedServerAsync();
        var spare = await other.ReadyAsync(other.Start("worker"));
        var (first, second) = await StartTwoAsync(lab);

        first.Kill();
        second.Kill();
        await spare.DisposeAsync();

        await lab.ReadyAsync(lab.Start("worker"), seconds: 15);
        await lab.AssertEndsUndisturbedAsync();
    }

    [Fact]
    public async Task A_worker_is_frozen_past_its_lease_and_thawed()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It sends POSIX signals.");
        await using var lab = await Lab.OnSharedServerAsync();
        var (frozen, _) = await StartTwoAsync(lab);

        frozen.Signal("STOP");
        await lab.UntilAsync($"select not exists (select from sweep_store.workers where process_id = {frozen.Id})");
        var done = await lab.ScalarAsync<long>($"select {FaultSweep.UnitsDone}");
        await lab.UntilAsync($"select {FaultSweep.UnitsDone} > {Math.Min(53, done + 3)}");
        frozen.Signal("CONT");

        await lab.UntilAsync(() => Task.FromResult(frozen.TimesReady == 2), "the thawed worker joins again");
        await lab.AssertEndsUndisturbedAsync();
    }

    [Fact]
    public async Task A_worker_that_is_voted_dead_while_it_joins_frees_its_ports_and_joins_on_them_again()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It sends POSIX signals.");
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.DatabaseAsync();
        var member = await lab.ReadyAsync(lab.Start("worker", "--threads", "1"));

        // A frozen member holds up every join. The lock keeps it from being evicted meanwhile.
        await using var holder = await Lab.ConnectAsync(lab.Address);
        await holder.ExecuteAsync("begin; select from sweep_store.workers for key share");
        member.Signal("STOP");
        var joiner = lab.Start("worker", "--threads", "1", "--port", $"{FirstOfTwoFreePorts()}");
        await lab.UntilAsync("select exists (select from sweep_store.silos where status = 'Joining')");
        await lab.ExecuteAsync(
            """
            update sweep_store.silos set status = 'Dead', etag = etag + 1 where status = 'Joining';
            update sweep_store.clusters set version = version + 1
            """
        );
        await lab.UntilAsync(() => Task.FromResult(joiner.Errors.Contains("voted it dead")), "the joiner learns of the vote");
        member.Kill();
        await holder.ExecuteAsync("rollback");

        await lab.ReadyAsync(joiner);
        await lab.SubmitFaultSweepAsync();
        await lab.AssertEndsUndisturbedAsync();
    }

    /// <summary>The sweep starts while the first worker is alone, so its silo holds the sweep grain and the aggregator.</summary>
    internal static async Task<(Child First, Child Second)> StartTwoAsync(Lab lab)
    {
        await lab.SubmitFaultSweepAsync();

        // However long the second takes to start, these are left for both, since a lease skips locked rows.
        await using var holder = await Lab.ConnectAsync(lab.Address);
        await holder.ExecuteAsync("begin; select from sweep_store.units where number >= 12 for update");
        var first = lab.StartWorker(1, Slow);
        await lab.UntilAsync($"select {FaultSweep.UnitsDone} >= 2");
        var second = await lab.ReadyAsync(lab.StartWorker(1, Slow));
        await holder.ExecuteAsync("rollback");
        await lab.UntilAsync("select count(distinct worker_id) = 2 from sweep_store.units");
        return (first, second);
    }

    // Below the range from which the system picks ports, so that no other test is given them meanwhile.
    private static int FirstOfTwoFreePorts() =>
        Enumerable
            .Range(21_000, 1000)
            .First(port => Ports.Free(IPAddress.Loopback, port) == port && Ports.Free(IPAddress.Loopback, port + 1) == port + 1);
}
