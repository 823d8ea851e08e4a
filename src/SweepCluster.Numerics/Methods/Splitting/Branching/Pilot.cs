using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>
/// Finds the splitting factors, the length of the runs and their number, in rounds that each reach further towards the target.
/// Its streams depend on nothing but their order, so every worker finds the same design, and no estimate uses its runs. It makes
/// one design.
/// </summary>
/// <param name="routes">Each has its own levels and factors.</param>
/// <param name="stepLimit">The steps after which it gives up.</param>
internal sealed class Pilot(ProblemAnalysis analysis, Formula progress, Route[] routes, double stepLimit)
{
    private const int ReplicatesPerRound = 48;
    private const double LeastStepsPerRound = 3e4;
    private const double MostOverrun = 6;

    // Over all routes. A cell takes some 32 bytes, and every round goes through all of them.
    private const long MostCells = 1 << 22;
    private const double SecondsPerCell = 2.5e-8;

    // The relative errors at which a round is good enough to plan by, and to judge the length of the runs by.
    private const double FinalError = 0.15;
    private const double RoughError = 0.2;

    // A round's variance is uncertain by a third, and too small on average, since the rounds stop when it is small.
    private const double VarianceMargin = 1.5;

    // A shorter horizon shares a design if its variance is at most this many times that of the longest.
    private const double SharedVariance = 2.5;

    // With fewer runs, replicates that all succeed would claim more than they show.
    private const int FewestRunsForProbability = 4;

    // If it settles exponentially, a hazard that was within a factor 2 is within 0.1% in runs four times as long.
    private const double FinalLengthening = 4;

    // A round for the mean is costly from so many steps on, which take about a second.
    private const double CostlySteps = 2.5e6;

    // Hardly any run ends, even at the final length, if the wait is so many lengths.
    private const double LongWaitLengths = 100 * FinalLengthening;

    private readonly PilotBudget budget = new(analysis.Problem, stepLimit);

    private Goal goal = null!;
    private VisitHistogram[] histograms = [];
    private double[] usualSizes = [];
    private double stepsPerUnsplitRun;
    private double probability;
    private double effort = 1;

    // Of the last round, in ordinary steps.
    private double costPerStep = 1;

    // Of a step of the last round.
    private double secondsPerStep;

    /// <inheritdoc cref="PilotBudget.Spent"/>
    public double Steps => budget.Spent;

    /// <inheritdoc cref="PilotBudget.Seconds"/>
    public double Seconds => budget.Seconds;

    /// <summary>The probability of success as last estimated, or 0; for the mean, per unit of time.</summary>
    public double SuccessRate => probability > 0 && goal.IsMean ? probability / goal.End : probability;

    /// <summary>Of the last round that had a variance. The smaller it is, the less work a precision takes.</summary>
    public double StepsTimesVariance { get; private set; } = double.PositiveInfinity;

    /// <summary>The design for the last of these rising times, and for as many of those before it as it serves well.</summary>
    /// <exception cref="NoAnswerException">It cannot be found within the limit, or the model is at fault.</exception>
    public BranchingEstimator DesignProbabilities(double[] times)
    {
        SlowStates.CheckReachable(analysis);
        Start(new(times), budget.Observe(analysis, new(times), progress));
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
        var furthest = SlowStates.FindFurthest(analysis, progress, budget.NextStream());
        SlowStates.CheckFinite(analysis, furthest);
        var observed = budget.Observe(analysis, MeanTime.GoalOf(unit), progress);
        while (observed.AreTooShort && double.IsFinite(1e6 * unit))
        {
            unit *= 2;
            observed = budget.Observe(analysis, MeanTime.GoalOf(unit), progress);
        }

        Start(MeanTime.GoalOf(unit), observed);
        var round = Converge(RoughError, isLengthOpen: true);
        while (round.Mean.HasTail && (!round.Mean.IsHazardSettled || round.SizesDrift))
        {
            Lengthen(2);
            round = Converge(RoughError, isLengthOpen: true);
        }

        round = LengthenFinally(round);
        var checks = new SlowRunChecks(analysis, progress, budget);
        checks.CheckFurthest(round, goal, furthest);
        double Affordable() => budget.Left / (ReplicatesPerRound * round.StepsPerRun * costPerStep);
        while (checks.FindLengthening(round, goal, Affordable()) is > 1 and var ratio)
        {
            Lengthen(ratio);
            round = Converge(FinalError);
        }

        return Fix(round, round.Mean.RelativeVariance, fewestRuns: 1);
    }

    // Where hardly any run ends, one that is twice as long is as costly and as good as two.
    private bool TradesRunsForLength(PilotRound round) =>
        goal.IsMean
        && ReplicatesPerRound * round.Runs * round.StepsPerRun > CostlySteps
        && round.Outlasts(LongWaitLengths * goal.End);

    private PilotRound LengthenFinally(PilotRound rough)
    {
        if (!TradesRunsForLength(rough))
        {
            Lengthen(FinalLengthening);
            return Converge(FinalError);
        }

        // One more costly round would take longer than it could save.
        Lengthen(FinalLengthening);
        return rough with { Runs = rough.Runs / FinalLengthening, StepsPerRun = rough.StepsPerRun * FinalLengthening };
    }

