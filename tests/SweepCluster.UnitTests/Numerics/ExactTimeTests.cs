using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using static SweepCluster.UnitTests.Numerics.ExactModels;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>The exact solution under rates that read t, environments, noise and interventions.</summary>
public class ExactTimeTests
{
    private const string Year = "period: 1";

    // Each of ten individuals has died by t with the probability 1 − exp(−∫rate).
    [Theory]
    [InlineData("0.1 + 0.05*t", null, 1, 0.125)]
    [InlineData("0.1 + 0.05*t", null, 1e6, 1e3)]
    [InlineData("if(t < 5, 1e-3, 1e-15)", null, 1e12, 0.006)]
    [InlineData("0.01 + 50*exp(-((t - 3.3)/0.001)^2)", null, 100, 1.0886226925)]
    [InlineData("0.01*(1 + 0.002*cos(2*pi*t))", null, 64, 0.64)]
    [InlineData("0.01*(1 + 0.004*tanh(1e3*(t - 5)))", null, 100, 1.0036)]
    [InlineData("exp(-t)", null, 1e18, 1)]
    [InlineData("sqrt(t)", null, 0.09, 0.018)]
    [InlineData("abs(t - 1)", null, 2.7, 1.945)]
    [InlineData("if(mod(t, 1) < 0.25, 1e-9, 0)", Year, 7.1, 1.85e-9)]
    [InlineData("1e-18*(1 + sin(20*pi*t))", "period: 0.1", 1e18, 1)]
    [InlineData("pi*max(0, sin(2*pi*t))", Year, 2.7, 3)]
    public void Deaths_follow_the_integral_of_their_rate(string rate, string? more, double horizon, double integral)
    {
        var problem = Create($"{{jump: -1, rate: '({rate})*n'}}", "start: 10\ntarget: 0", more);

        AssertClose([10 * Math.Log10(-SpecialFunctions.Expm1(-integral))], Risks(problem, horizon));
    }

    [Fact]
    public void A_risk_is_zero_until_the_deaths_begin()
    {
        var problem = Create("{jump: 1, rate: 'if(t < 5, 1, 0)'}, {jump: -1, rate: 'if(t < 5, 0, n)'}", "start: 1\ntarget: 0");
        var alive = Math.Exp(-2);

        AssertClose([double.NegativeInfinity, Math.Log10((1 - alive) * Math.Exp(-5 * alive))], Risks(problem, 1, 7));
    }

    // Kendall (1948): the chance is 1/(1 + ∫μ·exp(∫(μ − λ))).
    [Fact]
    public void A_distant_horizon_does_not_hide_the_early_rates()
    {
        var problem = Create("{jump: 1, rate: (2 + 0.01*t)*n}, {jump: -1, rate: n}", "start: 1\ntarget: 40\nfailure: 0");
        var integral = Integrate.OnClosedInterval(t => Math.Exp(-t - (0.005 * t * t)), 0, 50);

        AssertClose([-Math.Log10(1 + integral)], Risks(problem, 1e18));
    }

    [Fact]
    public void Bounds_are_found_for_a_growing_population_under_a_trend()
    {
        var problem = Create("{jump: 1, rate: (2 + 0.1*t)*n}, {jump: -1, rate: n}", "start: 1\ntarget: 0");
        var integral = Integrate.OnClosedInterval(t => Math.Exp(-t - (0.05 * t * t)), 0, 8);

        AssertClose([Math.Log10(integral / (1 + integral))], Risks(problem, 8));
    }

    [Theory]
    [InlineData(0.25, -0.3580042431978)]
    [InlineData(0.75, -0.2561495234914)]
    public void The_chance_of_a_founder_in_seasons_is_Kendalls(double date, double log10)
    {
        var events = $"{{jump: 1, rate: 2*(1 + 0.75*cos(2*pi*(t + {date})))*n}}, {{jump: -1, rate: n}}";

        var estimate = Support.Answer("exact", Create(events, "start: 1\ntarget: 60\nfailure: 0", Year));

        Assert.Equal(log10, estimate.Log10Probability!.Value, 1e-8);
    }

