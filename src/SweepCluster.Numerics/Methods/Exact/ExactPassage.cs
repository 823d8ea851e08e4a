using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>What needs the whole passage, however long it lasts: the chance, the mean, the cv and the quantiles.</summary>
internal static class ExactPassage
{
    /// <summary>The times tried in the search for one quantile, as a rule.</summary>
    public const int TimesPerQuantile = 4;

    private const double Tolerance = 1e-7;

    /// <summary>Why there is no exact passage under time, noise or interventions, if that is plain; otherwise null.</summary>
    public static Estimate? FindRefusal(ProblemAnalysis analysis)
    {
        const string Advice = "so only risks and distributions are exact; use ssa for the mean time, the chance and quantiles";
        return analysis.Problem.Features.HasFlag(Features.Trend)
                ? Estimate.Skipped(ReasonCode.NeedsSimulation, $"the rates read t and have no period, {Advice}")
            : InterventionSchedule.IsUsedBy(analysis.Model.Definition)
                ? Estimate.Skipped(ReasonCode.NeedsSimulation, $"an intervention depends on the time, {Advice}")
            : EndsAtOnce(analysis)
                ? Estimate.Skipped(ReasonCode.NeedsSimulation, $"an intervention can end the passage at time 0, {Advice}")
            : analysis.Problem.Features.HasFlag(Features.Seasons) ? ExactSeasons.FindRefusal(analysis)
            : null;
    }

    /// <summary>The moments, with what there is to say of their bounds.</summary>
    public static TransientResults ToAnswers(StateSpace states) => ToAnswers(states.Moments).With(states.Note, states.IsCapped);

    public static TransientResults ToAnswers(PassageMoments moments) =>
        new()
        {
            [new(ResultKind.Chance)] = moments.Probability.Log10,
            [new(ResultKind.Mean)] = moments.Mean.Log10,
            [new(ResultKind.Cv)] = Math.Log10(moments.Cv),
        };

    /// <summary>
    /// The states of the moments, for a problem with constant rates, and with interventions on conditions at most.
    /// </summary>
    /// <exception cref="NoAnswerException">There are no moments, or they are out of reach.</exception>
    public static StateSpace FindStates(ProblemAnalysis analysis) =>
        !analysis.Problem.IsHomogeneous ? analysis.PassageBounds.Settle(analysis.PassageBounds.FirstStates())
        : analysis.NoMean is { } noMean ? throw new NoAnswerException(noMean)
        : analysis.States;

    /// <summary>
    /// For such a problem too. With failure they are those of the successes. Without it they are those of all passages, and
    /// infinite above the chance of ever succeeding.
    /// </summary>
    /// <param name="isCertain">Whether success is, so that a bound may reflect; otherwise a run that passes one fails.</param>
    /// <exception cref="NoAnswerException">There are none, or they are out of reach.</exception>
    public static TransientResults FindQuantiles(
        ProblemAnalysis analysis,
        double[] shares,
        bool isCertain,
        OperationBudget budget
    )
    {
        TransientResults Solve(Chain chain)
        {
            var law = new ChainLaw(chain, isCertain, hasTails: true, TimesPerQuantile * shares.Length, budget);
            var chance = law.Chance;
            var answers = new TransientResults();
            foreach (var share in chance.IsZero ? [] : shares)
            {
                var ofSuccesses = isCertain || analysis.Question.Failure is not null ? share : share / chance.ToDouble();
                var isFinite = ofSuccesses < 1 - 1e-7 || ofSuccesses == share;
                answers[new(ResultKind.Quantile, share)] = isFinite ? law.FindQuantile(ofSuccesses) : double.PositiveInfinity;
                if (!isFinite)
                {
                    // That holds only if the chance too has stopped growing with the bounds.
                    answers[new(ResultKind.Chance)] = chance.Log10;
                }
            }

            return answers.With(null, chain.IsCapped);
        }

        // A run that never passes a bound is exact. The quantiles are sought only within bounds that may be the last.
        var truncation = new Truncation(analysis);
        var bearable = new WideNumber(Tolerance * shares.Min(each => Math.Min(each, 1 - each)));
        Truncated<Lazy<TransientResults>> Account(SizeBounds bounds)
        {
            var chain = new Chain(analysis, bounds);
            var isCounted = chain.Count > 0 && chain.IsCut.Contains(true);
            var excess = Truncation.Unknown(chain.IsCut);
            if (isCounted)
            {
                var (losses, chance) = BoundLosses.Ever(chain);
                excess = Truncation.Excess(losses.ByBound(chain.IsCut), chance * bearable);
                excess = isCertain || chain.FailureHidesCut ? excess : truncation.LessThoseGone(bounds, excess);
            }

            var solves = TimesPerQuantile * shares.Length;
            return new(new(() => Solve(chain)), bounds, excess, solves * chain.Transitions * PassageBounds.SecondsPerTransition);
        }

        Agreement Compare(Truncated<Lazy<TransientResults>> narrower, Truncated<Lazy<TransientResults>> wider)
        {
            var verdict = isCertain ? truncation.JudgeReflecting(wider) : truncation.JudgeAbsorbing(wider);
            var areEqual =
                verdict != Agreement.None
                && narrower.Solution.Value is { Count: > 0 } lower
                && lower.Agrees(wider.Solution.Value, Tolerance);
            return areEqual ? verdict : Agreement.None;
        }

        var ofMean = analysis.Problem.IsHomogeneous
            ? NoAnswerException.Catch<SizeBounds?>(() => FindStates(analysis).Bounds, _ => null)
            : null;
        var (found, note) = truncation.Grow(
            "a quantile",
            Account,
            Compare,
            ofMean is null ? null : truncation.Within(ofMean, Account)
        );
        return found.Value.Count > 0
            ? found.Value.With(note, found.Value.IsCapped)
            : throw new NoAnswerException(StateSpace.DescribeUnreachable(analysis));
    }

    private static bool EndsAtOnce(ProblemAnalysis analysis) =>
        analysis.Model.Definition.Interventions.Any(each => !each.HoldsBeforeStart)
        && StateSearch.WithoutBounds(analysis).Starts.Any(start => start.Node < 0);
}
