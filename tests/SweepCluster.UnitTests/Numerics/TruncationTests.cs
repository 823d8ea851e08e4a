using CsCheck;
using MathNet.Numerics.Distributions;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Distribution;
using SweepCluster.Sweeps.Files;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>What the bounds leave out is negligible, or the answer says that this could not be shown.</summary>
public class TruncationTests
{
    private const string Growth = "{jump: 1, rate: 2*n}, {jump: -1, rate: n}";

    // Each has a stable state far above the start, which sets the mean: narrow, only in one environment or season, only without
    // another species, and only for both species at once.
    [Theory]
    [InlineData(
        "events: [{jump: 1, rate: 'n*if(abs(n - 400) < 9, 1e9, 0.6)'}, {jump: -1, rate: n}]",
        "start: 4\ntarget: 0",
        "900"
    )]
    [InlineData(
        "events: [{jump: 1, rate: 'n*if(n > 90, 0.4 + 3*e, 0.4)'}, {jump: -1, rate: n + n^2/250}], "
            + "environment: {values: [0, 1], leave_rates: [10, 1]}",
        "start: 4\ntarget: 0",
        "2000"
    )]
    [InlineData(
        "period: 0.02, events: [{jump: 1, rate: 'n*if(n > 45 and mod(t, 0.02) > 0.01, 7, 0.6)'}, {jump: -1, rate: n + n^2/40}]",
        "start: 2\ntarget: 0",
        "260"
    )]
    [InlineData(
        "species: [X, P], events: [{jump: {X: 1}, rate: 'X*if(X > 100 and P == 0, 4, 0.5)'}, {jump: {X: -1}, rate: X + X^2/150}, "
            + "{jump: {P: -1}, rate: P}]",
        "start: {X: 2, P: 2}\ntarget: X == 0",
        "{X: 2000}"
    )]
    [InlineData(
        "species: [X, Y], events: [{jump: {X: 1}, rate: 'X*if(X > 45 and Y > 45, 40, 0.8)'}, {jump: {X: -1}, rate: X + X^3/200}, "
            + "{jump: {Y: 1}, rate: 2*X}, {jump: {Y: -1}, rate: Y + Y^3/3000}]",
        "start: {X: 2}\ntarget: X == 0",
        "{X: 220, Y: 170}"
    )]
    public void A_far_stable_state_is_not_missed(string model, string question, string ceiling)
    {
        var found = Exact($"model: {{{model}}}\n{question}");
        var given = Exact($"model: {{{model}}}\n{question}\nmax_size: {ceiling}");

        Assert.Null(found.Reason);
        Assert.Equal(given.Log10Mean!.Value, found.Log10Mean!.Value, 1e-8);
        Assert.Equal(Math.Log10(given.Cv!.Value), Math.Log10(found.Cv!.Value), 1e-7);
    }

    // Crowding keeps each of them far below the ceiling, whatever its range of fast growth.
    [Fact]
    public void Generated_models_have_the_answers_of_a_far_ceiling()
    {
        string[] extras = ["", ", {jump: -n, rate: 1e-3}", ", {jump: 3, rate: n/50}", ", {jump: -2, rate: n*(n - 1)/500}"];
        var models = Gen.Select(LogUniform(0.3, 2), Gen.Int[5, 250], Gen.Int[1, 60], LogUniform(1, 1e4), Gen.Int[0, 3], Gen.Bool);
        models.ForAll(25, each =>
        {
            var (birth, from, width, boost, extra, switches) = each;
            var births = $"{birth}*n*if(n >= {from} and n <= {from + width}, {boost}{(switches ? "*e + 0.2" : "")}, 1)";
            var environment = switches ? ", environment: {values: [0, 1], leave_rates: [3, 0.5]}" : "";
            var file =
                $"model: {{events: [{{jump: 1, rate: '{births}'}}, {{jump: -1, rate: n + n^2/80}}{extras[extra]}]{environment}}}\n"
                + "start: 3\ntarget: 0";

            var (found, given) = (Exact(file, horizon: 0.3), Exact($"{file}\nmax_size: 1200", horizon: 0.3));

            Assert.Null(found.Reason);
            Assert.Equal(given.Log10Mean!.Value, found.Log10Mean!.Value, 1e-9);
            Assert.Equal(Math.Log10(given.Cv!.Value), Math.Log10(found.Cv!.Value), 1e-8);
            Assert.Equal(given.Risks![0].Log10Probability, found.Risks![0].Log10Probability, 1e-7);
        });
    }

