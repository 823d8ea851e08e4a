using System.Diagnostics.CodeAnalysis;

namespace SweepCluster.Numerics.Models;

/// <summary>What is asked at one point: a passage, or the obstacle that every method reports in place of an answer.</summary>
internal sealed record Problem(IModel Model, long? Start, long? Target, Passage? Passage, Estimate? Obstacle)
{
    /// <summary>The largest size that can be named; doubles hold whole numbers a little further.</summary>
    public const double SizeLimit = 1e15;

    [MemberNotNullWhen(true, nameof(Passage))]
    [MemberNotNullWhen(false, nameof(Obstacle))]
    public bool IsPosed => Passage is not null;

    /// <summary>Rounds to a whole size, halves up, even a half that floating point left a hair short, as in 50/(1.8 − 1).</summary>
    public static double RoundSize(double size) => Math.Floor(size + Math.Min(1e-12 * Math.Abs(size), 1e-6) + 0.5);

    /// <summary>Poses the problem for the Allee model, filling in its default start and target.</summary>
    public static Problem Pose(AlleeModel model, long? start = null, long? target = null, long? maxSize = null)
    {
        var from = start ?? model.DefaultStart;
        var to = target ?? model.DefaultTarget;
        long? first = from <= SizeLimit ? (long)from : null;
        long? last = to <= SizeLimit ? (long)to : null;
        var obstacle = to is null ? NoColonizedState(model)
            : first is null || last is null ? Estimate.Skipped("the start or the target is over the limit of 1e15; give smaller ones")
            : FindObstacle(model, first.Value, last.Value, maxSize, targetGiven: target is not null);
        return new(model, first, last, obstacle is null ? new(model, first!.Value, last!.Value, maxSize ?? 0) : null, obstacle);
    }

    private static Estimate NoColonizedState(AlleeModel model) => Estimate.Undefined(model.B <= 1
        ? "with B <= 1 births never outrun deaths, so there is no colonized state; raise B or give a target"
        : "K is too small for a colonized state above the threshold; raise K or give a target");

    private static Estimate? FindObstacle(AlleeModel model, long start, long target, long? maxSize, bool targetGiven)
    {
        var reason =
            start >= target && !targetGiven
                ? $"the start, {start}, is not below the default target, {target}; give a smaller start or a larger target"
            : start == target ? $"the start is the target, {target}, so there is nothing to wait for"
            : maxSize < Math.Max(start, target) ? $"max_size, {maxSize}, is below the start or the target; raise it"
            : target < start && maxSize is null ? "a target below the start needs max_size, the largest size to allow"
            : target > start && model.R == 0 && start == 0 ? "with r = 0 nobody ever arrives at an empty site; raise r"
            : target > start && model.R == 0 ? "with r = 0 the population may die out for good, so the mean time is infinite; raise r"
            : null;
        return reason is null ? null : Estimate.Undefined(reason);
    }
}
