using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Chains;

/// <summary>Finds the states for the chance, the mean and the variance of a passage under constant rates.</summary>
internal sealed class PassageBounds(ProblemAnalysis analysis)
{
    /// <summary>Of the search and the elimination together, as a rule.</summary>
    public const double SecondsPerTransition = 5e-7;

    // Of what is left out, and of the difference between two solutions, which may understate it.
    private const double Tolerance = 1e-10;
    private const double EqualWithin = 1e-11;

    // Where the drift stays upward, the factors by which a wider bound lengthens the longest way back: below the first the bound
    // is far enough, and above the second the population grows for ever.
    private const double SettledGrowth = 1.5;
    private const double EndlessGrowth = 1e6;

    // A target that so many states do not lead to is sought no further.
    private const long MostStatesWithoutTarget = 200_000;

    // With a random loss the jumps grow as the square of the bound, so this comes long before the limit on the bound.
    private const long TransitionLimit = 30_000_000;

    // In a varying environment, the way back against an upward drift grows only as a power of the bound. If it still does so with
    // this many states of one species, no wider bound is tried.
    private const long MostStatesWhileEscaping = 50_000;

    private readonly Truncation truncation = new(analysis);

    public StartingBounds Starting => truncation.Starting;

    private bool CanFail => analysis.Question.Failure is not null;

    private bool MayEscape => !CanFail && Starting.Stable.MayGrowForEver;

    private string Quantity => CanFail ? "the chance, with its mean time," : "the mean time";

    /// <summary>The states within the first bounds.</summary>
    /// <exception cref="NoAnswerException">They are too many.</exception>
    public StateSpace FirstStates() =>
        truncation.Within(Starting.First, bounds => new StateSpace(
            analysis,
            bounds,
            Starting.Closed is { } search ? new(analysis, search) : null
        ));

    /// <summary>The states within bounds that change none of the three, or with a note if that cannot be shown.</summary>
    /// <exception cref="NoAnswerException">There are no such bounds.</exception>
    public StateSpace Settle(StateSpace first)
    {
        if (first.NoMean is not null || !first.IsCut.Contains(true))
        {
            return first;
        }

        var start = truncation.Within(first.Bounds, _ => Account(first));
        var (found, note) = truncation.Grow(Quantity, bounds => Account(new(analysis, bounds)), Compare, start);
        found.Note = (found.Passage is null ? truncation.DescribeTrap(found.Chain) : null)
            ?? note
            ?? truncation.DescribeFarStates(Quantity, found.Bounds, found.IsCut, mustReturn: !CanFail);
        return found;
    }

    /// <summary>
    /// An answer about the runs that last long. Those may go further than the others, so the bounds of the mean are only the
    /// first to be tried.
    /// </summary>
    /// <param name="solve">Gives the chain that was solved too, and the excess of its bounds if that is known.</param>
    /// <param name="agree">Whether a solution equals the one within wider bounds.</param>
    /// <exception cref="NoAnswerException">The passage has no mean, or there are no such bounds.</exception>
    public (T Solution, Explanation? Note) ForLongRuns<T>(
        string quantity,
        Func<SizeBounds, (T Solution, Chain Chain, double[]? Excess)> solve,
        Func<T, T, bool> agree
    )
    {
        if ((analysis.NoMean ?? analysis.States.NoMean) is { } noMean)
        {
            throw new NoAnswerException(noMean);
        }

        Truncated<T> Solve(SizeBounds bounds)
        {
            var (solution, chain, excess) = solve(bounds);
            return new(solution, bounds, excess ?? Truncation.Unknown(chain.IsCut), chain.Transitions * SecondsPerTransition);
        }

        var states = analysis.States;
        var verdict = states.Note is null ? Agreement.Confirmed : Agreement.Unconfirmed;
        var (found, note) = truncation.Grow(
            quantity,
            Solve,
            (narrower, wider) => agree(narrower.Solution, wider.Solution) ? verdict : Agreement.None,
            truncation.Within(states.Bounds, Solve)
        );
        return (found, note ?? truncation.DescribeFarStates(quantity, states.Bounds, states.IsCut, mustReturn: !CanFail));
    }

