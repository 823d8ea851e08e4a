using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Units;
using static SweepCluster.UnitTests.Sweeps.ArraySamples;

namespace SweepCluster.UnitTests.Sweeps;

public class ArrayFileTests
{
    private const string Deaths = "  events: [{for: i in 1:4, reaction: 'n[i] ->', mass_action: 1}]\n";
    private const string Four = "model:\n  species: ['n[1:4]']\n" + Deaths;
    private const string Asked = "start: {n: 2}\ntarget: sum(n) == 0\n";

    private const string WrittenOut = """
        model:
          species: ["n[wood]", "n[fen]", "n[dune]"]
          events:
            - {reaction: "n[wood] -> 2 n[wood]", rate: "1.5*n[wood]*max(0, 1 - n[wood]/2)"}
            - {reaction: "n[fen] -> 2 n[fen]", rate: "1.5*n[fen]*max(0, 1 - n[fen]/5)"}
            - {reaction: "n[dune] -> 2 n[dune]", rate: "1.5*n[dune]*max(0, 1 - n[dune]/3)"}
            - {reaction: "n[wood] ->", rate: "n[wood]"}
            - {reaction: "n[fen] ->", rate: "n[fen]"}
            - {reaction: "n[dune] ->", rate: "n[dune]"}
            - {reaction: "n[wood] -> n[fen]", rate: "m*0.5*n[wood]*(n[fen] < 5)"}
            - {reaction: "n[fen] -> n[wood]", rate: "m*0.25*n[fen]*(n[wood] < 2)"}
            - {reaction: "n[fen] -> n[dune]", rate: "m*0.125*n[fen]*(n[dune] < 3)"}
            - {reaction: "n[dune] -> n[fen]", rate: "m*1*n[dune]*(n[fen] < 5)"}
        parameters: {m: 0.5}
        start: {"n[wood]": 2, "n[fen]": 5, "n[dune]": 3}
        target: n[wood] + n[fen] + n[dune] == 0

        """;

    [Fact]
    public async Task An_array_model_gives_the_bits_of_the_same_model_written_out()
    {
        const string All =
            "methods: {exact: {horizons: 2}, ssa: {samples: 50}}\noutputs: {ensemble: {runs: 20, times: [1]}, trajectories: {runs: 1}}";

        var looped = Numbers(await RunAsync(Patches + All, Sites, Moves));

        Assert.Equal(Numbers(await RunAsync(WrittenOut + All)), looped);
        Assert.InRange(looped.Length, 30, int.MaxValue);
    }

    [Fact]
    public async Task Plain_names_give_the_same_exact_bits() =>
        Assert.Equal(
            Numbers(
                await RunAsync(
                    WrittenOut.Replace("n[", "n_").Replace("wood]", "wood").Replace("fen]", "fen").Replace("dune]", "dune")
                )
            ),
            Numbers(await RunAsync(Patches, Sites, Moves))
        );

    [Theory]
    [InlineData(Sites, "from,dune,wood,fen\nfen,0.125,0.25,0\nwood,0,0,0.5\ndune,0,0,1\n")]
    [InlineData(Sites, "0,0.5,0\n0.25,0,0.125\n0,1,0\n")]
    [InlineData(Sites, "\"\",\"wood\",\"fen\",\"dune\"\n\"wood\",NA,0.5,0\n\"fen\",0.25,NA,0.125\n\"dune\",0,1,NA\n")]
    [InlineData(
        "site;area\r\nwood;2\r\nfen;5\r\ndune;3\r\n",
        ";wood;fen;dune\r\nwood;0;0,5;0\r\nfen;0,25;0;0,125\r\ndune;0;1;0\r\n"
    )]
    [InlineData("Survey of 2024\n\nsite,note,area\nwood,,2\nfen,wet,5\n\ndune,,3\n", Moves)]
    public void Tables_as_they_are_saved_give_the_same_model(string sites, string moves) =>
        Assert.Equal(ProblemOf(WrittenOut).Key, ProblemOf(Patches, sites, moves).Key);

    [Theory]
    [InlineData("sum(n)", 10)]
    [InlineData("sum(area[i]*n[i] for i in site)", 38)]
    [InlineData("sum(area*n)", 38)]
    [InlineData("sum(n[i] for i in site if area[i] > 2)", 8)]
    [InlineData("sum(D[i, j]*n[i] for i in site, j in site)", 5.875)]
    [InlineData("n[fen] + 10*n[3] + 100*length(site)", 335)]
    [InlineData("max(n) - min(n) + mean(n[1:2])", 6.5)]
    [InlineData("any(n > 4) + 2*all(n > 4)", 1)]
    [InlineData("interpolate(n[1], year, rain)", 4)]
    [InlineData("interpolate(n[1], year, rain, constant)", 2)]
    [InlineData("interpolate(n[1] - 9, year, rain) + 10*interpolate(n[2] + 9, year, rain)", 12)]
    public void Formulas_read_arrays_and_tables(string formula, double expected)
    {
        var file = Patches
            .Replace("D: b.csv", "D: b.csv, weather: c.csv")
            .Replace("  events:", $"  define: {{x: '{formula}'}}\n  events:");
        var problem = ProblemOf(file, Sites, Moves, "year,rain\n1,2\n3,6\n7,1\n");
        var state = new ModelState(problem.Model);
        state.MoveTo(problem.Question.Start);

        Assert.Equal(expected, state.Evaluate(problem.Model.Definition.Observables[0].Formula));
    }

