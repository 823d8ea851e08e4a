using SweepCluster.Numerics.Core;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>A large population is told from one that grows without end. Jumps are large, so that runs are short.</summary>
public class LargeSizeTests
{
    private const int Runs = 16;
    private const string Death = "{jump: {n: -1e5}, rate: n/1e5}";

    // The means at t = 12, by which each has settled.
    [Theory]
    [InlineData("events: [{jump: 1e5, rate: 500}, DEATH]", 5e7)]
    [InlineData("events: [{jump: 1e5, rate: 3*n/1e5}, {jump: -1e5, rate: n/1e5*n/4e7}]", 1.2e8)]
    [InlineData("events: [{jump: 1e5, rate: 500}, {jump: -n, rate: 1}]", 5e7)]
    [InlineData(
        "events: [{jump: 1e5, rate: 250}, {jump: -1e5, rate: e*n/1e5}], environment: {values: [0, 1], leave_rates: [500, 500]}",
        5e7
    )]
    [InlineData("period: 0.01, events: [{jump: 1e5, rate: 500}, {jump: -1e5, rate: n/1e5*(1 + sin(200*pi*t))}]", 5e7)]
    [InlineData(
        "species: [n, m], events: [{jump: {m: 1}, rate: 100}, {jump: {m: -1}, rate: m}, {jump: {n: 1e5}, rate: 4*m}, DEATH]",
        4e7
    )]
    [InlineData("species: [n, m], events: [{jump: {m: 1, n: 1e5}, rate: 2*(300 - m)}]", 3.1e7)]
    public void A_population_that_levels_off_is_followed_past_the_limit(string model, double mean)
    {
        var output = Run(model, 12);

        Assert.Empty(output.Results);
        var sizes = output.Series.Single(each => each is { Variable: "n", Series.Label: "" });
        Assert.Equal(mean, sizes.Y[0], 1 + (Statistics.Sigmas * sizes.Z![0] / Math.Sqrt(Runs)));
    }

    [Theory]
    [InlineData("events: [{jump: 1e5, rate: 500}]")]
    [InlineData("events: [{jump: 1e5, rate: 2*n/1e5}, DEATH]")]
    [InlineData("events: [{jump: 1e5, rate: (n/1e5)^2}, DEATH]")]
    [InlineData("events: [{jump: 1e5, rate: 500}, {jump: -1e5, rate: 400*n/(n + 1e7)}]")]
    [InlineData("species: [n, m], events: [{jump: {m: 1e5}, rate: 3*n/1e5}, {jump: {m: -1e5, n: 1e5}, rate: m/1e5}, DEATH]")]
    [InlineData("species: [n, m], events: [{jump: {n: 1e5, m: 1e4}, rate: 300}, DEATH]")]
    public void Growth_without_end_is_stopped_within_a_few_doublings_of_the_limit(string model)
    {
        var result = Run(model, 1e6).Results.Single().Estimate;

        Assert.Equal((Status.Failed, ReasonCode.Explosion), (result.Status, result.Code));
        Assert.DoesNotMatch(@"[nm] = \d{9}", result.Reason);
    }

    // Lotka and Volterra's cycles, whose peaks are near 1e8. Long steps along them spiral outward.
    [Fact]
    public void Prey_that_its_predator_will_bring_down_has_not_exploded()
    {
        const string Model =
            "species: [n, m], events: [{jump: {n: 1e5}, rate: n/1e5}, {jump: {n: -1e5}, rate: n/1e5*m/1000}, "
            + "{jump: {m: 1}, rate: m*n/2e7}, {jump: {m: -1}, rate: m}]";

        var output = Run(Model, 6, "n: 2e6, m: 1000");

        Assert.Empty(output.Results);
        Assert.InRange(output.Series.Single(each => each is { Variable: "n", Series.Label: "" }).Y[0], 1e7, 2e8);
    }

    private static UnitOutput Run(string model, double time, string start = "n: 1e6")
    {
        var text =
            $"model: {{{model.Replace("DEATH", Death)}}}\nstart: {{{start}}}\nmethods: []\n"
            + $"outputs: {{ensemble: {{runs: {Runs}, times: {time}}}}}";
        return new UnitJob(SweepParser.Parse(text, "x"), new("ensemble", 0, 1), Token).Run(PriorWork.None);
    }
}
