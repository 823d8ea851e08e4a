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
    private const int NotSplit = -1;

    private readonly ProblemAnalysis analysis;
    private readonly Goal goal;
    private readonly Cells cells;
    private readonly double[] factors;
    private readonly ContentKey stream;
    private readonly RareOutcomes rare;
    private readonly RareDraws? rareDraws;
    private readonly PathSimulator path;
    private readonly double splitsFrom;
    private readonly double end;
    private double[] successes = [];
    private double stepLimit;

    // The calls of Step that only took a run to its last time.
    private long pauses;

    public BranchingRun(ProblemAnalysis analysis, Goal goal, Cells cells, double[] factors, ContentKey stream)
    {
        this.analysis = analysis;
        this.goal = goal;
        this.cells = cells;
        this.factors = factors;
        this.stream = stream;
        rare = new(analysis.Model);
        rareDraws = RareDraws.For(analysis.Model);
        path = new(analysis.Problem, analysis.Cancellation) { Observer = rare, MomentObserver = rareDraws };
        splitsFrom = goal.SplitsFrom;
        end = goal.End;
        Visits = new long[cells.Count];
    }

    /// <summary>The work so far.</summary>
    public long Steps => path.Steps + pauses;

    public long Events => path.Events;

    public Survivors? Survivors { get; init; }

    /// <summary>The steps from each cell.</summary>
    public long[] Visits { get; }

    public long RunsStarted { get; private set; }

    /// <summary>The steps of the original runs.</summary>
    public long UnsplitSteps { get; private set; }

    public long CellChanges { get; private set; }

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
        var isRare = rare.IsRareStart(path);
        if (!goal.IsMean && rare.DrawStart(path.Random) is { } start)
        {
            var saved = path.Save();
            path.StartIn(start.Phase, start.Value);
            Arrive(factor: 1, start.Weight);
            Return(saved);
        }

        Follow(Original, Arrive(factor: 1, isRare ? 0 : 1));
    }

    // Follows the path until it ends or is dropped.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Follow(double threshold, int cell)
    {
        while (path.Status == RunStatus.Open)
        {
            var factor = cell == NotSplit ? 1 : factors[cell];
            if (factor <= threshold)
            {
                return;
            }

            if (Survivors is not null && threshold == Original && path.Time < goal.Times[0])
            {
                Survivors.SetEarly(path.State);
            }

            if (!Step(cell, threshold == Original))
            {
                return;
            }

            var weight = rare.WasRare || rareDraws?.WasRare == true ? 0 : 1;
            if (rare.Trial is { } trial)
            {
                var saved = path.Save();
                Return(trial.Before);
                path.Take(trial.Outcome, trial.Jumps);
                Arrive(factor, trial.Weight);
                Return(saved);
            }
            else if (rareDraws?.Before is { } before)
            {
                var saved = path.Save();
                Return(before);
                if (rareDraws.Propose(path) is > 0 and var share)
                {
                    Arrive(factor, share);
                }

                Return(saved);
            }

            var next = Arrive(factor, weight);
            CellChanges += next == cell ? 0 : 1;
            cell = next;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Step(int cell, bool isOriginal)
    {
        var before = Steps;
        rare.Clear();
        rareDraws?.Clear();
        var hasStepped = path.Step(end);
        if (!hasStepped)
        {
            pauses++;
            analysis.Cancellation.ThrowIfCancellationRequested();
        }

        UnsplitSteps += isOriginal ? Steps - before : 0;
        if (cell != NotSplit)
        {
            Visits[cell] += Steps - before;
        }

        return Steps <= stepLimit ? hasStepped : throw new OverBudgetException();
    }

    // Counts a success, or follows the copies, of a path that has just moved from a cell with this factor. The weight scales
    // both. Returns the path's new cell.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Arrive(double factor, double weight)
    {
        if (path.Status == RunStatus.Success)
        {
            var found = Array.BinarySearch(goal.Times, path.Time);
            var interval = found < 0 ? ~found : found;
            successes[interval] += weight / factor;
            Successes += !goal.IsMean || interval >= MeanTime.FirstLateInterval ? weight / factor : 0;
        }

        if (path.Status != RunStatus.Open || path.Time < splitsFrom || path.Time >= end)
        {
            return NotSplit;
        }

        var cell = cells.Find(path.State);
        if (factors[cell] > factor && weight > 0)
        {
            var spacing = factor / weight;
            RunState? saved = null;
            for (var threshold = factor + (spacing * path.Random.Uniform()); threshold < factors[cell]; threshold += spacing)
            {
                saved ??= path.Save();
                Follow(threshold, cell);
                Return(saved);
            }
        }

        return cell;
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