    [Fact]
    public void The_mean_time_in_seasons_matches_its_reference_value_and_its_median_its_risk()
    {
        const string Events = "{jump: 1, rate: 0.1 + 3*(1 + 0.5*sin(2*pi*t/4))*n^2/(n + 20)}, {jump: -1, rate: n}";
        var problem = Create(Events, "target: 60", "period: 4");

        var estimate = Quantiles(problem, 0.5);

        Assert.Equal(4.244334746921, estimate.Log10Mean!.Value, 1e-8);
        AssertClose([Math.Log10(0.5)], Risks(problem, Math.Pow(10, estimate.Quantiles![0].Log10Time)), 1e-6);
    }

    // Twenty must arrive within half a year, as all die in the other half.
    [Theory]
    [InlineData(0.1)]
    [InlineData(1e-30)]
    public void A_passage_that_needs_many_jumps_in_one_period_holds_at_any_magnitude(double rate)
    {
        var events = $"{{jump: 1, rate: 'if(mod(t, 1) < 0.5, {rate}, 0)'}}, {{jump: -n, rate: 'if(mod(t, 1) < 0.5, 0, 4000)'}}";
        var mean = rate / 2;
        var chance = Poisson.PMFLn(mean, 20) + Math.Log(1 + (mean / 21 * (1 + (mean / 22 * (1 + (mean / 23))))));

        var estimate = Support.Answer("exact", Create(events, "target: 20", Year));

        Assert.Equal(-chance / Math.Log(10), estimate.Log10Mean!.Value, 1e-8);
    }

    [Fact]
    public void Bounds_are_found_in_seasons()
    {
        const string Events = "{jump: 1, rate: 1.5*(1 + 0.5*sin(2*pi*t/4))*n}, {jump: -1, rate: n + n^2/10}";

        var found = Support.Answer("exact", Create(Events, "start: 5\ntarget: 0", "period: 4"));
        var capped = Support.Answer("exact", Create(Events, "start: 5\ntarget: 0\nmax_size: 60", "period: 4"));

        Assert.Equal(capped.Log10Mean!.Value, found.Log10Mean!.Value, 1e-7);
    }

    [Theory]
    [InlineData(0.001, 7.633422296436)]
    [InlineData(1, 9.082688105986)]
    public void Three_kinds_of_year_match_their_reference_values(double rate, double log10)
    {
        var problem = Create(
            "{jump: 1, rate: 0.05 + 2*e*n^2/(n + 30)}, {jump: -1, rate: n}",
            $"parameters: {{nu: {rate}}}\ntarget: 120",
            "environment: {values: [0.5, 1, 1.4], rates: [[0, nu, 0], [nu/2, 0, nu/2], [nu/4, nu, 0]]}"
        );

        Assert.Equal(log10, Support.Answer("exact", problem).Log10Mean!.Value, 1e-9);
    }

    // The values are from SciPy, with Scharfetter and Gummel's scheme at 20 to 120 points to an sd.
    [Theory]
    [InlineData("exp(e)", 0.5, 1, 2.628593)]
    [InlineData("exp(e)", 1, 100, 2.452604)]
    [InlineData("if(e > 0.35, 1.5, if(e < -0.4, 0.2, 0.7))", 1, 2, 3.031905)]
    [InlineData("max(0, 1 + e)", 0.8, 2, 2.591553)]
    [InlineData("1 + exp(-((e - 0.12)/0.02)^2)", 1, 2, 3.053831)]
    public void Noise_holds_to_four_digits_whatever_the_rates_make_of_it(string factor, double sd, double time, double log10)
    {
        var events = $"{{jump: 1, rate: '0.1 + 3*({factor})*n^2/(n + 12)'}}, {{jump: -1, rate: n}}";
        var problem = Create(events, "target: 40", $"environment: {{noise: {{sd: {sd}, time: {time}}}}}");

        Assert.Equal(log10, Support.Answer("exact", problem).Log10Mean!.Value, 3e-5);
    }

    // So slow a noise stays where it starts.
    [Fact]
    public void An_event_that_needs_noise_of_ten_sds_still_happens()
    {
        var problem = Create("{jump: 1, rate: 'if(e > 10, 1, 0)'}", "target: 1", "environment: {noise: {sd: 1, time: 1e15}}");

        Assert.NotEqual(Status.Undefined, Support.Answer("exact", problem).Status);
        AssertClose([Math.Log10(SpecialFunctions.Erfc(10 / Math.Sqrt(2)) / 2 * (1 - Math.Exp(-1)))], Risks(problem, 1), 3e-5);
    }

