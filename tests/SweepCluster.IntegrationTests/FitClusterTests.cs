using System.Collections.Concurrent;
using SweepCluster.Cluster.Workers;
using SweepCluster.Reports;
using SweepCluster.Reports.Figures;
using SweepCluster.Storage;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.IntegrationTests;

/// <summary>Fits as units, the aggregator's summaries, and what the commands and the reports make of them.</summary>
public class FitClusterTests
{
    private const string Model = """
        model: {events: [{jump: 1, rate: a}, {jump: -1, rate: (d + h)*n}]}
        data: {file: counts.csv, time: year, observe: {seen: n}, parameters: {h: 0}}
        start: 4
        target: 0

        """;

    private const string Posterior =
        Model
        + """
            parameters: {a: {fit: 1, from: 0.5, to: 6}, d: {fit: 1, from: 0.1, to: 2}, h: [0, 0.5]}
            draws: 32
            methods: {exact: {horizons: [1, 2, 3, 4, 5], mean: false}}
            """;

    [Fact]
    public async Task A_fit_is_one_unit_that_the_points_wait_for_and_later_sweeps_look_up()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var started = new ConcurrentQueue<(string Method, long Stored)>();
        var options = new WorkerOptions
        {
            Threads = 3,
            CreateJob = (sweep, unit, cancellation) =>
            {
                started.Enqueue(
                    (unit.Method, lab.ScalarAsync<long>("select count(*) from sweep_store.pilots").GetAwaiter().GetResult())
                );
                return new(sweep, unit, cancellation);
            },
        };

        await RunAsync(lab, "x", Posterior, options);
        await RunAsync(lab, "y", Posterior, new() { Threads = 1 });

        Assert.Equal([("fit", 0), ("exact", 1)], started.Distinct());
        Assert.Single(started, each => each.Method == "fit");
        Assert.Equal(await lab.FingerprintAsync("x"), await lab.FingerprintAsync("y"));
        Assert.Equal(
            ["""{"h": 0}""", """{"h": 0.5}"""],
            await lab.QueryAsync<string>("select distinct params::text from sweep.summaries where mean > 0 order by 1 desc")
        );
        Assert.True(await lab.ScalarAsync<bool>("select bool_and(reused = 1) from sweep.provenance where sweep = 'y'"));
        Assert.Equal(4, await lab.ScalarAsync<long>("select count(estimate) from sweep.fits where sweep = 'x'"));
    }

    [Fact]
    public async Task A_fit_that_is_given_up_fails_its_points_and_resuming_mends_both()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var faulty = new WorkerOptions
        {
            Compute = (job, prior) =>
                job.Unit.Method == "fit" ? throw new InvalidOperationException("a planted fault") : job.Run(prior),
        };
        var text = Posterior.Replace("draws: 32", "draws: 2");

        await RunAsync(lab, "x", text, faulty);

        Assert.Equal(
            ("failed", 4, 0),
            await lab.ScalarAsync<(string, long, long)>(
                "select state, (select count(*) from sweep.results where status = 'failed'), (select count(mean) from sweep.summaries) from sweep.sweeps"
            )
        );
        await RunAsync(lab, "x", text);
        await RunAsync(lab, "y", text);
        Assert.Equal(
            ("done", 1),
            await lab.ScalarAsync<(string, int)>("select state, revision from sweep.sweeps where name = 'x'")
        );
        Assert.Equal(await lab.FingerprintAsync("y"), await lab.FingerprintAsync("x"));
    }

    [Fact]
    public async Task A_reused_result_never_brings_the_likelihood_of_other_counts()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        const string Grid = "parameters: {a: [1, 2], d: [0.5, 1], h: 0}\n";

        await RunAsync(lab, "x", Model + Grid);
        await RunAsync(lab, "y", Model + Grid, counts: "year,seen\n1,3\n2,4\n");
        await RunAsync(
            lab,
            "z",
            string.Join('\n', Model.Split('\n').Where(line => !line.StartsWith("data", StringComparison.Ordinal))) + Grid
        );

        Assert.Equal(
            (8, 8),
            await lab.ScalarAsync<(long, long)>("select count(log_likelihood), count(distinct log_likelihood) from sweep.results")
        );
        Assert.Equal(8, await lab.ScalarAsync<long>("select count(*) from sweep.provenance where reused = 1"));
        Assert.Contains("likelihood-exact", await FiguresAsync(lab, "x"));
    }

    [Fact]
    public async Task Commands_and_reports_show_the_summary_and_no_single_draw()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await RunAsync(lab, "x", Posterior);

        var printed = (await lab.CommandAsync("status", "x")).Output;
        var figures = await FiguresAsync(lab, "x");

        Assert.All(["Estimates from the counts", "Over the draws", "risk(5)"], part => Assert.Contains(part, printed));
        Assert.DoesNotContain("draw_weight", printed);
        Assert.Subset(
            figures,
            new HashSet<string> { "risk-curves", "mean-risk", "importance-risk", "counts-seen", "profile-a", "profile-d" }
        );
        Assert.DoesNotContain("risks", figures);
    }

    private static async Task<HashSet<string>> FiguresAsync(Lab lab, string name)
    {
        var report = await Report.ReadAsync(await lab.DatabaseAsync(), name, [], Lab.Token);
        var views = await Task.WhenAll(
            report.Galleries([], Budget.Page).Select(gallery => gallery.DrawAsync(gallery.Initial, Lab.Token))
        );
        return [.. views.SelectMany(view => view.Figures).Select(figure => figure.Name)];
    }

    private static async Task RunAsync(
        Lab lab,
        string name,
        string text,
        WorkerOptions? options = null,
        string counts = "year,seen\n1,3\n2,5\n3,4\n4,NA\n5,7\n6,4\n7,5\n8,2\n"
    )
    {
        lab.Write("counts.csv", counts);
        var sweep = SweepParser.Load(lab.Write(name + ".yaml", text));
        await lab.FinishAsync(
            await new SweepStore(await lab.DatabaseAsync()).SubmitAsync(sweep, Planner.First(sweep, Lab.Token), Lab.Token),
            options
        );
    }
}
