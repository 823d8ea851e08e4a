using System.Text.Json;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.UnitTests.Sweeps;

public class StepFileTests
{
    private const string Question =
        "\nstart: {J: 2, A: 3}\ntarget: J + A == 0\nmethods: {exact: {horizons: 1}}\nmax_size: {J: 9, A: 9}";
    private const string Plain = "stage,J,A\nJ,0,1.5\nA,0.4,0.7\n";

    [Theory]
    [InlineData("step:\n    - n: binomial(n, 1.2)", "bad_value", 3, "probability 1.2")]
    [InlineData("step:\n    - s: beta(mean = 0.9, sd = 0.4)\n    - n: binomial(n, s)", "bad_value", 3, "too large")]
    [InlineData("step:\n    - n: binomial(n, 0.5)\n    - N: 3", "unknown_name", 4, "N is no species")]
    [InlineData("step:\n    - s: 0.5\n      n: binomial(n, s)", "unknown_name", 4, "unknown name 's'")]
    [InlineData("step:\n    - n: poisson(gamma(2, 3))", "ambiguous", 3, "need their names")]
    [InlineData("step:\n    - n: poisson(1, 2)", "formula_syntax", 3, "wrong arguments")]
    [InlineData("step:\n    - t: 3", "duplicate", 3, "cannot change")]
    [InlineData("step: []", "wrong_shape", 2, "what it sets")]
    [InlineData("every: 2\n  events: [{jump: 1, rate: 1}]", "missing_key", 2, "needs a step")]
    [InlineData("events:\n    - jump: -1\n      rate: n*lognormal(0, 1)", "bad_dependence", 4, "has a draw")]
    public void A_bad_step_is_refused_at_its_line(string model, string code, int line, string cause)
    {
        var error = Assert.Throws<SweepFileException>(() => SweepParser.Parse($"model:\n  {model}\nstart: 5\ntarget: 0", "bad"));

        Assert.Equal((code, line), (error.Code, error.Line));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("stage,J,A\nJ,0,1.5\n", 1, "not square")]
    [InlineData("stage,J,A\nJ,0,1.5\nA,0.4\n", 3, "not square")]
    [InlineData("0,1.5\n0.4,0.7\n", 1, "no names")]
    [InlineData("stage,J,A\nJ,0,0.4\nA,1.5,0.7\n", 3, "from J to A is 1.5")]
    [InlineData("stage,J,A\nJ,0,-1\nA,0.4,0.7\n", 2, "from A to J is -1")]
    [InlineData("stage,J,A\nJ,0,1\nA,0.4,oops\n", 3, "from A to A")]
    [InlineData("stage,J,A\nJ,0,1\nB,0.4,0.7\n", 3, "no stage")]
    [InlineData("stage,E,J,A\nE,0,0,2\nJ,0.3,0.6,0\nA,0,0.5,0.7\n", 4, "column J add up to 1.1")]
    public void A_bad_matrix_is_refused_at_its_cell(string table, int line, string cause)
    {
        var error = Assert.Throws<SweepFileException>(() => Parse("model: {matrix: a.csv}" + Question, table));

        Assert.Equal(("a.csv", line), (error.SourceFile, error.Line));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("\"\",\"J\",\"A\"\n\"J\",0,1.5\n\"A\",0.4,0.7\n")]
    [InlineData("J A\nJ 0 1.5\nA 0.4 0.7\n")]
    [InlineData("J,A\n0,1.5\n0.4,0.7\n")]
    [InlineData("The mean matrix of all sites\n\nstage,J,A\nJ,0,1.5\nA,0.4,0.7\n")]
    [InlineData("sep=;\nstage;J;A\nJ;0;1,5\nA;0,4;0,7\n")]
    [InlineData(";J;A\nA;0,4;0,7\nJ;;1,5\n")]
    public void A_matrix_means_the_same_however_it_was_saved(string table) =>
        Assert.Equal(
            KeyOf(Parse("model: {matrix: a.csv}" + Question, Plain)),
            KeyOf(Parse("model: {matrix: a.csv}" + Question, table))
        );

    [Fact]
    public void A_matrix_has_notes_on_its_births_and_its_growth_rate()
    {
        var notes = Parse("model: {matrix: a.csv}" + Question, Plain).Notes;

        Assert.Collection(
            notes,
            note => Assert.Contains("first row", note.Text, StringComparison.Ordinal),
            note =>
                Assert.Contains(
                    "rate is 1.2, and the stable shares of its stages are J 56%, A 44%",
                    note.Text,
                    StringComparison.Ordinal
                )
        );
    }

    [Fact]
    public async Task One_kind_of_year_is_drawn_for_all_stages_by_its_weight()
    {
        var sweep = Parse(
            "model: {matrix: [a.csv, b.csv, c.csv], weights: [1, 2, w]}\nparameters: {w: 5, s: 0.9}" + Question,
            Plain,
            "stage,J,A\nJ,0,0\nA,0.1,0.2\n",
            "stage,A,J\nA,s,0.5\nJ,0.1,0\n"
        );

        var (_, outputs) = await new SinglePoint(sweep, Support.Token).ComputeAsync(_ => null);

        static double Gone(double f, double g, double s) => Math.Exp(-3 * f) * Math.Pow(1 - g, 2) * Math.Pow(1 - s, 3);
        var expected = (Gone(1.5, 0.4, 0.7) + (2 * Gone(0, 0.1, 0.2)) + (5 * Gone(0.1, 0.5, 0.9))) / 8;
        Assert.Equal(expected, outputs.SelectMany(each => each.Results).Single().Estimate.Risks![0].Probability, 1e-14);
    }

    [Fact]
    public void All_that_a_step_does_is_in_its_key_and_its_spelling_is_not()
    {
        static Guid Key(string model) =>
            KeyOf(SweepParser.Parse($"model: {model}\nparameters: {{beta: 2}}\nstart: 5\ntarget: 0", "key"));
        string[] models =
        [
            "{step: 'binomial(n, beta(beta, 2))'}",
            "{step: 'binomial(n, beta(2, beta))'}",
            "{step: 'binomial(n, beta(beta, 2))', every: 2}",
            "{step: 'binomial(n, uniform(0, 1/beta))'}",
            "{interventions: [{at: 1, set: 'binomial(n, beta(beta, 2))'}]}",
            "{interventions: [{at: 1, set: 'binomial(n, beta(beta, 3))'}]}",
        ];

        Assert.Equal(models.Length, models.Select(Key).Distinct().Count());
        Assert.Equal(Key(models[0]), Key("{step: [s: 'beta(b = 2, a = beta)', n: 'binomial(n, s)']}"));
    }

    private static Guid KeyOf(SweepDefinition sweep) => sweep.Grid.Survey([], 1).Single().Problem.Key.ToGuid();

    private static SweepDefinition Parse(string yaml, params string[] tables)
    {
        var files = tables.Index().ToDictionary(each => $"{(char)('a' + each.Index)}.csv", each => each.Item);
        return SweepParser.Parse(yaml, "matrix", new([], ModelText: JsonSerializer.Serialize(files)));
    }
}
