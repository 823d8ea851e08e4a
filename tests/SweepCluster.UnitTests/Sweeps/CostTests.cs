using System.Numerics;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Ensemble;
using SweepCluster.Numerics.Methods.Exact;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Compiled;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Tallies;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Sweeps;

/// <summary>Asking for less, prices and budgets. Work is counted and never timed.</summary>
public class CostTests
{
    private const string Allee = "parameters: {B: 5, r: 1, N: 10}\n";
    private const string Catastrophes =
        "model: {events: [{jump: 1, rate: 2*n}, {jump: -1, rate: n + n^2/9}, {jump: {loss: 0.5}, rate: 1}]}\nstart: 5\ntarget: 0\n";
    private const string Stages =
        "model: {species: [a, b], events: [{reaction: -> a, rate: 1}, {reaction: a -> b, rate: a}, {reaction: b ->, rate: b}]}\n";

    private const string Released = """
        model:
          species: [a, b]
          events: [{reaction: -> a, rate: 9 - a}, {reaction: a ->, rate: a*b}, {reaction: b ->, rate: b}]
          interventions: [{at: 1, set: {b: 8}}]
        max_size: {a: 9, b: 8}
        target: a >= 9
        methods: {exact: {horizons: 3}}

        """;

    private const string Measles = """
        model:
          species: [S, E, I]
          events:
            - {reaction: -> S, rate: N/50}
            - {reaction: S ->, rate: S/50}
            - {reaction: S + I -> E + I, rate: 15*73*S*I/N}
            - {reaction: E -> I, rate: 45*E}
            - {reaction: I ->, rate: 73*I}
        start: {S: N/15, E: N/2400, I: N/3900}
        target: E + I == 0

        """;

    [Theory]
    [InlineData("methods: {exact: false, ssa: }", "ssa")]
    [InlineData("methods: {exact: true, ssa: }", "exact ssa")]
    [InlineData("methods: {ssa: {mean: false, horizons: 1}}", "ssa")]
    [InlineData("methods: {ssa: {mean: false, horizons: 1}, wkb: }", "exact wkb ssa")]
    [InlineData("methods: {exact: false}\noutputs: qsd", "qsd")]
    public void Exact_is_implied_unless_it_is_turned_off_or_no_mean_is_wanted(string text, string methods) =>
        Assert.Equal(methods, string.Join(' ', SweepParser.Parse(Allee + text, "x").Outline.Methods));

    [Theory]
    [InlineData(Allee + "methods: {exact: false}", "wrong_shape")]
    [InlineData(Allee + "methods: {ssa: {mean: false}}", "missing_key")]
    [InlineData(Allee + "methods: {ssa: {mean: 0, horizons: 1}}", "bad_value")]
    [InlineData(Allee + "methods: {exact: {mean: false, horizons: 1, quantiles: 0.5}}", "conflicting_keys")]
    [InlineData(
        "parameters: {B: 5, N: 10, r: {solve: mtc < 9, from: 1, to: 2}}\nmethods: {exact: false, ssa: }",
        "conflicting_keys"
    )]
    public void Asking_for_nothing_or_for_what_is_turned_off_is_refused(string text, string code) =>
        Assert.Equal(code, Assert.Throws<SweepFileException>(() => SweepParser.Parse(text, "x")).Code);

    [Theory]
    [InlineData("{exact: false, ssa: {samples: 50}}")]
    [InlineData("{exact: false, splitting: {samples: 20}}")]
    [InlineData("{ssa: {samples: 50, mean: false, horizons: 3}}")]
    [InlineData("{splitting: {samples: 20, mean: false, horizons: 3}}")]
    [InlineData("{exact: {mean: false, horizons: 3}}")]
    public void Without_exact_or_the_mean_no_moments_are_sought(string methods)
    {
        var (request, analysis) = Read($"{Catastrophes}methods: {methods}");

        var estimate = request.Answer(analysis, Stream(1));

        Assert.Equal(Status.Ok, estimate.Status);
        Assert.Equal(request.Settings.WantsMean, estimate.Log10Mean is not null);
        Assert.Equal(request.Horizons.Length, estimate.Risks?.Length ?? 0);
        Assert.Equal([0, 0], [analysis.StatesSeconds, analysis.SeekingMoments(true).StatesSeconds]);
    }