    [Fact]
    public void A_key_for_one_element_wins_over_one_for_the_array()
    {
        var question = ProblemOf(
            Four + "start: {'n[2]': 7, n: 1}\nmax_size: {'n[i]': 10*i}\ntarget: n[1] == 0\nfailure: sum(n) > 50"
        ).Question;

        Assert.Equal([1, 7, 1, 1], question.Start);
        Assert.Equal([10, 20, 30, 40], question.MaxSize!);
    }

    [Fact]
    public async Task The_turns_of_a_step_and_of_a_date_read_the_sizes_from_before_them()
    {
        const string File = """
            model:
              species: ["n[1:3, 1:2]"]
              define: [{for: i in 1:3, "both[i]": "sum(n[i, :])"}]
              step:
                - for: i in 1:3
                  n[i, 1]: n[mod(i, 3) + 1, 1]
              interventions:
                - {for: i in 1:3, where: i > 1, at: 1, set: {"n[i, 2]": "10*both[i - 1]"}}
            start: {"n[i, 1]": i}
            methods: []
            outputs: {ensemble: {runs: 2, times: [1], species: [both, "n[3, 1]"]}}
            """;

        var means = (await RunAsync(File)).SelectMany(each => each.Series).Where(each => each.Label == "");

        Assert.Equal(
            [("n[3,1]", 1), ("both[1]", 2), ("both[2]", 23), ("both[3]", 31)],
            means.Select(each => (each.Variable, each.Y[0]))
        );
    }

    [Theory]
    [InlineData("ensemble: {runs: 30, times: [1], KEPT}")]
    [InlineData("trajectories: {runs: 1, KEPT}")]
    [InlineData("distribution: {times: [1], KEPT}")]
    [InlineData("prehistory: {times: [1], KEPT}")]
    [InlineData("qsd: {KEPT}")]
    public async Task An_output_keeps_the_species_that_it_names_and_their_rows(string output)
    {
        async Task<string[]> RowsAsync(string kept) =>
            [
                .. from unit in await RunAsync($"{Patches}methods: []\noutputs: {{{output.Replace("KEPT", kept)}}}", Sites, Moves)
                from series in unit.Series
                select $"{series.Variable} {series.Label} {string.Join(' ', series.X.Concat(series.Y))}",
            ];

        var some = await RowsAsync("species: 'n[fen]'");

        Assert.NotEmpty(some);
        Assert.Equal((await RowsAsync("")).Where(row => row.StartsWith("n[fen]", StringComparison.Ordinal)), some);
    }

    [Fact]
    public void The_zeros_of_a_sparse_matrix_make_no_events()
    {
        const int Count = 400;
        var matrix = Enumerable
            .Range(0, Count)
            .Select(i => string.Join(',', Enumerable.Range(0, Count).Select(j => j == (i + 1) % Count ? 1 : 0)));
        var file =
            $"tables: {{D: a.csv}}\nmodel:\n  species: ['n[1:{Count}]']\n"
            + $"  events: [{{for: 'i in 1:{Count}, j in 1:{Count}', reaction: 'n[i] -> n[j]', rate: 'm*n[i]*D[i, j]'}}]\nparameters: {{m: 1}}\n{Asked}";

        Assert.Equal(Count, ProblemOf(file, string.Join('\n', matrix)).Model.Definition.Events.Count);
    }

    [Fact]
    public async Task A_large_model_is_solved_only_if_it_has_few_states()
    {
        const string Chain =
            "model:\n  species: ['n[1:300]']\n  events: [{for: i in 1:299, reaction: 'n[i] -> n[i + 1]', mass_action: 2}]\ntarget: n[300] >= 50 or sum(n[1:299]) == 0\n";

        var one = (await RunAsync(Chain + "start: {'n[1]': 1}")).SelectMany(each => each.Results).Single().Estimate;
        var many = (await RunAsync(Chain + "start: {n: 1}")).SelectMany(each => each.Results).Single().Estimate;

        Assert.Equal(Math.Log10(299 / 2.0), one.Log10Mean!.Value, 1e-12);
        Assert.Equal(ReasonCode.TooManyStates, many.Code);
    }

