using SweepCluster.Cluster.Workers;
using SweepCluster.Storage;

namespace SweepCluster.IntegrationTests;

/// <summary>Sweeps through the real grains, judged by the views.</summary>
public class GrainTests
{
    [Fact]
    public async Task A_sweep_fills_every_view()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        const string Text =
            "parameters: {B: 2, r: [0, 1e-6, 2, 5], N: [50, 5000]}\nmethods: {asymptotic: , ssa: {max_events: 1e8}}";

        await lab.RunAsync("views", Text);

        Assert.Equal(
            ("views", 1, "done", 8L, Text, true),
            await lab.ScalarAsync<(string, int, string, long, string, bool)>(
                "select name, revision, state, points, definition, finished_at >= submitted_at from sweep.sweeps"
            )
        );
        Assert.Equal(
            [
                "asymptotic ok 6",
                "asymptotic undefined 2",
                "exact ok 6",
                "exact undefined 2",
                "ssa ok 1",
                "ssa skipped 5",
                "ssa undefined 2",
            ],
            await lab.QueryAsync<string>(
                "select concat_ws(' ', method, status, count(*)) from sweep.results group by method, status order by 1"
            )
        );
        Assert.True(
            await lab.ScalarAsync<bool>(
                "select bool_and((status = 'ok') = (reason is null) and k = 'Infinity') from sweep.results"
            )
        );

        var huge = await lab.ScalarAsync<(double Log10, double? Mtc, double? Events, long Start, long Target)>(
            """select log10_mtc, mtc, events, start, target from sweep.results where params = '{"B": 2, "r": 2, "N": 5000}' and method = 'exact'"""
        );
        Assert.Equal(1410.778128515657, huge.Log10, 1e-9);
        Assert.Equal((null, null, 2, 20050), (huge.Mtc, huge.Events, huge.Start, huge.Target));

        var formula = await lab.QueryAsync<(double Ratio, double Gamma, string Regime, double? Z)>(
            "select ratio, gamma, regime, z from sweep.surfaces where n = 50 and method = 'asymptotic' order by r"
        );
        Assert.Equal([1.0, 0.84, 0.35], formula.Select(row => Math.Round(row.Ratio, 2)));
        Assert.Equal((0.005, "low", "high"), (Math.Round(formula[0].Gamma, 12), formula[0].Regime, formula[2].Regime));
        Assert.All(formula, row => Assert.Null(row.Z));

