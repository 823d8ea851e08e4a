using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>
/// Simulates runs and their copies, so that a path in a cell with the factor F has F copies on average, and a success from there
/// counts 1/F. When the factor rises from F to G, copies are made with thresholds spread evenly from F to G, and a copy is
/// dropped once the factor is no longer above its threshold. This is the method RESTART, and it is unbiased for any factors. The
/// original run is never dropped, so it is an ordinary sample path. The copies that a rare outcome would bring come from
/// <see cref="RareOutcomes"/> instead, a few at a time.
/// </summary>
internal sealed class BranchingRun
{
    private const double Original = 0;

    private readonly ProblemAnalysis analysis;
    private readonly Goal goal;
    private readonly SplittingFactors factors;
    private readonly ContentKey stream;
    private readonly RareOutcomes rare;
    private readonly RareDraws? rareDraws;
    private readonly PathSimulator path;
    private readonly StepCache? cache;
    private readonly double splitsFrom;
    private readonly double end;
    private double[] successes = [];
    private double stepLimit;

    // The calls of Step that only took a run to its last time.
    private long pauses;

    public BranchingRun(ProblemAnalysis analysis, Goal goal, SplittingFactors factors, ContentKey stream)
    {
        this.analysis = analysis;
        this.goal = goal;
        this.factors = factors;
        this.stream = stream;
        rare = new(analysis.Model);
        rareDraws = RareDraws.For(analysis.Model);
        path = new(analysis.Problem, analysis.Cancellation) { Observer = rare, MomentObserver = rareDraws };
        cache = factors.WantsCache ? new(analysis, path, rare, factors) : null;
        splitsFrom = goal.SplitsFrom;
        end = goal.End;
    }

    /// <summary>The work so far.</summary>
    public long Steps => path.Steps + pauses;

    /// <summary>The ordinary steps that would have taken as long.</summary>
    public double Cost =>
        Steps - ((1 - StepCache.RelativeCost) * (cache?.Steps ?? 0)) - ((1 - SimulationCost.CostOfSearchStep) * path.SearchSteps);

    public long Events => path.Events;

    public Survivors? Survivors { get; init; }

    public Excursions? Excursions { get; init; }

    public VisitCounts? Visits { get; init; }

    public long RunsStarted { get; private set; }

    /// <summary>The steps of the original runs.</summary>
    public long UnsplitSteps { get; private set; }

    /// <summary>The weighted successes of all runs so far; for the mean, those that give the hazard.</summary>
    public double Successes { get; private set; }

    /// <summary>Makes <see cref="Simulate"/> give up after so many more.</summary>
    public void AllowSteps(double steps)
    {
        stepLimit = Steps + steps;
        path.StepLimit = path.Steps + steps;
    }

    /// <returns>Null if it took more steps than were allowed.</returns>
    /// <exception cref="NoAnswerException">The model is at fault, or the goal is a mean that is infinite.</exception>
    public Replicate? Simulate(long number, long runs)
    {
        var own = stream.With("replicate", number);
        var timeOpen = new double[goal.IsMean ? goal.Times.Length : 0];
        var open = 0.0;
        successes = new double[goal.Times.Length];
        try
        {
            for (var run = 0L; run < runs; run++)
            {
                RunsStarted++;
                path.Start(own, run);
                FollowOriginal();
                for (var i = 0; i < timeOpen.Length; i++)
                {
                    timeOpen[i] += Math.Max(0, Math.Min(path.Time, goal.Times[i]) - (i == 0 ? 0 : goal.Times[i - 1]));
                }

                if (goal.IsMean && path.Status == RunStatus.Open)
                {
                    Survivors?.AddEnd(path.State);
                    open++;
                    if (run == 0)
                    {
                        SlowStates.CheckFinite(analysis, path.State);
                    }
                }
            }
        }
        catch (OverBudgetException)
        {
            return null;
        }

        return new(Array.ConvertAll(successes, sum => sum / runs), Array.ConvertAll(timeOpen, sum => sum / runs), open / runs);
    }

