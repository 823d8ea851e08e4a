using System.Numerics;
using System.Text.Json;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Ensemble;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Methods.Ssa;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Compiled;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Tallies;
using SweepCluster.Sweeps.Files;
using static SweepCluster.UnitTests.Support;
using Series = SweepCluster.Numerics.Methods.Series;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>The simulator for any model, and its compiled kernel.</summary>
public class SimulationTests
{
    private const string Births = "{jump: 1, rate: 1.2*n}, {jump: -1, rate: n}";
    private const string Arrivals = "{jump: 1, rate: 4}, {jump: -1, rate: n}";

    private const string Sirs = """
        species: [S, I, R], define: {share: I/(S + I + R), balance: (S - R)/3},
          events: [{reaction: S + I -> 2 I, rate: S*I/15}, {reaction: I -> R, rate: I}, {reaction: R -> S, rate: R/2}]
        """;

    private static readonly Dictionary<string, string> Homogeneous = new()
    {
        ["an epidemic"] = File(Sirs, "start: {S: 25, I: 5}\ntarget: I == 0"),
        ["failure"] = File($"events: [{Births}]", "start: 3\ntarget: 20\nfailure: 0"),
        ["a ceiling and catastrophes"] = File(
            $"events: [{Births}, {{jump: {{loss: 0.5}}, rate: 0.2}}]",
            "start: 9\ntarget: 0\nmax_size: 12\nfailure: 13"
        ),
        ["three environments"] = File(
            "events: [{jump: 1, rate: exp(e)*n^0.9}, {jump: -1, rate: n}], "
                + "environment: {values: [-1, 0, 1], rates: [[0, 1, 0], [2, 0, 1], [1, 3, 0]]}",
            "start: 4\ntarget: 15\nfailure: 0"
        ),
        ["groups in two patches"] = File(
            "species: [a, b], events: [{jump: {a: {geometric: 2}}, rate: 1}, {reaction: a -> b, rate: a}, "
                + "{reaction: b ->, rate: 'if(b > 2, b, sqrt(b)) + b*tanh(a*b)'}]",
            "target: a + b >= 8 or b > 4"
        ),
        ["a rate that is 0 but for rounding"] = File(
            "events: [{jump: 1, rate: 0.7 - 0.1*n}, {jump: -1, rate: 0.01*n}]",
            "start: 6\ntarget: 4\nfailure: 9"
        ),
    };

    private static readonly Dictionary<string, string> Others = new()
    {
        ["interventions"] = File(
            $"events: [{Arrivals}], interventions: [{{at: [0, 1, 2], set: n + 3}}, {{when: n > 8, set: 2}}]",
            "start: 1\ntarget: 0"
        ),
        ["runs of many events"] = File(
            "species: [a, b], events: [{jump: {a: 1}, rate: 4000}, {reaction: a ->, rate: 99*a}, {jump: {b: 1}, rate: 1}]",
            "target: b >= 1"
        ),
        ["a model of many passes"] = Ring(16),
        ["a tree of rates"] = Ring(60),
        ["a tree with totals, conditions and switches"] = File(
            "species: ['n[1:70]'], environment: {values: [1, 2], leave_rates: [1, 3]}, events: ["
                + "{for: 'i in 1:70', reaction: 'n[i] -> n[mod(i, 70) + 1]', rate: 'e*n[i]*exp(-n[i]/9)'}, "
                + "{for: 'i in 1:70', reaction: 'n[i] ->', rate: 'max(0.01*n[i], 0.1*n[i] - 0.3)'}, "
                + "{reaction: '-> n[1]', rate: 'sum(0.001*i*n[i] for i in 1:70)/9 + sum(n > 7)'}], "
                + "interventions: [{when: 'n[2] > 4', set: {'n[2]': 0}}, {at: 1, set: {'n[3]': 9}}]",
            "start: {n: 2}\nmax_size: {n: 9}\ntarget: sum(n) < 125"
        ),
        ["events and a step"] = File($"events: [{Arrivals}], step: [{{n: 'binomial(n, 0.5)'}}]", "start: 3\ntarget: 9"),
        ["steps alone"] = File(
            "species: [J, A], every: 0.1, environment: {noise: {sd: 0.2, time: 1}}, step: [{s: 'beta(mean = 0.7, sd = 0.1)'}, "
                + "{J: 'poisson(A*exp(e - A/60))', A: 'binomial(A, s) + if(J > 2, binomial(J, 0.4), 0)'}], "
                + "interventions: [{at: [0.3, 0.75], set: {J: J + 20}}, {when: A > 30, set: {A: 25}}]",
            "start: {A: 20}\nmax_size: {J: 30}\ntarget: A < 9"
        ),
        ["seasons"] = File(
            "events: [{jump: 1, rate: 30 + n*(1 + sin(2*pi*t))*(1 - n/(200 + 50*cos(t)))/2}, "
                + "{jump: -1, rate: 'if(t < 1.5, n, max(n, n*t/2))'}], interventions: [{at: [0.7], set: n + 5}]",
            "start: 20\ntarget: 45\nfailure: 15"
        ),
        ["noise"] = File(
            "events: [{jump: 1, rate: 30*exp(e)}, {jump: -1, rate: n}, {jump: {loss: 0.2}, rate: 0.3}], "
                + "environment: {noise: {sd: 0.3, time: 2}}, define: {weather: e + 0*n}",
            "start: 25\ntarget: 38\nfailure: 18"
        ),
        ["seasons and two environments"] = File(
            "events: [{jump: 1, rate: (20 + e)*(2 + sin(t))}, {jump: -1, rate: n}], "
                + "environment: {values: [-9, 9], leave_rates: [1, 2]}",
            "start: 25\ntarget: 45"
        ),
    };

