using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Methods.Splitting.Branching;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>Splitting in stiff models, where nearly all events leave the progress as it is.</summary>
public class StepCacheTests
{
    // Only free molecules decay. The bursts are rare outcomes with random sizes.
    private const string Binding = """
        model:
          species: [A, C]
          events:
            - {reaction: -> A, rate: 0.5}
            - {jump: {A: {geometric: 1.5}}, rate: 0.001}
            - {reaction: A ->, rate: A}
            - {reaction: A -> C, rate: 20*A}
            - {reaction: C -> A, rate: 20*C}
        start: {A: 1}

        """;

    [Theory]
    [InlineData("", null)]
    [InlineData("", 12.0)]
    [InlineData("failure: A + C == 0", double.PositiveInfinity)]
    public void The_cache_takes_most_steps_and_changes_no_bit(string failure, double? horizon)
    {
        var analysis = new SplitPoint($"{Binding}target: A + C >= 7\n{failure}").Analysis;
        var progress = Formula.Parse("A + C", analysis.Model.Definition.Variables);
        var design = new PilotSearch(analysis, progress).Find(
            pilot => horizon is { } end ? pilot.DesignProbabilities([end]) : pilot.DesignMean(),
            stepLimit: 1e8
        );
        var cached = new BranchingRun(analysis, design.Goal, design.Factors, Stream(1));
        var plain = new BranchingRun(analysis, design.Goal, design.Factors with { WantsCache = false }, Stream(1));
        double[] Draw(BranchingRun run)
        {
            run.AllowSteps(1e8);
            var replicate = run.Simulate(0, 4 * design.Runs)!;
            return [.. replicate.Successes, .. replicate.TimeOpen, replicate.Survival, run.Steps];
        }

        Assert.Equal(Draw(plain), Draw(cached));
        Assert.True(cached.Successes > 0);
        Assert.InRange(cached.Cost / plain.Cost, StepCache.RelativeCost, 0.5);
    }

    [Fact]
    public void A_stiff_model_agrees_with_exact()
    {
        var point = new SplitPoint($"{Binding}target: A + C >= 8", "progress: A + C");

        point.AssertPassageAgrees(point.Answer());
    }

    [Theory]
    [InlineData("A + C", true)]
    [InlineData("A + C - t", false)]
    public void A_progress_that_reads_the_time_is_not_cached(string progress, bool suits)
    {
        var problem = new SplitPoint($"{Binding}target: A + C >= 7").Analysis.Problem;

        var routes = Routes.OfGiven(problem, Formula.Parse(progress, problem.Model.Definition.Variables));

        Assert.Equal(suits, StepCache.Suits(problem, routes));
    }
}
