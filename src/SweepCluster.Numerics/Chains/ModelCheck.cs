using SweepCluster.Numerics.Chains.SingleStep;
using SweepCluster.Numerics.Chains.Steps;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

/// <summary>Looks for the faults of a model at the states that are cheap to find, before any work is planned.</summary>
internal static class ModelCheck
{
    /// <summary>States times events.</summary>
    public const long EntriesChecked = 50_000;

    // Rates with more terms than this each, or more species, are checked at fewer states.
    private const double UsualTerms = 200;
    private const double UsualSpecies = 20;

    /// <summary>Checks all the states of one species if that is quick, and otherwise those near the start.</summary>
    /// <param name="mostSeconds">
    /// A search is cut short after so much predicted time. The methods report any fault beyond it.
    /// </param>
    /// <exception cref="ModelException">An event makes no sense at one of them.</exception>
    public static void Run(ProblemAnalysis analysis, double mostSeconds = double.PositiveInfinity)
    {
        var problem = analysis.Problem;
        if (problem.Model is IBirthDeathModel)
        {
            return;
        }

        PeriodCheck.Run(problem.Model, problem.Question.Start);
        var hasNoPassage = analysis.NoAnswer is not null;
        if (problem.CanRun && problem.Model.Definition.Updates.Any())
        {
            StepCheck.Run(problem);
        }

        if (
            (problem.Features & (Features.Interventions | Features.Steps)) != 0
            || !problem.CanRun
            || (hasNoPassage && problem.Question.Target is not null)
        )
        {
            return;
        }

        if (problem.Model.Definition.IsLarge)
        {
            CheckStart(problem);
            return;
        }

        try
        {
            analysis.Meter.Allowance = mostSeconds;
            if (!hasNoPassage && analysis.IsOneDimensional)
            {
                _ = analysis.QuickPassage;
            }
            else if (!IsPlainlySafe(problem))
            {
                SearchNearStart(analysis);
            }
        }
        catch (WorkDeferredException)
        {
            // The states nearest to the start came first.
        }
        finally
        {
            analysis.Meter.Allowance = double.PositiveInfinity;
        }
    }

    /// <summary>Whether it has no exits, and its formulas show without a search that no event can be at fault.</summary>
    public static bool IsPlainlySafe(Problem problem) =>
        problem.Question is { Target: null, Failure: null } && SizeRanges.AreEventsSafe(problem.Model);

    /// <summary>A search of the states near the start, at time 0.</summary>
    public static StateSearch SearchNearStart(ProblemAnalysis analysis)
    {
        var search = StateSearch.WithoutBounds(analysis);
        var terms = analysis.Model.Definition.Events.Select(each => (double)each.Rate.Terms).DefaultIfEmpty().Average();
        search.Run(
            (long)(EntriesChecked / Math.Max(1, Math.Max(terms / UsualTerms, analysis.Question.Start.Length / UsualSpecies)))
        );
        return search;
    }

    // Even the neighbours of the start are too many in a large model.
    private static void CheckStart(Problem problem)
    {
        var state = new ModelState(problem.Model);
        state.MoveTo(problem.Question.Start);
        state.Environment = problem.Model.Environment is { } phases ? phases.Values[EnvironmentChain.MostCommonPhase(phases)] : 0;
        foreach (var source in problem.Model.Definition.Events.Where(each => state.Rate(each) > 0))
        {
            Array.ForEach(source.Changes, change => state.Jump(source, change));
        }
    }
}
