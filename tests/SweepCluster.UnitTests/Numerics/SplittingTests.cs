using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Methods.Splitting;
using SweepCluster.Numerics.Methods.Splitting.Branching;
using SweepCluster.Numerics.Simulation.Tallies;
using SweepCluster.Sweeps;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>Splitting beyond the mean of one species. A progress formula makes it do without the exact solution.</summary>
public class SplittingTests
{
    private const string Sexes = """
        model:
          species: [F, M]
          events:
            - {jump: {F: 1}, rate: r + 6*F*M/(F + M + 10)}
            - {jump: {M: 1}, rate: r + 6*F*M/(F + M + 10)}
            - {jump: {F: -1}, rate: F}
            - {jump: {M: -1}, rate: M}
        target: F + M >= 20

        """;

    private const string RareSexes = Sexes + "parameters: {r: 0.001}";
    private const string Release = "parameters: {B: 2, r: 0, N: 15}\nstart: 2\ntarget: 40\nfailure: 0";
    private const string Queue = "{jump: 1, rate: 1}, {jump: -1, rate: n}";

    private static readonly Dictionary<string, (string Text, string Options)> Passages = new()
    {
        ["two species, guided"] = (RareSexes, ""),
        ["two species"] = (RareSexes, "progress: F + M"),
        ["a chance, guided"] = (Release, ""),
        ["a chance"] = (Release, "progress: n"),
        ["a chance beyond a double"] = (
            Own("{jump: 1, rate: 1e-40*n}, {jump: -1, rate: n}", "start: 1\ntarget: 10\nfailure: 0"),
            ""
        ),
        ["a chance of two species"] = (Sexes + "parameters: {r: 0}\nstart: {F: 1, M: 1}\nfailure: F == 0 or M == 0", ""),
        ["nothing rare"] = (Own("{jump: 1, rate: 30 + n}, {jump: -1, rate: n/2}", "target: 60"), "progress: n"),
        ["a very rare jump"] = (Own($"{Queue}, {{jump: 30, rate: 1e-9}}", "target: 14"), "progress: n"),
        ["rare large groups"] = (Own("{jump: {geometric: 2}, rate: 0.1}, {jump: -1, rate: n}", "target: 30"), "progress: n"),
        ["Poisson groups"] = (Own("{jump: {poisson: 2}, rate: 0.1}, {jump: -1, rate: n}", "target: 20"), "progress: n"),
        ["a total loss"] = (
            Own("{jump: 1, rate: 5}, {jump: {loss: 0.5}, rate: 0.1}", "start: 25\ntarget: 0\nfailure: 40"),
            "progress: -n"
        ),
        ["a rare, brief good spell"] = (
            Own("{jump: 1, rate: 1 + 30*e}, {jump: -1, rate: n}", "target: 20", "{values: [1, 0], leave_rates: [1, 1e-9]}"),
            "progress: n"
        ),
        ["a rare environment at the start"] = (
            Own(
                "{jump: 1, rate: n*(0.3 + e)}, {jump: -1, rate: n}",
                "start: 1\ntarget: 20\nfailure: 0",
                "{values: [1, 0], leave_rates: [1e-3, 1e-10]}"
            ),
            "progress: n"
        ),
    };

    public static TheoryData<string> Cases => [.. Passages.Keys];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Means_and_chances_agree_with_exact(string name)
    {
        var point = new SplitPoint(Passages[name].Text, Passages[name].Options);

        point.AssertPassageAgrees(point.Answer());
    }

    [Theory]
    [InlineData("period: 2", "1 + 0.5*sin(pi*t)")]
    [InlineData("environment: {noise: {sd: 0.2, time: 1}}", "exp(e)")]
    public void Seasons_and_noise_agree_with_exact(string key, string factor)
    {
        var point = new SplitPoint($"model:\n  {key}\n  events: [{{jump: 1, rate: {factor}}}, {{jump: -1, rate: n}}]\ntarget: 8");
        var estimate = point.Answer();

        SplitPoint.AssertAgrees(point.Exact().Log10Mean!.Value, estimate.Log10Mean!.Value, estimate.RelativeError!.Value);
    }

