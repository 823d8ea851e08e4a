using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Compiled;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>
/// Finds the splitting factors, the length of the runs and their number, in rounds that each reach further towards the target.
/// Its streams depend on nothing but their order, so every worker finds the same design, and no estimate uses its runs. It makes
/// one design.
/// </summary>
/// <param name="endsNearZero">Whether the progress is about 0 at the target.</param>
/// <param name="stepLimit">The steps after which it gives up.</param>
internal sealed class Pilot(ProblemAnalysis analysis, Formula progress, bool endsNearZero, double stepLimit)
{
    private const int ReplicatesPerRound = 48;
    private const double LeastStepsPerRound = 3e4;
    private const double MostOverrun = 6;

    // Visits come in clusters. So many clusters are taken as possibly missed in a cell, and a round has 30 times as many.
    private const double UnseenClusters = 10;
    private const double RoundToUnseen = 30;

    // The relative errors at which a round is good enough to plan by, and to judge the length of the runs by.
    private const double FinalError = 0.15;
    private const double RoughError = 0.2;

    // A round's variance is uncertain by a third, and too small on average, since the rounds stop when it is small.
    private const double VarianceMargin = 1.5;

    // A shorter horizon shares a design if its variance is at most this many times that of the longest.
    private const double SharedVariance = 2.5;

    // With fewer runs, replicates that all succeed would claim more than they show.
    private const int FewestRunsForProbability = 4;

    // A step takes longer than in a plain run, since a copy bounds its rates anew. Copying and finding the cell come on top.
    private const double StepOverhead = 1.4;
    private const double SplittingSecondsPerStep = 7e-8;

    private readonly double secondsPerStep = PredictSecondsPerStep(analysis);
    private long streams;

    private Goal goal = null!;
    private VisitHistogram histogram = null!;
    private double origin;
    private double stepsPerUnsplitRun;
    private double stepsPerCluster = 1;
    private double probability;
    private double effort = 1;

    public double Steps { get; private set; }

    public double Seconds => Steps * secondsPerStep;

    /// <summary>The probability of success as last estimated, or 0; for the mean, per unit of time.</summary>
    public double SuccessRate => probability > 0 && goal.IsMean ? probability / goal.End : probability;

    /// <summary>Of the last round that had a variance. The smaller it is, the less work a precision takes.</summary>
    public double StepsTimesVariance { get; private set; } = double.PositiveInfinity;

    private double UnseenVisits => UnseenClusters * stepsPerCluster;

    /// <summary>The design for the last of these rising times, and for as many of those before it as it serves well.</summary>
    /// <exception cref="NoAnswerException">It cannot be found within the limit, or the model is at fault.</exception>
    public BranchingEstimator DesignProbabilities(double[] times)
    {
        SlowStates.CheckReachable(analysis);
        Start(new(times), Observe(analysis, new(times)));
        var round = Converge(FinalError);
        var variances = times.Select((_, i) => round.VarianceOfProbability(i)).ToArray();
        var most = SharedVariance * Math.Max(variances[^1], 1.0 / round.Runs / ReplicatesPerRound);
        var first = Array.FindLastIndex(variances, variance => variance > most) + 1;
        goal = new(times[first..]);
        return Fix(round, variances[first..].Max(), FewestRunsForProbability);
    }

    /// <exception cref="NoAnswerException">It is over the limit, there is no mean, or the model is at fault.</exception>
    public BranchingEstimator DesignMean()
    {
        var unit = MeanTime.ShortestUnit(analysis.Problem);
        var furthest = SlowStates.FindFurthest(analysis, progress, NextStream());
        SlowStates.CheckFinite(analysis, furthest);
        var observed = Observe(analysis, MeanTime.GoalOf(unit));
        while (observed.AreTooShort && double.IsFinite(1e6 * unit))
        {
            unit *= 2;
            observed = Observe(analysis, MeanTime.GoalOf(unit));
        }

        Start(MeanTime.GoalOf(unit), observed);
        while (true)
        {
            var rough = Converge(RoughError, stopsAtDrift: true);
            if (!rough.Mean.HasTail || (rough.Mean.IsHazardSettled && !rough.SizesDrift))
            {
                break;
            }

            Lengthen(2);
        }

        // If it settles exponentially, a hazard that was within a factor 2 is within 0.1% in runs four times as long.
        Lengthen(4);
        var round = Converge(FinalError);
        CheckSlowRuns(round, furthest);
        return Fix(round, round.Mean.RelativeVariance, fewestRuns: 1);
    }