    [Fact]
    public void Samples_of_less_are_stored_whole_and_apart()
    {
        string[] methods =
        [
            "ssa: {horizons: 3, mean: false}",
            "ssa: {horizons: 3}, exact: false",
            "ssa: {horizons: 3}",
            "ssa: {horizons: 3, mean: true}",
        ];
        var keys = methods
            .Select(each => Read($"{Allee}methods: {{{each}}}"))
            .Select(each => each.Request.SampleKey(Stream(1), each.Analysis.Model))
            .ToArray();
        var (request, analysis) = Read($"{Allee}methods: {{{methods[0]}}}");

        var stored = Tally.FromBytes(request.Sample(analysis, Stream(1), new(0, 40)).ToBytes());

        Assert.Equal(3, keys.Distinct().Count());
        Assert.Equal(keys[2], keys[3]);
        Assert.Same(Refusal.NotAsked, stored.Refusal);
        Assert.Equal(Status.Skipped, (stored + Tally.Refused(1, new OverBudgetException().Outcome)).Refusal!.Status);
    }

    [Fact]
    public void An_implied_exact_that_is_out_of_reach_is_skipped_after_a_short_search()
    {
        var (request, analysis) = Read(Measles + "parameters: {N: 3e5}\nmethods: ssa", "exact");

        var estimate = request.Solve(analysis);

        Assert.Equal(ReasonCode.TooManyStates, estimate.Code);
        Assert.Contains("exact: false", estimate.Reason);
        Assert.InRange(analysis.Meter.Spent, 0, 0.1);
    }

    [Fact]
    public void A_longer_search_for_it_is_made_once_for_similar_points()
    {
        var events = "abcd".Select(name => $"{{reaction: -> {name}, rate: k}}, {{reaction: {name} ->, rate: {name}}}");
        var sweep = SweepParser.Parse(
            $"model: {{species: [a, b, c, d], events: [{string.Join(", ", events)}]}}\nparameters: {{k: [1, 2]}}\ntarget: a + b + c + d > 45\nmethods: ssa",
            "x"
        );
        var analyses = sweep.Grid.Points(0, 2, Token).Select(point => point.Analysis).ToArray();

        Assert.All(analyses, each => Assert.Equal(ReasonCode.TooManyStates, sweep.Methods[0].Solve(each).Code));
        Assert.InRange(analyses[1].Meter.Spent, 0, analyses[0].Meter.Spent / 3);
    }

    [Theory]
    [InlineData(Stages + "target: a + b >= 1200")]
    [InlineData(
        "model: {species: [S, I, R], events: [{reaction: S + I -> 2I, rate: S*I/500}, {reaction: I -> R, rate: I}, {reaction: R -> S, rate: R}]}\nstart: {S: 500, I: 250, R: 250}\ntarget: I == 0"
    )]
    [InlineData(
        "model: {species: [a, b, c], events: [{reaction: -> a, rate: 1}, {reaction: a -> b, rate: a}, {reaction: b -> c, rate: b}, {reaction: c ->, rate: c}]}\ntarget: a + b + c >= 90"
    )]
    public void One_that_takes_under_a_minute_is_still_tried(string text) =>
        Assert.Null(ImpliedExact.FindRefusal(Read(text).Analysis));