    [Theory]
    [InlineData(Queue, "target: 10", "Ok")]
    [InlineData("{jump: 1, rate: 0.4*n}, {jump: -1, rate: n}", "start: 2\ntarget: 14", "Undefined")]
    [InlineData("{jump: 1, rate: 0.5 + t/10}, {jump: -1, rate: n}", "target: 8", "Skipped")]
    public void Risks_agree_with_exact_with_or_without_a_mean(string events, string question, string status)
    {
        var point = new SplitPoint(Own(events, question), "horizons: [1, 4, 5]");
        var estimate = point.Answer();

        Assert.Equal(status, $"{estimate.Status}");
        Assert.Equal([1, 4, 5], estimate.Risks!.Select(risk => risk.Horizon));
        point.AssertRisksAgree(estimate);
    }

    // Most copies stop at the horizon here, so any dependence between one copy's last wait and the next copy would show.
    [Fact]
    public void A_risk_that_needs_every_wait_to_be_short_is_unbiased()
    {
        var point = new SplitPoint(Own("{jump: 1, rate: 1}", "target: 6"), "horizons: [1]", samples: 1500);
        var risk = point.Answer().Risks!.Single();

        var exact = MathNet.Numerics.SpecialFunctions.GammaLowerRegularized(6, 1);
        Assert.Equal(exact, risk.Probability, Statistics.Sigmas * (risk.High - risk.Low) / (2 * Risk.NormalQuantile));
    }

    [Fact]
    public void A_model_too_large_to_solve_has_a_mean_and_an_estimated_price()
    {
        string[] patches = ["a", "b", "c", "d", "f", "g"];
        var events = patches.Select(x =>
            $"{{jump: {{{x}: 1}}, rate: 0.01 + 3*{x}^2/({x} + 15)}}, {{jump: {{{x}: -1}}, rate: {x}}}"
        );
        var target = string.Join(" or ", patches.Select(x => $"{x} >= 25"));
        var model = $"{{species: [a, b, c, d, f, g], events: [{string.Join(", ", events)}]}}";
        var point = new SplitPoint($"model: {model}\ntarget: {target}");
        var estimate = point.Answer();

        // The first of six exponential times; the few lifetimes that a passage takes are a part in 3000 of it.
        var one = Allee(3, 0.01, 15, start: 0, target: 25).States.Moments.Mean.Log10;
        SplitPoint.AssertAgrees(one - Math.Log10(6), estimate.Log10Mean!.Value, estimate.RelativeError!.Value);
        Assert.True(point.Request.Plan(point.Analysis).IsEstimate);
    }

    [Theory]
    [InlineData("A >= 50", "A - 50 + 2*J/3 + E/3")]
    [InlineData("A == 0", "-(A + 2*J/3 + E/3)")]
    public void The_second_default_progress_counts_earlier_stages_by_their_chance_of_maturing(string target, string expected)
    {
        const string Stages = """
            model:
              species: [E, J, A]
              events:
                - {jump: {E: 1}, rate: 1 + A^2/(A + 20)}
                - {reaction: E -> J, rate: E}
                - {reaction: E ->, rate: E}
                - {reaction: J -> A, rate: 0.2*J}
                - {reaction: J ->, rate: 0.1*J}
                - {reaction: A ->, rate: A}
            start: {A: 5}
            """;
        var problem = new SplitPoint($"{Stages}\ntarget: {target}").Analysis;
        var state = new ModelState(problem.Model);
        state.MoveTo([30, 12, 7]);

        var weighted = DefaultProgress.CandidatesFor(problem.Problem)[1];

        Assert.Equal(state.Evaluate(Formula.Parse(expected, problem.Model.Definition.Variables)), state.Evaluate(weighted), 1e-9);
    }

    [Fact]
    public void The_second_default_progress_counts_the_infected_by_the_cases_to_come_and_not_the_susceptible()
    {
        const string Outbreak = """
            model:
              species: [S, I, R]
              events: [{reaction: S + I -> 2 I, rate: 0.5*S*I/200}, {reaction: I -> R, rate: I}]
            start: {S: 200, I: 1}
            target: R >= 100
            failure: I == 0
            """;
        var problem = new SplitPoint(Outbreak).Analysis;
        var state = new ModelState(problem.Model);
        state.MoveTo([180, 7, 14]);

        Assert.Equal(14 + (7 / (1 - 0.5)) - 100, state.Evaluate(DefaultProgress.CandidatesFor(problem.Problem)[1]), 1e-9);
    }

