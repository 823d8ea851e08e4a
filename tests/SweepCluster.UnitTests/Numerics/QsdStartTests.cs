using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.UnitTests.CrossCheck;
using static SweepCluster.UnitTests.Numerics.ExactModels;

namespace SweepCluster.UnitTests.Numerics;

/// <summary><c>start_from: qsd</c>, against decay rates that are known in closed form.</summary>
public class QsdStartTests
{
    private const string FromQsd = "\nstart_from: qsd";
    private const string Linear = "{jump: 1, rate: 0.6*n}, {jump: -1, rate: n}";

    [Theory]
    // Births and deaths without a bound decay at the difference of their rates.
    [InlineData(Linear, "start: 7\ntarget: 0", null, 0.4)]
    // All sizes but 1 are left for good.
    [InlineData("{jump: -1, rate: 3*n}", "start: 20\ntarget: 0", null, 3)]
    // The least eigenvalue of [[1 + 2, −2], [−2, 4 + 2]].
    [InlineData("{jump: -1, rate: e*n}", "start: 1\ntarget: 0", "environment: {values: [1, 4], leave_rates: [2, 2]}", 2)]
    // Minus the largest eigenvalue of the mean's matrix, [[−3, 1], [2, −2]].
    [InlineData(
        "{reaction: A -> A + J, rate: A}, {reaction: J -> A, rate: 2*J}, {reaction: J ->, rate: J}, {reaction: A ->, rate: 2*A}",
        "start: {A: 1}\ntarget: J + A == 0",
        "species: [J, A]",
        1
    )]
    public void The_mean_is_one_over_the_decay_rate(string events, string question, string? more, double rate)
    {
        var estimate = Support.Answer("exact", Create(events, question + FromQsd, more));

        Assert.True(estimate.Status == Status.Ok, estimate.Reason);
        Assert.Equal(-Math.Log10(rate), estimate.Log10Mean!.Value, 1e-10);
        Assert.Equal(1, estimate.Cv);
    }

    // From the endemic size the law is reached in no time, as against a mean beyond a double.
    [Fact]
    public void Times_and_risks_hold_beyond_a_double()
    {
        const string Events = "{jump: 1, rate: 3*n*(1 - n/3000)}, {jump: -1, rate: n}";
        var endemic = Support.Answer("exact", Create(Events, "start: 2000\ntarget: 0")).Log10Mean!.Value;
        var problem = Create(Events, "start: 1\ntarget: 0" + FromQsd);

        Assert.True(endemic > 500);
        AssertClose([endemic], [Support.Answer("exact", problem).Log10Mean!.Value], 1e-10);
        AssertClose([2 - endemic], Risks(problem, 100), 1e-10);
        AssertClose([endemic - 30], [Quantiles(problem, 1e-30).Quantiles![0].Log10Time], 1e-10);
    }

    // One run in 1e40 gets from size 1 to size 2, and stays a thousand times as long.
    [Fact]
    public void A_deeper_well_sets_the_mean_however_seldom_it_is_reached()
    {
        const string Events = "{jump: 1, rate: 'if(n == 1, 1e-40, 0)'}, {jump: -1, rate: 'if(n == 1, 1, 1e-3)'}";

        Assert.Equal(3, Support.Answer("exact", Create(Events, "start: 1\ntarget: 0" + FromQsd)).Log10Mean!.Value, 1e-10);
    }

    // The two open sizes are equally likely by symmetry, and each has one exit.
    [Fact]
    public void With_a_failure_the_risks_rise_to_the_chance()
    {
        var problem = Create("{jump: 1, rate: 2}, {jump: -1, rate: 2}", "start: 1\ntarget: 3\nfailure: 0" + FromQsd);

        var estimate = Support.Answer("exact", problem, 1, (MethodOption.Horizons, 1));

        AssertClose(
            [Math.Log10(0.5), Math.Log10(0.5), Math.Log10(0.5 * (1 - Math.Exp(-2)))],
            [estimate.Log10Probability!.Value, estimate.Log10Mean!.Value, estimate.Risks![0].Log10Probability],
            1e-10
        );
    }

    [Theory]
    [InlineData("{jump: -1, rate: n*(2 + cos(2*pi*t))}", "period: 1", "target: 0", "no_steady_law")]
    [InlineData("{jump: -1, rate: n*(1 + t)}", null, "target: 0", "no_steady_law")]
    [InlineData(Linear, "interventions: [{at: 1, set: n + 1}]", "target: 0", "no_steady_law")]
    [InlineData(Linear, "interventions: [{when: n > 9, set: 2}]", "target: 0", "unsupported_model")]
    // Equal rates in a row: the law is neared only as one over the time.
    [InlineData("{jump: 1, rate: 1}", null, "target: 6", "no_steady_law")]
    [InlineData(Linear, null, "target: 9", "infinite_mean")]
    // The runs that last are at size 2, which leads only to the failure.
    [InlineData("{jump: 1, rate: 'if(n == 3, 5, 0)'}, {jump: -1, rate: n}", null, "target: 4\nfailure: 1", "target_unreachable")]
    public void Where_there_is_no_mean_from_such_a_law_it_says_why(string events, string? more, string exits, string code)
    {
        var estimate = Support.Answer("exact", Create(events, $"start: 3\n{exits}{FromQsd}", more));

        Assert.Null(estimate.Log10Mean);
        Assert.Equal(code, estimate.Code?.Text());
    }

    [Fact]
    public void Its_results_are_kept_apart_from_those_of_the_plain_start()
    {
        static Guid? Key(string text)
        {
            var point = SweepParser.Parse(text, "x").Grid.Points(0, 1, Support.Token).Single();
            point.FindPassage();
            return point.PassageId;
        }

        string[] plain = ["parameters: {B: 5, r: 1, N: 20}", OwnModels.Text(Linear, "start: 2\ntarget: 0")];
        Assert.All(plain, text => Assert.NotEqual(Key(text), Key(text + FromQsd)));
    }

    // The mean is 1/(1 − b), and its elasticity b/(1 − b).
    [Fact]
    public async Task A_parameter_is_solved_for_and_moved_through_it()
    {
        const string Rest = "parameters: {b: {solve: mtc >= 4, from: 0.1, to: 0.8}}\nstart: 5\ntarget: 0\noutputs: [sensitivity]";

        var product = await Product.RunAsync(OwnModels.Text("{jump: 1, rate: b*n}, {jump: -1, rate: n}", Rest + FromQsd));

        Assert.Equal(0.75, product.Parameter("b"), 1e-8);
        Assert.Equal(3, product.AnswerOf("sensitivity").Series.Single().Y[0], 1e-6);
    }

    [Theory]
    [InlineData("target: 0\nstart_from: stationary", "bad_value")]
    [InlineData("target: 0\nstart_from: [qsd]", "bad_value")]
    [InlineData("outputs: {distribution: {times: 1}}" + FromQsd, "missing_key")]
    public void A_file_that_cannot_mean_it_is_refused(string rest, string code) =>
        Assert.Equal(code, Assert.Throws<SweepFileException>(() => SweepParser.Parse(OwnModels.Text(Linear, rest), "x")).Code);
}
