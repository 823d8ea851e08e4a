using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Steps;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods.Exact;

/// <summary>
/// The whole passage of a model with a step, within bounds that do not matter. The bounds absorb: a population that overshoots
/// may crash in the next step, so no run that passes one can be taken to come back as it left.
/// </summary>
internal sealed class ExactSteps(ProblemAnalysis analysis, OperationBudget budget)
{
    private const double Tolerance = 1e-10;

    // With a chance for each cycle above this, doubles have followed the events well enough.
    private const double LeastInDoubles = 1e-200;

    // The law of the survivors needs what passes the bounds in a cycle to be this far below its rarest row.
    private const double MarginOfRows = 1e7;
    private const double MostLostInCycle = 1e-19;

    // Risks by so many steps come from the whole passage, whose hazard is constant long before.
    private const double ManySteps = 2000;

    private readonly Truncation truncation = new(analysis);
    private bool isWide;

    private bool CanFail => analysis.Question.Failure is not null;

    /// <summary>Why the cycles are not all alike; otherwise null.</summary>
    public static Estimate? FindRefusal(ProblemAnalysis analysis) =>
        analysis.Problem.Features.HasFlag(Features.Seasons)
        && (analysis.Model.Every / analysis.Model.Period)!.Value is var periods
        && !(periods > 0.5 && Math.Abs(periods - Math.Round(periods)) < 1e-12)
            ? Estimate.Skipped(
                ReasonCode.NeedsSimulation,
                "the time between steps is no multiple of the period, so only risks and distributions are exact; use ssa for the "
                    + "mean time, the chance and quantiles"
            )
            : null;

    /// <summary>Good enough to plan a simulation by, with a step as an event; null unless there is nothing else and they are cheap.</summary>
    /// <exception cref="NoAnswerException">There is no mean, or it is out of reach after all.</exception>
    public static PassageMoments? FindCheapMoments(ProblemAnalysis analysis)
    {
        const double MostSeconds = 0.2;
        const double MostSizes = 400;
        const Features Allowed = Features.Steps | (Features.Homogeneous & ~Features.Environment);
        var isCheap =
            analysis.Model.Definition.Events.Count == 0
            && analysis.MayListStates
            && (analysis.Problem.Features & ~Allowed) == 0
            && ChainLimits.FindRefusal(analysis.Model, "") is null
            && StepCost.CountSizes(analysis, analysis.PassageBounds.Starting.AroundStart) <= MostSizes;
        StepPassage Solve()
        {
            using var stage = StageTracker.EnterPilot();
            var quick = OperationBudget.Quick(MostSeconds, analysis.Cancellation);
            return new ExactSteps(analysis.On(DrawGrid.Coarsest), quick).FindPassage("", 1).Passage;
        }

        return isCheap && analysis.Remember(typeof(ExactSteps), Solve) is var passage
            ? passage.Moments with
            {
                Events = passage.Cycles,
            }
            : null;
    }

    /// <summary>Whether the risk by a time is best found from the whole passage.</summary>
    public static bool IsLate(ProblemAnalysis analysis, double horizon) =>
        analysis.Question.StartsFromQsd || horizon / analysis.Model.Every > ManySteps;

    /// <summary>The risks where they are best found from the whole passage, and can be; otherwise null.</summary>
    /// <param name="horizons">In rising order.</param>
    /// <exception cref="NoAnswerException">Only the whole passage could give them, and it is out of reach.</exception>
    public static TransientResults? FindLateRisks(ProblemAnalysis analysis, double[] horizons, OperationBudget budget)
    {
        var fromQsd = analysis.Question.StartsFromQsd;
        if (!IsLate(analysis, horizons[^1]) || ExactPassage.FindRefusal(analysis) is not null)
        {
            return null;
        }

        try
        {
            var found = new ExactSteps(analysis, budget).Solve([], horizons);
            Array.ForEach([.. found.Keys.Where(key => key.Kind != ResultKind.Risk)], key => found.Remove(key));
            return found;
        }
        catch (NoAnswerException error) when (!fromQsd && error is not ModelException && !analysis.DrawGrid.IsTooShallow)
        {
            return null;
        }
    }

    /// <summary>Within bounds that do not matter even to this share of the successes.</summary>
    /// <inheritdoc cref="Solve(double[], double[])" path="/exception"/>
    public (StepPassage Passage, Explanation? Note) FindPassage(string quantity, double rarestShare) =>
        Settle(quantity, rarestShare, _ => default);

