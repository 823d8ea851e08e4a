using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Methods.Splitting.Branching;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Lanes;
using static SweepCluster.UnitTests.Support;

namespace SweepCluster.UnitTests.Numerics;

/// <summary>Splitting in stiff models, where nearly all events leave the progress as it is.</summary>
public class SplittingLaneTests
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
    public void The_kernel_takes_most_steps_and_neither_its_width_nor_the_batches_change_a_bit(string failure, double? horizon)
    {
        var analysis = new SplitPoint($"{Binding}target: A + C >= 7\n{failure}").Analysis;
        var progress = Formula.Parse("A + C", analysis.Model.Definition.Variables);
        var design = new PilotSearch(analysis, progress).Find(
            pilot => horizon is { } end ? pilot.DesignProbabilities([end]) : pilot.DesignMean(),
            stepLimit: 1e8
        );
        double[] Draw(LaneWidth width, params SampleRange[] ranges)
        {
            var run = new BranchingRun(analysis, design.Goal, design.Factors, Stream(1), width: width);
            var replicates = ranges.SelectMany(range => run.Simulate(range, design.Runs, 1e8)!).ToList();
            Assert.True(run.Successes > 0);
            Assert.InRange(run.Work.KernelSteps, 0.8 * run.Work.Steps, run.Work.Steps);
            return [.. replicates.SelectMany(each => each.Successes.Concat(each.TimeOpen).Append(each.Survival)), run.Work.Events];
        }

        Assert.Equal(Draw(LaneWidths.Widest, new SampleRange(0, 5)), Draw(LaneWidth.Bits128, new(0, 2), new(2, 5)));
    }

    [Fact]
    public void A_stiff_model_agrees_with_exact()
    {
        var point = new SplitPoint($"{Binding}target: A + C >= 8", "progress: A + C");

        point.AssertPassageAgrees(point.Answer());
    }
}