    [Theory]
    [InlineData(Stages + "target: a + b >= 30", nameof(Certainty.About))]
    [InlineData(Stages + "start: {a: 3}\ntarget: a + b == 0", nameof(Certainty.AtLeast))]
    [InlineData(Stages + "target: a + b >= 9000", nameof(Certainty.MayBeSkipped))]
    [InlineData(
        "model: {events: [{jump: 1, rate: 2*n}, {jump: -1, rate: n}]}\nstart: 5\ntarget: 0\nmethods: {exact: {horizons: 3}}",
        nameof(Certainty.MayBeSkipped)
    )]
    [InlineData(
        "model: {events: [{jump: 1, rate: 2 + sin(t)}, {jump: -1, rate: n}]}\ntarget: 9\nmethods: {exact: {horizons: 3}}",
        nameof(Certainty.AtLeast)
    )]
    [InlineData(Released + "start: {a: 1, b: 0}", nameof(Certainty.AtLeast))]
    [InlineData(Released + "start: {a: 1, b: 8}", nameof(Certainty.About))]
    public void A_price_says_how_sure_it_is_after_a_short_search(string text, string certainty)
    {
        var (request, analysis) = Read(text);

        Assert.Equal(certainty, $"{request.Quote(analysis).Price.Certainty}");
        Assert.InRange(analysis.Meter.Spent, 0, 1.1 * WorkMeter.QuickSeconds);
    }

    [Theory]
    [InlineData("outputs: {prehistory: {times: 1}}")]
    [InlineData("outputs: qsd")]
    [InlineData("start_from: qsd\nmethods: exact")]
    public void A_price_of_the_long_run_is_a_lower_bound_unless_the_sizes_are_bounded(string asked)
    {
        static bool IsLowerBound(string text)
        {
            var (request, analysis) = Read(text);
            return (request.Method is IDirectMethod ? request.Quote(analysis).Price : request.Plan(analysis).Price).IsLowerBound;
        }

        Assert.True(IsLowerBound(Catastrophes + asked));
        Assert.False(IsLowerBound(Allee + asked));
    }

    [Theory]
    [InlineData(0, nameof(Certainty.About))]
    [InlineData(0.003, nameof(Certainty.MayBeSkipped))]
    public void A_few_runs_of_unknown_length_make_the_price_of_ssa_a_lower_bound(double share, string certainty)
    {
        var (request, analysis) = Read(
            $$"""
            model: {events: [{jump: -1, rate: n}, {jump: 1, rate: "if(n > 3, 30, 0)"}, {jump: 30, rate: "if(n == 1, k, 0)"}]}
            parameters: {k: {{share}}}
            start: 1
            target: 0
            methods: {exact: false, ssa: {samples: 1000} }
            """
        );

        Assert.Equal(certainty, $"{request.Plan(analysis).Certainty}");
    }

    [Fact]
    public void Interventions_add_to_the_price_of_a_simulation()
    {
        static SamplingPlan Plan(int conditions)
        {
            var all = string.Join(", ", Enumerable.Repeat("{when: n == 2, set: n}", conditions));
            var (request, analysis) = Read(
                $"model: {{events: [{{jump: 1, rate: 2}}, {{jump: -1, rate: n}}], interventions: [{all}]}}\n"
                    + "outputs: {ensemble: {times: 100}}"
            );
            return request.Plan(analysis);
        }

        Assert.InRange(Plan(20).Seconds / Plan(1).Seconds, 5, 20);
    }

    [Fact]
    public void The_price_of_risks_counts_the_states_under_raised_ceilings()
    {
        var (request, analysis) = Read(
            """
            model:
              species: ["x[1:3]"]
              events: [{for: i in 1:3, reaction: "-> x[i]", rate: 5}, {for: i in 1:3, reaction: "x[i] ->", mass_action: 1}]
            max_size: {x: 2}
            target: sum(x) == 0
            start: {x: 1}
            methods: {exact: {horizons: 3, mean: false}}
            """
        );

        var alone = ExactMethod.PredictSecondsAlone(request.Prepare(analysis), request.Settings);

        // From 26 states to 1,330.
        Assert.InRange(request.Quote(analysis).Price.Seconds / alone.Seconds, 25, 400);
    }

