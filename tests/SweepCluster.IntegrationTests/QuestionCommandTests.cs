using System.Text.Json;
using SweepCluster.Cli.Output;

namespace SweepCluster.IntegrationTests;

/// <summary>Chances, risks, solved values and elasticities, through the command line.</summary>
public class QuestionCommandTests
{
    // The gambler's ruin: from k, the chance of 10 before 0 is (1 − b^−k)/(1 − b^−10), and with b = 1 it is k/10.
    private const string Release = """
        model: {events: [{jump: 1, rate: b*n}, {jump: -1, rate: n}]}
        parameters: {b: [1, 2], founders: {solve: probability >= 0.9, from: 1, to: 8, step: 1}}
        start: founders
        target: 10
        failure: 0
        methods: {exact: {horizons: [1], quantiles: [0.5]}, ssa: {samples: 2000}}
        outputs: {sensitivity: {parameters: [b]}, distribution: {times: [inf]}}
        """;

    [Fact]
    public async Task Point_gives_a_huge_cv_as_a_power_of_ten()
    {
        await using var lab = new Lab();

        var point = await lab.CommandAsync("point", "B=2", "r=0.1", "N=250", "start=900");

        Assert.Matches(@"exact .* \d\.\d+e\d\d\n", point.Output);
    }

    [Fact]
    public async Task A_solved_sweep_is_printed_stored_exported_and_reused()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var file = lab.Write("release.yaml", Release);
        const double Chance = (1 - (1.0 / 16)) / (1 - (1.0 / 1024));

        var printed = (await lab.CommandAsync("run", file)).Output;
        await lab.CommandAsync("export", "release", "--view", "sensitivities", "--out", "elasticities.json");
        await lab.RunAsync("again", Release);

        Assert.Matches(@"just meets probability >= 0.9:\nb +founders *\n1 +never true *\n2 +4", printed);
        Assert.Matches(@"before failure:\n.*\n.*undefined *\n2 +4 +0.9384 ", printed);
        Assert.All(["by a horizon", "Quantiles", "Elasticities", "is false all the way"], text => Assert.Contains(text, printed));
        Assert.InRange(await lab.ScalarAsync<double>("select probability_z from sweep.surfaces where sweep = 'release'"), -4, 4);
        Assert.Equal(
            Math.Log10(Chance),
            await lab.ScalarAsync<double>("select log10_p from sweep.distributions where sweep = 'release' and size = 10"),
            1e-6
        );

