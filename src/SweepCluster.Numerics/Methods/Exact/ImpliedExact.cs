using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>
/// <c>exact</c> where a file names only other methods. Nobody should wait to hear that it is out of reach, so it is skipped as
/// soon as the start of a search shows that it would take minutes.
/// </summary>
internal static class ImpliedExact
{
    // A cross-section of so many states is a dense matrix of over 5e11 operations.
    private const int WidestCrossSection = 12_000;

    // Even in two dimensions, so many states are over the limit on the terms of an elimination.
    private const double MostStates = 3e6;

    // A box of fewer states is quickly searched to its end.
    private const double FewStates = 100_000;

    // A forecast must be over a limit by this factor.
    private const double Margin = 2;

    // The search is looked at after so many states times events, and at each doubling.
    private const long FirstEntries = 1 << 15;
    private const long MostEntries = 1 << 20;

    /// <summary>Why it is skipped; null if it is to be tried.</summary>
    /// <exception cref="ModelException">An event makes no sense at a state that can be reached.</exception>
    public static Estimate? FindRefusal(ProblemAnalysis analysis) =>
        analysis.Problem.Features.HasFlag(Features.SeveralSpecies) && analysis.Problem.IsHomogeneous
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
        return IsPlainlyTooLarge(analysis, starting.AroundStart) || IsPlainlyTooLarge(analysis, starting.First)
            ? Estimate.Skipped(ReasonCode.TooManyStates, "the states are too many for a quick exact solution")
            : null;
    }

    private static bool IsPlainlyTooLarge(ProblemAnalysis analysis, SizeBounds bounds)
    {
        if (bounds.Volume < FewStates)
        {
            return false;
        }

        var search = new StateSearch(analysis, bounds);
        for (var entries = FirstEntries; entries <= MostEntries && search.Run(entries) is not null; entries *= 2)
        {
            var forecast = SearchForecast.Of(search);
            if (
                Math.Max(search.CrossSection, forecast.CrossSection / Margin) > WidestCrossSection
                || forecast.States / Margin > MostStates
            )
            {
                return true;
            }
        }

        return false;
    }
}
