using SweepCluster.Cluster.Workers;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.IntegrationTests;

/// <summary>The distribution, the outputs and models of one's own, from a sweep file to the views.</summary>
public class MethodViewTests
{
    private const string Everything = """
        parameters: {B: 5, r: 1, N: 20}
        methods:
          exact: {horizons: [0.1, 10]}
          ssa: {samples: 400, horizons: [10, 0.1]}
          crossings: {samples: 400, horizons: 10}
          splitting: {samples: 40}
        outputs: {qsd: , trajectories: {runs: 2, max_rows: 50}, ensemble: {runs: 100, times: [0, 5]}}
        """;

    [Fact]
    public async Task A_large_ensemble_is_shared_in_batches_and_has_the_bits_of_one_piece()
    {
        const string Text = """
            model: {events: [{jump: 1, rate: 1e3}, {jump: -1, rate: n}], define: {third: n/3}}
            methods: []
            outputs: {ensemble: {runs: 33000, times: [1, 10]}}
            """;
        await using var lab = await Lab.OnSharedServerAsync();
        var sweep = SweepParser.Parse(Text, "x");
        var whole = new UnitJob(sweep, new("ensemble", 0, 1), TestContext.Current.CancellationToken);

        await lab.RunAsync("large", Text);

        Assert.True(await lab.ScalarAsync<long>("select count(*) from sweep_store.batches") > 1);
        Assert.Equal(
            whole.Run(PriorWork.None).Series.SelectMany(each => each.Series.Y.Zip(each.Series.Z ?? [])),
            await lab.QueryAsync<(double, double)>("select mean, sd from sweep.ensembles order by species, t")
        );
    }

    [Fact]
    public async Task Quantiles_risks_and_outputs_reach_their_views()
    {
        await using var lab = await Lab.OnSharedServerAsync();

        await lab.RunAsync("all", Everything);

        Assert.Equal(
            ["crossings", "splitting", "ssa"],
            await lab.QueryAsync<string>("select method from sweep.surfaces where abs(z) < 4 order by 1")
        );
        Assert.Equal(
            [0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99],
            await lab.QueryAsync<double>("select p from sweep.quantiles where method = 'ssa' order by log10_time")
        );
        Assert.Equal(
            0.3670912319,
            await lab.ScalarAsync<double>("select probability from sweep.risks where method = 'exact' and horizon = 10"),
            1e-8
        );
        Assert.Equal(
            ["crossings 10", "ssa 0.1", "ssa 10"],
            await lab.QueryAsync<string>(
                """
                select x.method || ' ' || horizon
                from sweep.risks x join sweep.risks e using (horizon)
                where e.method = 'exact' and x.method <> 'exact' and x.probability between x.ci_low and x.ci_high
                  and abs(x.probability - e.probability) < 4 * sqrt(e.probability * (1 - e.probability) / 400)
                order by 1
                """
            )
        );

        // With many hits, a 95% interval reaches 1.96 standard errors and half a sample to either side.
        Assert.All(
            await lab.QueryAsync<double>(
                """
                select (ci_high - ci_low - 1.0 / 400) / 2 / sqrt(probability * (1 - probability) / 400)
                from sweep.risks where method <> 'exact' and horizon = 10
                """
            ),
            reach => Assert.Equal(1.96, reach, 0.02)
        );
        Assert.Equal(
            (0, 0, null),
            await lab.ScalarAsync<(double, double, double?)>(
                "select probability, ci_low, log10_probability from sweep.risks where method = 'ssa' and horizon = 0.1"
            )
        );
        Assert.Equal(1, await lab.ScalarAsync<double>("select sum(10 ^ log10_p) from sweep.qsd where curve = 'exact'"), 1e-12);
        Assert.Equal(
            [(1, 70L), (2, 70)],
            await lab.QueryAsync<(int, long)>("select run, max(size) from sweep.trajectories group by 1 order by 1")
        );
        Assert.Equal((1, 0), await lab.ScalarAsync<(double, double)>("select mean, sd from sweep.ensembles where t = 0"));
    }

    [Fact]
    public async Task They_are_the_same_bits_from_batches_and_from_earlier_sweeps()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await using var batched = await Lab.OnSharedServerAsync();
        WorkUnit[] Thirds(string method, int samples) =>
            [
                .. from i in Enumerable.Range(0, 3)
                select new WorkUnit(method, 0, 1) { Batch = new(i * samples / 3, (i + 1) * samples / 3) },
            ];
        await batched.SubmitAsync(
            "all",
            Everything,
            [
                WorkUnit.Direct(0, 1, 1),
                .. new[] { "qsd", "trajectories", "ensemble" }.Select(name => new WorkUnit(name, 0, 1)),
                .. Thirds("ssa", 400),
                .. Thirds("crossings", 400),
                .. Thirds("splitting", 40),
            ]
        );
        var reusing = new WorkerOptions
        {
            Compute = (job, prior) => job.IsOutput && prior.Series.Count == 0 ? job.Fail("not found") : job.Run(prior),
        };

        await batched.RunAsync("all", Everything);
        await lab.RunAsync("other horizons", Everything.Replace("10]", "20]"));
        await lab.RunAsync("all", Everything);
        await lab.RunAsync("again", Everything, reusing);

        Assert.Equal(await batched.FingerprintAsync("all"), await lab.FingerprintAsync("all"));
        Assert.Equal(await batched.FingerprintAsync("all"), await lab.FingerprintAsync("again"));
        Assert.True(await lab.ScalarAsync<bool>("select bool_and(reused = 1) from sweep.provenance where sweep = 'again'"));
    }

    [Fact]
    public async Task An_own_model_has_its_parameters_in_the_views_and_may_have_outputs_alone()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        const string Model = "model: {events: [{jump: g, rate: r/g}, {jump: -1, rate: n}]}\nparameters: {r: 2, g: [1, 2]}\n";

        await lab.RunAsync("own", Model + "target: 9\nmethods: [crossings]");
        await lab.RunAsync("again", Model + "target: 8 + g");
        await lab.RunAsync("outputs", Model + "methods: []\noutputs: {qsd: , ensemble: {times: 1}}");

        Assert.Equal(
            [1f, 0],
            await lab.QueryAsync<float>("select reused from sweep.provenance where sweep = 'again' order by params")
        );
        Assert.Equal(
            ["1 crossings ok", "1 exact ok", "2 crossings skipped", "2 exact ok"],
            await lab.QueryAsync<string>(
                """
                select concat_ws(' ', params ->> 'g', method, status) from sweep.results
                where sweep = 'own' and r = 2 and coalesce(b, n, k) is null order by 1
                """
            )
        );
        Assert.Equal(
            ("done", 2, "qsd undefined"),
            await lab.ScalarAsync<(string, long, string)>(
                """
                select state, (select count(*) from sweep.ensembles),
                       (select distinct method || ' ' || status from sweep.results where sweep = name)
                from sweep.sweeps where name = 'outputs'
                """
            )
        );
    }
}
