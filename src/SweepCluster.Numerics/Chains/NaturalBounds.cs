using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

/// <summary>The sizes that no open run passes, as far as the formulas show without a search.</summary>
internal sealed class NaturalBounds(Problem problem)
{
    private const long Limit = (long)Model.SizeLimit;

    // Of the search for a conserved total, which tries each species that an event uses up.
    private const int MostWeightsTried = 200;

    private readonly ModelDefinition definition = problem.Model.Definition;
    private readonly long[] start = problem.Question.Start;
    private readonly Dictionary<string, bool> doomed = [];

    /// <summary>The range of each variable in an open run, at all times and in all environments.</summary>
    public Interval[] Ranges => field ??= FindRanges();

    /// <summary>
    /// Its max_size, or a size past which the passage has surely ended; the largest number for an exit at a size.
    /// </summary>
    public long? OfQuestion(int species)
    {
        var question = problem.Question;
        if (question.MaxSize?[species] is { } ceiling)
        {
            return ceiling;
        }

        if (question.Target is SizeExit { IsUpward: true } || question.Failure is SizeExit { IsUpward: true })
        {
            return long.MaxValue;
        }

        return question.Target is ConditionExit || question.Failure is ConditionExit
            ? FindFirst(start[species], size => HasEnded(With(Everywhere(), species, new(size, double.PositiveInfinity))))
            : null;
    }

    /// <summary>A size at which all that would add to it has stopped, or what a conserved total allows.</summary>
    public long? OfRates(int species) => IsSet(species) ? null : OfConservedTotal(species) ?? OfVanishingRates(species);

    /// <summary>The largest size at which one of these formulas has a step or a corner; 0 if none has.</summary>
    public long FindLastStep(int species, IEnumerable<Formula> formulas) =>
        StepsOf(species, formulas).Max(step => FindFirst(0, from => IsDecided(step, species, from))) ?? 0;

    /// <summary>Whether none of these formulas has a step or a corner from a size on.</summary>
    public bool HaveNoStep(int species, IEnumerable<Formula> formulas, long from) =>
        StepsOf(species, formulas).All(step => IsDecided(step, species, from));

    /// <summary>
    /// The longest mean rise of a species in one event, from the states in a box; 0 if the formulas set no limit.
    /// </summary>
    public long LongestRise(int species, SizeBounds from)
    {
        var box = BoxOf(from);
        var rises = ChangesOf(species)
            .Where(change => change.Kind != JumpKind.Loss)
            .Select(change => Interval.Of(change.Size.Tree, box).High);
        return (long)rises.Where(rise => rise <= Limit).Append(0).Max();
    }

    /// <summary>The first date whose intervention ends every open run; infinite if there is none.</summary>
    public double FindEndingDate()
    {
        Interval[] After(Intervention date) =>
            date.Assignments.Aggregate(Ranges, (box, set) => With(box, set.Species, Interval.Of(set.Size.Tree, Ranges)));
        var ending = definition.Interventions.Where(each => each is { Update: null, Times.Length: > 0 } && HasEnded(After(each)));
        return ending.Select(each => each.Times[0]).Append(double.PositiveInfinity).Min();
    }

    /// <summary>The largest size to which an intervention sets a species from the states in a box; 0 if none does.</summary>
    public double LargestSet(int species, SizeBounds from) =>
        definition
            .Interventions.SelectMany(each =>
                each.Update is { } update
                    ? UpdateBounds.RangesOf(update, problem.Question, BoxOf(from))
                    : each.Assignments.Select(assignment =>
                        (assignment.Species, Range: Interval.Of(assignment.Size.Tree, BoxOf(from)))
                    )
            )
            .Where(each => each.Species == species)
            .Select(each => Math.Min(problem.Question.Ceiling(species), each.Range.High))
            .Append(0)
            .Max();

    /// <summary>Whether only jumps of a fixed size lower it.</summary>
    public bool FallsInSteps(int species) =>
        !IsSet(species)
        && ChangesOf(species)
            .All(change => change.Kind != JumpKind.Loss && !change.Size.Uses.Any(use => use >= definition.FirstSpecies));

    /// <summary>Whether the target needs a species that is gone for good at these sizes.</summary>
    public bool IsDoomed(ReadOnlySpan<long> sizes)
    {
        var gone = string.Concat(sizes.ToArray().Select(size => size == 0 ? '0' : '+'));
        return doomed.TryGetValue(gone, out var known)
            ? known
            : doomed[gone] = IsDoomed([.. Enumerable.Range(0, start.Length).Where(i => gone[i] == '0' && !IsSet(i))]);
    }

    /// <summary>Whether every state in a box has met an exit.</summary>
    public bool HasEnded(Interval[] box) =>
        problem.Question.ClassifyAll(definition, box) != RunStatus.Open
        || (problem.Question with { Target = null }).ClassifyAll(definition, box) != RunStatus.Open;

    /// <summary>A copy of a box with another range for one species.</summary>
    public Interval[] With(Interval[] box, int species, Interval range)
    {
        Interval[] copy = [.. box];
        copy[definition.FirstSpecies + species] = range;
        return copy;
    }

