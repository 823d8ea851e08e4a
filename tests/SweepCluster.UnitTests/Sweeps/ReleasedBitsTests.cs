using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Sweeps;

/// <summary>A seed keeps its runs. The values are what the program of schema version 3 stored for the same sweep.</summary>
public class ReleasedBitsTests
{
    [Theory]
    [InlineData("ssa: {samples: 1000}", 1.2603391170574176, 184610.0)]
    [InlineData("crossings: {samples: 1000}", 1.2599482170926612, null)]
    [InlineData("splitting: {precision: 0.1}", 1.2867685163925757, 47525.0)]
    public void A_method_draws_the_same_samples(string method, double log10Mean, double? events)
    {
        var estimate = Run($"methods: {{{method}}}").Results.Single().Estimate;

        // The last step is the platform's logarithm.
        Assert.Equal(log10Mean, estimate.Log10Mean!.Value, 1e-15);
        Assert.Equal(events, estimate.Events);
    }

    [Fact]
    public void Trajectories_keep_the_same_events()
    {
        var runs = Run("outputs: {trajectories: {runs: 2, max_rows: 20}}").Series.Select(each => each.Series);

        Assert.Equal([(13.603811031324753, 101), (27.59655348335802, 122)], runs.Select(run => (run.X[^1], run.Y.Sum())));
    }

    private static UnitOutput Run(string asked)
    {
        var sweep = SweepParser.Parse($"parameters: {{B: 5, r: 1, N: 20}}\n{asked}", "x");
        return new UnitJob(sweep, new(sweep.Methods[^1].Method.Name, 0, 1), Token).Run(PriorWork.None);
    }
}
