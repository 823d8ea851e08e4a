using SweepCluster.Numerics.Chains.SingleStep;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

/// <summary>
/// Finds bounds that do not matter for the species that nothing bounds. Raising a bound until the answer stops moving is not
/// enough: a second stable state far above the start, however seldom reached, may hold the population for so long that it sets
/// the mean. So the drift is first followed up to the largest size, and only bounds above its last change of sign are trusted.
/// </summary>
internal sealed class Truncation
{
    private const double Tolerance = 1e-11;

    // So many sizes above the start are searched for one at which the rates themselves stop one species.
    private const long SizesSearched = 20_000;
    private const long SmallestMargin = 32;
    private const long LargestMargin = 1 << 20;

    // The first margin is at least an eighth of the way from the start to the drift's last turn, so that few doublings are needed.
    private const long TurnsPerMargin = 8;

    // A chance of touching a bound that is below this cannot show in the answers that are compared.
    private const double NegligibleTouches = 10 * Tolerance;

    // Where the drift stays upward, the factors by which doubling a margin lengthens the longest way back from the bound: below the
    // first the bound is far enough, and above the second the population grows for ever.
    private const double SettledGrowth = 1.5;
    private const double EndlessGrowth = 1e6;

    // With s species, a target is sought up to SizesSearched/s^5 above the start: 625 for two species, 82 for three and 20 for four.
    // That keeps the box of all species to some hundred thousand states.
    private const int SearchExponent = 5;
    private const long TransitionLimit = 30_000_000;

    // About half a second's work.
    private const long TransitionsToConfirm = 500_000;

    private readonly ProblemAnalysis analysis;
    private readonly long[] start;

    // For each species: the bound that needs no trial, if there is one; otherwise its drift.
    private readonly long?[] known;
    private readonly Drift[] drifts;

    /// <param name="tracksAll">Whether even a species that plays no part in what happens has its place in the state.</param>
    public Truncation(ProblemAnalysis analysis, bool tracksAll = false)
    {
        this.analysis = analysis;
        start = analysis.Question.Start;
        bool IsTracked(int species) => tracksAll || !Influence.IsCounter(analysis.Problem, species);
        known = [.. start.Select((_, species) => IsTracked(species) ? FindNaturalBound(species) : StateSearch.Untracked)];
        drifts =
        [
            .. start.Select((size, species) => known[species] is null ? Drift.Follow(analysis.Problem, species, size) : default),
        ];
    }

    /// <summary>The bounds to try first.</summary>
    public long[] FirstBounds => BoundsAt(FirstMargins);

    private long[] FirstMargins =>
        [
            .. from species in Enumerable.Range(0, start.Length)
            let turn = drifts[species].LastTurn
            let rise = known[species] is null ? Drift.LongestRise(analysis.Problem, species, turn) : 0
            select Math.Max(SmallestMargin, Math.Max(rise, (turn - start[species]) / TurnsPerMargin)),
        ];

    /// <summary>The states within the first bounds; all of them where the rates or the exits bound every species.</summary>
    /// <exception cref="NoAnswerException">They are too many.</exception>
    public StateSpace FirstStates()
    {
        var isFarTurn = start.Length == 1 && (drifts[0].EndsUpward || drifts[0].LastTurn > start[0] + SizesSearched);
        if (known.Contains(null) && (isFarTurn || start.Length > 1) && analysis.Model is not IBirthDeathModel)
        {
            // Wide enough for a conserved total, a carrying capacity or the sum in a target.
            var total =
                start.Sum() + drifts.Max(drift => drift.LastTurn) + known.Where(bound => bound < long.MaxValue).Sum() ?? 0;
            var wide = start.Length == 1 ? start[0] + SizesSearched : (2 * total) + (2 * SmallestMargin);
            long[] bounds = [.. known.Select(bound => bound ?? wide)];
            if (analysis.Model.Definition.HasPlainSteps && analysis.Problem.Features == Features.OwnModel)
            {
                var scanned = new StateSpace(analysis, bounds);
                return scanned.IsCut[0] ? new(analysis, FirstBounds) : scanned;
            }

            var search = new StateSearch(analysis, bounds);
            if (search.Run(stopsAtCut: true) is null && !search.IsCut.Contains(true))
            {
                return new(analysis, bounds, new(analysis, search));
            }
        }

        return new(analysis, FirstBounds);
    }

    /// <summary>The states within bounds that change neither the chance, the mean nor the variance.</summary>
    /// <exception cref="NoAnswerException">There are no such bounds.</exception>
    public StateSpace ForMoments(StateSpace first)
    {
        if (first.NoMean is not null)
        {
            return first;
        }

        // Equal answers prove little while the bound is often touched: a rate may do something new just beyond it.
        Explanation? note = null;
        bool LooksFurther(StateSpace states, int species)
        {
            var touches = states.Moments.Touches?[species] ?? default;
            if (
                (touches / states.Moments.Probability).ToDouble() < NegligibleTouches
                || !Influence.Matters(analysis.Problem, species)
            )
            {
                return false;
            }

            if (states.Transitions < TransitionsToConfirm)
            {
                return true;
            }

            note = new(
                ReasonCode.BoundUnconfirmed,
                $"{analysis.Model.Definition.Species[species]} can pass {states.Bounds[species]}, the largest bound that was "
                    + "tried; the answer does not depend on the bound up to there, and ignores what the rates do beyond it"
            );
            return false;
        }

        var found = Grow(
            first,
            bounds => new StateSpace(analysis, bounds),
            states => states.IsCut,
            HaveSameMoments,
            LooksFurther
        );
        found.Note = note;
        return found;
    }

