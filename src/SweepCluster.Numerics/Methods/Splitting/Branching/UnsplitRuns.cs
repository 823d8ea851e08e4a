using MathNet.Numerics.Statistics;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>A few plain runs, which give a pilot its scales: the cost of a run, and how the progress moves.</summary>
internal sealed class UnsplitRuns
{
    private const int Count = 12;
    private const int ChangesKept = 1000;

    // For the mean, a survivor has at least so many events after the first quarter, before the pilot makes the runs longer.
    private const double FewestLateEvents = 16;

    // The levels are at least so many to a standard deviation of the progress, and to the distance from the target.
    private const double LevelsPerSpread = 8;
    private const double FewestLevels = 32;

    // A species that changes less often in a run is slow: the runs do not show what its other sizes lead to.
    private const double FewestChangesPerRun = 2;

    private readonly Problem problem;

    // For each species, its changes; for the mean, only those after the first quarter.
    private readonly long[] sizeChanges;
    private readonly List<double> changes = [];
    private readonly List<double> ends = [];
    private double start;
    private long lateEvents;

    // Over the survivors: the mean square of the progress since the start, early in the run and in its second half.
    private double earlySquares;
    private double lateSquares;

    private UnsplitRuns(Problem problem)
    {
        this.problem = problem;
        UsualSizes = Array.ConvertAll(problem.Question.Start, size => (double)size);
        sizeChanges = new long[UsualSizes.Length];
    }

    /// <summary>Those of a survivor if the goal is the mean, and otherwise the start.</summary>
    public double[] UsualSizes { get; }

    public long Steps { get; private set; }

    public double StepsPerRun => Math.Max(1, (double)Steps / Count);

    /// <summary>Whether the survivors have few events, or their progress still spreads or drifts.</summary>
    public bool AreTooShort => lateEvents < FewestLateEvents * ends.Count || lateSquares > 2 * earlySquares;

    public bool AreMostlyOpen => ends.Count > Count / 2;

    /// <summary>The median progress of the survivors.</summary>
    public double UsualEnd => ends.Count > 0 ? Median(ends) : start;

    public double SpreadOfEnds => ends.Count > 1 ? ends.StandardDeviation() : 0;

    /// <returns>Null if they take more steps than the path's limit.</returns>
    public static UnsplitRuns? Observe(
        ProblemAnalysis analysis,
        PathSimulator path,
        Goal goal,
        Formula progress,
        ContentKey stream
    )
    {
        var runs = new UnsplitRuns(analysis.Problem);
        try
        {
            for (var run = 0; run < Count; run++)
            {
                path.Start(stream, run);
                runs.Follow(path, goal, progress);
                if (goal.IsMean && path.Status == RunStatus.Open)
                {
                    SlowStates.CheckFinite(analysis, path.State);
                    path.State.Sizes.CopyTo(runs.UsualSizes);
                }
            }
        }
        catch (OverBudgetException)
        {
            return null;
        }

        runs.Steps = path.Work.Steps;
        return runs;
    }

    /// <summary>Where the survivors wait if the goal is the mean, and otherwise the start.</summary>
    public double ChooseOrigin(Goal goal) => goal.IsMean ? UsualEnd : start;

    /// <summary>The usual change in one event, unless the progress has a much larger scale.</summary>
    /// <param name="distance">To the target; NaN if it is unknown.</param>
    public double ChooseLevelWidth(double distance)
    {
        var width = SpreadOfEnds / LevelsPerSpread;
        if (distance > 0)
        {
            width = Math.Clamp(width, 2 * distance / Cells.Reach, distance / FewestLevels);
        }

        // A step moves by about a whole sd, across which the chance of success may change by many powers of ten.
        var least = changes.Count == 0 ? 0 : problem.Model.Every is null ? Median(changes) : changes.Min();
        width = Math.Max(width, least);
        return width > 0 && double.IsFinite(width) ? width : 1;
    }

    /// <summary>Those that matter, that an event can change, and that no route reads.</summary>
    public SlowSpecies[] FindSlowSpecies(Route[] routes)
    {
        var definition = problem.Model.Definition;
        var changed = definition.Events.SelectMany(each => each.Changes).Select(change => change.Species).Distinct().Order();
        var matters = Influence.FindMattering(problem);
        return
        [
            .. changed
                .Where(i => sizeChanges[i] < FewestChangesPerRun * Count && matters[i])
                .Where(i => !routes.Any(route => route.Progress.Uses.Contains(definition.FirstSpecies + i)))
                .Select(i => new SlowSpecies(i, UsualSizes[i])),
        ];
    }

    private static double Median(List<double> values) => values.Order().ElementAt(values.Count / 2);

    // The share of a window of time that lies between two events.
    private static double ShareOf(double from, double to, double since, double until) =>
        double.IsFinite(to) ? Math.Max(0, Math.Min(to, until) - Math.Max(from, since)) / (to - from) : 0;

    private void Follow(PathSimulator path, Goal goal, Formula progress)
    {
        var last = Cells.Evaluate(progress, path.State);
        var sizes = path.State.Sizes.ToArray();
        var events = 0L;
        var early = 0.0;
        var late = 0.0;
        start = double.IsFinite(last) ? last : 0;
        while (true)
        {
            var since = path.Time;
            var hasStepped = path.Step(goal.End);
            var square = double.IsFinite(last) ? (last - start) * (last - start) : 0;
            early += square * ShareOf(goal.End / 16, goal.End / 8, since, path.Time);
            late += square * ShareOf(goal.End / 2, goal.End, since, path.Time);
            if (!hasStepped || path.Status != RunStatus.Open)
            {
                break;
            }

            var now = Cells.Evaluate(progress, path.State);
            if (now != last && double.IsFinite(now - last) && changes.Count < ChangesKept)
            {
                changes.Add(Math.Abs(now - last));
            }

            last = now;
            var isLate = path.Time > goal.End / 4;
            events += isLate ? 1 : 0;
            for (var i = 0; i < sizes.Length; i++)
            {
                sizeChanges[i] += sizes[i] != path.State.Sizes[i] && (isLate || !goal.IsMean) ? 1 : 0;
                sizes[i] = path.State.Sizes[i];
            }
        }

        if (path.Status == RunStatus.Open)
        {
            ends.Add(double.IsFinite(last) ? last : start);
            lateEvents += events;
            earlySquares += early;
            lateSquares += late;
        }
    }
}
