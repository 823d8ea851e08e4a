using SweepCluster.Reports;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Pages;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.IntegrationTests;

/// <summary>The figures of species, chances, risks and solved values stand where the views say.</summary>
public class QuestionReportTests
{
    /// <summary>It has rows in every view, and the second point has no solution.</summary>
    public const string TwoSexes = """
        model:
          species: [F, M]
          define: {total: F + M, share: F/(F + M + 1)}
          events:
            - {jump: {F: 1}, rate: B*F*M/(F + M + 2)}
            - {jump: {M: 1}, rate: B*F*M/(F + M + 2)}
            - {jump: {F: -1}, rate: d*F}
            - {jump: {M: -1}, rate: M}
        parameters: {d: [0.5, 1000], B: {solve: probability >= 0.5, from: 1, to: 9, step: 1}}
        start: {F: 3, M: 3}
        target: F + M >= 12
        failure: F == 0 or M == 0
        methods: {exact: {horizons: [1, 2], quantiles: [0.5]}, ssa: {samples: 100} }
        outputs:
          qsd:
          sensitivity:
          trajectories: {runs: 3}
          ensemble: {runs: 8, times: [0, 0.1, 0.2, 0.3, 0.4]}
          distribution: {times: [0.5, inf]}
          prehistory: {times: [0, 0.2, 0.5]}
        """;

    [Fact]
    public async Task Every_question_about_two_species_is_drawn_from_its_view()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.RunAsync("x", TwoSexes);

        var (report, figures) = await DrawAsync(lab, "x");