        using var rows = JsonDocument.Parse(File.ReadAllText(Path.Combine(lab.Folder, "elasticities.json")));
        var row = rows.RootElement.EnumerateArray().Single(each => each.GetProperty("quantity").GetString() == "probability");
        Assert.Equal(4, row.GetProperty("founders").GetDouble());
        Assert.Equal((4.0 / 15) - (10.0 / 1023), row.GetProperty("elasticity").GetDouble(), 1e-6);
        const string Holds = "select string_agg(holds, ' ' order by value) from sweep.solutions where sweep = 'release'";
        Assert.Equal("partly never", await lab.ScalarAsync<string>(Holds));
        Assert.Contains("risk(1)", printed);
        Assert.Equal(1, rows.RootElement.EnumerateArray().Last().GetProperty("horizon").GetDouble());
        Assert.Equal(await lab.FingerprintAsync("release"), await lab.FingerprintAsync("again"));
        const string Reused = "select count(*) from sweep.provenance where sweep = 'again' and reused = 1";
        Assert.Equal(2, await lab.ScalarAsync<long>(Reused));
    }

    // Only deaths: the runs that last have one individual left, which lives for 1/2. From the start, 3, they take 11/12.
    [Fact]
    public async Task A_start_from_the_qsd_shares_no_result_with_the_plain_start_and_is_not_simulated()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        const string Plain = """
            model: {events: [{jump: -1, rate: 2*n}]}
            start: 3
            target: 0
            methods: {ssa: {samples: 10}}
            outputs: {prehistory: {times: 1}}
            """;
        await lab.RunAsync("plain", Plain);
        var file = lab.Write("settled.yaml", Plain + "\nstart_from: qsd");

        await lab.CommandAsync("run", file);
        var point = (await lab.CommandAsync("point", file, "--json")).Json;

        const string Mean = "select mtc from sweep.results where method = 'exact' and sweep = ";
        Assert.Equal(11.0 / 12, await lab.ScalarAsync<double>(Mean + "'plain'"), 1e-9);
        Assert.Equal(0.5, await lab.ScalarAsync<double>(Mean + "'settled'"), 1e-9);
        Assert.Equal(
            [("skipped", "unsupported_model")],
            await lab.QueryAsync<(string, string)>(
                "select status::text, code from sweep.results where method = 'ssa' and sweep = 'settled'"
            )
        );
        Assert.True(await lab.ScalarAsync<double>("select mean from sweep.prehistories where sweep = 'plain'") > 1.1);
        Assert.Equal(1, await lab.ScalarAsync<double>("select mean from sweep.prehistories where sweep = 'settled'"), 1e-9);
        Assert.Equal(1, point.GetProperty("prehistories")[0].GetProperty("mean").GetDouble(), 1e-9);
    }

    [Fact]
    public async Task Point_gives_the_numbers_of_the_worked_example_without_a_database()
    {
        await using var lab = new Lab();
        var file = CommandTests.Example("reintroduction");
        string[] question = ["methods={exact: {horizons: [10, 20]}}", "outputs=[sensitivity]"];

        var point = (await lab.CommandAsync(["point", file, "d=0.25", "pairs=20", .. question, "--json"])).Json;
        var many = await lab.Start("point", file).ExitsAsync(2);

        var exact = point.GetProperty("results")[0];
        double[] Rounded(JsonElement rows, string name) =>
            [.. rows.EnumerateArray().Select(row => Math.Round(row.GetProperty(name).GetDouble(), 2))];
        Assert.Equal(0.90, exact.GetProperty("probability").GetDouble(), 0.005);
        Assert.Equal([0.39, 0.79], Rounded(exact.GetProperty("risks"), "probability"));
        var elasticities = point
            .GetProperty("sensitivities")
            .EnumerateArray()
            .ToLookup(row => $"{row.GetProperty("horizon")}", row => Math.Round(row.GetProperty("elasticity").GetDouble(), 2));
        Assert.Equal([-3.58, 1.51, 0.89, -0.54, 2.58, -1.51], elasticities[""]);
        Assert.Equal([3, 3], [elasticities["10"].Count(), elasticities["20"].Count()]);
        Assert.Equal("held_parameter", point.GetProperty("note_codes")[0].GetString());
        Assert.Contains("d=0.2 pairs=2", many.Errors);
        Assert.Contains(File.ReadAllText(file), File.ReadAllText(Checkout.PathOf("docs/tutorials/reintroduction.md")));
        Assert.False(Directory.Exists(lab.Home.Home));
    }

    [Fact]
    public async Task Plan_prices_the_search_and_says_what_is_an_estimate()
    {
        await using var lab = new Lab();
        var seasons = lab.Write(
            "seasons.yaml",
            """
            model: {period: 1, events: [{jump: 1, rate: x*(1 + sin(2*pi*t))}]}
            parameters: {x: {solve: mtc <= 2, from: 1, to: 5}}
            target: 3
            methods: [ssa]
            """
        );

        var plan = (await lab.CommandAsync("plan", seasons)).Output;

        Assert.Contains("solve for x", plan);
        Assert.Contains("ssa is an estimate", plan);
    }

    [Fact]
    public void Long_lines_break_between_words_and_a_long_word_stays_whole()
    {
        Assert.Equal("one two three\n  four five", Terminal.Wrap("one two three four five", 14));
        Assert.Equal("see\n  /a/very/long/path\n  now", Terminal.Wrap("see /a/very/long/path now", 12));
    }
}