    private static double PredictSecondsPerStep(ProblemAnalysis analysis)
    {
        var path = new PathSimulator(analysis.Problem, analysis.Cancellation);
        var cost = new SimulationCost(analysis.Problem, new KernelSource(analysis.Problem, path), path.ChangesBetweenEvents);
        return (StepOverhead * cost.SecondsPerScalarStep) + SplittingSecondsPerStep;
    }

    // The mean holds only if runs from the furthest state would soon share the fate of the others.
    private void CheckSlowRuns(Round round, ModelState furthest)
    {
        var start = Array.ConvertAll(furthest.Sizes.ToArray(), size => (long)size);
        var fromFurthest = analysis.Of(analysis.Model, analysis.Question with { Start = start });
        UnsplitRuns ObserveFor(double lengths) => Observe(fromFurthest, MeanTime.GoalOf(lengths * goal.Times[0]));
        bool StayApart()
        {
            var first = ObserveFor(1);
            var edge = round.Survivors!.Ends.Min();
            if (!first.AreMostlyOpen || first.UsualEnd >= edge)
            {
                return false;
            }

            // Runs that are still on their way back are not in another stable state.
            var later = ObserveFor(2);
            var unmoved = first.UsualEnd + (2 * later.SpreadOfEnds) + histogram.Cells.Width;
            return later.AreMostlyOpen && later.UsualEnd < Math.Min(edge, unmoved);
        }

        if (round.Mean.HasTail && round.Mean.Wait >= goal.End ? StayApart() : ObserveFor(4).AreMostlyOpen)
        {
            throw NoAnswerException.Skip(
                ReasonCode.RareSlowRuns,
                $"the mean may be set by rare runs that move away from the target, towards {furthest.DescribeSizes()}, and then "
                    + "wait long; use exact, or start where they wait"
            );
        }
    }

    private ContentKey NextStream() => default(ContentKey).With("splitting pilot", streams++);

    private UnsplitRuns Observe(ProblemAnalysis observed, Goal observedGoal)
    {
        // A round has more runs than these, and several rounds are needed.
        var limit = (stepLimit - Steps) / 8;
        var runs = UnsplitRuns.Observe(observed, observedGoal, progress, NextStream(), limit);
        Steps += runs?.Steps ?? limit;
        return runs ?? throw new PilotLimitException("the runs are too long for a pilot; raise max_events, or use exact");
    }

    private void Start(Goal first, UnsplitRuns observed)
    {
        goal = first;
        origin = observed.ChooseOrigin(goal);
        var width = observed.ChooseLevelWidth(endsNearZero ? -origin : double.NaN);
        histogram = new(new(analysis.Model, goal, progress, origin, width));
        stepsPerUnsplitRun = observed.StepsPerRun;
    }

    private void Lengthen(double ratio)
    {
        goal = MeanTime.GoalOf(ratio * goal.Times[0]);
        histogram.Lengthen(ratio);
        stepsPerUnsplitRun *= ratio;
        probability = Math.Min(1, probability * ratio);
    }

    private Round Converge(double error, bool stopsAtDrift = false)
    {
        while (true)
        {
            var depth = histogram.Depth;
            var expected = probability;
            var round = RunRound();
            if (stopsAtDrift && round is { SizesDrift: true })
            {
                return round;
            }

            var hasNoWait = round is not null && goal.IsMean && !round.Mean.HasTail;
            var isAsExpected = probability < 4 * expected && histogram.IsExplored(probability, UnseenVisits);
            if (round is not null && (hasNoWait || isAsExpected))
            {
                var variance = goal.IsMean ? round.Mean.RelativeVariance : round.VarianceOfProbability(goal.Times.Length - 1);
                StepsTimesVariance = ReplicatesPerRound * round.Runs * round.StepsPerRun * variance;
                if (variance <= error * error)
                {
                    return round;
                }

                effort *= Math.Clamp(variance / (error * error), 1.5, 3);
            }
            else if (round is null || histogram.Depth < 2 * depth)
            {
                effort *= 1.5;
            }

            if (histogram.HighestLevel == Cells.Levels - 1 && double.IsFinite(8 * histogram.Cells.Width))
            {
                histogram = new(new(analysis.Model, goal, progress, origin, 8 * histogram.Cells.Width));
            }
        }
    }