    public static TheoryData<string> WithExactAnswers => [.. Homogeneous.Keys];

    public static TheoryData<string> Compiled => [.. Homogeneous.Keys, .. Others.Keys];

    public static TheoryData<string> Unthinned =>
        [.. Homogeneous.Keys, .. Others.Keys.Where(name => !Others[name].Contains("noise") && !name.Contains("seasons"))];

    [Theory]
    [MemberData(nameof(WithExactAnswers))]
    public void The_mean_and_the_chance_agree_with_the_exact_ones(string name)
    {
        var problem = Parse(Homogeneous[name]);
        var exact = Answer("exact", problem);
        var simulated = Answer("ssa", problem, 1, (SsaMethod.Samples, 20_000));
        var chanceError = simulated[Quantity.ProbabilityRelativeError] ?? 0;
        double Ratio(Quantity quantity) => Math.Pow(10, (simulated[quantity] - exact[quantity]) ?? 0);

        Assert.Equal(Status.Ok, simulated.Status);
        Assert.Equal(Status.Ok, exact.Status);
        Assert.Equal(exact.Log10Probability is null, simulated.Log10Probability is null);
        Assert.Equal(1, Ratio(Quantity.Log10Mean), Statistics.Sigmas * simulated.RelativeError!.Value);
        Assert.Equal(1, Ratio(Quantity.Log10Probability), Statistics.Sigmas * chanceError);
    }

    [Theory]
    [MemberData(nameof(Compiled))]
    public void Every_width_and_any_batches_give_the_same_bits(string name)
    {
        var problem = Parse(Homogeneous.GetValueOrDefault(name) ?? Others[name]);
        var times = EnsembleSettings(70, 0, 0.5, 1, 1.001, 2, 30);
        Tally Passages(LaneWidth width, long first, long end) =>
            new SsaMethod(width).Sample(problem, Settings(), Stream(1), new(first, end));
        Tally States(LaneWidth width, long first, long end) =>
            new EnsembleOutput(width).Sample(problem, times, Stream(1), new(first, end));
        var passages = Passages(LaneWidth.Scalar, 0, 70);
        var states = Rows(States(LaneWidth.Scalar, 0, 70));

        Assert.Null(passages.Refusal);
        foreach (var width in SsaTests.Widths.Where(width => width > LaneWidth.Scalar))
        {
            var batch = new BatchSimulator(
                problem.Problem,
                Stream(1),
                new StateSums(new(problem.Model.Definition), [30]),
                width,
                Token
            );
            batch.Run(new(0, 70));
            Assert.InRange(batch.Work.KernelSteps, 1 + (batch.Work.Steps / 2), batch.Work.Steps);
            Assert.Equal(passages, Passages(width, 3, 70) + Passages(width, 0, 3));
            Assert.Equal(states, Rows(Tally.FromBytes(States(width, 3, 70).ToBytes()) + States(width, 0, 3)));
        }
    }