    // The least size from which on something holds; null if it does not at the limit.
    private static long? FindFirst(long low, Func<long, bool> holds, long high = Limit)
    {
        if (!holds(high))
        {
            return null;
        }

        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            (low, high) = holds(middle) ? (low, middle) : (middle + 1, high);
        }

        return high;
    }

    private bool IsSet(int species) => definition.Assignments.Any(assignment => assignment.Species == species);

    // The comparisons that read a species, with those within a minimum or a maximum.
    private IEnumerable<Expression> StepsOf(int species, IEnumerable<Formula> formulas) =>
        from call in formulas.SelectMany(formula => formula.Tree.Nodes()).OfType<Expression.Call>()
        where call.Kind == OperationKind.Comparison || call.Operation is Operation.Min or Operation.Max
        where call.Nodes().Contains(new Expression.Variable(definition.FirstSpecies + species))
        select call.IsCondition ? call : call with { Operation = Operation.Less };

    private bool IsDecided(Expression step, int species, long from) =>
        Interval.Of(step, With(Ranges, species, new(from, double.PositiveInfinity))).IsPoint;

    private Interval[] BoxOf(SizeBounds bounds) =>
        Enumerable
            .Range(0, start.Length)
            .Where(bounds.Tracks)
            .Aggregate(Ranges, (ranges, i) => With(ranges, i, new(bounds.Lowest[i], bounds.Highest[i])));

    private IEnumerable<Change> ChangesOf(int species) =>
        definition.Events.SelectMany(each => each.Changes).Where(change => change.Species == species);

    private bool IsDoomed(HashSet<int> gone)
    {
        var box = gone.Aggregate(Everywhere(), (ranges, species) => With(ranges, species, default));
        int[] returning =
        [
            .. from each in definition.Events
            where Interval.Of(each.Rate.Tree, box).High > 0
            from change in each.Changes
            where gone.Contains(change.Species) && LargestRise(change, box) > 0
            select change.Species,
        ];
        return returning.Length > 0
            ? IsDoomed([.. gone.Except(returning)])
            : problem.Question.Target is { } target && Interval.Of(target.ToFormula(definition).Tree, box).IsFalse;
    }

    private Interval[] Everywhere()
    {
        var values = problem.Model.Environment?.Values;
        return
        [
            .. problem.Model.Values.Select(Interval.At),
            .. start.Select((_, species) => new Interval(0, problem.Question.MaxSize?[species] ?? double.PositiveInfinity)),
            new(0, double.PositiveInfinity),
            values is null ? Interval.Everything : new(values.Min(), values.Max()),
        ];
    }

    private Interval[] FindRanges()
    {
        var everywhere = Everywhere();
        var ranges = Everywhere();
        for (var species = 0; species < start.Length; species++)
        {
            var lowest = FindFirst(0, size => !HasEnded(With(everywhere, species, new(0, size))), start[species]) ?? 0;
            var highest = Math.Min(Limit, Math.Min(OfQuestion(species) ?? Limit, OfRates(species) ?? Limit));
            ranges[definition.FirstSpecies + species] = new(lowest, highest);
        }

        return ranges;
    }

    // The most that a change can add.
    private static double LargestRise(Change change, Interval[] box) =>
        change.Kind.IsGroup() ? double.PositiveInfinity
        : change.Kind == JumpKind.Loss ? 0
        : Interval.Of(change.Size.Tree, box).High;

    private long? OfVanishingRates(int species)
    {
        var everywhere = Everywhere();
        var rising = (
            from each in definition.Events
            from change in each.Changes
            where change.Species == species && LargestRise(change, everywhere) > 0
            select (each.Rate.Tree, Rise: LargestRise(change, everywhere))
        ).ToArray();
        bool HaveStopped(long size) =>
            rising.All(each => Interval.Of(each.Tree, With(everywhere, species, new(size, double.PositiveInfinity))).High <= 0);
        var longest = rising.Select(each => each.Rise).Append(1).Max();
        return longest <= Limit ? FindFirst(start[species], HaveStopped) + (long)longest - 1 : null;
    }

    // Weights whose sum over the sizes no event raises. Where one does, a species that it uses up is given more weight.
    private long? OfConservedTotal(int species)
    {
        var everywhere = Everywhere();
        var tried = 0;
        double Gain(ModelEvent each, double[] weights) =>
            each
                .Changes.Where(change => weights[change.Species] > 0)
                .Sum(change => weights[change.Species] * LargestRise(change, everywhere));
        double[]? Complete(double[] weights)
        {
            if (definition.Events.FirstOrDefault(each => Gain(each, weights) > 0) is not { } raising)
            {
                return weights;
            }

            var gain = Gain(raising, weights);
            return raising
                .Changes.Where(change => LargestRise(change, everywhere) < 0 && !IsSet(change.Species))
                .TakeWhile(_ => gain <= Limit && tried++ < MostWeightsTried)
                .Select(used =>
                    Complete([
                        .. weights.Select(
                            (weight, i) => i == used.Species ? weight - (gain / LargestRise(used, everywhere)) : weight
                        ),
                    ])
                )
                .FirstOrDefault(found => found is not null);
        }

        var found = Complete([.. start.Select((_, i) => i == species ? 1.0 : 0)]);
        return found is null
            ? null
            : (long)Math.Min(Limit, Math.Round(found.Zip(start, (weight, size) => weight * size).Sum() / found[species]));
    }
}