    private void Start(Goal first, UnsplitRuns observed)
    {
        goal = first;
        usualSizes = observed.UsualSizes;
        stepsPerUnsplitRun = observed.StepsPerRun;
        var slowSpecies = observed.FindSlowSpecies(routes);
        var cells = new List<Cells>();
        foreach (var (formula, endsNearZero) in routes)
        {
            var along = formula.Tree == progress.Tree ? observed : budget.Observe(analysis, goal, formula);
            var origin = along.ChooseOrigin(goal);
            var width = along.ChooseLevelWidth(endsNearZero ? -origin : double.NaN);
            cells.AddRange(
                slowSpecies.DefaultIfEmpty().Select(slow => new Cells(analysis.Model, goal, formula, origin, width, slow))
            );
        }

        histograms =
            cells.Sum(each => (long)each.Count) <= MostCells
                ? [.. cells.Select(each => new VisitHistogram(each))]
                : throw Routes.TooMany();
    }

    private void Lengthen(double ratio)
    {
        goal = MeanTime.GoalOf(ratio * goal.Times[0]);
        Array.ForEach(histograms, each => each.Lengthen(ratio));
        stepsPerUnsplitRun *= ratio;
        probability = Math.Min(1, probability * ratio);
    }

    private PilotRound Converge(double error, bool isLengthOpen = false)
    {
        while (true)
        {
            var expected = probability;
            var round = RunRound();
            if (isLengthOpen && round is { SizesDrift: true })
            {
                return round;
            }

            var hasNoWait = round is not null && goal.IsMean && !round.Mean.HasTail;
            var isAsExpected = probability < 4 * expected && histograms.All(each => each.IsExplored(probability));
            if (round is not null && (hasNoWait || isAsExpected))
            {
                var variance = goal.IsMean ? round.Mean.RelativeVariance : round.VarianceOfProbability(goal.Times.Length - 1);
                StepsTimesVariance = ReplicatesPerRound * round.Runs * round.StepsPerRun * variance;
                if (variance <= error * error)
                {
                    return round;
                }

                effort *= Math.Clamp(variance / (error * error), 1.5, 3);
                if (isLengthOpen && TradesRunsForLength(round))
                {
                    Lengthen(2);
                }
            }
            else if (round is null || !histograms.Any(each => each.HasDeepened))
            {
                effort *= 1.5;
            }

            histograms = Array.ConvertAll(histograms, each => each.WidenIfPassed());
        }
    }

    // Null if the copies multiplied so far beyond the plan that the round was cut short. Its visits lower the factors then.
    private PilotRound? RunRound()
    {
        var factors = new SplittingFactors(
            Array.ConvertAll(histograms, each => each.Cells),
            Array.ConvertAll(histograms, each => each.FindFactors(probability, histograms.Length))
        );
        var stepsPerRun = stepsPerUnsplitRun + histograms.Zip(factors.ByCell, (each, own) => each.PredictCopyEvents(own)).Sum();
        var wanted = effort * Math.Max(LeastStepsPerRound, Enumerable.Sum(histograms, each => each.StepsWanted));
        var runs = Math.Ceiling(wanted / ReplicatesPerRound / stepsPerRun);
        var planned = ReplicatesPerRound * runs * stepsPerRun;
        if (!(planned * costPerStep <= budget.Left))
        {
            throw new PilotLimitException(
                $"{(probability == 0 ? "no run reached the target" : "the estimate did not settle")} in a pilot; give a progress "
                    + "formula that rises on the way to the target, raise max_events, or use exact"
            );
        }

        var survivors = goal.IsMean ? new Survivors(analysis.Problem, progress) : null;
        var excursions = goal.IsMean ? new Excursions(analysis, usualSizes) : null;
        var visits = new VisitCounts(factors);
        var run = new BranchingRun(analysis, goal, factors, budget.NextStream(), new(visits, survivors, excursions));
        var replicates = run.Simulate(new(0, ReplicatesPerRound), (long)runs, MostOverrun * planned);
        var taken = Math.Max(run.Work.Steps, run.RunsStarted);
        costPerStep = Math.Max(run.Cost, run.RunsStarted) / taken;
        var seconds = run.Seconds;
        secondsPerStep = seconds / taken;
        budget.Spend(taken * costPerStep, seconds + (SecondsPerCell * histograms.Sum(each => (long)each.Cells.Count)));
        foreach (var (route, histogram) in histograms.Index())
        {
            histogram.Add(visits.Steps[route], visits.CellChanges[route], factors.ByCell[route], run.RunsStarted);
        }

        usualSizes = survivors?.UsualSizes ?? usualSizes;
        stepsPerUnsplitRun = Math.Max(1, (double)run.UnsplitSteps / run.RunsStarted);
        probability = run.Successes > 0 ? run.Successes / run.RunsStarted : probability;
        return replicates is null
            ? null
            : new(replicates, factors, runs, (double)taken / run.RunsStarted, survivors, excursions);
    }

    private BranchingEstimator Fix(PilotRound round, double variance, long fewestRuns)
    {
        const double Wanted = SplittingMethod.ReplicateCv * SplittingMethod.ReplicateCv;
        var runs = Math.Max(fewestRuns, Math.Ceiling(VarianceMargin * variance * ReplicatesPerRound * round.Runs / Wanted));
        var replicateSteps = runs * round.StepsPerRun;
        return new(analysis, goal, round.Factors, (long)runs, replicateSteps)
        {
            Seconds = replicateSteps * secondsPerStep,
        };
    }
}
