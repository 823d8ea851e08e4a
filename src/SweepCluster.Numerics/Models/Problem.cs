using System.Diagnostics.CodeAnalysis;
using SweepCluster.Numerics.Chains;

namespace SweepCluster.Numerics.Models;

/// <summary>What is asked at one point: a passage, or the obstacle that every method reports in place of an answer.</summary>
internal sealed record Problem(IModel Model, long? Start, long? Target, long? MaxSize, Passage? Passage, Estimate? Obstacle)
{
    /// <summary>The largest size that can be named; doubles hold whole numbers a little further.</summary>
    public const double SizeLimit = 1e15;

    [MemberNotNullWhen(true, nameof(Passage))]
    [MemberNotNullWhen(false, nameof(Obstacle))]
    public bool IsPosed => Passage is not null;

    /// <summary>The size at which a simulated path stops: the target, unless that is a default which the start has passed.</summary>
    public long? StopSize { get; init; } = Target;

    /// <summary>Names what is asked, whether or not there is a passage.</summary>
    public ContentKey Key => Model.Key.With("problem", Start ?? -1, StopSize ?? -1, MaxSize ?? -1);

    /// <summary>
    /// Rounds to a whole size, halves up, even a half that floating point left a hair short, as in 50/(1.8 − 1).
    /// </summary>
    public static double RoundSize(double size) => Math.Floor(size + Math.Min(1e-12 * Math.Abs(size), 1e-6) + 0.5);

    /// <summary>Poses the problem for the Allee model, filling in its default start and target.</summary>
    public static Problem Pose(AlleeModel model, long? start = null, long? target = null, long? maxSize = null)
    {
        var from = start ?? model.DefaultStart;
        var to = target ?? model.DefaultTarget;
        long? first = from <= SizeLimit ? (long)from : null;
        long? last = to <= SizeLimit ? (long)to : null;
        var obstacle =
            to is null ? NoColonizedState(model)
            : first is null || last is null
                ? Estimate.Skipped("the start or the target is over the limit of 1e15; give smaller ones")
            : FindObstacle(model, first.Value, last.Value, maxSize, targetGiven: target is not null);
        if (obstacle is not null)
        {
            return new(model, first, last, maxSize, null, obstacle) { StopSize = target is null && first >= last ? null : last };
        }

        var passage = new Passage(model, first!.Value, last!.Value);
        return passage.IsUpward
            ? new(model, first, last, maxSize, passage, null)
            : From(model, passage.Start, last, maxSize, () =>
            {
                Passage Under(long ceiling) => passage with { Wall = ceiling, IsCapped = true };
                return maxSize is { } given ? Under(given) : Ceiling.Find(model, passage.Start, Under);
            });
    }

    /// <summary>Poses the problem for any model, by visiting every state that can be reached.</summary>
    /// <exception cref="ModelException">An event makes no sense at one of them.</exception>
    public static Problem Pose(OwnModel model, long start, long? target, long? maxSize = null) =>
        From(model, start, target, maxSize, () =>
        {
            if (Misplacement(start, target, maxSize) is { } misplaced)
            {
                throw new NoAnswerException(Estimate.Undefined(misplaced));
            }

            if (target is not { } end)
            {
                _ = Scout(model, start, maxSize);
                throw new NoAnswerException(Estimate.Undefined("there is no target; give one"));
            }

            return end > start ? Upward(model, start, end)
                : maxSize is { } given ? Along(Explore(model, start, end, given, isScouting: false), model, start, end)
                : Ceiling.Find(model, start, ceiling => Along(Explore(model, start, end, ceiling, true), model, start, end));
        });

    /// <summary>The states near the start, whose rates are thereby checked.</summary>
    public static Chain Scout(IModel model, long start, long? maxSize)
    {
        var ceiling = Math.Min(maxSize ?? long.MaxValue, start + Ceiling.SizesSearched);
        return Explore(model, start, Math.Max(-1, start - (50 * Ceiling.SizesSearched)), ceiling, ceiling != maxSize);
    }

    private static Problem From(IModel model, long start, long? target, long? maxSize, Func<Passage> find)
    {
        try
        {
            return new(model, start, target, maxSize, find(), null);
        }
        catch (NoAnswerException error) when (error is not ModelException)
        {
            return new(model, start, target, maxSize, null, error.Outcome);
        }
    }

    private static Chain Explore(IModel model, long start, long target, long bound, bool isScouting) =>
        Chain.Refusal(model, target, bound) is { } refusal
            ? throw new NoAnswerException(refusal)
            : new(model, start, target, bound, isScouting);

    // The sizes below the start count only as far as they can be reached.
    private static Passage Upward(IModel model, long start, long target)
    {
        for (var depth = Ceiling.SizesSearched; ; depth *= 4)
        {
            var chain = Explore(model, start, target, Math.Max(0, start - depth), isScouting: true);
            if (!chain.PassesBound)
            {
                return Along(chain, model, start, target);
            }
        }
    }

    private static Passage Along(Chain chain, IModel model, long start, long target)
    {
        if (chain.FindTrap() is { } trap)
        {
            throw new NoAnswerException(
                Estimate.Undefined(
                    $"the population can reach size {chain.SizeOf(trap)}, from which it never reaches the target, {target}, "
                        + "so the mean time is infinite"
                )
            );
        }

        return new(model, start, target, chain.SizeOf(target > start ? chain.Reached[0] : chain.Reached[^1]))
        {
            IsSingleStep = chain.IsSingleStep,
            IsCapped = chain.PassesBound,
            Transitions = chain.Transitions,
        };
    }

    private static Estimate NoColonizedState(AlleeModel model) =>
        Estimate.Undefined(
            model.B <= 1
                ? "with B <= 1 births never outrun deaths, so there is no colonized state; raise B or give a target"
                : "K is too small for a colonized state above the threshold; raise K or give a target"
        );

    private static string? Misplacement(long start, long? target, long? maxSize) =>
        start == target ? $"the start is the target, {target}, so there is nothing to wait for"
        : maxSize < Math.Max(start, target ?? 0) ? $"max_size, {maxSize}, is below the start or the target; raise it"
        : null;

    private static Estimate? FindObstacle(AlleeModel model, long start, long target, long? maxSize, bool targetGiven)
    {
        var reason =
            start >= target && !targetGiven
                ? $"the start, {start}, is not below the default target, {target}; give a smaller start or a larger target"
            : Misplacement(start, target, maxSize) is { } misplaced ? misplaced
            : target < start || model.R > 0 ? null
            : start == 0 ? "with r = 0 nobody ever arrives at an empty site; raise r"
            : "with r = 0 the population may die out for good, so the mean time is infinite; raise r";
        return reason is null ? null : Estimate.Undefined(reason);
    }
}
