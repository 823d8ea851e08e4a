using SweepCluster.Numerics.Core;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Sweeps;

public class RiskElasticityTests
{
    private const double Promised = 1e-5;

    // Each of k individuals is dead with the chance 1 − exp(−H), where the hazard H is d times a function of the horizon.
    [Theory]
    [InlineData("", "d", 12, 3, 0.9)]
    [InlineData("", "d", 300, 0.1, 0.03)]
    [InlineData("", "d*t", 12, 3, 1.35)]
    [InlineData("period: 1,", "d*(1 + sin(2*pi*t))", 12, 3, 0.9)]
    public void Deaths_alone_have_the_elasticity_of_their_closed_form(string period, string rate, int k, double by, double hazard)
    {
        var output = Run(
            $"model: {{{period} events: [{{jump: -1, rate: n*{rate}}}]}}\nparameters: {{d: 0.3}}\nstart: {k}\ntarget: 0",
            NumberText.Exact(by)
        );

        var series = output.Series.Single(each => each.Label == "risk");
        Assert.Empty(output.Results);
        Assert.Equal([by], series.Z!);
        Assert.Equal(1, series.Y[0] / (k * hazard / (Math.Exp(hazard) - 1)), Promised);
    }

    // Kendall's law: a line is extinct with the chance d(g − 1)/(bg − d), where g = exp((b − d)t). The mean is infinite.
    [Fact]
    public void A_population_that_may_grow_for_ever_has_them_at_each_horizon_and_none_of_the_mean()
    {
        const string Text =
            "model: {events: [{jump: 1, rate: b*n}, {jump: -1, rate: n}]}\nparameters: {b: 1.2}\nstart: 3\ntarget: 0";

        var series = Assert.Single(Run(Text, "[1, 4]").Series);

        static double Expected(double t) =>
            3.6 * ((t / (1 - Math.Exp(-0.2 * t))) - ((1 + (1.2 * t)) / (1.2 - Math.Exp(-0.2 * t))));
        Assert.Equal(Expected(1), series.Y[0], Promised);
        Assert.Equal(Expected(4), series.Y[1], Promised);
    }

    [Theory]
    [InlineData("events: [{jump: 1, rate: a}, DEATH], interventions: [{at: [0.5, 1], set: floor(n/2)}]")]
    [InlineData("events: [{jump: 1, rate: a*e}, DEATH], environment: {values: [0, 2], leave_rates: [1, a]}")]
    [InlineData("events: [{jump: 1, rate: 2}, DEATH], interventions: [{at: [a], set: 0}]")]
    [InlineData("species: [n, m], events: [{reaction: -> m, rate: a}, {reaction: m -> n, mass_action: 1}, DEATH]")]
    public void They_agree_with_differences_of_exact_risks(string model)
    {
        const double Step = 1e-3;
        string Text(double a) =>
            $"model: {{{model.Replace("DEATH", "{reaction: n ->, mass_action: 1}")}}}\n"
            + $"parameters: {{a: {NumberText.Exact(a)}}}\ntarget: n >= 5";
        double LogRisk(double shift) =>
            Job(Text(1.5 * Math.Exp(shift)), "2", WorkUnit.Direct(0, 1, 0))
                .Run(PriorWork.None)
                .Results[0]
                .Estimate.Risks![0]
                .Log10Probability * Math.Log(10);

        var found = Run(Text(1.5), "2").Series.Single(each => each.Label == "risk").Y[0];

        // The second difference takes away the first one's error of the step's square.
        double Central(double step) => (LogRisk(step) - LogRisk(-step)) / (2 * step);
        Assert.Equal(((4 * Central(Step)) - Central(2 * Step)) / 3, found, Promised * Math.Max(1, Math.Abs(found)));
    }

    [Fact]
    public void A_risk_of_0_has_a_reason_and_the_later_ones_keep_theirs()
    {
        const string Text = """
            model: {events: [{jump: 1, rate: a*n}], interventions: [{at: 2, set: 1}]}
            parameters: {a: 1}
            target: 2
            """;

        var output = Run(Text, "[1, 3]");

        Assert.Equal([3], output.Series.Single().Z!);
        Assert.Equal(1 / (Math.E - 1), output.Series[0].Y[0], Promised);
        Assert.Contains("the risk by 1 is 0", output.Results.Single().Estimate.Reason);
    }

    [Fact]
    public void Under_a_trend_without_horizons_the_reason_asks_for_them()
    {
        var output = Run("model: {events: [{jump: -1, rate: d*t*n}]}\nparameters: {d: 1}\nstart: 3\ntarget: 0", null);

        Assert.Contains("give exact some horizons", output.Results.Single().Estimate.Reason);
    }

    [Fact]
    public void The_horizons_are_part_of_the_key_and_leave_the_elasticity_of_the_mean_as_it_is()
    {
        const string Text = "parameters: {B: 5, r: 1, N: 10}";

        PointSeries[] first = [Run(Text, "1").Series[0], Run(Text, "[1, 2]").Series[0], Run(Text, null).Series[0]];

        Assert.Distinct(first.Select(each => each.Key));
        Assert.Single(first.Select(each => (each.Label, each.Y[0])).Distinct());
    }

    private static UnitOutput Run(string text, string? horizons) =>
        Job(text, horizons, new("sensitivity", 0, 1)).Run(PriorWork.None);

    private static UnitJob Job(string text, string? horizons, WorkUnit unit)
    {
        var options = horizons is null ? "" : $"horizons: {horizons}";
        return new(SweepParser.Parse($"{text}\nmethods: {{exact: {{{options}}}}}\noutputs: [sensitivity]", "x"), unit, Token);
    }
}
