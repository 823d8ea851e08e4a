using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Steps;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Methods.Exact;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Prehistory;

/// <summary>
/// <c>prehistory</c> where only a step changes the sizes. With g the mean number of steps from each state, M the step's matrix and
/// w its chance of success, the chance of having been at x, m steps before a success, is in proportion to g(x)·[M^(m − 1)·w](x).
/// </summary>
internal static class StepPrehistory
{
    // The bounds of the whole passage are good enough for a part of the successes that is at least this large.
    private const double LargeShare = 1e-3;

    /// <exception cref="NoAnswerException">The sizes change between steps too, or no chain can follow the step.</exception>
    public static void Check(ProblemAnalysis analysis)
    {
        if (analysis.Model.Definition.Events.Count > 0)
        {
            throw BetweenSteps();
        }

        if (ChainLimits.FindRefusal(analysis.Model, "trajectories") is { } refusal)
        {
            throw new NoAnswerException(refusal);
        }
    }

    /// <param name="times">In rising order.</param>
    /// <exception cref="NoAnswerException">There is none, or it is out of reach.</exception>
    public static TransientResults Find(ProblemAnalysis analysis, double[] times)
    {
        var budget = new OperationBudget(analysis.Cancellation);
        return DrawRefinement.Solve(analysis, each =>
        {
            var results = Solve(each, times, LargeShare, budget);
            var rarest = Math.Pow(10, results[new(ResultKind.Lasting, times[^1])]);
            return rarest < LargeShare ? Solve(each, times, rarest, budget) : results;
        });
    }

    private static NoAnswerException BetweenSteps() =>
        NoAnswerException.Skip(
            ReasonCode.UnsupportedModel,
            "beside a step, prehistory cannot follow events or a success between steps; look at the ends of simulated paths, with "
                + "trajectories"
        );

    private static TransientResults Solve(ProblemAnalysis analysis, double[] times, double rarestShare, OperationBudget budget)
    {
        var (passage, note) = new ExactSteps(analysis, budget).FindPassage("the prehistory", rarestShare / LargeShare);
        var chain = passage.Chain;
        var results = passage.SucceedsEarly ? throw BetweenSteps() : ExactPassage.ToAnswers(passage.Moments);
        var chances = passage.Successes;
        var steps = 1L;
        foreach (var time in times)
        {
            for (; Step.TimeOf(steps, chain.Every) < time; steps++)
            {
                chances = passage.Pull(chances);
            }

            WideNumber[] masses =
            [
                .. chain.States.Select(state => passage.Visits[state] * chances[state] / passage.Moments.Probability),
            ];
            long SizeOf(int state, int species) => chain.SizesOf(chain.FirstState + state)[species];
            var found = SizesBeforeSuccess.Summarise(masses, time, chain.Bounds.Species, SizeOf);
            foreach (
                var (key, log) in found.Where(each =>
                    each.Key.Kind == ResultKind.Lasting || chain.Bounds.Tracks(each.Key.Species)
                )
            )
            {
                results[key] = masses.Sum().IsZero ? throw SizesBeforeSuccess.TooEarly(time) : log;
            }
        }

        return results.With(note, chain.IsCapped);
    }
}
