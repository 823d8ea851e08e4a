using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>A design that a pilot has fixed: a replicate is so many independent runs, split by these factors.</summary>
/// <param name="Steps">Expected in one replicate.</param>
internal sealed record BranchingEstimator(ProblemAnalysis Analysis, Goal Goal, SplittingFactors Factors, long Runs, double Steps)
    : IEstimator
{
    // A batch stops the point once it has taken twice its expected steps and those of so many replicates more, and the least.
    private const double MostOverrun = 1000;
    private const double LeastStepLimit = 2e8;

    public WideNumber Events => new(Steps);

    public required double Seconds { get; init; }

    public Tally Sample(ContentKey stream, SampleRange range)
    {
        var run = new BranchingRun(Analysis, Goal, Factors, stream.With(Goal.IsMean ? "mean" : "success by", Goal.End));
        var replicates =
            run.Simulate(range, Runs, Math.Max(LeastStepLimit, (MostOverrun + (2 * range.Count)) * Steps))
            ?? throw NoAnswerException.Skip(
                ReasonCode.OverMaxEvents,
                "a replicate took over 1000 times the events of the pilot's; give a better progress formula, or use exact"
            );
        if (Goal.IsMean)
        {
            var sums = ReplicateMoments.Sum(MeanTime.TermCount, replicates.Select(MeanTime.Terms));
            return new(range.Count, run.Work.Events, sums, [((long)TallyFlag.BranchingMean, range.Count)], []);
        }

        var probabilities = replicates.ConvertAll(replicate => replicate.Cumulative());
        var totals = Goal.Times.SelectMany((_, i) => ReplicateMoments.Sum(1, probabilities.Select(each => new[] { each[i] })));
        var hits = Goal.Times.Select((horizon, i) => (horizon, probabilities.LongCount(each => !each[i].IsZero)));
        return double.IsFinite(Goal.End)
            ? new(range.Count, run.Work.Events, [.. totals], [], [.. hits])
            : new(range.Count, run.Work.Events, [.. totals], [((long)TallyFlag.Chance, range.Count)], []);
    }
}