    /// <summary>The chance, the mean, the cv, the risks and the quantiles. Where only the last are out of reach, it says why.</summary>
    /// <param name="horizons">In rising order.</param>
    /// <exception cref="NoAnswerException">There is no mean, or it is out of reach.</exception>
    public TransientResults Solve(double[] shares, double[] horizons)
    {
        (WideNumber Risk, WideNumber Lost)[] FindRisks(StepPassage passage) =>
            horizons.Length == 0 ? [] : Array.ConvertAll(horizons, new CycleWalk(passage, budget).FindRisk);
        WideNumber ExcessOfRisks(StepPassage passage) =>
            FindRisks(passage).Where(each => !each.Risk.IsZero).Select(each => each.Lost / each.Risk).Append(default).Max()
            / new WideNumber(Tolerance);

        var rarest = shares.Select(share => Math.Min(share, 1 - share)).Append(1).Min();
        var (found, note) = Settle(horizons.Length == 0 ? "the mean time" : "the risk", rarest, ExcessOfRisks);
        Explanation? noQuantiles = null;
        TransientResults Answer(StepPassage passage)
        {
            var answers = ExactPassage.ToAnswers(passage.Moments);
            var times = NoAnswerException.Catch(
                () => shares.Length == 0 ? [] : Array.ConvertAll(shares, new CycleWalk(passage, budget).FindQuantile),
                why =>
                {
                    noQuantiles = why.Explanation!.After("no exact quantiles: ");
                    return [];
                }
            );
            foreach (var (share, time) in shares.Zip(times))
            {
                answers[new(ResultKind.Quantile, share)] = time.Log10;
            }

            foreach (var (horizon, (risk, _)) in horizons.Zip(FindRisks(passage)))
            {
                answers[new(ResultKind.Risk, horizon)] = risk.Log10;
            }

            return answers;
        }

        var results = found.Chain.HasSmoothRates
            ? Evolution.Refine(Answer(found), steps => Answer(Solve(found.Chain, steps)))
            : Answer(found);
        results.Omission = noQuantiles;
        return results.With(note, found.Chain.IsCapped);
    }

    /// <summary>The moments, and each size's share of the quasi-stationary law, for rates that do not read t.</summary>
    /// <exception cref="NoAnswerException">There is none, or it is out of reach.</exception>
    public TransientResults FindQuasiStationaryLaw()
    {
        isWide = true;
        var (found, note) = Settle("the distribution", 1, passage =>
            passage.FindQuasiStationaryLaw() is { } law ? passage.LostFrom(law) / new WideNumber(MostLostInCycle) : default
        );
        var chain = found.Chain;
        var masses = found.FindQuasiStationaryLaw() ?? throw NoLaw();
        var rows = ExactPassage.ToAnswers(found.Moments);
        var least = found.LostFrom(masses) * new WideNumber(MarginOfRows);
        if (least.ToDouble() > Tolerance)
        {
            throw NoAnswerException.Skip(
                ReasonCode.DependsOnBound,
                $"the runs that last long pass the bounds, {chain.Bounds.Describe(analysis.Model.Definition)}; give max_size"
            );
        }

        foreach (var species in Enumerable.Range(0, chain.Bounds.Species).Where(chain.Bounds.Tracks))
        {
            foreach (var states in chain.States.GroupBy(state => chain.SizesOf(state)[species]))
            {
                if (states.Sum(state => masses[state]) is var mass && mass.CompareTo(least) > 0)
                {
                    rows[new(ResultKind.Size, chain.Every, species, states.Key)] = mass.Log10;
                }
            }
        }

        return rows.With(note, chain.IsCapped);
    }

    private static NoAnswerException NoLaw() =>
        NoAnswerException.Skip(
            ReasonCode.NoSteadyLaw,
            "the sizes settle into no quasi-stationary law, or too slowly, as where the passage ends as fast as they relax"
        );

