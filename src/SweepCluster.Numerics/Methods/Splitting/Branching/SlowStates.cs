using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>
/// Looks for the states that runs reach too seldom to be drawn, and that can set the mean all the same because the wait there
/// is long or endless.
/// </summary>
internal static class SlowStates
{
    // Events tried in all, in the search for the furthest state.
    private const int MostTries = 20_000;

    /// <exception cref="NoAnswerException">The target is surely out of reach from the start.</exception>
    public static void CheckReachable(ProblemAnalysis analysis)
    {
        var path = new PathSimulator(analysis.Problem, analysis.Cancellation);
        path.Start(default, 0);
        if (path.Status == RunStatus.Open && !SizeRanges.MayReachTarget(analysis.Problem, path.State, analysis.Cancellation))
        {
            var reason = $"the target, {analysis.Problem.DescribeTarget()}, cannot be reached from the start";
            throw new NoAnswerException(Estimate.Undefined(ReasonCode.TargetUnreachable, reason));
        }
    }

    /// <exception cref="NoAnswerException">The target is surely out of reach from this state.</exception>
    public static void CheckFinite(ProblemAnalysis analysis, ModelState state)
    {
        if (!SizeRanges.MayReachTarget(analysis.Problem, state, analysis.Cancellation))
        {
            throw new NoAnswerException(
                Estimate.Undefined(
                    ReasonCode.InfiniteMean,
                    $"the population can reach {state.DescribeSizes()}, from which it never reaches the target, "
                        + $"{analysis.Problem.DescribeTarget()}, so the mean time is infinite; "
                        + "give failure to get the chance of success"
                )
            );
        }
    }

    /// <summary>
    /// The state that is reached from the start by always taking the event that lowers the progress most, or failing that the
    /// number of individuals.
    /// </summary>
    public static ModelState FindFurthest(ProblemAnalysis analysis, Formula progress, ContentKey stream)
    {
        var path = new PathSimulator(analysis.Problem, analysis.Cancellation);
        path.Start(stream, 0);
        var furthest = path.Save();
        var events = analysis.Model.Definition.Events;
        try
        {
            var next = furthest;
            for (var tries = 0; tries < MostTries && next is not null; tries += Math.Max(1, events.Count))
            {
                analysis.Cancellation.ThrowIfCancellationRequested();
                var from = next;
                next = FindLower(path, events, progress, from);
                furthest = from;
            }
        }
        catch (ModelException)
        {
            // So far out a rate may overflow, although no run will ever come there.
        }

        path.Resume(furthest);
        return path.State;
    }

    /// <summary>The outcome of an event that leaves the fewest individuals.</summary>
    public static double[] LowestJumps(ModelState state, ModelEvent source) =>
        Array.ConvertAll(source.Changes, change => LowestJump(state, source, change));

    // Null if no event leads to a lower rank.
    private static RunState? FindLower(PathSimulator path, IReadOnlyList<ModelEvent> events, Formula progress, RunState from)
    {
        var state = path.State;
        path.Resume(from);
        var lowest = Rank(state, progress);
        RunState? lower = null;
        foreach (var (outcome, each) in events.Index())
        {
            path.Resume(from);
            if (path.Status == RunStatus.Open && state.Rate(each) > 0)
            {
                path.Take(outcome, LowestJumps(state, each));
                if (path.Status == RunStatus.Open && Rank(state, progress).CompareTo(lowest) < 0)
                {
                    lowest = Rank(state, progress);
                    lower = path.Save();
                }
            }
        }

        return lower;
    }

    private static (double Progress, double Total) Rank(ModelState state, Formula progress) =>
        (Cells.Evaluate(progress, state), state.Sizes.ToArray().Sum());

    private static double LowestJump(ModelState state, ModelEvent source, Change change)
    {
        var jump = state.Jump(source, change);
        return jump.Kind switch
        {
            JumpKind.Fixed => jump.Value,
            JumpKind.Loss => -state.Sizes[change.Species],
            _ => 1,
        };
    }
}
