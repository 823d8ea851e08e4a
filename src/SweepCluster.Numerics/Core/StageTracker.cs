namespace SweepCluster.Numerics.Core;

/// <summary>
/// Tells other threads what a long computation is doing. The computation names its stages with <see cref="Enter"/>, which does
/// nothing on a thread that is not tracked. The names are for people, and have no effect on any result.
/// </summary>
internal sealed class StageTracker
{
    [ThreadStatic]
    private static StageTracker? current;

    private volatile string[] stages = [];

    /// <summary>Whether a pilot throws a <see cref="WorkDeferredException"/> in place of running.</summary>
    public bool DefersPilots { get; init; }

    /// <summary>The open stages, outermost first, as in "splitting, running a pilot"; null if there is none.</summary>
    public string? Text => stages is { Length: > 0 } open ? string.Join(", ", open) : null;

    /// <summary>What several threads are doing; null if none is in a stage.</summary>
    public static string? Describe(IEnumerable<StageTracker> trackers) =>
        string.Join("; ", trackers.Select(tracker => tracker.Text).OfType<string>()) is { Length: > 0 } text ? text : null;

    /// <summary>Opens a stage until the scope is disposed.</summary>
    public static Scope Enter(string stage)
    {
        if (current is not { } tracker)
        {
            return default;
        }

        var outer = tracker.stages;
        tracker.stages = [.. outer, stage];
        return new(tracker, outer);
    }

    /// <exception cref="WorkDeferredException">This thread is to run none.</exception>
    public static Scope EnterPilot() =>
        current is { DefersPilots: true } ? throw new WorkDeferredException() : Enter("running a pilot");

    /// <summary>Does the work on this thread, and follows its stages.</summary>
    public T Track<T>(Func<T> work)
    {
        var outer = current;
        current = this;
        try
        {
            return work();
        }
        finally
        {
            current = outer;
        }
    }

    public readonly struct Scope(StageTracker? tracker, string[] outer) : IDisposable
    {
        public void Dispose() => tracker?.stages = outer;
    }
}

/// <summary>It takes a pilot or a long search, which is work for a unit and not for the planner.</summary>
internal sealed class WorkDeferredException : Exception;