    [Theory]
    [MemberData(nameof(Unthinned))]
    public void Lanes_and_paths_that_take_turns_have_the_events_of_one_run_at_a_time(string name)
    {
        var problem = Parse(Homogeneous.GetValueOrDefault(name) ?? Others[name]).Problem;
        var ends = new Ends();
        new BatchSimulator(problem, Stream(1), 20, ends, LaneWidths.Widest, Token).Run(new(0, 70));
        var path = new PathSimulator(problem, Token);

        Assert.All(Enumerable.Range(0, 70), run =>
        {
            path.Start(Stream(1), run);
            path.AdvanceTo(20);
            Assert.Equal(path.State.Sizes.ToArray(), ends[run].Sizes);
            Assert.Equal((path.Status, path.Progress.Events), (ends[run].Progress.Status, ends[run].Progress.Events));
            Assert.Equal(path.Time, ends[run].Time, 1e-12 * path.Time);
        });
    }

    // The rain is 40k at the time 2k + 1, and 0 at the even times.
    [Theory]
    [InlineData("")]
    [InlineData(", constant")]
    public void Arrivals_follow_a_long_table_over_time(string constant)
    {
        var table = "year,rain\n" + string.Concat(Enumerable.Range(0, 41).Select(year => $"{year},{year % 2 * (year - 1) * 20}\n"));
        var files = new Dictionary<string, string> { ["table.csv"] = table };
        var text =
            $"tables: {{w: table.csv}}\nmodel: {{events: [{{jump: 1, rate: '1 + interpolate(t, year, rain{constant})'}}]}}\n"
            + "methods: []\noutputs: {ensemble: {runs: 400, times: 40}}";
        var sweep = SweepParser.Parse(text, "x", new([], ModelText: JsonSerializer.Serialize(files)));
        var problem = sweep.Grid.List(0, 1, Token).Single().Problem;
        var sums = new StateSums(new(problem.Model.Definition), [40]);
        var batch = new BatchSimulator(problem, Stream(1), sums, LaneWidths.Widest, Token);

        batch.Run(new(0, 400));

        const double Mean = 40 + (20 * 19 * 20);
        Assert.Equal(Mean, sums.TotalsOf(0).Sum.Value.ToDouble() / 400, Statistics.Sigmas * Math.Sqrt(Mean / 400));
        Assert.InRange(batch.Work.KernelSteps, 0.9 * batch.Work.Steps, batch.Work.Steps);
        Assert.Single(Kernel.For(problem, new(problem, Token))!.Tables);
    }

    [Theory]
    [InlineData(0.5e-13, 5)]
    [InlineData(2e-13, 1)]
    public void An_event_with_a_chance_of_1e_13_has_its_share_of_the_draws(double choice, int size)
    {
        var path = new PathSimulator(
            Parse(File("events: [{jump: 5, rate: 1e-13}, {jump: 1, rate: 1}]", "target: 9")).Problem,
            Token
        );
        path.Start(Stream(1), 0);

        // With its first word 0, the generator's next draw is its last word rotated.
        path.Random.State = new(0, 1, 1, BitOperations.RotateRight((ulong)Math.ScaleB(choice, 64), 23));
        path.Step();

        Assert.Equal(size, path.State.Sizes[0]);
    }

    // Arrivals alone are Poisson, with the integral of the rate as their mean. Noise adds the variance of that integral.
    [Theory]
    [InlineData("'if(t < 2, 0, 5)'", "", 5, 5)]
    [InlineData("'if(t > 1 and t < 1.001, 2000, 0)'", "", 2, 2)]
    [InlineData("t^2", "", 9, 9)]
    [InlineData("2 + 2*sin(pi*t)", ", period: 2", 7.27323954, 7.27323954)]
    [InlineData("10 + e", ", environment: {noise: {sd: 1.5, time: 2}}", 30, 43.0163429)]
    [InlineData("100*t", "", 450, 450)]
    [InlineData("100 + 20*e", ", environment: {noise: {sd: 0.25, time: 2}}", 300, 444.626032)]
    [InlineData("1", ", interventions: [{when: t >= 2.5, set: n + 10}]", 13, 3)]
    public void Arrivals_follow_rates_that_change_between_events(string rate, string more, double mean, double variance)
    {
        const int Runs = 4000;
        var series = Ensemble(File($"events: [{{jump: 1, rate: {rate}}}]{more}", ""), Runs, 3).Single();

        // The kurtosis is at most 3.5.
        Assert.Equal(mean, series.Y[0], Statistics.Sigmas * Math.Sqrt(variance / Runs));
        Assert.Equal(variance, series.Z![0] * series.Z[0], Statistics.Sigmas * variance * Math.Sqrt(2.5 / Runs));
    }

