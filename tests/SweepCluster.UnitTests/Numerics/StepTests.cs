using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using SweepCluster.Numerics;
using SweepCluster.Numerics.Core;
using SweepCluster.UnitTests.CrossCheck;

namespace SweepCluster.UnitTests.Numerics;

public class StepTests
{
    private const string Ricker = "model: {step: poisson(2*n*exp(-n/K))}\nstart: K\ntarget: 0\n";

    [Fact]
    public async Task A_mean_and_a_risk_beyond_doubles_keep_nine_digits()
    {
        // Each step is a new try with the chance e^−900, and nothing but the tail passes a bound.
        var exact = await AnswerAsync(
            "model: {step: poisson(900)}\nstart: 900\ntarget: 0\nmethods: {exact: {horizons: 7, quantiles: 0.5}}"
        );

        var log10Mean = 900 / Math.Log(10);
        Assert.Equal(log10Mean, exact.Log10Mean!.Value, 1e-9);
        Assert.Equal(Math.Log10(7) - log10Mean, exact.Risks![0].Log10Probability, 1e-9);
        Assert.Equal(log10Mean + Math.Log10(Math.Log(2)), exact.Quantiles![0].Log10Time, 1e-9);
        Assert.Null(exact.Reason);
    }

    [Fact]
    public async Task A_quantile_is_the_time_of_a_step()
    {
        var exact = await AnswerAsync(
            "model: {every: 0.1, step: 'binomial(n, 0.999)'}\nstart: 1\ntarget: 0\nmethods: {exact: {horizons: 0.3, quantiles: [0.001, 0.9]}}"
        );

        Assert.Equal(1 - Math.Pow(0.999, 3), exact.Risks![0].Probability, 1e-15);
        Assert.Equal(0.1, Math.Pow(10, exact.Quantiles![0].Log10Time), 1e-12);
        Assert.Equal(0.1 * Math.Ceiling(Math.Log(0.1) / Math.Log(0.999)), Math.Pow(10, exact.Quantiles[1].Log10Time), 1e-9);
    }

    [Fact]
    public async Task A_rare_passage_uses_the_far_tail_of_a_continuous_draw()
    {
        // The chance that none of 300 is left is E[(1 − s)^300], most of which is 25 sds below the mean of s.
        var exact = await AnswerAsync(
            "model:\n  step:\n    - s: beta(200, 20)\n    - n: binomial(300, s)\nstart: 300\ntarget: 0"
        );

        Assert.Equal(
            (SpecialFunctions.BetaLn(200, 20) - SpecialFunctions.BetaLn(200, 320)) / Math.Log(10),
            exact.Log10Mean!.Value,
            1e-6
        );
    }

    [Fact]
    public async Task Counts_that_are_thinned_later_are_followed_far_enough()
    {
        var thinned = await AnswerAsync(
            "model:\n  step:\n    - born: poisson(20*n*exp(-n/K))\n    - n: binomial(born, 0.1)\nparameters: {K: 12}\nstart: K\ntarget: 0"
        );
        var direct = await AnswerAsync(Ricker + "parameters: {K: 12}");

        Assert.Equal(direct.Log10Mean!.Value, thinned.Log10Mean!.Value, 1e-9);
    }

    [Theory]
    [InlineData("min(K, binomial(n, 0.6) + poisson(0.6*n))")]
    [InlineData("min(binomial(n, 0.6) + poisson(0.6*n), K)")]
    [InlineData("min(K + 0*n, binomial(n, 0.6) + poisson(0.6*n))")]
    public async Task A_minimum_in_a_step_is_a_ceiling_without_a_note(string step)
    {
        const string Question = "\nparameters: {K: 20}\nstart: 5\ntarget: 0";
        var written = await AnswerAsync($"model: {{step: '{step}'}}{Question}");
        var cut = await AnswerAsync($"model: {{step: 'binomial(n, 0.6) + poisson(0.6*n)'}}{Question}\nmax_size: K");

        Assert.Equal(cut.Log10Mean!.Value, written.Log10Mean!.Value, 1e-9);
        Assert.Null(written.Reason);
    }

    [Fact]
    public async Task A_date_after_a_draw_keeps_the_runs_that_the_draw_has_ended()
    {
        var product = await Product.RunAsync(
            "model: {interventions: [{at: 1, set: 'binomial(n, 0.5)'}, {at: 1, set: 0}]}\nstart: 2\ntarget: 1\n"
                + "outputs: {distribution: {times: 1}}"
        );

        var sizes = product.AnswerOf("distribution").Series.Single();
        Assert.Equal([0, 1], sizes.X);
        Assert.All(sizes.Y, log => Assert.Equal(Math.Log10(0.5), log, 1e-12));
    }

    [Fact]
    public async Task A_draw_in_a_branch_that_is_not_taken_is_not_made()
    {
        var exact = await AnswerAsync(
            "model: {step: 'if(n > 1, binomial(n, 1/(n - 1)), 0)'}\nstart: 3\ntarget: 0\nmethods: {exact: {horizons: 2}}"
        );

        Assert.Equal(0.5 + (0.125 * 0.125), exact.Risks![0].Probability, 1e-14);
    }