    // A run that gets to 150, however seldom, is set back up each time that it falls to there.
    [Theory]
    [InlineData("9000", "is infinite if those few never do")]
    [InlineData("1e9", "do not rule out a stable state beyond")]
    public void A_trap_that_an_intervention_makes_is_not_missed(string size, string note)
    {
        var rule = $"interventions: [{{when: n == 150, set: {size}}}]";

        var found = Exact($"model: {{events: [{{jump: 1, rate: n/2}}, {{jump: -1, rate: n}}], {rule}}}\nstart: 4\ntarget: 0");

        Assert.Equal(ReasonCode.BoundUnconfirmed, found.Code);
        Assert.Contains(note, found.Reason);
    }

    [Fact]
    public void An_environment_without_crowding_need_not_make_the_mean_infinite()
    {
        const string Model =
            "model: {events: [{jump: 1, rate: 3*n}, {jump: -1, rate: n + e*n^2/20}], "
            + "environment: {values: [0, 1], leave_rates: [90, 60]}}\nstart: 5\ntarget: 0";

        var found = Exact(Model);

        Assert.Null(found.Reason);
        Assert.Equal(Exact($"{Model}\nmax_size: 5000").Log10Mean!.Value, found.Log10Mean!.Value, 1e-9);
    }

    // The population grows until it is large enough to crash, or to be culled.
    [Theory]
    [InlineData(", {jump: -n, rate: 'if(n > 700, 0.3, 0)'}]", "3000")]
    [InlineData("], interventions: [{when: n >= 5000, set: 1}]", "6000")]
    public void Growth_that_is_stopped_far_out_has_a_finite_mean(string stop, string ceiling)
    {
        var model = $"model: {{events: [{Growth}{stop}}}\nstart: 3\ntarget: 0";

        Assert.Equal(Exact($"{model}\nmax_size: {ceiling}").Log10Mean!.Value, Exact(model).Log10Mean!.Value, 1e-9);
    }

    [Fact]
    public void Growth_that_outruns_its_catastrophes_has_none()
    {
        var found = Exact($"model: {{events: [{Growth}, {{jump: '-floor(n/10)', rate: 0.1}}]}}\nstart: 3\ntarget: 0");

        Assert.Equal(ReasonCode.UnboundedGrowth, found.Code);
    }

    [Fact]
    public void Growth_in_good_and_bad_years_is_not_followed_to_the_limit_of_the_states()
    {
        var found = Exact(
            "model: {events: [{jump: 1, rate: e*n}, {jump: -1, rate: n}], environment: {values: [0.5, 2], leave_rates: [1, 1]}}\n"
                + "start: 3\ntarget: 0"
        );

        Assert.Equal(ReasonCode.DependsOnBound, found.Code);
        Assert.Matches(@"at n = \d{5,6}, and the time may be infinite", found.Reason);
    }

    [Fact]
    public void A_risk_counts_what_happens_far_out_and_says_where_it_stopped()
    {
        const string Model = $"model: {{events: [{Growth}, {{jump: -n, rate: 'if(n > 200, 0.3, 0)'}}]}}\nstart: 3\ntarget: 0";

        var found = Exact(Model, horizon: 9);

        Assert.Equal(Exact($"{Model}\nmax_size: 400", horizon: 9).Risks![0].Probability, found.Risks![0].Probability, 1e-7);
        Assert.InRange(found.Risks[0].Probability, 0.5, 1);
        Assert.Contains("the risk does not depend on the bound up to there", found.Reason);
        Assert.Contains("the mean time does not depend on the bound up to there", found.Reason);
    }

    // Each of the three founders' lines has died out by t with the chance (eᵗ − 1)/(2eᵗ − 1).
    [Fact]
    public void The_risk_of_a_population_that_cannot_come_back_needs_no_note()
    {
        var found = Exact($"model: {{events: [{Growth}]}}\nstart: 3\ntarget: 0", horizon: 30);

        Assert.Equal(Math.Pow((Math.Exp(30) - 1) / ((2 * Math.Exp(30)) - 1), 3), found.Risks![0].Probability, 1e-8);
        Assert.Equal([ReasonCode.UnboundedGrowth], found.Explanation!.Codes);
    }

