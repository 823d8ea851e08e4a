using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.UnitTests.Sweeps;

public class LabelTests
{
    private const string Text = """
        model:
          species: ["n[1:2]"]
          events:
            - {for: i in 1:2, reaction: "n[i] ->", rate: "d*n[i]"}
        parameters: {d: 1, replicate: 1}
        start: {n: 3}
        target: sum(n) == 0

        """;

    [Fact]
    public void A_label_stands_before_its_name_and_that_of_t_is_a_unit()
    {
        var outline = SweepParser.Parse(Text + "labels: {d: death rate, n: newts, t: years}", "x").Outline;

        Assert.Equal(["death rate d", "newts n[2]", "replicate"], new[] { "d", "n[2]", "replicate" }.Select(outline.LabelOf));
        Assert.Equal("time (years)", outline.WithTimeUnit("time"));
    }

    [Theory]
    [InlineData("{replicat: copy}", "Did you mean 'replicate'?")]
    [InlineData("[d]", "labels: {K: carrying capacity, t: years}")]
    [InlineData("{d: the rate at which one newt dies in a pond that does not dry out in summer}", "over 60 characters")]
    public void A_bad_label_is_refused_with_its_line(string labels, string said)
    {
        var error = Assert.Throws<SweepFileException>(() => SweepParser.Parse($"{Text}labels: {labels}", "x"));

        Assert.Equal(8, error.Line);
        Assert.Contains(said, $"{error.Message} {error.Fix}");
    }
}