    [Theory]
    [InlineData("poisson(1.5*n)", "target: 0", ReasonCode.UnboundedGrowth)]
    [InlineData("poisson(1.5*n)", "target: 50", ReasonCode.InfiniteMean)]
    [InlineData("binomial(n, 0.5)", "target: 50", ReasonCode.TargetUnreachable)]
    [InlineData("binomial(n, exp(-t/10))", "target: 0", ReasonCode.NeedsSimulation)]
    [InlineData("binomial(n, 0.5) + (g > poisson(abs(g)))", "target: 1", ReasonCode.NeedsSimulation, "g: 'normal(0, 1)', ")]
    internal async Task What_has_no_exact_mean_says_why(string step, string question, ReasonCode code, string before = "")
    {
        var exact = await AnswerAsync($"model: {{step: [{before}n: '{step}']}}\nstart: 5\n{question}");

        Assert.Equal((code, null), (exact.Code, exact.Log10Mean));
    }

    [Fact]
    public async Task Sizes_that_are_left_for_good_have_no_share_in_the_quasi_stationary_law()
    {
        var exact = await AnswerAsync("model: {step: 'binomial(n, 0.75)'}\nstart: 5\ntarget: 0\nstart_from: qsd");

        Assert.Equal(Math.Log10(4), exact.Log10Mean!.Value, 1e-10);
    }

    [Fact]
    public async Task The_risk_of_a_growing_population_needs_no_ceiling()
    {
        var product = await Product.RunAsync(
            "model: {step: poisson(1.5*n)}\nstart: 3\ntarget: 0\nmethods: {exact: {horizons: 20}, ssa: {horizons: 20}}"
        );

        var risk = Math.Pow(Enumerable.Range(0, 20).Aggregate(0.0, (q, _) => Math.Exp(-1.5 * (1 - q))), 3);
        Assert.Equal(1, product.AnswerOf("exact").Estimate!.Risks![0].Probability / risk, 1e-7);
        Assert.Equal(risk, product.AnswerOf("ssa").Estimate!.Risks![0].Probability, 5 * Math.Sqrt(risk / 1000));
    }

    [Fact]
    public async Task Splitting_sees_a_catastrophe_that_no_run_would_draw()
    {
        var product = await Product.RunAsync(
            "model: {step: 'poisson(60)*(1 - bernoulli(1e-9))'}\nstart: 60\ntarget: 0\n"
                + "methods: {splitting: {precision: 0.1, horizons: 10}}"
        );

        var found = product.AnswerOf("splitting").Estimate!;
        Assert.Equal(9, found.Log10Mean!.Value, 4 * found.RelativeError!.Value / Math.Log(10));
        Assert.Equal(-8, found.Risks![0].Log10Probability, 0.4 / Math.Log(10));
    }

    [Fact]
    public void A_random_move_on_a_condition_keeps_the_total()
    {
        var scenario = new Population("S", "V")
            .WithEvent(1, Effect.Jump("S", 0))
            .WithDrawsWhen("t >= 1", [("done", "binomial(S, 0.25)")], [("S", "S - done"), ("V", "V + done")])
            .StartingAt(("S", 1e12));

        var rows = scenario.Ensemble([2], cancellation: Support.Token);

        Assert.Equal(1e12, rows[0].Mean + rows[1].Mean, 1e-3);
        Assert.Equal(rows[0].Sd, rows[1].Sd, 1e-3);
        Assert.Equal(1, rows[1].Sd / Math.Sqrt(1e12 * 0.25 * 0.75), 5 / Math.Sqrt(2000));
    }

    [Fact]
    public void An_ensemble_s_quantiles_are_those_of_the_law()
    {
        var scenario = new Population().WithStep(1, [("n", "poisson(t*1e6)")]).StartingAt(3);

        var rows = scenario.Quantiles([0, 1], [0.05, 1], cancellation: Support.Token);

        Assert.Equal([(0, 0.05, 3), (0, 1, 3)], rows.Where(row => row.Time == 0).Select(row => (row.Time, row.Share, row.Size)));
        Assert.Equal(Normal.InvCDF(1e6, 1e3, 0.05), rows.Single(row => row is { Time: 1, Share: 0.05 }).Size, 1e3);
    }

    [Fact]
    public void A_matrix_has_the_risk_of_its_generating_function()
    {
        var scenario = new Population("J", "A")
            .WithMatrix(
                1,
                [
                    [0.2, 0],
                    [0.3, 0.6],
                ],
                [
                    [0.1, 0.4],
                    [0, 0.05],
                ]
            )
            .StartingAt(("J", 2), ("A", 3))
            .WithTarget("J + A == 0");

        var risk = scenario.Solve(options: [("horizons", 3)], cancellation: Support.Token).Risks[0].Probability;

        // The chances of having descendants.
        var (j, a) = (1.0, 1.0);
        for (var year = 0; year < 3; year++)
        {
            (j, a) = (
                1 - ((1 - (0.2 * j) - (0.3 * a)) * Math.Exp(-0.1 * j)),
                1 - ((1 - (0.6 * a)) * Math.Exp((-0.4 * j) - (0.05 * a)))
            );
        }

        Assert.Equal(Math.Pow(1 - j, 2) * Math.Pow(1 - a, 3), risk, 1e-10);
    }

    private static async Task<Estimate> AnswerAsync(string yaml)
    {
        var product = await Product.RunAsync(yaml);
        Assert.Null(product.Refusal);
        return product.AnswerOf("exact").Estimate!;
    }
}
