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
    // A replicate that takes this many times its expected steps, and no fewer than the least, stops the point.
    private const double MostOverrun = 1000;
    private const double LeastStepLimit = 2e8;

    public WideNumber Events => new(Steps);

    public required double Seconds { get; init; }

    public Tally Sample(ContentKey stream, SampleRange range)
    {
        var run = new BranchingRun(Analysis, Goal, Factors, stream.With(Goal.IsMean ? "mean" : "success by", Goal.End));
        var replicates = new List<Replicate>();
        for (var number = range.First; number < range.End; number++)
        {
            run.AllowSteps(Math.Max(LeastStepLimit, MostOverrun * Steps));
            replicates.Add(
                run.Simulate(number, Runs)
                    ?? throw NoAnswerException.Skip(
                        ReasonCode.OverMaxEvents,
                        "a replicate took over 1000 times the events of the pilot's; give a better progress formula, or use exact"
                    )
            );
        }

        if (Goal.IsMean)
        {
            var sums = ReplicateMoments.Sum(MeanTime.TermCount, replicates.Select(MeanTime.Terms));
            return new(range.Count, run.Events, sums, [((long)TallyFlag.BranchingMean, range.Count)], []);
        }

        var probabilities = replicates.ConvertAll(replicate => replicate.Cumulative());
        var totals = Goal.Times.SelectMany((_, i) => ReplicateMoments.Sum(1, probabilities.Select(each => new[] { each[i] })));
        var hits = Goal.Times.Select((horizon, i) => (horizon, probabilities.LongCount(each => !each[i].IsZero)));
        return double.IsFinite(Goal.End)
            ? new(range.Count, run.Events, [.. totals], [], [.. hits])
            : new(range.Count, run.Events, [.. totals], [((long)TallyFlag.Chance, range.Count)], []);
    }
}
