using SweepCluster.Numerics.Core;
using SweepCluster.Storage;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.IntegrationTests;

/// <summary>Planning in pieces, and how units are shared out.</summary>
public class SchedulingTests
{
    private const string Long = "parameters: {B: 5, r: 1, N: 20, i: {from: 1, to: 1100000, step: 1}}\nmethods: exact\n";

    // The first piece ends with its second point.
    private const string Sparse = Long + "where: i == 1 or i > 1000000 and i < 1000004 or i == 1100000\n";

    [Fact]
    public async Task The_first_piece_is_computed_before_the_rest_is_planned_and_a_grain_finishes_an_abandoned_plan()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var id = await lab.SubmitAsync("x", Sparse);
        await lab.ExecuteAsync("update sweep_store.revisions set planning_until = 'infinity'");

        var finishing = lab.FinishAsync(id);
        await lab.UntilAsync("select bool_and(is_aggregated) from sweep_store.units");

        Assert.Equal(
            ("running", 2),
            await lab.ScalarAsync<(string, long)>("select state, (select count(*) from sweep.results) from sweep.sweeps")
        );
        await lab.ExecuteAsync("update sweep_store.revisions set planning_until = now()");
        await finishing;
        Assert.Equal(("done", 5), await lab.ScalarAsync<(string, long)>("select state, points from sweep.sweeps"));
        Assert.Equal(
            [1, 1000001, 1000002, 1000003, 1100000],
            await lab.QueryAsync<double>("select (params ->> 'i')::float8 from sweep.results order by 1")
        );
    }

    [Fact]
    public async Task Two_that_plan_at_once_store_each_unit_once()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var database = await lab.DatabaseAsync();
        var sweep = SweepParser.Parse(Long.Replace("1100000", "200000") + "where: i > 0", "x");
        var id = await new SweepStore(database).SubmitAsync(sweep, null, Lab.Token);

        await Task.WhenAll(
            Enumerable.Range(1, 3).Select(threads => new PlanStore(database).PlanAsync(id, sweep, threads, Lab.Token))
        );

        Assert.Equal(
            Planner.Split(sweep, Lab.Token).Select((unit, number) => (number, unit.FirstPoint, unit.EndPoint)),
            await lab.QueryAsync<(int, long, long)>("select number, first_point, end_point from sweep_store.units order by 1")
        );
        Assert.Equal(
            (true, 200_000),
            await lab.ScalarAsync<(bool, long)>("select is_planned, points from sweep_store.revisions")
        );
    }

    [Theory]
    [InlineData("run")]
    [InlineData("submit")]
    public async Task A_bad_point_that_is_found_late_is_bad_input_and_leaves_the_earlier_revision_as_it_was(string command)
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var earlier = await lab.SubmitAsync("x", "parameters: {B: 5, r: 1, N: 10}");

        var child = await lab.Start(command, lab.Write("x.yaml", Sparse + "start: 1099999 - i")).ExitsAsync(2);

        Assert.Contains("x.yaml, line 4: start is -1", child.Errors);
        Assert.Equal((1, "queued"), await lab.ScalarAsync<(int, string)>("select revision, state from sweep.sweeps"));
        Assert.StartsWith(
            "line 4: start is -1",
            await lab.ScalarAsync<string>($"select error from sweep_store.revisions where id > {earlier}")
        );
    }

    [Fact]
    public async Task Quick_units_are_committed_in_groups_and_a_slow_one_does_not_hold_back_its_group()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        const int Slow = 300;
        var units = Enumerable.Range(0, 600).Select(i => WorkUnit.Direct(0, i == Slow ? 1 : 0, 1));
        var id = await lab.SubmitAsync("x", "parameters: {B: 5, r: 1, N: 10}", units);
        await lab.RecordCommitsAsync();
        using var released = new ManualResetEventSlim();

        var finishing = lab.FinishAsync(
            id,
            new()
            {
                Threads = 2,
                Compute = (job, prior) =>
                {
                    if (job.Points.Count > 0)
                    {
                        released.Wait(Lab.Token);
                    }

                    return job.Run(prior);
                },
            }
        );
        await lab.UntilAsync("select count(*) = 599 from sweep_store.units where state = 'done'");
        released.Set();
        await finishing;

        Assert.True(await lab.ScalarAsync<bool>("select count(distinct id) < count(*) / 2 from commits"));
        Assert.Equal(0, await lab.ScalarAsync<int>("select max(strikes) from sweep_store.units"));
    }

    [Fact]
    public async Task A_unit_that_runs_out_of_memory_gets_all_of_it_once_and_then_fails_with_that_reason()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var given = new List<long>();

        await lab.RunAsync(
            "x",
            "parameters: {B: 5, r: 1, N: 10}\nmethods: exact",
            new()
            {
                Memory = 3_000_000_000,
                Compute = (job, _) =>
                {
                    given.Add(job.Unit.Bytes);
                    throw new InsufficientMemoryException();
                },
            }
        );

        Assert.Equal([0, 3_000_000_000], given);
        Assert.Contains("needs over 3.0 GB", await lab.ScalarAsync<string>("select reason from sweep.results"));
    }

    [Fact]
    public async Task Units_that_outgrow_their_prediction_take_what_is_free_and_otherwise_take_turns()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        const string Text = "parameters: {B: 5, r: 1, N: [10, 11]}\nmethods: exact";
        var id = await lab.SubmitAsync("x", Text, [WorkUnit.Direct(0, 1, 1), WorkUnit.Direct(1, 2, 1)]);
        var given = new System.Collections.Concurrent.ConcurrentQueue<long>();
        using var tries = new CountdownEvent(2);

        await lab.FinishAsync(
            id,
            new()
            {
                Threads = 2,
                Memory = 3_000_000_000,
                Compute = (job, prior) =>
                {
                    given.Enqueue(job.Unit.Bytes);
                    try
                    {
                        MemoryPool.Require(2e9);
                    }
                    finally
                    {
                        _ = tries.IsSet || tries.Signal();
                    }

                    tries.Wait(Lab.Token);
                    return job.Run(prior);
                },
            }
        );

        Assert.Equal([0, 0, 3_000_000_000], given);
        Assert.Equal(2, await lab.ScalarAsync<long>("select count(*) from sweep.results where status = 'ok'"));
        Assert.Equal(0, await lab.ScalarAsync<int>("select max(strikes) from sweep_store.units"));
    }

    [Fact]
    public async Task A_search_that_outgrows_every_worker_says_how_much_it_needs_and_a_larger_one_finishes_it()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        const string Text = """
            model:
              species: [J, A]
              events:
                - {reaction: -> J, rate: N}
                - {reaction: J -> A, rate: J}
                - {reaction: A ->, rate: A}
            parameters: {N: {solve: log10_mtc > 30, from: 4, to: 144, step: 70}}
            target: A + J >= 3.2*N
            """;

        await lab.RunAsync("x", Text, new() { Memory = 70_000_000 });
        Assert.Matches("needs about 0.\\d+ GB", await lab.ScalarAsync<string>("select reason from sweep.results"));

        await lab.RunAsync("x", Text, new() { Memory = 1_000_000_000 });
        Assert.Equal("undefined", await lab.ScalarAsync<string>("select status from sweep.results"));
    }

    [Fact]
    public async Task A_worker_runs_together_only_what_fits_its_memory_and_a_unit_that_fits_none_waits_for_resume()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        const string Text = "parameters: {B: 5, r: 1, N: [10, 11, 12, 13, 14]}\nmethods: exact";
        long[] gigabytes = [2, 2, 1, 2, 9];
        var units = gigabytes.Select((size, i) => WorkUnit.Direct(i, i + 1, 1) with { Bytes = size * 1_000_000_000 });
        var id = await lab.SubmitAsync("x", Text, units);
        var held = new System.Collections.Concurrent.ConcurrentBag<decimal>();
        const string Leased = "select sum(bytes) from sweep_store.units where state = 'leased' and number < 4";

        await lab.FinishAsync(
            id,
            new()
            {
                Threads = 4,
                Memory = 3_000_000_000,
                Compute = (job, prior) =>
                {
                    held.Add(lab.ScalarAsync<decimal>(Leased).GetAwaiter().GetResult());
                    return job.Run(prior);
                },
            }
        );

        Assert.Equal(4, held.Count);
        Assert.All(held, bytes => Assert.InRange(bytes, 1e9m, 3e9m));
        Assert.Contains(
            "needs about 9.0 GB",
            await lab.ScalarAsync<string>("select reason from sweep.results where status <> 'ok'")
        );
        await lab.RunAsync("x", Text, new() { Memory = 10_000_000_000 });
        Assert.Equal(5, await lab.ScalarAsync<long>("select count(*) from sweep.results where status = 'ok'"));
    }

    [Fact]
    public async Task A_unit_is_left_for_the_worker_that_has_room_for_it()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var id = await lab.SubmitAsync(
            "x",
            FaultSweep.Text,
            [WorkUnit.Direct(0, 1, 9) with { Bytes = 50 }, WorkUnit.Direct(1, 2, 1)]
        );
        var database = await lab.DatabaseAsync();
        await new SweepStore(database).StartAsync(id, Lab.Token);
        var small = await new WorkerRegistry(database).RegisterAsync("", 1, 10, "test", null, Lab.Token);
        var large = await new WorkerRegistry(database).RegisterAsync("", 1, 100, "test", null, Lab.Token);
        var queue = new UnitQueue(database);

        Assert.Equal(1, Assert.Single(await queue.LeaseAsync(id, small, 9, 10, Lab.Token)).Number);
        Assert.Empty(await queue.LeaseAsync(id, large, 9, 49, Lab.Token));
        Assert.Equal(0, Assert.Single(await queue.LeaseAsync(id, large, 9, 100, Lab.Token)).Number);
    }
}