        var (z, expected) = await lab.ScalarAsync<(double, double)>(
            """
            select z, (s.mtc - e.mtc) / (s.mtc * s.rel_stderr)
            from sweep.surfaces f join sweep.results s using (params, method) join sweep.results e using (params)
            where f.method = 'ssa' and e.method = 'exact'
            """
        );
        Assert.Equal(expected, z, 1e-9);
        Assert.InRange(z, -4, 4);
        Assert.True(
            await lab.ScalarAsync<bool>(
                """
                select (points, median_abs_log10_ratio, worst_abs_log10_ratio, worst_params) = (
                    select count(*), percentile_cont(0.5) within group (order by abs(log10_ratio)), max(abs(log10_ratio)), '{"B": 2, "r": 5, "N": 50}'::jsonb
                    from sweep.surfaces where method = 'asymptotic')
                from sweep.agreement where method = 'asymptotic'
                """
            )
        );
    }

    [Fact]
    public async Task A_large_grid_takes_several_units_and_has_every_point_once()
    {
        await using var lab = await Lab.OnSharedServerAsync();

        await lab.RunAsync(
            "large",
            "parameters: {B: 5, r: {from: 1e-3, to: 1, count: 1200, scale: log}, N: {from: 1, to: 20, step: 1}}\nwhere: N != 7"
        );

        Assert.Equal(
            (22_800, 22_800),
            await lab.ScalarAsync<(long, long)>("select count(*), count(distinct params) from sweep.surfaces")
        );
        Assert.Equal(5, await lab.ScalarAsync<long>("select count(*) from sweep_store.units"));
    }

    [Fact]
    public async Task Extending_a_sweep_computes_only_what_is_new_and_gives_the_bits_of_a_fresh_run()
    {
        const string Small = "parameters: {B: 5, r: 1, N: [10, 20]}\nmethods: {asymptotic: , ssa: {samples: 300}}";
        const string Large =
            "parameters: {N: [5e0, 1e1, 20.0], r: 1, B: 5, K: inf}\nmethods: {asymptotic: , ssa: {samples: 1200}}";
        await using var lab = await Lab.OnSharedServerAsync();
        await using var fresh = await Lab.OnSharedServerAsync();
        long drawn = 0;
        var counting = new WorkerOptions
        {
            Compute = (job, prior) =>
            {
                var output = job.Run(prior);
                Interlocked.Add(ref drawn, output.NewEvents);
                return output;
            },
        };

        await lab.RunAsync("study", Small, counting);
        await lab.RunAsync("study", Large, counting);
        await lab.RunAsync("alias", Large, counting);
        await fresh.RunAsync("study", Large, new() { Threads = 1 });

        Assert.Equal(await fresh.FingerprintAsync("study"), await lab.FingerprintAsync("study"));
        Assert.Equal(await fresh.ScalarAsync<double>("select sum(events) from sweep.results where method = 'ssa'"), drawn);
        Assert.Equal(
            [0f, 1, 1, 0, 0.25f, 0.25f],
            await lab.QueryAsync<float>(
                "select reused from sweep.provenance where sweep = 'study' and revision = 2 and method <> 'asymptotic' order by method, n"
            )
        );
        Assert.True(
            await lab.ScalarAsync<bool>(
                "select bool_and(reused = 1 and seed = 1 and algorithm_version >= 1 and version like '_._._%') from sweep.provenance where sweep = 'alias'"
            )
        );

        Assert.Equal(2, await new SweepStore(await lab.DatabaseAsync()).DeleteAsync("study", Lab.Token));
        Assert.Equal(await fresh.FingerprintAsync("study"), await lab.FingerprintAsync("alias"));
        Assert.Equal(
            (3, 3, 3, 6),
            await lab.ScalarAsync<(long, long, long, long)>(
                """
                select (select count(*) from sweep_store.points), (select count(*) from sweep_store.results),
                       (select count(*) from sweep_store.batches), (select count(*) from sweep_store.surfaces) + (select sum(cardinality(points)) from sweep_store.surface_blocks)
                """
            )
        );
    }

    [Fact]
    public async Task Only_a_changed_file_is_a_new_revision()
    {
        await using var lab = await Lab.OnSharedServerAsync();

        var first = await lab.SubmitAsync("x", "parameters: {B: 2, r: 1, N: 50}");

        Assert.Equal(first, await lab.SubmitAsync("x", "# again\nparameters: {B: 2.0, r: 1, N: 5e1}"));
        Assert.NotEqual(first, await lab.SubmitAsync("x", "parameters: {B: 3, r: 1, N: 50}"));
        Assert.Equal(
            ["cancelled", "queued"],
            await lab.QueryAsync<string>("select state from sweep_store.revisions order by id")
        );
        Assert.Equal(2, await lab.ScalarAsync<int>("select revision from sweep.sweeps"));
    }

    [Fact]
    public async Task Another_algorithm_version_is_neither_reused_nor_worked_on()
    {
        const string Text = "parameters: {B: 2, r: 1, N: 50}";
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.RunAsync("old", Text);
        var foreign = await lab.SubmitAsync("foreign", Text);
        await lab.ExecuteAsync("""update sweep_store.revisions set algorithms = algorithms || '{"exact": 0}'""");

        await lab.RunAsync("new", Text);
        var own = await lab.SubmitAsync("own", Text);

        Assert.Equal(
            [1f, 0],
            await lab.QueryAsync<float>("select reused from sweep.provenance where sweep = 'new' order by method")
        );
        var registry = new WorkerRegistry(await lab.DatabaseAsync());
        Assert.Equal(
            [own],
            (await registry.BeatAsync(await registry.RegisterAsync("", 1, 0, "test", null, Lab.Token), [], Lab.Token))!
        );
        Assert.False((await new SweepStore(await lab.DatabaseAsync()).GetStateAsync(foreign, Lab.Token))!.IsRunnable);
    }

    [Fact]
    public async Task A_batch_that_keeps_throwing_fails_its_point_alone_and_a_second_run_mends_it()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.SubmitFaultSweepAsync();

        await lab.RunAsync(
            FaultSweep.Name,
            FaultSweep.Text,
            new()
            {
                Compute = (job, prior) =>
                    job.Unit is { FirstPoint: 3, Batch.First: 100 }
                        ? throw new InvalidOperationException("a planted fault")
                        : job.Run(prior),
            }
        );

        Assert.Equal("failed", await lab.ScalarAsync<string>("select state from sweep.sweeps"));
        Assert.Contains(
            "a planted fault",
            await lab.ScalarAsync<string>("select reason from sweep.results where status <> 'ok'")
        );
        await lab.RunAsync(FaultSweep.Name, FaultSweep.Text);
        await lab.AssertEndsUndisturbedAsync();
    }
}