    [Theory]
    [InlineData("{jump: 1, rate: 3/(1 + n^2)}, {jump: -1, rate: 2*n}", true)]
    [InlineData("{jump: -1, rate: 1 + n}", false)]
    [InlineData("{jump: -2, rate: n}", false)]
    [InlineData("{jump: 0.5, rate: n}", false)]
    [InlineData("{jump: 1, rate: 1e9 - n}", false)]
    [InlineData("{jump: 1, rate: 0*n/n}", false)]
    [InlineData("{jump: 1, rate: 'min(1, sqrt(1e9 - n))'}", false)]
    public void Only_events_that_are_sound_at_every_size_need_no_search(string events, bool isSafe)
    {
        // An intervention keeps the file from being refused.
        var problem = Parse(File($"events: [{events}], interventions: [{{at: [1], set: 1}}]", ""));

        Assert.Equal(isSafe, ModelCheck.IsPlainlySafe(problem.Problem));
    }

    [Fact]
    public void An_ensemble_of_200_species_and_1000_events_spreads_as_a_random_walk()
    {
        // Each individual moves five times on average by t = 1, independently: the first place keeps e^−5 of them.
        var series = Ensemble(Ring(200), 100, 1);
        var mean = 100 * Math.Exp(-5);

        Assert.Equal(200, series.Length);
        Assert.Equal(100, series.Sum(each => each.Y[0]), 1e-9);
        Assert.Equal(mean, series[0].Y[0], Statistics.Sigmas * Math.Sqrt(mean / 100));
    }

    [Fact]
    public void Named_formulas_are_summed_without_rounding_and_left_out_where_they_are_no_number()
    {
        const string Named = "define: {tenth: 0.1 + 0*n, shifted: n/4 - 1e9, clock: t + 0*n, inverse: 1/n}";
        var series = Ensemble(File($"{Named}, events: [{Arrivals}]", "start: 1"), 500, 0, 1).ToDictionary(each => each.Variable);

        Assert.Equal([0.1, 0.1, 0, 0], series["tenth"].Y.Concat(series["tenth"].Z!));
        Assert.Equal(series["n"].Z![1] / 4, series["shifted"].Z![1]);
        Assert.Equal((series["n"].Y[1] / 4) - 1e9, series["shifted"].Y[1], 1e-6);
        Assert.Equal([0, 1], series["clock"].Y);
        Assert.Equal([0], series["inverse"].X);
    }

    [Fact]
    public void A_risk_is_given_where_the_mean_is_infinite()
    {
        // The only individual gives birth before t, and before it dies, with the probability (1 − e^−2t)/2.
        var problem = Parse(File("events: [{jump: 1, rate: n}, {jump: -1, rate: n}]", "start: 1\ntarget: 2"));
        var estimate = Answer("ssa", problem, 1, (SsaMethod.Samples, 10_000), (MethodOption.Horizons, 1));

        Assert.Equal(Status.Undefined, estimate.Status);
        Assert.Null(estimate.Log10Mean);
        Assert.Equal((1 - Math.Exp(-2)) / 2, estimate.Risks![0].Probability, Statistics.Sigmas * 0.005);
    }

    [Fact]
    public void Without_an_exact_solution_a_pilot_finds_the_rare_slow_runs_that_set_the_mean()
    {
        // One run in a thousand waits for a mean of 1e4, and the others for 1. The intervention rules out the exact solution.
        const string Events = "{jump: 2, rate: 'if(n == 0, 0.999, 1e-4)'}, {jump: 1, rate: 'if(n == 0, 0.001, 0)'}";
        var problem = Parse(File($"events: [{Events}], interventions: [{{at: [0], set: 0}}]", "target: 2"));
        var enough = Answer("ssa", problem, 1, (Effort.Precision, 0.2));

        Assert.Contains("rare slow paths", Answer("ssa", problem, 1, (SsaMethod.Samples, 100)).Reason);
        Assert.Equal(1, 11 / Math.Pow(10, enough.Log10Mean!.Value), Statistics.Sigmas * enough.RelativeError!.Value);
    }

    [Fact]
    public void Runs_over_budget_give_no_mean_but_keep_their_risks()
    {
        var slow = Parse(File($"events: [{Arrivals}], interventions: [{{at: [1], set: 4}}]", "target: 35\nstart: 1"));
        (MethodOption, double)[] options = [(Effort.MaxEvents, 1e5), (MethodOption.Horizons, 2)];
        var estimate = Answer("ssa", slow, 1, options);

        Assert.Equal(Status.Skipped, estimate.Status);
        Assert.Null(estimate.Log10Mean);
        Assert.Contains("max_events", estimate.Reason);
        Assert.Equal(0, estimate.Risks![0].Probability);
    }