    // Null if the copies multiplied so far beyond the plan that the round was cut short. Its visits lower the factors then.
    private Round? RunRound()
    {
        var factors = histogram.FindFactors(probability, UnseenVisits);
        var stepsPerRun = stepsPerUnsplitRun + histogram.PredictCopyEvents(factors);
        var cells = histogram.CellsVisited / Math.Sqrt(histogram.Cells.Columns);
        var wanted = effort * Math.Max(LeastStepsPerRound, RoundToUnseen * UnseenVisits * cells);
        var runs = Math.Ceiling(wanted / ReplicatesPerRound / stepsPerRun);
        var planned = ReplicatesPerRound * runs * stepsPerRun;
        if (!(Steps + planned <= stepLimit))
        {
            throw new PilotLimitException(
                $"{(probability == 0 ? "no run reached the target" : "the estimate did not settle")} in a pilot; give a progress "
                    + "formula that rises on the way to the target, raise max_events, or use exact"
            );
        }

        var survivors = goal.IsMean ? new Survivors(analysis.Problem, progress) : null;
        var run = new BranchingRun(analysis, goal, histogram.Cells, factors, NextStream()) { Survivors = survivors };
        run.AllowSteps(MostOverrun * planned);
        var replicates = new List<Replicate>();
        while (replicates.Count < ReplicatesPerRound && run.Simulate(replicates.Count, (long)runs) is { } replicate)
        {
            replicates.Add(replicate);
        }

        var taken = Math.Max(run.Steps, run.RunsStarted);
        Steps += taken;
        histogram.Add(run.Visits, factors, run.RunsStarted);
        stepsPerUnsplitRun = Math.Max(1, (double)run.UnsplitSteps / run.RunsStarted);
        stepsPerCluster = Math.Clamp((run.Visits.Sum() + 1.0) / (run.CellChanges + run.RunsStarted), 1, 1000);
        probability = run.Successes > 0 ? run.Successes / run.RunsStarted : probability;
        return replicates.Count < ReplicatesPerRound
            ? null
            : new(replicates, factors, (long)runs, (double)taken / run.RunsStarted, survivors);
    }

    private BranchingEstimator Fix(Round round, double variance, long fewestRuns)
    {
        const double Wanted = SplittingMethod.ReplicateCv * SplittingMethod.ReplicateCv;
        var runs = Math.Max(fewestRuns, Math.Ceiling(VarianceMargin * variance * ReplicatesPerRound * round.Runs / Wanted));
        var replicateSteps = runs * round.StepsPerRun;
        return new(analysis, goal, histogram.Cells, round.Factors, (long)runs, replicateSteps)
        {
            Seconds = replicateSteps * secondsPerStep,
        };
    }

    /// <param name="Survivors">Null unless the goal is the mean.</param>
    private sealed record Round(List<Replicate> Replicates, double[] Factors, long Runs, double StepsPerRun, Survivors? Survivors)
    {
        private readonly List<WideNumber[]> probabilities = Replicates.ConvertAll(replicate => replicate.Cumulative());

        public bool SizesDrift => Survivors?.AreDrifting == true;

        public MeanTime Mean => field ??= new(ReplicateMoments.Of(MeanTime.TermCount, Replicates.ConvertAll(MeanTime.Terms)));

        public double VarianceOfProbability(int time)
        {
            var moments = ReplicateMoments.Of(1, probabilities.ConvertAll(each => new[] { each[time] }));
            return moments.Mean(0).IsZero ? double.PositiveInfinity : moments.RelativeVariance([1]);
        }
    }
}