    // With the rate e², the chance of no event is Cameron and Martin's integral.
    [Fact]
    public void A_risk_under_noise_matches_its_closed_form()
    {
        var problem = Create("{jump: 1, rate: e^2}", "target: 1", "environment: {noise: {sd: 0.5, time: 1}}");
        var root = Math.Sqrt(2);
        var survival = Math.Exp(1) / Math.Sqrt(Math.Cosh(2 * root) + ((root + (1 / root)) / 2 * Math.Sinh(2 * root)));

        AssertClose([Math.Log10(1 - survival)], Risks(problem, 2), 3e-5);
    }

    [Theory]
    [InlineData(0.01, 2.360835623121, 0.9398321666437)]
    [InlineData(0.1, 1.723557493145, 0.8134839618488)]
    public void Catastrophes_match_their_reference_values(double rate, double log10, double cv)
    {
        var events = $"{{jump: 1, rate: 1.1*n}}, {{jump: -1, rate: n}}, {{jump: {{loss: 0.5}}, rate: {rate}}}";

        var estimate = Support.Answer("exact", Create(events, "start: 50\ntarget: 0\nmax_size: 50"));

        Assert.Equal(log10, estimate.Log10Mean!.Value, 1e-9);
        Assert.Equal(cv, estimate.Cv!.Value, 1e-7);
    }

    [Theory]
    [InlineData("{at: [1], set: n + 2}")]
    [InlineData("{when: t >= 1, set: n + 2}")]
    public void A_release_at_a_date_helps_only_a_population_that_is_still_there(string intervention)
    {
        var problem = Create("{jump: -1, rate: n}", "start: 1\ntarget: 0", $"interventions: [{intervention}]");
        var dead = 1 - Math.Exp(-1);

        AssertClose([Math.Log10(dead + (Math.Exp(-1) * Math.Pow(dead, 3)))], Risks(problem, 2));
    }

    // Sizes are tripled and then raised by 1, so 1 becomes 4 and not 6.
    [Fact]
    public void A_condition_comes_before_a_date_at_the_same_time()
    {
        const string Both = "interventions: [{at: [1], set: n + 1}, {when: t >= 1, set: 3*n}]";

        Assert.Equal(4, Assert.Single(Distribution(Create("{jump: 1, rate: 0}", "start: 1", Both), 2)).Size);
    }

    [Fact]
    public void A_ceiling_is_noted_beside_risks_without_a_mean()
    {
        var problem = Create("{jump: 1, rate: (1 + t)*n}, {jump: -1, rate: n}", "start: 3\ntarget: 0\nmax_size: 5");

        Assert.Contains(
            "max_size = 5 changes the answer: with 13 the risk by 2 is",
            Support.Answer("exact", problem, 1, (MethodOption.Horizons, 2)).Reason
        );
    }

    // Each run from 1 to 301 dies out with the probability 1/2, and the cull starts it again.
    [Fact]
    public void A_cull_far_above_the_start_makes_extinction_certain()
    {
        const string Cull = "interventions: [{when: n > 300, set: 1}]";
        var problem = Create("{jump: 1, rate: 2*n}, {jump: -1, rate: n}", "start: 1\ntarget: 0", Cull);

        Assert.Equal(Status.Ok, Support.Answer("exact", problem).Status);
        AssertClose([0], Risks(problem, 1000));
    }

    [Theory]
    [InlineData("{jump: 1, rate: 1 + t}", null, "no period")]
    [InlineData("{jump: 1, rate: 1}", "interventions: [{at: [1], set: n + 1}]", "depends on the time")]
    [InlineData("{jump: 1 + floor(t), rate: 1}", null, "a jump that reads t")]
    [InlineData("{jump: 1, rate: 'if(e > n, 2, 1)'}", "environment: {noise: {sd: 1, time: 1}}", "compares the noise")]
    [InlineData("{jump: 1, rate: 2 + cos(500*e)}", "environment: {noise: {sd: 1, time: 1}}", "too often")]
    [InlineData("{jump: 1, rate: 1}", "interventions: [{when: n > t, set: 0}]", "reads t")]
    public void What_exact_cannot_follow_is_skipped_with_a_method_that_can(string events, string? more, string reason)
    {
        var estimate = Support.Answer("exact", Create(events, "target: 10", more), 1, (MethodOption.Quantiles, 0.5));

        Assert.Equal((Status.Skipped, null, null), (estimate.Status, estimate.Log10Mean, estimate.Quantiles));
        Assert.Contains(reason, estimate.Reason);
        Assert.Contains("ssa", estimate.Reason);
    }
}