    /// <param name="findExcess">How many times too much passes the bounds, for what is wanted besides the moments.</param>
    private (StepPassage Passage, Explanation? Note) Settle(
        string quantity,
        double rarestShare,
        Func<StepPassage, WideNumber> findExcess
    )
    {
        // A run that passes a bound may succeed or not, and may take as long as the longest from any state.
        Truncated<StepPassage> Account(SizeBounds bounds)
        {
            using var stage = StageTracker.Enter("solving the steps");
            var before = budget.Spent;
            var passage = Solve(new(analysis, bounds, budget), 1);

            var moments = passage.Moments;
            var longest = moments.Mean.IsZero ? default : moments.Longest / moments.Mean;
            var bearable =
                moments.Probability * new WideNumber(Tolerance * rarestShare) / (new WideNumber(1) + (longest * longest));
            var lost = passage.Lost;
            if (!lost.Sum().IsZero && findExcess(passage) is { IsZero: false } excess)
            {
                bearable = new[] { bearable, lost.Sum() / excess }.Min();
            }

            return new(
                passage,
                bounds,
                Truncation.Excess(lost, bearable),
                (budget.Spent - before) * OperationBudget.SecondsPerUnit
            );
        }

        var (found, note) = truncation.Grow(quantity, Account, Compare);
        return (found, note ?? truncation.DescribeFarStates(quantity, found.Chain.Bounds, found.Chain.IsCut, !CanFail));
    }

    private StepPassage Solve(StepChain chain, int steps)
    {
        var passage = new StepPassage(chain, chain.FindCycle(steps, isWide), budget);
        var isTrusted =
            (passage.Moments.Probability / passage.Cycles).ToDouble() > LeastInDoubles && (CanFail || passage.Trap is null);
        if (!isWide && !isTrusted && chain.HasEvents)
        {
            isWide = true;
            return Solve(chain, steps);
        }

        RequireMean(passage);
        if (analysis.Question.StartsFromQsd)
        {
            passage.StartFrom(passage.FindQuasiStationaryLaw() ?? throw NoLaw());
            RequireMean(passage);
        }

        return passage;
    }

    // Whether the step leaves nothing to chance at these sizes.
    private bool IsCertainAt(ReadOnlySpan<long> sizes)
    {
        var state = new ModelState(analysis.Model);
        state.MoveTo(sizes);
        var update = analysis.Model.Definition.Step!.Update;
        return UpdateBounds.RangesOf(update, analysis.Question, TimedRates.BoxAt(state)).All(each => each.Range.IsPoint);
    }

    private void RequireMean(StepPassage passage)
    {
        // Tails that were cut off may be what leads to the target.
        var isOutOfReach = !SizeRanges.MayReachTargetBy(analysis.Problem, double.PositiveInfinity, analysis.Cancellation);
        var hasNoSuccess = passage.Moments.Probability.IsZero && passage.Lost.Sum().IsZero;
        var isStuck = passage.Trap is { } last && !IsCertainAt(passage.Chain.SizesOf(last));
        analysis.DrawGrid.IsTooShallow =
            analysis.DrawGrid.HidesOutcomes && !isOutOfReach && (hasNoSuccess || (isStuck && !CanFail));

        if (hasNoSuccess || isOutOfReach)
        {
            throw new NoAnswerException(StateSpace.DescribeUnreachable(analysis));
        }

        if (!CanFail && passage.Trap is { } trap)
        {
            throw new NoAnswerException(StateSpace.DescribeTrap(analysis, passage.Chain.SizesOf(trap).ToArray()));
        }
    }

    private Agreement Compare(Truncated<StepPassage> narrower, Truncated<StepPassage> wider)
    {
        var (lower, higher) = (narrower.Solution.Moments, wider.Solution.Moments);
        var areEqual =
            !lower.Probability.IsZero
            && lower.Probability.IsWithin(Tolerance, higher.Probability)
            && lower.Mean.IsWithin(Tolerance, higher.Mean)
            && lower.Variance.IsWithin(Tolerance, higher.Variance);
        if (CanFail)
        {
            return areEqual && !truncation.Starting.Stable.SeemsToComeBack ? Agreement.Unconfirmed : Agreement.None;
        }

        // As many runs pass a wider bound as a narrower one.
        const double SameLoss = 1e-3;
        var escapes = narrower.Solution.Lost.Sum().IsWithin(SameLoss, wider.Solution.Lost.Sum());
        return escapes && !truncation.Starting.Stable.SeemsToComeBack
            ? throw NoAnswerException.Skip(
                ReasonCode.UnboundedGrowth,
                "the population may grow for ever, and the mean time is then infinite; give max_size, failure or horizons"
            )
            : Agreement.None;
    }
}
