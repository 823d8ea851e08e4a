using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Tables;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods.Splitting.Guided;

/// <summary>Splitting on a chain that is cheap to solve, with the levels and trials that its exact solution suggests.</summary>
internal abstract class GuidedEstimator(ProblemAnalysis analysis, GuidedDesign design, LaneWidth width) : IEstimator
{
    // Of several species. The design's eliminations grow with the square of the states, and every batch repeats them.
    private const long MostStates = 6000;
    private const long MostEntries = 200_000;
    private const double MostEvents = 3e7;

    // An event takes about 4 ns while the lanes are full, and up to three times that where a level has few trials.
    private const double SecondsPerEvent = 5.5e-9;
    private const double SecondsPerTransition = 5e-9;
    private const double SecondsPerLevel = 1e-6;
    private const double DesignSecondsPerSquaredState = 3e-8;

    // Of several species' states, a replicate has trials at about one for so many events.
    private const double EventsPerLevel = 15;

    public WideNumber Events => design.Events;

    public double Seconds =>
        (design.Events.ToDouble() * SecondsPerEvent)
        + (Math.Min(design.Order.Length, design.Events.ToDouble() / EventsPerLevel) * SecondsPerLevel)
        + (analysis.States.Transitions * SecondsPerTransition);

    public double DesignSeconds => Chain.Species == 1 ? 0 : DesignSecondsPerSquaredState * Chain.Count * Chain.Count;

    protected Chain Chain => analysis.States.Chain;

    protected GuidedDesign Design => design;

    /// <summary>Null unless the problem is one chain that is small enough.</summary>
    /// <exception cref="NoAnswerException">The states show that there is no answer, or that the model is at fault.</exception>
    public static GuidedEstimator? IfSuited(ProblemAnalysis analysis, LaneWidth width)
    {
        var isOneSpecies = analysis.Question.Start.Length == 1;
        GuidedEstimator guided;
        try
        {
            if (
                !analysis.Problem.IsHomogeneous
                || !(isOneSpecies || (analysis.MayListStates && HasFewStates(analysis)))
                || analysis.States.Note is not null
            )
            {
                return null;
            }

            AliasTable.CheckSize(analysis.States.Transitions);
            var cv = Effort.ExactMoments(analysis).Cv;
            guided = analysis.Question.Failure is null ? new GuidedMean(analysis, cv, width) : new GuidedChance(analysis, width);
        }
        catch (NoAnswerException error) when (error.Outcome.Status == Status.Skipped)
        {
            return null;
        }

        if (!double.IsFinite(guided.Events.Log10))
        {
            var other = SplittingMethod.DescribeAlternative(analysis);
            throw NoAnswerException.Skip(
                ReasonCode.RareSlowRuns,
                $"the population stays so long in a second stable state that no budget would do; {other}"
            );
        }

        return isOneSpecies || guided.Events.ToDouble() <= MostEvents ? guided : null;
    }

    public abstract Tally Sample(ContentKey stream, SampleRange range);

    protected GuidedRun StartRun()
    {
        var table = new AliasTable(Chain, GuidedDesign.RareBelow, keepsFailure: analysis.Question.Failure is not null);
        return new(table, design.Order, width, analysis.Cancellation);
    }

    private static bool HasFewStates(ProblemAnalysis analysis)
    {
        var search = new StateSearch(analysis, analysis.PassageBounds.Starting.First);
        return search.EndsWithin(MostEntries) && search.NodeCount <= MostStates && analysis.States.Count <= MostStates;
    }
}
