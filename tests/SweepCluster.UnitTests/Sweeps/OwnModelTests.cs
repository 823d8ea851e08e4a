using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;
using SweepCluster.UnitTests.Numerics;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Sweeps;

public class OwnModelTests
{
    private const string Head = "parameters: {flux: [1, 2]}\ntarget: 20\nmodel:\n  events:\n    - {jump: 1, rate: flux}\n";
    private const string Allee = "parameters: {B: 2, r: 1, N: 50}\n";

    [Theory]
    [InlineData(Head + "    - {jump: -1, rate: flx*n}", 6, "rate of event 2: unknown name 'flx'", "'flux'")]
    [InlineData(Head + "    - {jump: -1, rate: e*n}", 6, "unknown name 'e'", "flux")]
    [InlineData(
        Head + "    - {jump: 1, rate: 9 - flux*n}",
        6,
        "event 2 (rate 9 - flux*n) has the rate -1 at n = 10, for flux = 1",
        "max(0"
    )]
    [InlineData(Head + "    - {jump: 1, rate: 1/n}", 6, "has the rate inf at n = 0", "finite")]
    [InlineData(Head + "    - {jump: 1, rate: sqrt(3 - n)}", 6, "has the rate NaN at n = 4", "finite")]
    [InlineData(Head + "    - {jump: -n/2, rate: 1}", 6, "has the jump -0.5, not a whole number", "round")]
    [InlineData(Head + "    - {jump: -2, rate: n}", 6, "jumps by -2, to below 0, at n = 1, for flux = 1", "rate 0")]
    [InlineData(Head + "    - {jump: 1, rate: ! flux}", 6, "leading !", "quotes")]
    [InlineData(Head + "    - {jump: 1, rate: 0.69999999 - 0.1*n}", 6, "at n = 7", "max(0")]
    [InlineData(Head + "    - {jump: 1}", 6, "event 2 needs a jump and a rate", "rate: n")]
    [InlineData(Head + "    - {jump: {geometric: flux/2}, rate: 1}", 6, "have the mean 0.5, for flux = 1", "from 1")]
    [InlineData(Head + "    - {jump: {poisson: n}, rate: 1}", 6, "cannot depend on n", "parameters")]
    [InlineData(Head + "    - {jump: {poison: 2}, rate: 1}", 6, "unknown kind of group", "'poisson'")]
    [InlineData(Head + "    - {jump: {sizes: {1: 0.7, 4: 0.2}}, rate: 1}", 6, "probabilities 0.7, 0.2", "add up to 1")]
    [InlineData(Head + "  environment: {values: [1, 2, 3], leave_rates: [1, 1]}", 6, "two values", "[-1, 1]")]
    [InlineData(Head + "  environment: {values: [1, 2], leave_rates: [0, 0]}", 6, "leave_rates 0, 0", "not both 0")]
    [InlineData("model: {events: [{jump: 1, rate: 1}]}", 1, "no default target", "target: 250")]
    [InlineData("parameters: {target: 9}\nmodel: {events: [{jump: 1, rate: 1}]}", 1, "no formula uses it", "Move it")]
    [InlineData("model: {events: []}", 1, "list of events", "jump")]
    [InlineData("parameters: {n: 5}\ntarget: 9\nmodel: {events: [{jump: 1, rate: n}]}", 1, "population size", "N will do")]
    [InlineData("model: {events: [{jump: 1, rate: 5.5 - n}]}\noutputs: {ensemble: {times: 1}}", 1, "rate -0.5 at n = 6", "max(0")]
    [InlineData(Allee + "outputs: [ensemble]", 2, "needs times", "from: 0")]
    [InlineData(Allee + "outputs: [trajectory]", 2, "unknown output", "'trajectories'")]
    [InlineData(Allee + "methods: {ssa: {samples: 10, precision: 0.1}}", 2, "both set the effort", "Keep one")]
    [InlineData(Allee + "methods: {ssa: {horizons: [10, -1]}}", 2, "horizons cannot be -1", "a number from")]
    [InlineData(Allee + "methods: {ssa: {horizons: {from: 1, to: 1e6, step: 1}}}", 2, "limit", "fewer")]
    public void What_can_be_seen_beforehand_is_refused_with_the_line_the_cause_and_the_fix(
        string text,
        int line,
        string cause,
        string fix
    )
    {
        var error = Assert.Throws<SweepFileException>(() => Planner.Survey(SweepParser.Parse(text, "x"), Token));

        Assert.Contains(cause, error.Message);
        Assert.Contains(fix, error.Fix);
        Assert.Equal(line, error.Line);
    }

    [Fact]
    public void A_point_s_key_follows_its_rates_and_nothing_else()
    {
        object Key(string rate, string parameters) =>
            OwnModels.Problem($"{{jump: 1, rate: {rate}}}", $"parameters: {{{parameters}}}\ntarget: goal").Passage!.Key;

        Assert.Equal(Key("a + 2*b", "a: 1, b: 2, goal: 9"), Key("a+2 * b", "goal: 9, b: 2.0, a: 1, unread: 7"));
        Assert.NotEqual(Key("a + 2*b", "a: 1, b: 2, goal: 9"), Key("a + 2*b", "b: 1, a: 2, goal: 9"));
        Assert.NotEqual(Key("a + 2*b", "a: 1, b: 2, goal: 9"), Key("a + 3*b", "a: 1, b: 2, goal: 9"));
    }

    [Fact]
    public void Whether_a_model_takes_single_steps_is_decided_point_by_point()
    {
        var grid = SweepParser.Parse(OwnModels.Text("{jump: g, rate: 1/g}", "parameters: {g: [1, 2]}\ntarget: 9"), "x").Grid;

        Assert.Equal([true, false], grid.Points(0, 2, Token).Select(point => point.Analysis.Passage!.IsSingleStep));
    }
}