        Assert.Equal(
            [
                "The critical value of B for probability ≥ 0.5",
                "Chance of reaching F + M ≥ 12 before F = 0 or M = 0",
                "Chance of reaching F + M ≥ 12 by the horizon",
            ],
            report.Galleries([], Budget.Page).Select(gallery => gallery.Title).Take(3)
        );
        var solved = await lab.ScalarAsync<double>("select max((params ->> 'B')::float8) from sweep.results");
        Assert.Equal(solved, figures["solved"].Marks[0].Y, 1e-12);
        Assert.Equal(["never true"], LegendOf(figures["solved"]));
        await AssertHeightsAsync(lab, figures["probability"], "probability from sweep.results");
        await AssertHeightsAsync(lab, figures["risks"], "probability from sweep.risks");
        await AssertHeightsAsync(lab, figures["ensemble"], "mean from sweep.ensembles where species <> 'share'");
        await AssertHeightsAsync(lab, figures["ensemble-share"], "mean from sweep.ensembles where species = 'share'");
        await AssertHeightsAsync(lab, figures["trajectories-phase"], "value from sweep.trajectories where species = 'M'");
        await AssertHeightsAsync(lab, figures["prehistory"], "mean from sweep.prehistories");
        await AssertHeightsAsync(lab, figures["prehistory-phase"], "mean from sweep.prehistories where species = 'M'");
        Assert.Equal(["t = −0.5", "just before"], LegendOf(figures["prehistory-phase"]).TakeLast(2));
        await AssertHeightsAsync(lab, figures["qsd"], "10 ^ log10_p from sweep.qsd where log10_p > -3");
        await AssertHeightsAsync(
            lab,
            figures["distribution-M"],
            "10 ^ log10_p from sweep.distributions where species = 'M' and log10_p > -3"
        );
        Assert.Equal(["F", "M", "total"], LegendOf(figures["trajectories"]));
        Assert.Equal(["failure", "target"], LegendOf(figures["trajectories-phase"]).Take(2));
        Assert.Equal(["t = 0.5", "long run"], LegendOf(figures["distribution-F"]));
        var bars = figures["sensitivity-probability"];
        Assert.Equal(
            await lab.QueryAsync<(string, double)>(
                "select parameter, elasticity from sweep.sensitivities where quantity = 'probability' order by abs(elasticity)"
            ),
            bars.Y.Ticks.Zip(bars.Marks, (at, bar) => (at.Label, bar.X))
        );
        Assert.Equal(
            await lab.QueryAsync<double>("select elasticity from sweep.sensitivities where horizon = 2 order by abs(elasticity)"),
            figures["sensitivity-risk"].Marks.Select(bar => bar.X)
        );
        Assert.Contains("B\u00A0=\u00A0none", System.Net.WebUtility.HtmlDecode($"{SweepPage.Tables(report)}"));
        Assert.Equal(["horizon"], report.Galleries(["horizon"], Budget.Page)[2].Axes.Shown);
    }

    [Fact]
    public async Task A_condition_that_is_always_true_is_told_from_one_that_never_is()
    {
        // The mean time is 1/x.
        const string Text = """
            model: {events: [{jump: 1, rate: x}]}
            parameters: {most: [0.01, 0.02, 0.5, 100], x: {solve: mtc <= most, from: 1, to: 10}}
            start: 0
            target: 1
            """;
        await using var lab = await Lab.OnSharedServerAsync();

        var printed = (await lab.CommandAsync("run", lab.Write("x.yaml", Text))).Output;
        var outcomes = (await lab.CommandAsync("status", "x", "--json")).Json.GetProperty("outcomes").EnumerateArray();
        var (_, figures) = await DrawAsync(lab, "x");

        Assert.Matches("undefined at 2 points. The first: .* no value in the range will do", printed);
        Assert.Matches("undefined at 1 point: .* any value in the range will do", printed);
        Assert.Equal([1, 3], outcomes.Select(outcome => outcome.GetProperty("points").GetInt32()));
        Assert.Equal(["never true", "always true"], LegendOf(figures["solved"]));
        Assert.Equal(
            ["never", "never", "partly", "always"],
            await lab.QueryAsync<string>("select holds from sweep.solutions order by params -> 'most'")
        );
    }

    [Fact]
    public async Task A_page_has_what_was_answered_under_the_name_of_what_was_asked()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.DatabaseAsync();
        var patches = Enumerable.Range(1, 12).Select(i => $"p{i}").ToList();
        await Task.WhenAll(
            lab.RunAsync(
                "trend",
                """
                model: {events: [{jump: -1, rate: (1 + a*t)*n}]}
                parameters: {a: [0.1, 0.2, 0.3]}
                start: 3
                target: 0
                methods: {exact: {horizons: [2]}}
                """
            ),
            lab.RunAsync(
                "patches",
                $$"""
                model:
                  species: [{{string.Join(", ", patches)}}]
                  events: [{{string.Join(", ", patches.Select((name, i) => $"{{reaction: -> {name}, rate: {100 << (i / 6)}}}"))}}]
                methods: []
                outputs: {ensemble: {runs: 4, times: [0, 1, 2, 3, 4]} }
                """
            )
        );

        var (trend, risks) = await DrawAsync(lab, "trend");
        Assert.Equal("Chance of extinction by t = 2", trend.Galleries([], Budget.Page)[0].Title);
        Assert.Equal(["risk"], risks.Keys);
        Assert.Equal(3, risks["risk"].Marks.Count);
        Assert.All(risks["risk"].Marks, mark => Assert.Equal(Math.Pow(1 - Math.Exp(-2 - (2 * mark.X)), 3), mark.Y, 1e-6));

        var (_, means) = await DrawAsync(lab, "patches");
        Assert.Equal(["ensemble", "ensemble-map"], means.Keys);
        Assert.Equal([.. patches[6..], "6 others"], LegendOf(means["ensemble"]));
        Assert.Equal(patches, means["ensemble-map"].Y.Ticks.Select(tick => tick.Label).Reverse());
    }

    private static IEnumerable<string> LegendOf(Chart chart) => chart.Legend.Select(item => item.LabelText);

    // Every stored value is the height of a mark.
    private static async Task AssertHeightsAsync(Lab lab, Chart chart, string selection)
    {
        var stored = (await lab.QueryAsync<double?>("select " + selection)).OfType<double>().ToList();
        Assert.NotEmpty(stored);
        Assert.All(stored, value => Assert.Contains(chart.Marks, mark => Math.Abs(mark.Y - value) < 1e-12));
    }

    // The charts that the page opens with, by the names of their figures.
    private static async Task<(Report Report, Dictionary<string, Chart> Charts)> DrawAsync(Lab lab, string name)
    {
        var report = await Report.ReadAsync(await lab.DatabaseAsync(), name, [], Lab.Token);
        var charts = new Dictionary<string, Chart>();
        foreach (var gallery in report.Galleries([], Budget.Page))
        {
            var view = await gallery.DrawAsync(gallery.Initial, Lab.Token);
            Assert.NotEmpty(ViewPacker.Pack(view));
            view.Figures.ToList().ForEach(figure => charts.Add(figure.Name, figure.Panels[0].Chart));
        }

        return (report, charts);
    }
}
