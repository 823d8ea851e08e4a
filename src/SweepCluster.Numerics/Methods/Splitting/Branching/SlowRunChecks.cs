using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>
/// The mean holds only if runs that have strayed would soon share the fate of the others. This follows runs from such states.
/// </summary>
internal sealed class SlowRunChecks(ProblemAnalysis analysis, Formula progress, PilotBudget budget)
{
    // A run that has neither ended nor come back after so many lengths of the runs is in another stable state.
    private const double PatientLengths = 4;

    // Runs from each state. The majority decides.
    private const int Trials = 7;

    private readonly PathSimulator path = new(analysis.Problem, analysis.Cancellation);
    private long trials;

    /// <param name="furthest">From <see cref="SlowStates.FindFurthest"/>.</param>
    /// <exception cref="NoAnswerException">Runs from there stay apart, or it is over the budget.</exception>
    public void CheckFurthest(PilotRound round, Goal goal, ModelState furthest)
    {
        var start = Array.ConvertAll(furthest.Sizes.ToArray(), size => (long)size);
        var fromFurthest = analysis.Of(analysis.Model, analysis.Question with { Start = start });
        var stayApart = round.Outlasts(goal.End)
            ? StayApart(fromFurthest, goal, round.Survivors!)
            : Observe(fromFurthest, goal, PatientLengths).AreMostlyOpen;
        if (stayApart)
        {
            throw NoAnswerException.Skip(
                ReasonCode.RareSlowRuns,
                $"the mean may be set by rare runs that move away from the target, towards {furthest.DescribeSizes()}, and then "
                    + "wait long; use exact, or start where they wait"
            );
        }
    }

    /// <summary>
    /// How many times as long the runs must be for every species to forget its excursions within one unit. That helps only while
    /// the passage outlasts the runs; past that, the mean would rest on drawing the excursions themselves.
    /// </summary>
    /// <param name="affordable">The largest such ratio.</param>
    /// <exception cref="NoAnswerException">A species is too slow for that, or it is over the budget.</exception>
    public double FindLengthening(PilotRound round, Goal goal, double affordable)
    {
        var excursions = round.Excursions!;
        bool StaysOut(Excursion from, double time) =>
            Mostly(() =>
            {
                path.Resume(from.Run, default(ContentKey).With("splitting excursion"), trials++);
                return budget.FollowWhile(path, () => excursions.IsStillOut(from, path.State), from.Run.Time + time);
            });

        var ratio = 1.0;
        foreach (var met in excursions.Met)
        {
            while (round.Outlasts(ratio * goal.End) && StaysOut(met, ratio * goal.Times[0]))
            {
                ratio =
                    2 * ratio <= affordable
                        ? 2 * ratio
                        : throw new PilotLimitException(excursions.DescribeSlow(met), ReasonCode.RareSlowRuns);
            }
        }

        var all = excursions.Met.Concat(excursions.PushFurther());
        return all.FirstOrDefault(each => StaysOut(each, PatientLengths * ratio * goal.End)) is { } slow
            ? throw NoAnswerException.Skip(ReasonCode.RareSlowRuns, excursions.DescribeSlow(slow))
            : ratio;
    }

    private static bool Mostly(Func<bool> trial)
    {
        var (yes, no) = (0, 0);
        while (Math.Max(yes, no) <= Trials / 2)
        {
            (yes, no) = trial() ? (yes + 1, no) : (yes, no + 1);
        }

        return yes > no;
    }

    private UnsplitRuns Observe(ProblemAnalysis from, Goal goal, double lengths) =>
        budget.Observe(from, MeanTime.GoalOf(lengths * goal.Times[0]), progress);

    private bool StayApart(ProblemAnalysis from, Goal goal, Survivors survivors)
    {
        // Runs that get as far as half of the survivors are back, and need not be followed to their end.
        var usual = survivors.Ends.Order().ElementAt(survivors.Ends.Count / 2);
        var returning = new PathSimulator(from.Problem, from.Cancellation);
        var stream = budget.NextStream();
        bool StaysBelow()
        {
            returning.Start(stream, trials++);
            return budget.FollowWhile(returning, () => Cells.Evaluate(progress, returning.State) < usual, goal.End);
        }

        if (!Mostly(StaysBelow))
        {
            return false;
        }

        var first = Observe(from, goal, 1);
        var edge = survivors.Ends.Min();
        if (!first.AreMostlyOpen || first.UsualEnd >= edge)
        {
            return false;
        }

        // Runs that are still on their way back are not in another stable state.
        var later = Observe(from, goal, 2);
        var unmoved = first.UsualEnd + (2 * later.SpreadOfEnds) + first.ChooseLevelWidth(double.NaN);
        return later.AreMostlyOpen && later.UsualEnd < Math.Min(edge, unmoved);
    }
}