    [Theory]
    [InlineData(RareSexes, "progress: F + M")]
    [InlineData(Release, "horizons: [5]")]
    public void Batches_from_different_workers_add_up_to_the_same_bits(string text, string options)
    {
        Tally Draw(int first, int end)
        {
            var point = new SplitPoint(text, options);
            return new SplittingMethod().Sample(point.Analysis, point.Request.Settings, Stream(2), new(first, end));
        }

        var whole = Draw(0, 5);

        Assert.NotEmpty(whole.Totals);
        Assert.Equal(whole, Draw(2, 5) + Draw(0, 2));
    }

    [Theory]
    [InlineData("{jump: 1, rate: 1 + t}, {jump: -1, rate: n}", "target: 9", "", "Skipped", "use ssa")]
    [InlineData(Queue, "target: 30", "progress: n, max_events: 1e5", "Skipped", "raise max_events")]
    [InlineData(
        "{jump: 1, rate: 0.1 + 5*n^2/(n + 20)}, {jump: -1, rate: n}",
        "start: 25\ntarget: 70",
        "progress: n",
        "Skipped",
        "towards n = 0"
    )]
    [InlineData(
        "{jump: 1, rate: 'if(n == 0, 1e-20, 1)'}, {jump: -1, rate: 'if(n == 1, 1e-9, n)'}",
        "start: 2\ntarget: 9",
        "progress: n",
        "Skipped",
        "towards n = 0"
    )]
    [InlineData("{jump: -1, rate: n*t}", "start: 2\ntarget: 9\nfailure: 0", "", "Undefined", "reached")]
    [InlineData(Queue, "target: 9", "progress: n/n", "Failed", "not a number")]
    public void What_it_cannot_do_has_a_reason(string events, string question, string options, string status, string why)
    {
        var estimate = new SplitPoint(Own(events, question), options).Answer();

        Assert.Equal(status, $"{estimate.Status}");
        Assert.Contains(why, estimate.Reason);
        Assert.Null(estimate.Log10Mean);
    }

    [Fact]
    public void A_mean_over_the_budget_leaves_the_risks_and_is_not_reused_under_a_larger_one()
    {
        var text = Own(Queue, "target: 9");
        var small = new SplitPoint(text, "horizons: [2], max_events: 1e9");
        var design = new SplittingDesign(small.Analysis, small.Request.Settings, default);
        var whole = design.Events.ToDouble();
        var samples = (long)((1e9 / whole) + 1);
        var over = new SplitPoint(text, "horizons: [2], max_events: 1e9", samples);
        var method = new SplittingMethod();
        var tally = method.Sample(over.Analysis, over.Request.Settings, Stream(1), new(0, 4));
        var estimate = method.Summarise(tally);

        Assert.Equal(Status.Skipped, estimate.Status);
        Assert.Null(estimate.Log10Mean);
        Assert.Single(estimate.Risks!);
        Assert.True(method.CanReuse(over.Analysis, over.Request.Settings, tally));
        Assert.False(design.Matches(tally));
    }

    [Fact]
    public void Samples_are_pooled_only_under_the_same_progress()
    {
        Guid Key(string options)
        {
            var sweep = SplitPoint.Parse(RareSexes, options, 20);
            var point = sweep.Grid.Points(0, 1, Token).Single();
            return sweep.Methods[^1].SampleKey(Stream(1), point.Analysis.Model).ToGuid();
        }

        Assert.Equal(Key("progress: F + M"), Key("progress: (F+M)"));
        Assert.Distinct([Key(""), Key("progress: F + M"), Key("progress: F + 2*M")]);
    }

    [Theory]
    [InlineData("F >= 3", "is a condition")]
    [InlineData("r", "reads no size")]
    [InlineData("F + X", "'X'")]
    public void A_bad_progress_is_refused(string progress, string cause)
    {
        var error = Assert.Throws<SweepFileException>(() => new SplitPoint(RareSexes, $"progress: {progress}"));

        Assert.Contains(cause, error.Message);
    }

    private static string Own(string events, string rest, string? environment = null) =>
        OwnModels.Text(events, rest, environment);
}