    [Fact]
    public void The_price_of_an_ensemble_follows_its_last_time()
    {
        static double Seconds(int years)
        {
            var model = Measles.Replace("target: E + I == 0", "parameters: {N: 1e5}");
            var (request, analysis) = Read($"{model}outputs: {{ensemble: {{runs: 100, times: {years}}}}}");
            return request.Plan(analysis).Seconds;
        }

        Assert.InRange(Seconds(500) / Seconds(5), 30, 300);
    }

    [Theory]
    [InlineData(Stages + "target: a + b >= 30")]
    [InlineData(Catastrophes + "max_size: 40")]
    public void A_search_that_stops_early_gives_the_verdict_of_a_whole_one(string text)
    {
        var (_, analysis) = Read(text);
        StateSearch Search() => StateSearch.WithoutBounds(analysis);
        long[] limits = [.. Enumerable.Range(0, 500).Select(i => 3L * i)];

        var verdicts = Array.ConvertAll(limits, limit => Search().EndsWithin(limit));

        Assert.Equal(Array.ConvertAll(limits, limit => Search().Run(limit) is null), verdicts);
        Assert.Equal([false, true], verdicts.Distinct());
    }

    [Fact]
    public void A_model_that_is_hashed_by_its_shared_parts_has_a_key_of_its_own()
    {
        static ContentKey KeyOf(string name, int last)
        {
            var sum = string.Join(" + ", Enumerable.Range(1, 50).Select(i => $"n/(n + {(i == 50 ? last : i)})"));
            var uses = string.Join(" + ", Enumerable.Repeat(name, 50));
            var events = string.Join(", ", Enumerable.Range(1, 40).Select(i => $"{{jump: 1, rate: c/{i}}}"));
            var text = $"model: {{define: {{{name}: {sum}, c: {uses}}}, events: [{events}]}}\noutputs: {{ensemble: {{times: 1}}}}";
            return Read(text).Analysis.Model.Key;
        }

        var key = KeyOf("x", 50);

        Assert.Equal(key, KeyOf("y", 50));
        Assert.NotEqual(key, KeyOf("x", 51));
    }

    [Fact]
    public void Work_that_was_too_long_for_a_price_is_done_later_with_the_same_bits()
    {
        var (request, analysis) = Read(Stages + "target: a + b >= 60");
        var stopped = analysis.Meter.Quickly(
            () =>
            {
                analysis.Meter.Spend(0.999 * WorkMeter.QuickSeconds);
                return request.Solve(analysis);
            },
            _ => null!
        );

        Assert.Null(stopped);
        Assert.Equal(request.Solve(new(analysis.Problem, Token)).Log10Mean, request.Solve(analysis).Log10Mean);
    }

    [Fact]
    public void An_ensemble_far_over_its_budget_is_not_promised()
    {
        var (request, analysis) = Read(Measles + "parameters: {N: 5e7}\nmethods: []\noutputs: {ensemble: {times: 50}}");
        var plan = request.Plan(analysis);

        Assert.True(plan.Refusal?.Code == ReasonCode.OverMaxEvents || plan.Certainty == Certainty.MayBeSkipped);
    }

    [Fact]
    public void A_condition_that_intervals_cannot_decide_ends_at_the_budget()
    {
        var (request, analysis) = Read(
            """
            model:
              events: [{jump: 1, rate: 1}, {jump: -1, rate: n}]
              interventions: [{when: "sin(t)^2 + cos(t)^2 > 1.0000001", set: n + 1}]
            outputs: {ensemble: {runs: 2, times: [10], max_events: 1000}}
            """
        );

        Assert.Equal(ReasonCode.OverMaxEvents, request.Plan(analysis).Refusal?.Code);
        Assert.InRange(analysis.Meter.Spent, 0, 0.2);
    }

