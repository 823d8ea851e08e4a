using MathNet.Numerics;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Methods;
using static SweepCluster.UnitTests.Numerics.ExactModels;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>Risks and quantiles at constant rates. The fixed values are from an independent solver in 80-bit floats.</summary>
public class ExactRiskTests
{
    private const string Groups =
        "{jump: {geometric: 2}, rate: r}, {jump: 1, rate: B*n^2/(n + N)}, {jump: -1, rate: n}, {jump: -floor(n/2), rate: 0.05}";

    private const string Branching = "{jump: 1, rate: 2*n}, {jump: -1, rate: n}";

    [Fact]
    public void Risks_hold_from_one_lifetime_to_the_mean_time()
    {
        var problem = Create(Groups, "parameters: {B: 2, r: 0.001, N: 70}\ntarget: 200");

        AssertClose([-32.23846526, -14.6024415, -3.664242599], Risks(problem, 1, 20, 1e12));
        AssertClose([15.50502101], Quantiles(problem, 0.5).Quantiles!.Select(each => each.Log10Time));
    }

    [Fact]
    public void Quantiles_of_a_quick_passage_match_their_reference_values()
    {
        var estimate = Quantiles(Create(Groups, "parameters: {B: 4, r: 1, N: 20}\ntarget: 50"), 0.01, 0.95);

        AssertClose([0.2755560027, 1.395801827], estimate.Quantiles!.Select(each => each.Log10Time));
    }

    [Fact]
    public void The_futile_cycle_has_its_published_risk()
    {
        const string Events =
            "{reaction: E1 + S -> C1, mass_action: 1}, {reaction: C1 -> E1 + S, mass_action: 1}, "
            + "{reaction: C1 -> E1 + P, mass_action: 0.1}, {reaction: E2 + P -> C2, mass_action: 1}, "
            + "{reaction: C2 -> E2 + P, mass_action: 1}, {reaction: C2 -> E2 + S, mass_action: 0.1}";
        var problem = Create(Events, "start: {E1: 1, S: 50, E2: 1, P: 50}\ntarget: P <= 25", "species: [E1, S, C1, E2, P, C2]");

        AssertClose([Math.Log10(1.738153122e-7)], Risks(problem, 100));
    }

    // A second species that flips a billion times for each step of the first changes nothing but the way to the answer.
    [Theory]
    [InlineData(0, 500)]
    [InlineData(1e9, 30)]
    public void An_Erlang_time_keeps_its_digits_in_both_tails(double flips, int steps)
    {
        var events = $"{{jump: {{a: 1}}, rate: 1}}, {{jump: {{b: 1 - 2*b}}, rate: {flips}}}";
        var problem = Create(events, $"target: a >= {steps}", "species: [a, b]");
        double[] horizons = [1e-30, 0.1 * steps, steps, 1e18];
        double[] shares = [1e-9, 0.999999];

        var quantiles = Quantiles(problem, shares).Quantiles!;

        AssertClose(horizons.Select(horizon => Log10Erlang(steps, horizon)), Risks(problem, horizons));
        Assert.Equal(-9, Log10Erlang(steps, Math.Pow(10, quantiles[0].Log10Time)), 1e-6);
        Assert.Equal(1e-6, SpecialFunctions.GammaUpperRegularized(steps, Math.Pow(10, quantiles[1].Log10Time)), 1e-11);
    }

    [Fact]
    public void Two_slow_wells_give_two_plateaus()
    {
        // The start leads to a = 1 or, once in a thousand times, to a = 2. These are left at the rates 1e-6 and 1e-15.
        const string Events =
            "{jump: {a: 1}, rate: '999*(a == 0)'}, {jump: {a: 2}, rate: '1*(a == 0)'}, {jump: {b: 1 - 2*b}, rate: 100}, "
            + "{jump: {a: 3 - a}, rate: '1e-6*(a == 1) + 1e-15*(a == 2)'}";
        var problem = Create(Events, "target: a >= 3", "species: [a, b]");
        double[] horizons = [.. Enumerable.Range(0, 27).Select(i => Math.Pow(10, 5 + (i / 2.0)))];
        static double Exact(double t) =>
            Math.Log10((-0.999 * SpecialFunctions.Expm1(-1e-6 * t)) - (0.001 * SpecialFunctions.Expm1(-1e-15 * t)));

        AssertClose(horizons.Select(Exact), Risks(problem, horizons));
        Assert.Equal(15 + Math.Log10(Math.Log(10)), Quantiles(problem, 0.9999).Quantiles![0].Log10Time, 1e-7);
    }

