using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Grids;
using SweepCluster.UnitTests.Numerics;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Sweeps;

/// <summary>Sweep files as users of R, Python, MATLAB and word processors write them.</summary>
public class SpellingTests
{
    private const string Head = "parameters:\n  B: 2\n  N: 50\n  r: ";

    [Theory]
    [InlineData("c(2, 3)", new[] { 2.0, 3 })]
    [InlineData("c(1:3, 10L)", new[] { 1.0, 2, 3, 10 })]
    [InlineData("3:1", new[] { 3.0, 2, 1 })]
    [InlineData("seq(0.1, 0.5, by = 0.1)", new[] { 0.1, 0.2, 0.3, 0.4, 0.5 })]
    [InlineData("seq(to = 2, 1, length = 3)", new[] { 1, 1.5, 2 })]
    [InlineData("10^seq(-5, -3)", new[] { 1e-5, 1e-4, 1e-3 })]
    [InlineData("2.^(0:2)", new[] { 1.0, 2, 4 })]
    [InlineData("range(3)", new[] { 0.0, 1, 2 })]
    [InlineData("list(range(10, 40, 10))", new[] { 10.0, 20, 30 })]
    [InlineData("np.arange(0.1, 0.4, 0.1)", new[] { 0.1, 0.2, 0.3 })]
    [InlineData("np.linspace(0, 1, num=3)", new[] { 0, 0.5, 1 })]
    [InlineData("logspace(-2, 0, 3)", new[] { 0.01, 0.1, 1 })]
    [InlineData("np.geomspace(1, 100, 3)", new[] { 1.0, 10, 100 })]
    [InlineData("np.array([1, 2])", new[] { 1.0, 2 })]
    [InlineData("array([1., 2.], dtype=float32)", new[] { 1.0, 2 })]
    [InlineData("[np.float64(1.5), np.int64(2), np.float32(1e-05)]", new[] { 1.5, 2, 1e-5 })]
    [InlineData("np.float64(-0.5)^2*N*np.True_", new[] { 12.5 })]
    [InlineData("range(np.int64(2))", new[] { 0.0, 1 })]
    [InlineData("(1, 2)", new[] { 1.0, 2 })]
    [InlineData("[10 20 30]", new[] { 10.0, 20, 30 })]
    [InlineData("[0, N/10, max(B, N)]", new[] { 0.0, 5, 50 })]
    [InlineData("1,000,000", new[] { 1e6 })]
    [InlineData("10 000", new[] { 1e4 })]
    [InlineData("“N/100”", new[] { 0.5 })]
    [InlineData("((((((((((((N))))))))))))", new[] { 50.0 })]
    [InlineData("[0.1, 0.2]\nwhere: r + 0.1 <= 0.3", new[] { 0.1, 0.2 })]
    [InlineData("[0.1, 0.2]\nwhere: !(r > 0.1)", new[] { 0.1 })]
    [InlineData("[0.1, 0.2]\nwhere: ! (r > 0.1)  # not a tag", new[] { 0.1 })]
    [InlineData("[0, 0.2]\nwhere: !r", new[] { 0.0 })]
    [InlineData("!!float 0.5", new[] { 0.5 })]
    public void A_parameter_has_the_values_that_its_language_gives(string written, double[] values) =>
        Assert.Equal(values, Points(Head + written).Select(point => ((AlleeModel)point.Analysis.Model).R));

    [Theory]
    [InlineData("```yaml\n" + Head + "1\n```\n")]
    [InlineData("// A comment\n{“parameters”: {“B”: 2, “N”: 50, “r”: 1}}")]
    public void A_pasted_file_gives_what_the_clean_one_does(string text) =>
        Assert.Equal(SweepParser.Parse(Head + "1", "x").Fingerprint, SweepParser.Parse(text, "x").Fingerprint);

    [Fact]
    public void An_override_may_negate_and_may_set_a_dotted_name()
    {
        var points = Points(Head + "r.max\n  r.max: 7", "r.max=c(1, 2)", "where=! (r > 1)");

        Assert.Equal([Allee(2, 1, 50).Problem.Key], points.Select(point => point.Problem.Key));
    }

    [Fact]
    public void Sizes_may_be_lists_and_ranges() =>
        Assert.Equal(
            [(1, 60), (1, 100), (2, 60), (2, 100)],
            Points(Head + "1\nstart: 1:2\ntarget: [60, 2*N]")
                .Select(point => (point.Analysis.Passage!.Start, point.Analysis.Passage.Target))
        );

    // The values come from an independent solver in 80-bit floats.
    [Theory]
    [InlineData("{jump: 1, rate: (0.7 - 0.01*n)*n}, {jump: -1, rate: 0.3*n}", "start: 10\ntarget: 0", 8.522032960737)]
    [InlineData(
        "{jump: 1, rate: ifelse(n > 2 && n < 1_000, r.max*pow(n, 2)/(n + 20), 0) + pi/10}, "
            + "{jump: -1, rate: ceiling(n)*tanh(5)*log2(2)}",
        "parameters: {r.max: 3}\ntarget: 40",
        3.93481150202
    )]
    public void A_model_has_the_mean_time_that_its_author_means(string events, string rest, double log10) =>
        Assert.Equal(log10, Answer("exact", OwnModels.Problem(events, rest)).Log10Mean!.Value, 1e-8);

    private static Point[] Points(string text, params string[] overrides)
    {
        var grid = SweepParser.Parse(text, "x", new(overrides)).Grid;
        return [.. grid.Points(0, grid.Size, Token)];
    }
}