    [Fact]
    public void A_long_named_formula_is_compiled_once_and_gives_the_same_bits_at_every_width()
    {
        var crowding = string.Join(" + ", Enumerable.Range(1, 40).Select(i => $"n/(n + {i})"));
        var events = string.Concat(Enumerable.Range(1, 30).Select(i => $"{{jump: 1, rate: (1 + c - n/9)/{20 * i}}}, "));
        var (request, analysis) = Read(
            $"model: {{define: {{c: {crowding}}}, events: [{events}{{jump: -1, rate: n}}], interventions: [{{when: c > 6, set: 1}}, {{when: c > 7, set: 0}}]}}\n"
                + "outputs: {ensemble: {runs: 40, times: [5, 30]}}"
        );
        Tally Sample(LaneWidth width) => new EnsembleOutput(width).Sample(analysis, request.Settings, Stream(1), new(0, 40));

        var kernel = Kernel.For(analysis.Problem, new(analysis.Problem, Token))!;

        Assert.InRange(kernel.Program.Instructions.Count, 0, analysis.Model.Definition.Events.Sum(each => each.Rate.Terms) / 5);
        Assert.Equal(Sample(LaneWidth.Scalar), Sample(LaneWidths.Widest));
    }

    [Fact]
    public void Sums_of_values_of_all_sizes_are_exact()
    {
        var (_, analysis) = Read(
            "model: {define: {x: (n - 7.5)*3^n}, events: [{jump: 1, rate: 1}]}\noutputs: {ensemble: {times: 1}}"
        );
        var variables = new RecordedVariables(analysis.Model.Definition);
        var sums = new StateSums(variables, [1]);
        var state = new ModelState(analysis.Model);
        (Total Sum, Total Squares) expected = default;
        foreach (var size in Enumerable.Range(0, 3000).Select(i => (20 + (7 * i)) % 45))
        {
            state.Sizes[0] = size;
            sums.Add(0, state);
            var doubled = new BigInteger(2 * variables.Read(state, 1));
            expected = (expected.Sum + new Total(-doubled, -1), expected.Squares + new Total(-doubled * doubled, -2));
        }

        Assert.True((sums.TotalsOf(1).Sum + expected.Sum).Whole.IsZero);
        Assert.True((sums.TotalsOf(1).Squares + expected.Squares).Whole.IsZero);
    }

    [Fact]
    public void Copies_that_meet_nothing_but_a_date_count_towards_the_budget()
    {
        var (request, analysis) = Read(
            """
            model:
              events: [{jump: 1, rate: "0.48*n*max(0, 7 - n)/7"}, {jump: -1, rate: 0.97*n}]
              interventions: [{at: [0.5, 1, 1.5], set: 1}]
            target: 7
            methods: {splitting: {precision: 0.1, max_events: 3e6, horizons: [0.5, 1, 2.6], mean: false}}
            """
        );

        var found = request.Answer(analysis, default);

        Assert.Contains(ReasonCode.HorizonsLeftOut, found.Explanation!.Codes);
        Assert.Equal(2.6, found.Risks![^1].Horizon);
    }

    [Theory]
    [InlineData("outputs: {ensemble: {runs: 2, times: {from: 1, to: 1e5, step: 1}}}", 72e5)]
    [InlineData("outputs: {trajectories: {runs: 100, until: 1e4}}", 8e6)]
    [InlineData("target: 1e6\nmethods: crossings", 16e6)]
    public void A_large_result_or_table_is_predicted(string text, double leastBytes)
    {
        var (request, analysis) = Read(Allee + text);

        Assert.InRange(request.Method.PredictBytes(analysis, request.Settings), leastBytes, 20 * leastBytes);
    }

    private static (MethodRequest Request, ProblemAnalysis Analysis) Read(string text, string? method = null)
    {
        var sweep = SweepParser.Parse(text, "x");
        return (
            sweep.Methods.Last(each => (method ?? each.Method.Name) == each.Method.Name),
            sweep.Grid.Points(0, 1, Token).Single().Analysis
        );
    }
}
