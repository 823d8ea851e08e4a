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
    public const double Tolerance = 1e-11;

    // So many sizes above the start are searched for one at which the rates themselves stop one species.
    private const long SizesSearched = 20_000;
    private const long SmallestMargin = 32;
    private const long LargestMargin = 1 << 20;
    private const long TransitionLimit = 30_000_000;

    private readonly Problem problem;
    private readonly long[] start;

    // For each species: the bound that needs no trial, if there is one; otherwise its drift.
    private readonly long?[] known;
    private readonly Drift[] drifts;

    /// <param name="tracksAll">Whether even a species that plays no part in what happens has its place in the state.</param>
    public Truncation(Problem problem, bool tracksAll = false)
    {
        this.problem = problem;
        start = problem.Question.Start;
        known = [.. start.Select((_, species) => !tracksAll && IsCounter(species) ? StateSearch.Untracked : FindNaturalBound(species))];
        drifts = [.. start.Select((size, species) => known[species] is null ? Drift.Follow(problem, species, size) : default)];
    }

    /// <summary>The bounds to try first.</summary>
    public long[] FirstBounds => BoundsAt(FirstMargins);

    private long[] FirstMargins =>
        [
            .. from species in Enumerable.Range(0, start.Length)
            let turn = drifts[species].LastTurn
            let rise = known[species] is null ? Drift.LongestRise(problem, species, turn) : 0
            select Math.Max(SmallestMargin, Math.Max(rise, (turn - start[species]) / 8)),
        ];

    public static bool Agree(WideNumber left, WideNumber right, double tolerance = Tolerance) =>
        left.IsZero ? right.IsZero : Math.Abs((right / left).ToDouble() - 1) < tolerance;

    /// <summary>The states within the first bounds; all of them where the rates or the exits bound every species.</summary>
    /// <exception cref="NoAnswerException">They are too many.</exception>
    public StateSpace FirstStates()
    {
        var isFarTurn = start.Length == 1 && (drifts[0].EndsUpward || drifts[0].LastTurn > start[0] + SizesSearched);
        if (known.Contains(null) && (isFarTurn || start.Length > 1) && problem.Model is not AlleeModel)
        {
            // Wide enough for a conserved total, a carrying capacity or the sum in a target.
            var total = start.Sum() + drifts.Max(drift => drift.LastTurn) + known.Where(bound => bound < long.MaxValue).Sum() ?? 0;
            var wide = start.Length == 1 ? start[0] + SizesSearched : (2 * total) + (2 * SmallestMargin);
            long[] bounds = [.. known.Select(bound => bound ?? wide)];
            if (problem.Model.Definition.HasPlainSteps && problem.Features == Features.OwnModel)
            {
                var scanned = new StateSpace(problem, bounds);
                return scanned.IsCut[0] ? new(problem, FirstBounds) : scanned;
            }

            var search = new StateSearch(problem, bounds);
            if (search.Run(stopsAtCut: true) is null && !search.IsCut.Contains(true))
            {
                return new(problem, bounds, new(problem, search));
            }
        }

        return new(problem, FirstBounds);
    }

    /// <summary>The states within bounds that change neither the chance, the mean nor the variance.</summary>
    /// <exception cref="NoAnswerException">There are no such bounds.</exception>
    public StateSpace ForMoments(StateSpace first) =>
        first.NoMean is not null ? first : Grow(first, bounds => new StateSpace(problem, bounds), states => states.IsCut, HaveSameMoments);

    /// <summary>Doubles the margin of one species at a time, until no doubling changes a solution.</summary>
    /// <param name="first">The solution within <see cref="FirstBounds"/>.</param>
    /// <param name="isCut">For each species, whether a jump passed its bound in a solution.</param>
    /// <param name="agree">Whether a solution equals one within larger bounds.</param>
    /// <exception cref="NoAnswerException">There are no such bounds.</exception>
    public T Grow<T>(T first, Func<long[], T> solve, Func<T, bool[]> isCut, Func<T, T, bool> agree)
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

            margins[species] *= 2;
            var larger = solve(BoundsAt(margins));
            if (agree(solution, larger))
            {
                margins[species] /= 2;
            }
            else
            {
                solution = larger;
                settled = 0;
            }
        }

        return solution;
    }

    private long[] BoundsAt(long[] margins) => [.. known.Select((bound, i) => bound ?? drifts[i].LastTurn + margins[i])];

    private NoAnswerException StillDepends(long[] bounds, int species) =>
        NoAnswerException.Skip(
            $"the answer still depends on the bound at {problem.Model.Definition.Species[species]} = {bounds[species]}, and the time "
                + "may be infinite without one; give max_size"
        );

    private bool HaveSameMoments(StateSpace lower, StateSpace higher)
    {
        var grown = Enumerable.Range(0, start.Length).First(i => lower.Bounds[i] != higher.Bounds[i]);
        if (higher.NoMean is not null || lower.Count == 0)
        {
            var isOutOfReach = higher.Count == 0 && higher.Bounds[grown] > start[grown] + (SizesSearched / Math.Pow(start.Length, 5));
            return higher.NoMean is { } noMean ? throw new NoAnswerException(noMean)
                : isOutOfReach ? throw NoAnswerException.Skip($"the target, {problem.DescribeTarget()}, cannot be reached at any size that was searched")
                : false;
        }

        if (lower.Transitions > TransitionLimit)
        {
            throw StillDepends(lower.Bounds, grown);
        }

        // Against a drift that stays upward, as with catastrophes, the way back from the bound must stay short.
        var mayEscape = drifts[grown].EndsUpward && problem.Question.Failure is null;
        var growth = mayEscape ? (higher.LongestMean / lower.LongestMean).ToDouble() : 1;
        if (growth > 1e6 && (start.Length == 1 || !Agree(lower.Moments.Mean, higher.Moments.Mean, 1)) && higher.IsCut[grown])
        {
            throw new NoAnswerException(
                Estimate.Undefined("the population may grow for ever, so the mean time is infinite; give max_size, a ceiling, or failure")
            );
        }

        var certainty = problem.Question.Failure is null ? new WideNumber(1) : higher.Moments.Probability;
        return growth < 1.5
            && Agree(lower.Moments.Probability, certainty)
            && Agree(lower.Moments.Mean, higher.Moments.Mean)
            && Agree(lower.Moments.Variance, higher.Moments.Variance);
    }

    // Nothing reads it and it never falls, so no state of it is any different.
    private bool IsCounter(int species)
    {
        var definition = problem.Model.Definition;
        var position = definition.FirstSpecies + species;
        bool Rises(Change change) =>
            change.Kind is JumpKind.Geometric or JumpKind.Poisson || (change.Kind == JumpKind.Fixed && change.Size.Tree is Expression.Number { Value: >= 0 });
        return start.Length > 1
            && !definition.Reads(position)
            && new[] { problem.Question.Target, problem.Question.Failure }.All(exit => exit?.ToFormula(definition).Uses.Contains(position) != true)
            && definition.Events.SelectMany(each => each.Changes).Where(change => change.Species == species).All(Rises);
    }

    // Its max_size, or a size past which the passage has surely ended.
    private long? FindNaturalBound(int species)
    {
        var question = problem.Question;
        var definition = problem.Model.Definition;
        if (question.MaxSize?[species] is { } ceiling)
        {
            return ceiling;
        }

        if (question.Target is SizeExit { IsUpward: true } || question.Failure is SizeExit { IsUpward: true })
        {
            return long.MaxValue;
        }

        Interval[] box = [.. problem.Model.Values.Select(Interval.At), .. Enumerable.Repeat(new Interval(0, double.PositiveInfinity), start.Length + 2)];
        for (var size = SmallestMargin; start.Length > 1 || question.Target is ConditionExit || question.Failure is ConditionExit; size *= 2)
        {
            box[definition.FirstSpecies + species] = new(start[species] + size, double.PositiveInfinity);
            if (question.ClassifyAll(definition, box) != RunStatus.Open || (question with { Target = null }).ClassifyAll(definition, box) != RunStatus.Open)
            {
                return start[species] + size;
            }

            if (size > Model.SizeLimit)
            {
                break;
            }
        }

        return null;
    }
}