    private void FollowOriginal()
    {
        Span<int> cells = stackalloc int[factors.Routes.Length];
        var isRare = rare.IsRareStart(path);
        if (!goal.IsMean && rare.DrawStart(path.Random) is { } start)
        {
            var saved = path.Save();
            path.StartIn(start.Phase, start.Value);
            Arrive(factor: 1, start.Weight, cells);
            Return(saved);
        }

        Follow(Original, Arrive(factor: 1, isRare ? 0 : 1, cells), cells);
    }

    // Follows the path, from a state with this factor and these cells, until it ends or is dropped.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Follow(double threshold, double factor, ReadOnlySpan<int> firstCells)
    {
        Span<int> cells = stackalloc int[firstCells.Length];
        Span<int> nextCells = stackalloc int[firstCells.Length];
        firstCells.CopyTo(cells);
        while (path.Status == RunStatus.Open && factor > threshold)
        {
            var visits = path.Time < splitsFrom ? null : Visits;
            var before = Steps;
            var isEarly = path.Time < goal.Times[0];
            rare.Clear();
            rareDraws?.Clear();
            var hasMoved = cache is not null && cache.Advance(NextTimeToNote());

            if (isEarly && threshold == Original)
            {
                Survivors?.SetEarly(path.State);
            }
            var hasStepped = hasMoved || Step();
            UnsplitSteps += threshold == Original ? Steps - before : 0;
            visits?.AddSteps(cells, factor, Steps - before);
            if (!hasStepped)
            {
                return;
            }

            var weight = rare.WasRare || rareDraws?.WasRare == true ? 0 : 1;
            if (rare.Trial is { } trial)
            {
                var saved = path.Save();
                Return(trial.Before);
                path.Take(trial.Outcome, trial.Jumps);
                Arrive(factor, trial.Weight, nextCells);
                Return(saved);
            }
            else if (rareDraws?.Before is { } beforeMoment)
            {
                var saved = path.Save();
                Return(beforeMoment);
                if (rareDraws.Propose(path) is > 0 and var share)
                {
                    Arrive(factor, share, nextCells);
                }

                Return(saved);
            }

            var next = Arrive(factor, weight, nextCells);
            visits?.AddMove(cells, factor, nextCells, path.Status != RunStatus.Open);
            nextCells.CopyTo(cells);
            factor = next;
        }
    }

    // The step that passes it must be looked at, even if it leaves the progress as it is.
    private double NextTimeToNote() =>
        path.Time < splitsFrom
            ? splitsFrom
            : Math.Min(path.Time < goal.Times[0] ? goal.Times[0] : end, factors.Routes[0].EndOfSpan(path.Time));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Step()
    {
        var before = path.Steps;
        var hasStepped = path.Step(end);

        // A date is no step of the path, and may be all that happens to a copy.
        if (!hasStepped || path.Time >= end || path.Steps == before)
        {
            pauses++;
            analysis.Cancellation.ThrowIfCancellationRequested();
        }

        return Steps <= stepLimit ? hasStepped : throw new OverBudgetException();
    }

    // Counts a success, or follows the copies, of a path that has just moved from a state with this factor. The weight scales
    // both. Returns the path's new factor, and writes its cells if it is being split.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Arrive(double factor, double weight, Span<int> cells)
    {
        if (path.Status == RunStatus.Success)
        {
            var found = Array.BinarySearch(goal.Times, path.Time);
            var interval = found < 0 ? ~found : found;
            successes[interval] += weight / factor;
            Successes += !goal.IsMean || interval >= MeanTime.FirstLateInterval ? weight / factor : 0;
        }

        if (path.Status != RunStatus.Open)
        {
            return 1;
        }

        Excursions?.Add(path);
        if (path.Time < splitsFrom || path.Time >= end)
        {
            return 1;
        }

        var next = factors.Find(path.State, cells);
        if (next > factor && weight > 0)
        {
            var spacing = factor / weight;
            RunState? saved = null;
            for (var threshold = factor + (spacing * path.Random.Uniform()); threshold < next; threshold += spacing)
            {
                saved ??= path.Save();
                Follow(threshold, next, cells);
                Return(saved);
            }
        }

        return next;
    }

    // The random numbers go on, so that each copy has its own. A run that stops at its last time puts back the number of its
    // next wait, which is then known to be long, so one is left out.
    private void Return(RunState saved)
    {
        path.Random.Bits();
        var random = path.Random.State;
        path.Resume(saved);
        path.Random.State = random;
    }
}