    [Fact]
    public void A_population_that_may_grow_for_ever_has_risks_and_its_lower_quantiles()
    {
        var problem = Create(Branching, "start: 1\ntarget: 0");
        double[] horizons = [0.01, 10, 1e18];

        var estimate = Quantiles(problem, 0.25, 0.75);

        AssertClose(horizons.Select(t => Math.Log10((1 - Math.Exp(-t)) / (2 - Math.Exp(-t)))), Risks(problem, horizons));
        Assert.Equal(Status.Undefined, estimate.Status);
        Assert.Equal(Math.Log10(Math.Log(1.5)), Assert.Single(estimate.Quantiles!).Log10Time, 1e-7);
        Assert.Contains("infinite, and has no row", estimate.Reason);
    }

    // A jump that never happens in effect keeps the second problem from the Laplace transform.
    [Fact]
    public void With_failure_the_transform_agrees_with_the_chain()
    {
        const string Question = "start: 2\ntarget: 150\nfailure: 0";
        var steps = Create(OwnModels.Allee(30), Question);
        var jumps = Create(OwnModels.Allee(30) + ", {jump: 2, rate: 1e-100}", Question);

        var risks = Risks(steps, 1, 10, 1e9);

        AssertClose(Risks(jumps, 1, 10, 1e9), risks);
        Assert.Equal(-8.11444592137, risks[2], 1e-9);
        Assert.Equal(Quantiles(jumps, 0.5).Quantiles![0].Log10Time, Quantiles(steps, 0.5).Quantiles![0].Log10Time, 1e-7);
    }

    [Fact]
    public void The_risk_by_a_quantile_is_its_share_where_two_species_have_no_bound()
    {
        const string Events = "{jump: {J: 1}, rate: 2}, {reaction: J -> A, rate: J}, {reaction: A ->, rate: A}";
        var problem = Create(Events, "start: {A: 3}\ntarget: A == 0", "species: [J, A]");

        var times = Quantiles(problem, 0.05, 0.9).Quantiles!.Select(each => Math.Pow(10, each.Log10Time));

        AssertClose([Math.Log10(0.05), Math.Log10(0.9)], Risks(problem, [.. times]));
    }

    [Fact]
    public void A_quantile_may_be_beyond_a_double() =>
        Assert.Equal(
            1410.778128515657 + Math.Log10(Math.Log(2)),
            Quantiles(Support.Allee(2, 2, 5000), 0.5).Quantiles![0].Log10Time,
            1e-7
        );

    [Fact]
    public void A_target_out_of_reach_has_the_risk_zero() =>
        AssertClose([double.NegativeInfinity], Risks(Create("{jump: 1, rate: 1}", "start: 1\ntarget: 0"), 5));

    [Fact]
    public void Wide_masses_agree_with_doubles()
    {
        var problem = Create(Groups, "parameters: {B: 4, r: 1, N: 20}\ntarget: 20");
        var matrix = new RateMatrix(problem.States.Chain, reflects: false);
        WideNumber[] Follow(bool isWide) =>
            new Integrator(matrix, [new(0, 1, IsConstant: true)], 1, 1, isWide, new(Support.Token))
                .Advance(Masses.Of([new(1)], matrix.Length, isWide), 0, 100.5, 100.5)
                .ToArray()[..matrix.MassRows];

        AssertClose(Follow(false).Select(mass => mass.Log10), Follow(true).Select(mass => mass.Log10), 1e-12);
    }

    [Fact]
    public void Risks_of_many_states_declare_their_memory()
    {
        const string Events =
            "{jump: {a: 1}, rate: 1}, {jump: {b: 1}, rate: 1}, {jump: {a: -1}, rate: a}, {jump: {b: -1}, rate: b}";
        var problem = Create(Events, "target: a + b >= 150", "species: [a, b]");

        var forMean = MethodCatalog.Exact.PredictBytes(problem, MethodSettings.Defaults);
        var forRisks = MethodCatalog.Exact.PredictBytes(problem, Support.Settings((MethodOption.Horizons, 1e9)));

        Assert.InRange(forRisks, 1.5 * forMean, 5 * forMean);
    }

    // ln P(N(t) ≥ k) for a Poisson process of rate 1, from the first term of its tail where that is small.
    private static double Log10Erlang(int steps, double t)
    {
        if (t >= steps)
        {
            return Math.Log10(SpecialFunctions.GammaLowerRegularized(steps, Math.Min(t, 100.0 * steps)));
        }

        var series = Enumerable.Range(1, 2000).Reverse().Aggregate(1.0, (sum, j) => 1 + (sum * t / (steps + j)));
        return ((steps * Math.Log(t)) - t - SpecialFunctions.FactorialLn(steps) + Math.Log(series)) / Math.Log(10);
    }
}