    [Theory]
    [InlineData(
        "  events: [{name: move, for: i in 1:4, reaction: 'n[i] -> n[i + 1]', rate: 'n[i]'}]\n" + Asked,
        "unknown_name",
        3,
        "event 'move': there is no n[5], for i = 4"
    )]
    [InlineData(
        "  events: [{for: i in 1:4, reaction: 'n[i] ->', rate: 'n[i - 1]'}]\n" + Asked,
        "unknown_name",
        3,
        "event 1: there is no n[0], for i = 1"
    )]
    [InlineData(
        "  events: [{for: i in 1:k, reaction: 'n[i] ->', rate: 'n[i]'}]\nparameters: {k: [2, 3]}\n" + Asked,
        "bad_dependence",
        3,
        "k varies between points"
    )]
    [InlineData(
        "  events: [{for: i in 1:4, where: 'n[i] > 0', reaction: 'n[i] ->', rate: 1}]\n" + Asked,
        "bad_dependence",
        3,
        "depends on the state"
    )]
    [InlineData("  events: [{for: i in 1:4, reaction: 'n[i] ->', rate: n}]\n" + Asked, "wrong_shape", 3, "n is an array")]
    [InlineData("  events: [{for: i in 1:4, reaction: n[i] ->, rate: 1}]\n" + Asked, "yaml_syntax", 3, "needs quotes")]
    [InlineData(
        "  events: [{for: 'i in 1:4, j in 1:30000', reaction: 'n[i] ->', rate: 'n[i]'}]\n" + Asked,
        "over_limit",
        3,
        "limit of 100000"
    )]
    [InlineData(
        "  events: [{for: 'i in 1:1e6, j in 1:1e6', reaction: 'n[1] ->', rate: 0}]\n" + Asked,
        "over_limit",
        3,
        "limit of 2.1e8"
    )]
    [InlineData(Deaths + "start: {'n[9]': 1}\ntarget: n[1] > 5", "unknown_name", 4, "there is no n[9]")]
    [InlineData(Deaths + Asked + "outputs: {qsd: {species: [m]}}", "unknown_name", 6, "unknown name 'm'")]
    public void A_bad_loop_is_refused_at_its_line(string rest, string code, int line, string cause) =>
        AssertRefused(() => Parse($"model:\n  species: ['n[1:4]']\n{rest}"), code, line, cause);

    [Theory]
    [InlineData("n[1:10001]", "over_limit", "limit of 10000")]
    [InlineData("n[1:100000, 1:100000]", "over_limit", "limit of 10000")]
    [InlineData("n[1:k]", "bad_dependence", "k varies between points")]
    [InlineData("n[site]", "unknown_name", "is no table")]
    public void A_bad_array_is_refused(string species, string code, string cause) =>
        AssertRefused(() => Parse($"model:\n  species: ['{species}']\n{Deaths}parameters: {{k: [4, 5]}}\n{Asked}"), code, 2, cause);

    [Theory]
    [InlineData(
        Sites,
        "from,wood,fen,dunes\nwood,0,1,0\nfen,1,0,1\ndunes,0,1,0\n",
        "unknown_name",
        7,
        "b.csv has no row 'dune', which a.csv has"
    )]
    [InlineData(Sites, "0,1\n1,0\n", "bad_table", 7, "b.csv has 2 rows, but a.csv has 3 rows")]
    [InlineData(
        "site,area\nwood,2\nfen,\ndune,3\n",
        Moves,
        "bad_table",
        5,
        "event 1: area is blank on line 3 of a.csv, for i = fen"
    )]
    [InlineData(
        "site,area,m\nwood,2,1\nfen,5,1\ndune,3,1\n",
        Moves,
        "duplicate",
        8,
        "the column m of a.csv hides the parameter m"
    )]
    [InlineData("site,area\nwood,2\nfen,5\nwood,3\n", Moves, "duplicate", 3, "two rows named 'wood'")]
    public void Tables_that_do_not_fit_are_refused(string sites, string moves, string code, int line, string cause) =>
        AssertRefused(() => Parse(Patches, sites, moves), code, line, cause);

    private static void AssertRefused(Action parse, string code, int line, string cause)
    {
        var error = Assert.Throws<SweepFileException>(parse);

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.Equal((code, line), (error.Code, error.Line));
    }

    private static double[] Numbers(UnitOutput[] units) =>
        [
            .. units
                .SelectMany(unit => unit.Results)
                .SelectMany(each =>
                    new[] { each.Estimate.Log10Mean ?? 0 }.Concat(
                        each.Estimate.Risks?.Select(risk => risk.Log10Probability) ?? []
                    )
                ),
            .. units.SelectMany(unit => unit.Series).SelectMany(each => each.X.Concat(each.Y)),
        ];
}