    private Truncated<StateSpace> Account(StateSpace states) =>
        states.NoMean is { } noMean
            ? throw new NoAnswerException(noMean)
            : new(states, states.Bounds, FindExcess(states), states.Transitions * SecondsPerTransition);

    // A run that passes a bound may succeed or not, and may take as long as the longest from any state. Beside the second moment,
    // that weighs more than its chance.
    private double[] FindExcess(StateSpace states)
    {
        // However seldom a population escapes for good, that makes the mean infinite, and only a wider bound shows it.
        if (!states.IsCut.Contains(true) || states.Count == 0 || states.Passage is { IsSingleStep: true } || MayEscape)
        {
            return Truncation.Unknown(states.IsCut);
        }

        var moments = states.Moments;
        var halfSquare = (moments.Variance + (moments.Mean * moments.Mean)) / new WideNumber(2);
        var weight = new WideNumber(1) + (moments.Longest * moments.Longest / halfSquare);
        var excess = Truncation.Excess(
            moments.Losses!.ByBound(states.IsCut),
            moments.Probability * new WideNumber(Tolerance) / weight
        );
        return CanFail && moments.Losses.Undecided.IsZero ? truncation.LessThoseGone(states.Bounds, excess) : excess;
    }

    private Agreement Compare(Truncated<StateSpace> narrower, Truncated<StateSpace> wider)
    {
        var (lower, higher) = (narrower.Solution, wider.Solution);
        if (higher.Count == 0 && higher.Chain.Searched > MostStatesWithoutTarget)
        {
            throw NoAnswerException.Skip(
                ReasonCode.DependsOnBound,
                $"the target, {analysis.Problem.DescribeTarget()}, cannot be reached at any size that was searched: "
                    + wider.Bounds.Describe(analysis.Model.Definition)
            );
        }

        if (lower.Count == 0)
        {
            return Agreement.None;
        }

        // Against a drift that stays upward, as with catastrophes, the way back from the bound must stay short.
        var growth = MayEscape ? (higher.LongestMean / lower.LongestMean).ToDouble() : 1;
        if (
            growth > EndlessGrowth
            && Starting.HoldsInterventions(narrower.Bounds)
            && (analysis.Question.Start.Length == 1 || !lower.Moments.Mean.IsWithin(1, higher.Moments.Mean))
        )
        {
            throw new NoAnswerException(
                Estimate.Undefined(
                    ReasonCode.UnboundedGrowth,
                    "the population may grow for ever, so the mean time is infinite; give max_size, a ceiling, or failure"
                )
            );
        }

        var areEqual =
            growth < SettledGrowth
            && lower.Moments.Probability.IsWithin(EqualWithin, CanFail ? higher.Moments.Probability : new(1))
            && lower.Moments.Mean.IsWithin(EqualWithin, higher.Moments.Mean)
            && lower.Moments.Variance.IsWithin(EqualWithin, higher.Moments.Variance);
        var agreement = areEqual ? Judge(wider) : Agreement.None;
        var isEscaping = growth >= SettledGrowth && analysis.Question.Start.Length == 1 && lower.Count > MostStatesWhileEscaping;
        return agreement == Agreement.None && (isEscaping || lower.Transitions > TransitionLimit)
            ? throw truncation.StillDepends(Quantity, wider)
            : agreement;
    }

    private Agreement Judge(Truncated<StateSpace> wider)
    {
        if (!CanFail)
        {
            return truncation.JudgeReflecting(wider);
        }

        // No bound, however wide, need settle what becomes of the undecided states.
        var moments = wider.Solution.Moments;
        var isOnlyUndecided =
            (moments.Losses!.Past.Sum() / moments.Probability).ToDouble() < Tolerance && !moments.Losses.Undecided.IsZero;
        return isOnlyUndecided ? Agreement.Unconfirmed : truncation.JudgeAbsorbing(wider);
    }
}
