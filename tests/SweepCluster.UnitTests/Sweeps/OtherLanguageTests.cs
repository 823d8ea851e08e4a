using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.UnitTests.Numerics;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Sweeps;

/// <summary>Notes and messages on what other languages and tools write, and dates that follow a parameter.</summary>
public class OtherLanguageTests
{
    [Theory]
    [InlineData("=-2^2", "Excel reads (-a)^b")]
    [InlineData("=1 + EXP(-(1 + 1)^2)", "Excel reads (-a)^b")]
    [InlineData("=2^3^2", "read (a^b)^c")]
    [InlineData("2.^3.^2", "read (a^b)^c")]
    [InlineData("c(1, 2.^(1 + 2)^2)", "read (a^b)^c")]
    [InlineData("not(1 > 2)*3", "write NOT(a)")]
    [InlineData("not (1 > 2) + 3", "write NOT(a)")]
    [InlineData("NOT(1 + 2) > 5", "ends at its bracket")]
    [InlineData("seq_len(0)", "R gives no values")]
    [InlineData("logspace(0, pi, 3)", "MATLAB ends at pi")]
    [InlineData("-2^2 + 2^3^2", null)]
    [InlineData("=3-2^2 + 1e-2^2 - (2^3)^2 + -(2^2)", null)]
    [InlineData("not (1 + 2)*3 > 4", null)]
    [InlineData("=NOT(1>2)*3", null)]
    [InlineData("c(seq_len(10), np.logspace(0, np.pi, 3))", null)]
    public void What_its_own_language_reads_otherwise_gets_a_note(string written, string? remark)
    {
        var notes = Read("a^2 + n", $"parameters: {{a: '{written}'}}").Notes;

        Assert.Equal(remark is null ? [] : [true], notes.Select(note => note.Text.Contains(remark ?? "")));
    }

    [Fact]
    public void A_rate_of_pairs_that_fires_with_one_left_gets_its_stochastic_form()
    {
        var sweep = SweepParser.Parse(OwnModels.Text("{reaction: 2 n -> n, rate: n^2}", "start: 5\ntarget: 1"), "x");

        Assert.Contains("n*(n - 1)", Assert.Single(sweep.Notes).Text);
    }

    [Fact]
    public void A_table_may_have_NumPy_s_numbers()
    {
        var sweep = Read("a + b + n", "points: a.csv", "a,b\nnp.float64(1.5),np.int64(3)");

        Assert.Equal([1.5, 3], sweep.Grid.Points(0, 1, Token).Single().Analysis.Model.Values);
    }

    [Theory]
    [InlineData("'seq(1, Y)'", 3, new[] { 1.0, 2, 3 })]
    [InlineData("'1:Y'", 2, new[] { 1.0, 2 })]
    [InlineData("'(Y - 1):(2*Y)'", 2, new[] { 1.0, 2, 3, 4 })]
    [InlineData("'seq(0.1, 0.3, by = Y)'", 0.1, new[] { 0.1, 0.2, 0.3 })]
    [InlineData("'c(0.5, seq(Y, 2*Y, length.out = 3))'", 2, new[] { 0.5, 2, 3, 4 })]
    [InlineData("'range(1, Y)'", 3, new[] { 1.0, 2 })]
    [InlineData("'logspace(0, Y, 3)'", 2, new[] { 1.0, 10, 100 })]
    [InlineData("[9, {from: 1, to: 2, count: Y}, Y]", 3, new[] { 1, 1.5, 2, 3, 9 })]
    [InlineData("'seq_len(Y)'", 0, new double[0])]
    [InlineData("'range(Y)'", 0, new double[0])]
    [InlineData("{from: 1, to: Y, step: 1}", 0, new double[0])]
    public void A_range_of_dates_may_read_a_parameter(string at, double value, double[] times) =>
        Assert.Equal(times, Dated($"at: {at}, set: n + 1", value).Model.Definition.Interventions[0].Times);

    [Theory]
    [InlineData("at: 'seq(1, Y)', set: 5", 0, "counts down in R")]
    [InlineData("at: 'seq(Y, 2)', set: 5", -1, "at cannot be -1")]
    [InlineData("at: 'seq(1, Y)', set: 5", 1e6, "over the limit")]
    [InlineData("at: 'seq(1, Z)', set: 5", 1, "unknown name 'Z'")]
    [InlineData("at: 'seq(1, n)', set: 5", 1, "cannot depend on n")]
    [InlineData("at: '1:Y + 1', set: 5", 1, "has a colon")]
    [InlineData("at: 1, set: {Y: 0}", 1, "Y is a parameter")]
    [InlineData("at: 1, set: {loss: 0.5}", 1, "loss is a random jump")]
    [InlineData("at: 1, set: {n: {poisson: 3}}", 1, "poisson is a random jump")]
    public void A_faulty_intervention_is_refused_for_its_real_cause(string intervention, double value, string cause) =>
        Assert.Contains(cause, Assert.Throws<SweepFileException>(() => Dated(intervention, value)).Message);

    [Theory]
    [InlineData("parameters: {b: 3, a: 'range(1, b)'}", null, "only that of an intervention's at")]
    [InlineData("points: a.csv", "SITE;A\nbog;1", "the table has A, and the sweep reads a")]
    [InlineData("points: a.csv", "start,A\n1,1", "the table has A, and the sweep reads a")]
    public void So_is_a_range_or_a_header(string rest, string? table, string cause)
    {
        var error = Assert.Throws<SweepFileException>(() => Read("a + n", rest, table));

        Assert.Contains(cause, $"{error.Message} {error.Fix}");
    }

    [Fact]
    public void One_run_is_not_called_runs()
    {
        var sweep = SweepParser.Parse(
            OwnModels.Text("{jump: 1, rate: 1e6}", "target: 1e5\noutputs: {trajectories: {runs: 1, max_events: 1000}}"),
            "x"
        );

        var problem = sweep.Grid.Points(0, 1, Token).Single().Analysis;
        var refusal = Assert.ThrowsAny<NoAnswerException>(() => sweep.Methods[^1].Compute(problem, Stream(1)));

        Assert.StartsWith("1 run would", refusal.Outcome.Reason);
    }

    private static SweepDefinition Read(string rate, string rest, string? table = null) =>
        SweepParser.Parse(OwnModels.Text($"{{jump: 1, rate: {rate}}}", $"{rest}\ntarget: 5"), "x", new([], table));

    private static ProblemAnalysis Dated(string intervention, double value) =>
        OwnModels.Problem(
            "{jump: -1, rate: n}",
            $"  interventions: [{{{intervention}}}]\nparameters: {{Y: {NumberText.Exact(value)}}}\n{SbmlSamples.Outputs}"
        );
}
