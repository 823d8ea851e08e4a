using System.Numerics;
using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Compiled;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>
/// Simulates runs and their copies, so that a path in a cell with the factor F has F copies on average, and a success from there
/// counts 1/F. This is the method RESTART, and it is unbiased for any factors. This class decides which branch is followed when, in
/// the lanes of the problem's kernel if it has one, and <see cref="BranchSteps"/> what comes of each step. Every branch has random
/// numbers of its own, so the order changes no replicate.
/// </summary>
internal sealed class BranchingRun
{
    // A branch that has been split so often waits for its copies, which would otherwise fill the memory.
    private const int MostSplits = 256;

    // The time of a step in a lane, and of the start of a branch there, as shares of that of a step of the path.
    private const double CostInLane = 1.0 / 12;
    private const double CostOfBranch = 0.6;
    private const double CostOfSearchStep = 0.2;

    private readonly ProblemAnalysis analysis;
    private readonly Goal goal;
    private readonly ContentKey stream;
    private readonly PathSimulator path;
    private readonly BranchSteps steps;
    private readonly LaneRuns? lanes;
    private readonly BranchingCost cost;
    private readonly Branch[] branches;
    private readonly Stack<(Branch Branch, RunState State)> resting = [];
    private IEnumerator<(ReplicateSums Sums, ContentKey Stream, long Run)> originals = null!;
    private long branchesStarted;

    public BranchingRun(
        ProblemAnalysis analysis,
        Goal goal,
        SplittingFactors factors,
        ContentKey stream,
        PilotRecords? records = null,
        LaneWidth? width = null
    )
    {
        this.analysis = analysis;
        this.goal = goal;
        this.stream = stream;
        var rare = new RareOutcomes(analysis.Model);
        var rareDraws = RareDraws.For(analysis.Model);
        path = new(analysis.Problem, analysis.Cancellation) { Observer = rare, MomentObserver = rareDraws };
        var kernel = Kernel.For(analysis.Problem, path, [.. factors.Routes.Select(cells => cells.Layout.Progress)]);
        cost = new(analysis.Problem, path, kernel, factors, rareDraws);
        lanes = kernel is null ? null : new(kernel, path, width ?? LaneWidths.Widest, analysis.Cancellation);
        steps = new(goal, factors, stream, path, rare, rareDraws, records);
        branches = [.. Enumerable.Range(0, lanes?.Lanes ?? 1).Select(_ => steps.NewBranch())];
    }

    /// <summary>The work so far.</summary>
    public StepCounter Work => path.Work;

    /// <summary>The work so far as a budget counts it, in steps of the path.</summary>
    public double Cost =>
        Work.Steps
        - ((1 - CostInLane) * Work.KernelSteps)
        - ((1 - CostOfSearchStep) * Work.SearchSteps)
        + (lanes is null ? 0 : CostOfBranch * branchesStarted);

    public double Seconds => cost.Seconds(steps.EmptySteps, branchesStarted);

    public long RunsStarted { get; private set; }

    /// <summary>The steps of the original runs.</summary>
    public long UnsplitSteps { get; private set; }

    /// <inheritdoc cref="BranchSteps.Successes"/>
    public double Successes => steps.Successes;

    /// <param name="runs">In each of the replicates.</param>
    /// <returns>Null if they took more steps than are allowed.</returns>
    /// <exception cref="NoAnswerException">The model is at fault, or the goal is a mean that is infinite.</exception>
    public List<Replicate>? Simulate(SampleRange replicates, long runs, double allowedSteps)
    {
        var sums = new List<ReplicateSums>();
        IEnumerable<(ReplicateSums, ContentKey, long)> ListOriginals()
        {
            for (var number = replicates.First; number < replicates.End; number++)
            {
                sums.Add(new(goal));
                var own = stream.With("replicate", number);
                for (var run = 0L; run < runs; run++)
                {
                    yield return (sums[^1], own, run);
                }
            }
        }

        originals = ListOriginals().GetEnumerator();
        Work.StepLimit = Work.Steps + allowedSteps;
        try
        {
            FollowAll();
        }
        catch (OverBudgetException)
        {
            return null;
        }

        return sums.ConvertAll(each => each.Build(runs));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowAll()
    {
        var all = ulong.MaxValue >> (64 - branches.Length);
        var live = 0UL;
        while (true)
        {
            while (live != all && BitOperations.TrailingZeroCount(~live) is var idle && StartNext(idle))
            {
                live |= TryPut(idle) ? 1UL << idle : 0;
            }

            if (live == 0)
            {
                return;
            }

            analysis.Cancellation.ThrowIfCancellationRequested();
            var late = lanes!.Advance(live);
            for (var left = live; left != 0; left &= left - 1)
            {
                var lane = BitOperations.TrailingZeroCount(left);
                live ^= FollowLane(lane, (late >> lane & 1) != 0) ? 0 : 1UL << lane;
            }
        }
    }

    // Sets the path and a lane's branch to the next that waits. Returns false if none does.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool StartNext(int lane)
    {
        var branch = branches[lane];
        branch.Splits = 0;
        if (steps.TryStartCopy(branch))
        {
            branchesStarted++;
            return true;
        }

        if (resting.TryPop(out var rested))
        {
            (branches[lane] = rested.Branch).Splits = 0;
            path.Resume(rested.State);
            return true;
        }

        if (!originals.MoveNext())
        {
            return false;
        }

        var (sums, own, run) = originals.Current;
        (branch.Sums, branch.IsFirstOfReplicate) = (sums, run == 0);
        RunsStarted++;
        branchesStarted++;
        steps.StartOriginal(branch, own, run);
        return true;
    }

    // First takes the steps that no kernel can. Returns false if the branch is then over, or rests.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryPut(int lane, bool hasStepped = true)
    {
        var branch = branches[lane];
        while (hasStepped && path.Status == RunStatus.Open && branch.IsKept)
        {
            if (branch.Splits >= MostSplits)
            {
                resting.Push((branch, path.Save()));
                branches[lane] = steps.NewBranch();
                return false;
            }

            if (lanes is not null && path.IsPlain)
            {
                lanes.Put(lane, goal.End);
                branch.Check = lanes.Clock + path.StepsToNextCheck;
                return true;
            }

            hasStepped = steps.TakeStep(branch);
        }

        if (branch.Threshold == Branch.Original)
        {
            UnsplitSteps += 1 + path.Progress.Events + path.Progress.IdleSteps;
            steps.EndOriginal(branch);
            if (goal.IsMean && branch.IsFirstOfReplicate && path.Status == RunStatus.Open)
            {
                SlowStates.CheckFinite(analysis, path.State);
            }
        }

        return false;
    }

    // Returns whether the lane still has a branch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool FollowLane(int lane, bool isLate)
    {
        var branch = branches[lane];
        var taken = steps.FollowLane(branch, lanes!, lane, isLate ? lanes!.CountWithin(lane) : lanes!.Steps);
        if (taken == lanes.Steps && branch.IsKept && branch.Splits < MostSplits && lanes.Clock < branch.Check)
        {
            return true;
        }

        lanes.Take(lane, taken);
        return branch.IsKept && TryPut(lane, steps.TakeStep(branch, (lanes, lane, taken)));
    }
}
