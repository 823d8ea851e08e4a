using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>The steps and the random streams that the parts of one pilot share.</summary>
/// <param name="limit">The steps after which the pilot gives up.</param>
internal sealed class PilotBudget(Problem problem, double limit)
{
    private const string RunsTooLong = "the runs are too long for a pilot; raise max_events, or use exact";

    // A round has more runs than are observed, and several rounds are needed.
    private const double ObservedShare = 1.0 / 8;

    private long streams;
    private SimulationCost? cost;

    /// <summary>A step in a lane counts for its share of the time of an ordinary one.</summary>
    public double Spent { get; private set; }

    public double Left => limit - Spent;

    /// <summary>The CPU time of what has been spent.</summary>
    public double Seconds { get; private set; }

    public void Spend(double steps, double seconds) => (Spent, Seconds) = (Spent + steps, Seconds + seconds);

    public ContentKey NextStream() => default(ContentKey).With("splitting pilot", streams++);

    /// <exception cref="NoAnswerException">The runs are over their share of the budget, or the model is at fault.</exception>
    public UnsplitRuns Observe(ProblemAnalysis analysis, Goal goal, Formula progress)
    {
        var share = ObservedShare * Left;
        var path = new PathSimulator(analysis.Problem, analysis.Cancellation) { Work = { StepLimit = share } };
        var runs = UnsplitRuns.Observe(analysis, path, goal, progress, NextStream());
        Spend(runs?.Steps ?? share, SecondsOf(path));
        return runs ?? throw new PilotLimitException(RunsTooLong);
    }

    /// <summary>Steps a path up to this time while it is open and the condition holds.</summary>
    /// <returns>Whether that is still so at the end.</returns>
    /// <exception cref="NoAnswerException">It is over the budget, or the model is at fault.</exception>
    public bool FollowWhile(PathSimulator path, Func<bool> holds, double until)
    {
        var (before, secondsBefore) = (path.Work.Steps, SecondsOf(path));
        path.Work.StepLimit = before + Left;
        try
        {
            while (holds() && path.Step(until)) { }

            return path.Status == RunStatus.Open && holds();
        }
        catch (OverBudgetException)
        {
            throw new PilotLimitException(RunsTooLong);
        }
        finally
        {
            Spend(path.Work.Steps - before, SecondsOf(path) - secondsBefore);
        }
    }

    private double SecondsOf(PathSimulator path) =>
        (path.Work.Steps * (cost ??= new(problem, path)).SecondsPerScalarStep) + SimulationCost.SecondsBesideSteps(path);
}
