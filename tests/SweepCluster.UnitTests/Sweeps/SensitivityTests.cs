using SweepCluster.Numerics.Core;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Sweeps;

public class SensitivityTests
{
    [Fact]
    public void The_Allee_model_has_its_elasticities_with_the_start_and_the_target_held()
    {
        var found = Elasticities("parameters: {B: 2, r: 0.01, N: 50}");

        Assert.Equal(["B mtc", "r mtc", "N mtc"], found.Keys);
        Assert.Equal(-50.608077, found["B mtc"], 5e-5);
        Assert.Equal(-1.36127439, found["r mtc"], 1e-6);
        Assert.Equal(34.296819, found["N mtc"], 3e-5);
    }

    // The gambler's ruin: the chance is (1 − q^k)/(1 − q^T), with q = d/b.
    [Theory]
    [InlineData(1.5, 3, 40)]
    [InlineData(0.5, 2, 3000)]
    public void The_chance_has_the_elasticity_of_its_closed_form(double birth, int start, int target)
    {
        var found = Elasticities(
            FormattableString.Invariant(
                $$"""
                model: {events: [{jump: 1, rate: b*n}, {jump: -1, rate: d*n}]}
                parameters: {b: {{birth}}, d: 1, k: {{start}}, goal: {{target}}}
                start: k
                target: n >= goal
                failure: 0
                """
            )
        );

        double Term(int power) => power / (1 - Math.Pow(birth, power));
        var expected = Term(start) - Term(target);
        Assert.Equal(1, found["d probability"] / expected, 1e-6);
        Assert.Equal(-1, found["b probability"] / expected, 1e-6);

        // Doubling every rate halves the time.
        Assert.Equal(-1, found["b mtc"] + found["d mtc"], 2e-6);
        Assert.Equal(["b mtc", "b probability", "d mtc", "d probability"], found.Keys);
    }

    [Fact]
    public void Formulas_follow_and_are_not_moved_themselves_unless_named()
    {
        const string Text = "model: {events: [{jump: 1, rate: a*c + z}]}\nparameters: {a: 2, c: a^2, z: 0}\ntarget: 3";

        Assert.Equal(-3, Assert.Single(Elasticities(Text)).Value, 1e-6);
        Assert.Equal(-1, Elasticities(Text, "{parameters: [c]}")["c mtc"], 1e-6);
    }

    // The rates are a and c, and time is in their units, so the elasticities of the mean add up to -1.
    [Theory]
    [InlineData("species: [n, m], events: [{reaction: -> m, rate: a}, {reaction: m -> n, mass_action: c}, DEATH]")]
    [InlineData("events: [{jump: 1, rate: a*e}, DEATH], environment: {values: [0, 2], leave_rates: [c, a]}")]
    [InlineData("events: [{jump: 1, rate: a}, DEATH], interventions: [{when: n == 2, set: 3}]")]
    [InlineData("period: 1/c, events: [{jump: 1, rate: a*(1 + sin(2*pi*c*t))}, DEATH]")]
    [InlineData("events: [{jump: 1, rate: a*exp(e)}, DEATH], environment: {noise: {sd: 0.2, time: 1/c}}")]
    public void Every_kind_of_model_has_them(string model)
    {
        var events = model.Replace("DEATH", "{reaction: n ->, mass_action: c}");

        var found = Elasticities($"model: {{{events}}}\nparameters: {{a: 1.5, c: 1}}\ntarget: n >= 5");

        Assert.Equal(-1, found["a mtc"] + found["c mtc"], 1e-6 * (1 + Math.Abs(found["a mtc"]) + Math.Abs(found["c mtc"])));
        Assert.True(found["a mtc"] < -1);
    }

    [Theory]
    [InlineData("max(x, 1)", "kink")]
    [InlineData("1 + floor(x)", "jumps")]
    public void A_parameter_without_a_slope_gets_a_reason_and_the_others_keep_theirs(string rate, string reason)
    {
        var output = Run($"model: {{events: [{{jump: 1, rate: 'a*({rate})'}}]}}\nparameters: {{a: 2, x: 1}}\ntarget: 1", "");

        Assert.Equal("a", output.Series.Single().Series.Variable);
        Assert.Equal(Status.Undefined, output.Results.Single().Estimate.Status);
        Assert.Contains("no elasticity for x", output.Results[0].Estimate.Reason);
        Assert.Contains(reason, output.Results[0].Estimate.Reason);
    }

    [Fact]
    public void A_parameter_at_the_edge_of_what_is_allowed_has_the_slope_of_its_one_side()
    {
        // The mean is 2/p: each try takes two steps, and ends at the target with the chance p.
        const string Text = """
            model: {events: [{jump: 1, rate: 'if(n == 0, 1, p)'}, {jump: -1, rate: n*(1 - p)}]}
            parameters: {p: 1}
            target: 2
            """;

        Assert.Equal(-1, Elasticities(Text)["p mtc"], 1e-6);
    }

    private static UnitOutput Run(string text, string options)
    {
        var sweep = SweepParser.Parse($"{text}\noutputs:\n  sensitivity: {options}", "x");
        return new UnitJob(sweep, new("sensitivity", 0, 1), Token).Run(PriorWork.None);
    }

    private static Dictionary<string, double> Elasticities(string text, string options = "")
    {
        var output = Run(text, options);
        Assert.Empty(output.Results);
        return output.Series.ToDictionary(each => $"{each.Series.Variable} {each.Series.Label}", each => each.Series.Y[0]);
    }
}
