using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Compiled;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>What a round of a pilot notes besides its replicates. The last two are null unless the goal is the mean.</summary>
internal sealed record PilotRecords(VisitCounts Visits, Survivors? Survivors, Excursions? Excursions);

/// <summary>
/// What comes of each step of a branch. When the factor rises from F to G, copies are made with thresholds spread evenly from F to
/// G, and a copy is dropped once the factor is no longer above its threshold. The original run is never dropped, so it is an
/// ordinary sample path. The copies that a rare outcome would bring come from <see cref="RareOutcomes"/> instead, a few at a time.
/// </summary>
internal sealed class BranchSteps(
    Goal goal,
    SplittingFactors factors,
    ContentKey stream,
    PathSimulator path,
    RareOutcomes rare,
    RareDraws? rareDraws,
    PilotRecords? records
)
{
    private readonly Stack<Copies> waiting = [];
    private readonly int[] nextCells = new int[factors.Routes.Length];
    private readonly double splitsFrom = goal.SplitsFrom;
    private readonly double end = goal.End;

    // Whether a step can matter although it leaves the progress as it is.
    private readonly bool seesAllSteps = factors.Routes.Any(cells => cells.ReadsMoreThanProgress);

    /// <summary>The weighted successes of all runs so far; for the mean, those that give the hazard.</summary>
    public double Successes { get; private set; }

    /// <summary>The steps that have been counted for a date or for the end of a branch.</summary>
    public long EmptySteps { get; private set; }

    public Branch NewBranch() => new(factors.Routes.Length, records?.Survivors is null ? 0 : path.State.Sizes.Length);

    public void StartOriginal(Branch branch, ContentKey own, long run)
    {
        (branch.Threshold, branch.Factor, branch.SameUntil) = (Branch.Original, 1, 0);
        branch.Random.Restart(own, ~run);
        if (!goal.IsMean && rare.DrawStart(branch.Random) is { } start)
        {
            path.Random.Restart(stream, (long)branch.Random.Bits());
            path.StartIn(start.Phase, start.Value);
            Arrive(branch, start.Weight);
        }

        path.Start(own, run);
        branch.Factor = Arrive(branch, rare.IsRareStart(path) ? 0 : 1);
        nextCells.AsSpan().CopyTo(branch.Cells);
    }

    /// <summary>Sets a branch and the path to the latest copy that waits, if one does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryStartCopy(Branch branch)
    {
        if (!waiting.TryPop(out var copies))
        {
            return false;
        }

        if (copies.Threshold + copies.Spacing < copies.Factor)
        {
            waiting.Push(copies with { Threshold = copies.Threshold + copies.Spacing, Seed = copies.Seed + 1 });
        }

        (branch.Sums, branch.Threshold, branch.Factor, branch.SameUntil) = (copies.Sums, copies.Threshold, copies.Factor, 0);
        branch.Random.Restart(stream, ~copies.Seed);
        path.Resume(copies.State, stream, copies.Seed);
        if (records is not null)
        {
            factors.Find(path.State, branch.Cells);
        }

        return true;
    }

    public void EndOriginal(Branch branch)
    {
        branch.Sums.AddEnd(path.Time, path.Status == RunStatus.Open);
        if (path.Status == RunStatus.Open)
        {
            records?.Survivors?.AddEnd(branch.EarlySizes, path.State);
        }
    }

    /// <summary>Lets the path take a branch's next step. Returns false if there is none by the end.</summary>
    /// <param name="begun">Where a lane has decided part of it, after so many of its steps.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TakeStep(Branch branch, (LaneRuns Lanes, int Lane, int Steps)? begun = null)
    {
        var visits = path.Time < splitsFrom ? null : records?.Visits;
        var before = path.Work.Steps;
        rare.Clear();
        rareDraws?.Clear();
        if (records?.Survivors is not null && path.Time < goal.Times[0])
        {
            path.State.Sizes.CopyTo(branch.EarlySizes);
        }

        var hasStepped = (begun is var (lanes, lane, steps) && lanes.Finish(lane, steps, double.IsInfinity(end))) || path.Step(end);

        // A date is no step of the path, and may be all that happens to a copy.
        var empty = !hasStepped || path.Time >= end || path.Work.Steps == before ? 1 : 0;
        EmptySteps += empty;
        path.Work.Add(0, empty);
        visits?.AddSteps(branch.Cells, branch.Factor, path.Work.Steps - before);
        if (hasStepped)
        {
            var weight = rare.WasRare || rareDraws?.WasRare == true ? 0 : 1;
            if (rare.Trial is not null || rareDraws?.Before is not null)
            {
                var saved = path.Save();
                TryOtherOutcome(branch);
                path.Resume(saved);
            }

            branch.SameUntil = 0;
            Move(branch, Arrive(branch, weight), visits, path.Status != RunStatus.Open);
        }

        return hasStepped;
    }

    /// <summary>Goes through so many ordinary steps of a branch's lane. Returns how many it took before it was dropped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FollowLane(Branch branch, LaneRuns lanes, int lane, int count)
    {
        var rows = lanes.Rows;
        var progresses = branch.Progresses;

        // A byte for each step decides whether it has a proposal.
        var bytes = branch.Random.Bits();
        for (var step = 1; step <= count; step++, bytes >>= 8)
        {
            var time = lanes.At(lane, step, KernelRows.Time);
            var visits = records is null ? null : NoteStep(branch, lanes, lane, step);
            if (rows.Counted is { } events && lanes.At(lane, step, events) == lanes.At(lane, step - 1, events))
            {
                continue;
            }

            if ((byte)bytes < 256 * RareOutcomes.ProposalsPerEvent)
            {
                lanes.CopyAtEvent(lane, step);
                rare.Propose(path, lanes.At(lane, step, rows.TotalRate), branch.Random);
                TryOtherOutcome(branch, isAtEvent: true);
            }

            var isSame = time < branch.SameUntil;
            for (var route = 0; route < progresses.Length; route++)
            {
                var progress = lanes.At(lane, step, rows.FirstWatched + route);
                (isSame, progresses[route]) = (isSame & (progress == progresses[route]), progress);
            }

            if (!isSame && !Look(branch, lanes, lane, step, visits))
            {
                return step;
            }
        }

        return count;
    }

    // For a pilot. Returns the visits that the step counts for.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private VisitCounts? NoteStep(Branch branch, LaneRuns lanes, int lane, int step)
    {
        var before = lanes.At(lane, step - 1, KernelRows.Time);
        if (records!.Survivors is not null && before < goal.Times[0] && lanes.At(lane, step, KernelRows.Time) >= goal.Times[0])
        {
            lanes.Show(lane, step - 1);
            path.State.Sizes.CopyTo(branch.EarlySizes);
        }

        if (records.Excursions?.IsFurthest(ref lanes.At(lane, step, KernelRows.FirstSize), lanes.Lanes) == true)
        {
            lanes.Copy(lane, step);
            records.Excursions.Add(path);
        }

        var visits = before < splitsFrom ? null : records.Visits;
        visits?.AddSteps(branch.Cells, branch.Factor, 1);
        return visits;
    }

    // As Arrive, for a step in a lane. Returns whether the branch is kept.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Look(Branch branch, LaneRuns lanes, int lane, int step, VisitCounts? visits)
    {
        lanes.Show(lane, step);
        var time = path.Time;
        var next = time < splitsFrom || time >= end ? 1 : factors.Find(path.State, nextCells, branch.Progresses);
        branch.SameUntil =
            seesAllSteps ? 0
            : time < splitsFrom ? splitsFrom
            : Math.Min(end, factors.Routes[0].EndOfSpan(time));
        if (next > branch.Factor)
        {
            lanes.Copy(lane, step);
            var share = lanes.At(lane, step, lanes.Rows.TotalRate + 1) / lanes.At(lane, step, lanes.Rows.TotalRate);
            Split(branch, next, rare.IsRare(path, share) ? 0 : 1);
        }

        Move(branch, next, visits, hasEnded: false);
        return branch.IsKept;
    }

    // It moves the path away.
    private void TryOtherOutcome(Branch branch, bool isAtEvent = false)
    {
        if (rare.Trial is { } trial)
        {
            path.Resume(trial.Before, stream, (long)branch.Random.Bits());
            path.Take(trial.Outcome, trial.Jumps);
            Arrive(branch, trial.Weight);
        }
        else if (!isAtEvent && rareDraws?.Before is { } beforeMoment)
        {
            path.Resume(beforeMoment, stream, (long)branch.Random.Bits());
            if (rareDraws.Propose(path) is > 0 and var share)
            {
                Arrive(branch, share);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(Branch branch, double factor, VisitCounts? visits, bool hasEnded)
    {
        if (records is not null)
        {
            visits?.AddMove(branch.Cells, branch.Factor, nextCells, hasEnded);
            nextCells.AsSpan().CopyTo(branch.Cells);
        }

        branch.Factor = factor;
    }

    // Counts a success, or makes the copies, of the path, which has just moved from the branch's state. The weight scales both.
    // Returns the path's factor, and writes its cells if it is being split.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Arrive(Branch branch, double weight)
    {
        if (path.Status == RunStatus.Success)
        {
            var found = Array.BinarySearch(goal.Times, path.Time);
            var interval = found < 0 ? ~found : found;
            branch.Sums.AddSuccess(interval, weight / branch.Factor);
            Successes += !goal.IsMean || interval >= MeanTime.FirstLateInterval ? weight / branch.Factor : 0;
        }

        if (path.Status != RunStatus.Open)
        {
            return 1;
        }

        records?.Excursions?.Add(path);
        var next = path.Time < splitsFrom || path.Time >= end ? 1 : factors.Find(path.State, nextCells);
        Split(branch, next, weight);
        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Split(Branch branch, double next, double weight)
    {
        var spacing = branch.Factor / weight;
        if (next > branch.Factor && branch.Factor + (spacing * branch.Random.Uniform()) is var first && first < next)
        {
            waiting.Push(new(path.Save(), branch.Sums, first, spacing, next, (long)branch.Random.Bits()));
            branch.Splits++;
        }
    }
}