    /// <summary>Doubles the margin of one species at a time, until no doubling changes a solution.</summary>
    /// <param name="first">The solution within <see cref="FirstBounds"/>.</param>
    /// <param name="isCut">For each species, whether a jump passed its bound in a solution.</param>
    /// <param name="agree">Whether a solution equals one within larger bounds.</param>
    /// <param name="looksFurther">Whether to double a species' margin again, although this solution agreed.</param>
    /// <exception cref="NoAnswerException">There are no such bounds.</exception>
    public T Grow<T>(
        T first,
        Func<long[], T> solve,
        Func<T, bool[]> isCut,
        Func<T, T, bool> agree,
        Func<T, int, bool>? looksFurther = null
    )
    {
        var margins = FirstMargins;
        var solution = first;
        var settled = 0;
        for (var species = 0; settled < start.Length; species = (species + 1) % start.Length)
        {
            settled++;
            if (!isCut(solution)[species])
            {
                continue;
            }

            if (margins[species] >= Math.Max(LargestMargin, drifts[species].LastTurn - start[species]))
            {
                throw StillDepends(BoundsAt(margins), species);
            }

            var margin = margins[species];
            T larger;
            bool agrees;
            do
            {
                margins[species] *= 2;
                larger = solve(BoundsAt(margins));
                agrees = agree(solution, larger);
            } while (agrees && looksFurther?.Invoke(larger, species) == true);

            if (agrees)
            {
                margins[species] = margin;
            }
            else
            {
                solution = larger;
                settled = 0;
            }
        }

        return solution;
    }

    private static bool Agree(WideNumber left, WideNumber right) => left.IsWithin(Tolerance, right);

    private long[] BoundsAt(long[] margins) => [.. known.Select((bound, i) => bound ?? drifts[i].LastTurn + margins[i])];

    private NoAnswerException StillDepends(long[] bounds, int species) =>
        NoAnswerException.Skip(
            ReasonCode.DependsOnBound,
            $"the answer still depends on the bound at {analysis.Model.Definition.Species[species]} = {bounds[species]}, "
                + "and the time may be infinite without one; give max_size"
        );

    private bool HaveSameMoments(StateSpace lower, StateSpace higher)
    {
        var grown = Enumerable.Range(0, start.Length).First(i => lower.Bounds[i] != higher.Bounds[i]);
        if (higher.NoMean is { } noMean)
        {
            throw new NoAnswerException(noMean);
        }

        if (higher.Count == 0 && higher.Bounds[grown] > start[grown] + (SizesSearched / Math.Pow(start.Length, SearchExponent)))
        {
            throw NoAnswerException.Skip(
                ReasonCode.DependsOnBound,
                $"the target, {analysis.Problem.DescribeTarget()}, cannot be reached at any size that was searched"
            );
        }

        if (lower.Count == 0)
        {
            return false;
        }

        if (lower.Transitions > TransitionLimit)
        {
            throw StillDepends(lower.Bounds, grown);
        }

        // Against a drift that stays upward, as with catastrophes, the way back from the bound must stay short.
        var mayEscape = drifts[grown].EndsUpward && analysis.Question.Failure is null;
        var growth = mayEscape ? (higher.LongestMean / lower.LongestMean).ToDouble() : 1;
        if (
            growth > EndlessGrowth
            && (start.Length == 1 || !lower.Moments.Mean.IsWithin(1, higher.Moments.Mean))
            && higher.IsCut[grown]
        )
        {
            throw new NoAnswerException(
                Estimate.Undefined(
                    ReasonCode.UnboundedGrowth,
                    "the population may grow for ever, so the mean time is infinite; give max_size, a ceiling, or failure"
                )
            );
        }

        var certainty = analysis.Question.Failure is null ? new WideNumber(1) : higher.Moments.Probability;
        return growth < SettledGrowth
            && Agree(lower.Moments.Probability, certainty)
            && Agree(lower.Moments.Mean, higher.Moments.Mean)
            && Agree(lower.Moments.Variance, higher.Moments.Variance);
    }

    // Its max_size, or a size past which the passage has surely ended.
    private long? FindNaturalBound(int species)
    {
        var question = analysis.Question;
        var definition = analysis.Model.Definition;
        if (question.MaxSize?[species] is { } ceiling)
        {
            return ceiling;
        }

        if (question.Target is SizeExit { IsUpward: true } || question.Failure is SizeExit { IsUpward: true })
        {
            return long.MaxValue;
        }

        if (start.Length == 1 && question.Target is not ConditionExit && question.Failure is not ConditionExit)
        {
            return null;
        }

        var open = Enumerable.Repeat(new Interval(0, double.PositiveInfinity), start.Length + 2);
        Interval[] box = [.. analysis.Model.Values.Select(Interval.At), .. open];
        Question[] questions = [question, question with { Target = null }];
        for (var size = SmallestMargin; size <= 2 * Model.SizeLimit; size *= 2)
        {
            box[definition.FirstSpecies + species] = new(start[species] + size, double.PositiveInfinity);
            if (questions.Any(each => each.ClassifyAll(definition, box) != RunStatus.Open))
            {
                return start[species] + size;
            }
        }

        return null;
    }
}
