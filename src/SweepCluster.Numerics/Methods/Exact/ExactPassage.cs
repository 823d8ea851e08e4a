using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>What needs the whole passage, however long it lasts: the chance, the mean, the cv and the quantiles.</summary>
internal static class ExactPassage
{
    /// <summary>The times tried in the search for one quantile, as a rule.</summary>
    public const int TimesPerQuantile = 4;

    private const double Tolerance = 1e-7;

    /// <summary>Why the model's rules leave no exact passage, although there may be risks; otherwise null.</summary>
    public static Estimate? FindRefusal(Problem problem)
    {
        const string Advice = "so only risks and distributions are exact; use ssa for the mean time and the chance";
        return problem.Features.HasFlag(Features.Trend) ? Estimate.Skipped($"the rates read t and have no period, {Advice}")
            : Dates.AreUsedBy(problem.Model.Definition) ? Estimate.Skipped($"an intervention depends on the time, {Advice}")
            : EndsAtOnce(problem) ? Estimate.Skipped($"an intervention can end the passage at time 0, {Advice}")
            : null;
    }

    public static Answers ToAnswers(PassageMoments moments) =>
        new()
        {
            [new(AnswerKind.Chance)] = moments.Probability.Log10,
            [new(AnswerKind.Mean)] = moments.Mean.Log10,
            [new(AnswerKind.Cv)] = Math.Log10(moments.Cv),
        };

    /// <summary>For a problem with constant rates, and with interventions on conditions at most.</summary>
    /// <exception cref="NoAnswerException">There are none, or they are out of reach.</exception>
    public static PassageMoments FindMoments(Problem problem)
    {
        if (problem.IsHomogeneous)
        {
            return problem.NoMean is { } noMean ? throw new NoAnswerException(noMean) : problem.States.Moments;
        }

        var truncation = new Truncation(problem);
        return truncation.ForMoments(truncation.FirstStates()).Moments;
    }

    /// <summary>For such a problem too.</summary>
    /// <param name="isCertain">Whether success is, so that a bound may reflect; otherwise a run that passes one fails.</param>
    /// <exception cref="NoAnswerException">There are none, or they are out of reach.</exception>
    public static Answers FindQuantiles(Problem problem, double[] shares, bool isCertain, Work work)
    {
        Answers Solve(long[] bounds)
        {
            var law = new ChainLaw(problem, bounds, isCertain, hasQuantiles: true, TimesPerQuantile * shares.Length, work);
            var answers = new Answers { IsCut = law.IsCut };
            foreach (var share in law.Chance.IsZero ? [] : shares)
            {
                answers[new(AnswerKind.Quantile, share)] = law.FindQuantile(share);
            }

            return answers;
        }

        var truncation = new Truncation(problem);
        var found = truncation.Grow(Solve(truncation.FirstBounds), Solve, each => each.IsCut, (lower, higher) => lower.Count > 0 && lower.Agrees(higher, Tolerance));
        return found.Count > 0 ? found : throw NoAnswerException.Skip("no passage succeeds");
    }

    private static bool EndsAtOnce(Problem problem) =>
        problem.Model.Definition.Interventions.Any(each => !each.HoldsBeforeStart)
        && new StateSearch(problem, Array.ConvertAll(problem.Question.Start, _ => long.MaxValue)).Starts.Any(start => start.Node < 0);
}