    [Fact]
    public void A_stable_state_that_cannot_be_ruled_out_is_mentioned()
    {
        var found = Exact(
            "model: {events: [{jump: 1, rate: n*(0.5 + sin(n)^2 + cos(n)^2 - 1)}, {jump: -1, rate: n}]}\nstart: 3\ntarget: 0"
        );
        var plain = Exact("model: {events: [{jump: 1, rate: n/2}, {jump: -1, rate: n}]}\nstart: 3\ntarget: 0");

        Assert.Equal(plain.Log10Mean!.Value, found.Log10Mean!.Value, 1e-10);
        Assert.Equal(ReasonCode.BoundUnconfirmed, found.Code);
        Assert.Null(plain.Reason);
    }

    // B's rate reads A, and does not depend on it.
    [Fact]
    public void A_large_population_is_kept_only_near_its_size()
    {
        var analysis = Parse(
            "model: {species: [A, B], events: [{jump: {A: 1}, rate: 1e4}, {jump: {A: -1}, rate: A}, {jump: {B: 1}, rate: 2}, "
                + "{jump: {B: -1}, rate: B*(1 + 0*A)}]}\nstart: {A: 1e4}\ntarget: B >= 4"
        );
        var alone = Exact("model: {events: [{jump: 1, rate: 2}, {jump: -1, rate: n}]}\ntarget: 4");

        Assert.Equal(alone.Log10Mean!.Value, Answer("exact", analysis).Log10Mean!.Value, 1e-10);
        Assert.InRange(analysis.States.Bounds.Lowest[0], 8000, 9500);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(double.PositiveInfinity)]
    public void A_distribution_far_from_0_is_that_of_the_whole_chain(double time)
    {
        // The survivors of the start are binomial, so the mean stays 5e4; in the long run the law is Poisson.
        var analysis = Parse(
            "model: {events: [{jump: 1, rate: 5e4}, {jump: -1, rate: n}]}\nstart: 5e4\nmethods: []\noutputs: {distribution: {times: 1}}"
        );

        var law = new DistributionOutput().Compute(analysis, Settings((DistributionOutput.Times, time)), default).Single();

        var variance = law.X.Zip(law.Y, (size, log) => Math.Pow(size - 5e4, 2) * Math.Pow(10, log)).Sum();
        Assert.Equal(5e4 * (1 - Math.Exp(-2 * time)), variance, 0.01);
        Assert.InRange(law.X[0], 47_000, 49_500);
        if (double.IsInfinity(time))
        {
            Assert.Equal(Poisson.PMFLn(5e4, (int)law.X[0]) / Math.Log(10), law.Y[0], 1e-6);
        }
    }

    [Fact]
    public void A_species_that_is_gone_for_good_makes_the_mean_infinite_whatever_the_bounds()
    {
        var found = Exact(
            "model: {species: [A, B], events: [{jump: {A: 1}, rate: A*B/5}, {jump: {A: -1}, rate: A}, {jump: {B: 1}, rate: 5}, "
                + "{jump: {B: -1}, rate: B}]}\nstart: {A: 2}\ntarget: A >= 9"
        );

        Assert.Equal(ReasonCode.InfiniteMean, found.Code);
    }

    [Fact]
    public void A_refusal_names_the_bounds()
    {
        var found = Exact(
            "model: {species: [A, B, C, D], events: [{reaction: -> A, rate: 100}, {reaction: A -> B, rate: A}, {reaction: B -> C, rate: B}, "
                + "{reaction: C -> D, rate: C}, {reaction: D ->, rate: D}]}\nstart: {A: 100, B: 100, C: 100, D: 100}\ntarget: D == 0"
        );

        Assert.Equal(ReasonCode.TooManyStates, found.Code);
        Assert.Matches(@"^with A up to \d+, B up to \d+, C up to \d+, D up to \d+, ", found.Reason);
    }

    [Fact]
    public void A_ceiling_is_judged_for_each_quantity()
    {
        const string Model = $"model: {{events: [{Growth}]}}\nstart: 3\ntarget: 0\nmax_size: 12";

        var (early, late) = (Exact(Model, horizon: 0.01), Exact(Model, horizon: 50));

        Assert.Contains("the mean time is", early.Reason);
        Assert.DoesNotContain("risk", early.Reason);
        Assert.Contains("with 20 the risk by 50 is", late.Reason);
        Assert.DoesNotContain("leave max_size out", late.Reason);
    }

    private static ProblemAnalysis Parse(string file) => SweepParser.Parse(file, "x").Grid.Points(0, 1, Token).Single().Analysis;

    private static Estimate Exact(string file, double? horizon = null) =>
        Answer("exact", Parse(file), 1, horizon is { } time ? [(MethodOption.Horizons, time)] : []);
}
