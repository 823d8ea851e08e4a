using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.UnitTests.Sweeps;

public class OverrideTests
{
    private const string Text = "parameters: {B: 2, r: 1, N: [5, 6]}\nmethods: [ssa]";

    [Theory]
    [InlineData("N=100", "parameters: {B: 2, r: 1, N: 100}\nmethods: [ssa]")]
    [InlineData("n = 1e2|parameters.b=3", "parameters: {B: 3, r: 1, N: 100}\nmethods: [ssa]")]
    [InlineData(
        "r=[1, {from: 2, to: 3, step: 1}]",
        "parameters: {B: 2, r: [1, {from: 2, to: 3, step: 1}], N: [5, 6]}\nmethods: [ssa]"
    )]
    [InlineData("K=1000*N", "parameters: {B: 2, r: 1, N: [5, 6], K: 1000*N}\nmethods: [ssa]")]
    [InlineData("Seed=2|where=N == 5|name=a: b", Text + "\nseed: 2\nwhere: N == 5\nname: 'a: b'")]
    [InlineData("methods.ssa.samples=50", "parameters: {B: 2, r: 1, N: [5, 6]}\nmethods: {ssa: {samples: 50}}")]
    [InlineData("outputs=[trajectories]|outputs.trajectories.runs=5", Text + "\noutputs: {trajectories: {runs: 5}}")]
    public void An_override_gives_what_the_edited_file_would(string overrides, string edited)
    {
        var sweep = SweepParser.Parse(Text, "x", new(overrides.Split('|')));

        Assert.Equal(SweepParser.Parse(edited, "x").Fingerprint, sweep.Fingerprint);
        Assert.NotEqual(SweepParser.Parse(Text, "x").Fingerprint, sweep.Fingerprint);
        Assert.Equal(Text, sweep.Text);
        Assert.Equal(overrides.Split('|'), sweep.Inputs.Overrides);
    }

    [Theory]
    [InlineData("N", "not KEY=VALUE")]
    [InlineData("=5", "not KEY=VALUE")]
    [InlineData("N=", "no value")]
    [InlineData("N=-1", "N cannot be -1")]
    [InlineData("r=0,5", "comma")]
    [InlineData("r=[1, -1]", "r cannot be -1")]
    [InlineData("r=[1, 2", "not valid YAML")]
    [InlineData("NN=5", "no formula uses it")]
    [InlineData("N=1|n=2", "set twice")]
    [InlineData("methods.ssa.sample=5", "unknown option")]
    public void A_bad_override_is_blamed_on_the_command_line(string overrides, string cause)
    {
        var error = Assert.Throws<SweepFileException>(() => SweepParser.Parse(Text, "x", new(overrides.Split('|'))));

        Assert.Contains(cause, error.Message);
        Assert.Equal(SweepFileException.CommandLine, error.Line);
    }
}
