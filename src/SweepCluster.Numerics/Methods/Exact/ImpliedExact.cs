using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Steps;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>
/// <c>exact</c> where a file names only other methods. Nobody should wait to hear that it is out of reach, so it is skipped as
/// soon as the start of a search shows that it would take minutes.
/// </summary>
internal static class ImpliedExact
{
    // A cross-section of so many states is a dense matrix of over 3e11 operations, and the elimination has several.
    private const int WidestCrossSection = 10_000;

    // Even in two dimensions, so many states are over the limit on the terms of an elimination.
    private const double MostStates = 3e6;

    // A box of fewer states is quickly searched to its end.
    private const double FewStates = 100_000;

    // A forecast must be over a limit by this factor.
    private const double Margin = 2;

    // The search is looked at after so many states times events, and at each doubling.
    private const long FirstEntries = 1 << 15;
    private const long MostEntries = 1 << 21;

    // From this look on, a cross-section that is so narrow will not get near the limit, and the forecast of the states is final.
    private const long EntriesOfFinalForecast = 1 << 18;
    private const int NarrowCrossSection = 1000;

    private const double SecondsToListStates = 0.05;

    private static readonly Estimate TooManyStates = Estimate.Skipped(
        ReasonCode.TooManyStates,
        "the states are too many for a quick exact solution"
    );

    // For each model, the searches that took more than one look to turn out too large.
    private static readonly ConditionalWeakTable<ModelDefinition, ConcurrentDictionary<ContentKey, bool>> TooLarge = [];

    /// <summary>Why it is skipped; null if it is to be tried.</summary>
    /// <exception cref="ModelException">An event makes no sense at a state that can be reached.</exception>
    public static Estimate? FindRefusal(ProblemAnalysis analysis) =>
        analysis.Model.Every is not null ? analysis.Remember<Estimate?[]>(typeof(ImpliedExact), () => [ProbeSteps(analysis)])[0]
        : analysis.Problem.Features.HasFlag(Features.SeveralSpecies) && analysis.Problem.IsHomogeneous
            ? analysis.Remember<Estimate?[]>(typeof(ImpliedExact), () => [Probe(analysis)])[0]
        : null;

    /// <summary>Adds to a skip for the size of the work how to turn it off.</summary>
    public static Estimate WithAdvice(Estimate estimate) =>
        estimate is { Status: Status.Skipped, Explanation: { Code: ReasonCode.TooManyStates or ReasonCode.TooMuchWork } why }
            ? estimate with
            {
                Explanation = why with { Text = $"{why.Text}; to turn exact off, add exact: false under methods" },
            }
            : estimate;

    // Bounds around the start are within the real ones, and need no search for stable states.
    private static Estimate? Probe(ProblemAnalysis analysis)
    {
        var starting = analysis.PassageBounds.Starting;
        var near = starting.AroundStart;
        return
            IsPlainlyTooLarge(analysis, near)
            || (starting.First.Volume > near.Volume && IsPlainlyTooLarge(analysis, starting.First))
            ? TooManyStates
            : null;
    }

    // A box that is too large for a step's matrix may still have few states that runs reach, and then these are soon listed.
    private static Estimate? ProbeSteps(ProblemAnalysis analysis)
    {
        if (ChainLimits.FindRefusal(analysis.Model, "") is not null || ExactPassage.FindRefusal(analysis) is not null)
        {
            return null;
        }

        var own = new ProblemAnalysis(analysis.Problem, analysis.Cancellation);
        var starting = own.PassageBounds.Starting;
        bool IsTooLarge(SizeBounds bounds)
        {
            var quick = OperationBudget.Quick(SecondsToListStates, own.Cancellation);
            return StepCost.CountSizes(own, bounds) > StepChain.StateLimit(own.Model)
                && NoAnswerException.Catch(
                    () => new StepChain(NoiseGrid.Discretise(own), bounds, quick) is null,
                    why => why.Status == Status.Skipped
                );
        }

        var isTooLarge = IsTooLarge(starting.AroundStart) || IsTooLarge(starting.First);
        analysis.Meter.Count(own.Meter.Spent);
        return isTooLarge ? TooManyStates : null;
    }

    private static bool IsPlainlyTooLarge(ProblemAnalysis analysis, SizeBounds bounds)
    {
        if (bounds.Volume < FewStates)
        {
            return false;
        }

        // It has a limit of its own, so that a price and the work come to the same verdict.
        var own = new ProblemAnalysis(analysis.Problem, analysis.Cancellation);
        var isTooLarge = IsPlainlyTooLarge(own, new StateSearch(own, bounds));
        analysis.Meter.Count(own.Meter.Spent);
        return isTooLarge;
    }

    private static bool IsPlainlyTooLarge(ProblemAnalysis analysis, StateSearch search)
    {
        var known = TooLarge.GetOrCreateValue(analysis.Model.Definition);
        ContentKey? key = null;
        for (var entries = FirstEntries; entries <= MostEntries && search.Run(entries) is not null; entries *= 2)
        {
            var forecast = SearchForecast.Of(search);
            if (
                Math.Max(search.CrossSection, forecast.CrossSection / Margin) > WidestCrossSection
                || forecast.States / Margin > MostStates
            )
            {
                _ = key is { } slow && known.TryAdd(slow, true);
                return true;
            }

            if (known.ContainsKey(key ??= KeyOf(analysis, search)))
            {
                return true;
            }

            if (entries >= EntriesOfFinalForecast && search.CrossSection < NarrowCrossSection)
            {
                break;
            }
        }

        return false;
    }

    // Equal at points that differ only in how fast things happen, as far as the first look shows.
    private static ContentKey KeyOf(ProblemAnalysis analysis, StateSearch search)
    {
        var (model, question, bounds) = (analysis.Model, analysis.Question, search.Bounds);
        var key = default(ContentKey)
            .With("sizes", [.. question.Start.Concat(bounds.Lowest).Concat(bounds.Highest).Select(size => (double)size)])
            .With("first look", search.NodeCount, search.CrossSection);
        Exit?[] exits = [question.Target, question.Failure];
        return exits
            .OfType<Exit>()
            .Aggregate(key, (sum, exit) => model.Definition.Digest(sum, exit.ToFormula(model.Definition), model.Values));
    }
}