    [Theory]
    [InlineData(0, null)]
    [InlineData(1, 0.0)]
    public void An_intervention_can_end_a_passage(int date, double? log10Mean)
    {
        var problem = Parse(File($"events: [{Arrivals}], interventions: [{{at: [{date}], set: 40}}]", "target: 35"));
        var estimate = Answer("ssa", problem, 1, (MethodOption.Horizons, 1));

        Assert.Equal(date == 0 ? Status.Undefined : Status.Ok, estimate.Status);
        Assert.Equal(log10Mean, estimate.Log10Mean);
        Assert.Equal(1, estimate.Risks![0].Probability);
    }

    [Fact]
    public void One_batch_over_budget_spoils_the_mean_and_is_not_reused()
    {
        var problem = Parse(Others["interventions"]);
        var ssa = new SsaMethod();
        var cut = ssa.Sample(problem, Settings((Effort.MaxEvents, 100)), Stream(1), new(0, 500));
        var whole = ssa.Sample(problem, Settings(), Stream(1), new(500, 1000));

        Assert.Equal(Status.Ok, ssa.Summarise(whole).Status);
        Assert.Equal(Status.Skipped, ssa.Summarise(whole + cut).Status);
        Assert.False(ssa.CanReuse(problem, Settings(), cut));
    }

    [Theory]
    [InlineData("{jump: {b: 1}, rate: 40.5 - a}", @"event 2 .* has the rate -0\.5 at a = 41, b = \d+")]
    [InlineData("{jump: {b: -1}, rate: 'if(a > 40, 1000, 0)'}", @"event 2 .* jumps by -1 in b, to below 0, at a = 4\d, b = 0")]
    [InlineData("{jump: {b: 1000}, rate: 1 + b}", @"event 2 .* explode.* at a = \d+, b = 10000000")]
    public void A_fault_in_a_run_names_the_line_the_event_and_the_state(string second, string pattern)
    {
        // The intervention keeps the search of the states from finding it first.
        var text =
            "model:\n  species: [a, b]\n  interventions: [{at: [0], set: {a: 1}}]\n"
            + $"  events:\n    - {{jump: {{a: 1}}, rate: 1}}\n    - {second}\nmethods: []\noutputs: {{ensemble: {{times: 1}}}}";
        var fault = Assert.Throws<ModelException>(() => Ensemble(text, 10, 1000));

        Assert.Equal(6, fault.Line);
        Assert.Matches(pattern, fault.Cause);
    }

    private static string File(string model, string rest) =>
        $"model: {{{model}}}\n{rest}\nmethods: []\noutputs: {{ensemble: {{times: 1}}}}";

    // A hundred individuals hop by one to five places around a ring.
    private static string Ring(int places)
    {
        var names = Enumerable.Range(0, places).Select(i => $"x{i}").ToArray();
        var events =
            from i in Enumerable.Range(0, places)
            from hop in Enumerable.Range(1, 5)
            select $"{{reaction: x{i} -> x{(i + hop) % places}, rate: x{i}}}";
        var target = places < 100 ? "\ntarget: x0 < 40" : "";
        return File($"species: [{string.Join(", ", names)}], events: [{string.Join(", ", events)}]", "start: {x0: 100}" + target);
    }

    private static ProblemAnalysis Parse(string text) => SweepParser.Parse(text, "x").Grid.List(0, 1, Token).Single().Analysis;

    private static MethodSettings EnsembleSettings(int runs, params double[] times) =>
        Settings([(EnsembleOutput.Runs, runs), .. times.Select(time => (EnsembleOutput.Times, time))]);

    private static Series[] Ensemble(string text, int runs, params double[] times) =>
        Array.FindAll(
            new EnsembleOutput().Compute(Parse(text), EnsembleSettings(runs, times), Stream(1)),
            series => !EnsembleQuantiles.IsQuantile(series)
        );

    private static double[] Rows(Tally tally) =>
        [tally.Events, .. new EnsembleOutput().ToSeries(tally).SelectMany(series => series.Y.Concat(series.Z ?? []))];

    private sealed class Ends : Dictionary<long, RunState>, IRunObserver
    {
        public void Finish(long run, PathSimulator path) => Add(run, path.Save());
    }
}
