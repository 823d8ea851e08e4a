using System.Diagnostics.CodeAnalysis;
using SweepCluster.Numerics.Chains;

namespace SweepCluster.Numerics.Models;

/// <summary>What is asked at one point: a passage, or the obstacle that every method reports in place of an answer.</summary>
internal sealed record Problem(IModel Model, long? Start, long? Target, long? MaxSize, Passage? Passage, Estimate? Obstacle)
{
    /// <summary>The largest size that can be named; doubles hold whole numbers a little further.</summary>
    public const double SizeLimit = 1e15;

    // With nothing to bound the sizes, so many above the start are checked, in case the rates bound them.
    private const long SizesScouted = 20_000;

    private const string NeedsMaxSize = "a target below the start needs max_size, the largest size to allow";

    [MemberNotNullWhen(true, nameof(Passage))]
    [MemberNotNullWhen(false, nameof(Obstacle))]
    public bool IsPosed => Passage is not null;

    /// <summary>Names what is asked, whether or not there is a passage.</summary>
    public ContentKey Key => Model.Key.With("problem", Start ?? -1, Target ?? -1, MaxSize ?? -1);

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
        var passage = obstacle is null ? new Passage(model, first!.Value, last!.Value, last > first ? 0 : maxSize!.Value) : null;
        return new(model, first, last, maxSize, passage, obstacle);
    }

    /// <summary>Poses the problem for any model, by visiting every state that can be reached.</summary>
    /// <exception cref="ModelException">An event makes no sense at one of them.</exception>
    public static Problem Pose(OwnModel model, long start, long? target, long? maxSize = null)
    {
        Problem Without(Estimate obstacle) => new(model, start, target, maxSize, null, obstacle);
        if (Misplacement(start, target, maxSize) is { } misplaced)
        {
            return Without(Estimate.Undefined(misplaced));
        }

        var isOpen = maxSize is null && !(target > start);
        var ceiling = target is null ? Math.Min(maxSize ?? long.MaxValue, start + SizesScouted) : maxSize ?? start + SizesScouted;
        if (Chain.Refusal(model, start, target ?? -1, ceiling) is { } refusal)
        {
            return Without(refusal);
        }

        // Without a target the chain only checks the rates, and a jump past the scouted sizes must not land on the last of them.
        var chain = new Chain(model, start, target ?? -1, ceiling, isScouting: isOpen || ceiling < maxSize);
        if (target is not { } end)
        {
            return Without(Estimate.Undefined("there is no target; give one"));
        }

        if (isOpen && chain.PassesCeiling)
        {
            return Without(Estimate.Undefined(NeedsMaxSize));
        }

        if (chain.FindTrap() is { } trap)
        {
            return Without(
                Estimate.Undefined(
                    $"the population can reach size {chain.SizeOf(trap)}, from which it never reaches the target, {end}, "
                        + "so the mean time is infinite"
                )
            );
        }

        var wall = chain.SizeOf(end > start ? chain.Reached[0] : chain.Reached[^1]);
        var passage = new Passage(model, start, end, wall) { IsSingleStep = chain.IsSingleStep, Transitions = chain.Transitions };
        return new(model, start, target, maxSize, passage, null);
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
            : target < start && maxSize is null ? NeedsMaxSize
            : target < start || model.R > 0 ? null
            : start == 0 ? "with r = 0 nobody ever arrives at an empty site; raise r"
            : "with r = 0 the population may die out for good, so the mean time is infinite; raise r";
        return reason is null ? null : Estimate.Undefined(reason);
    }
}
