using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using SweepCluster.Numerics.Core;
using SweepCluster.Storage;
using SweepCluster.Sweeps;

namespace SweepCluster.Cluster.Workers;

/// <summary>The sweeps that a worker should be working on, as of its latest heartbeat.</summary>
internal sealed class ActiveSweeps(int worker, SweepStore sweeps)
{
    private readonly ConcurrentDictionary<int, ActiveSweep> byRevision = new();
    private readonly Lock gate = new();
    private bool isClosed;

    /// <summary>The worker's id in the database.</summary>
    public int Worker => worker;

    public ICollection<ActiveSweep> All => byRevision.Values;

    public ActiveSweep? Find(int revision) => byRevision.GetValueOrDefault(revision);

    /// <summary>Adds what is new, and stops the units of what is no longer listed.</summary>
    public void Update(IReadOnlyCollection<int> revisions)
    {
        lock (gate)
        {
            foreach (var revision in byRevision.Keys.Except(revisions))
            {
                byRevision.Remove(revision, out var active);
                active?.Withdraw();
            }

            // A newcomer starts level with the others: from zero, it would have the worker to itself until it caught up.
            var level = byRevision.Values.Min(active => (double?)active.SecondsServed) ?? 0;
            foreach (var revision in isClosed ? [] : revisions)
            {
                byRevision.GetOrAdd(revision, _ => new(revision, sweeps) { SecondsServed = level });
            }
        }
    }

    /// <summary>Stops every unit, for good.</summary>
    public void Close()
    {
        isClosed = true;
        Update([]);
    }
}

/// <summary>One sweep, as one worker sees it.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The source has no timer, and units hold its token after it is withdrawn.")]
internal sealed class ActiveSweep(int revision, SweepStore sweeps)
{
    private const int MinBackoff = 25;
    private const int MaxBackoff = 500;
    private const int MaxGroupSize = 64;
    private const double SecondsPerGroup = 0.05;

    // An ordinary unit is over before anyone could read its stage.
    private const double LeastSecondsForStage = 1;

    private readonly ConcurrentDictionary<StageTracker, Stopwatch> running = new();
    private readonly CancellationTokenSource withdrawn = new();
    private long backoffUntil;
    private int backoff;

    public int Revision => revision;

    public CancellationToken Withdrawn => withdrawn.Token;

    /// <summary>The predicted CPU time that this worker has given it. The sweep with the least goes next.</summary>
    public double SecondsServed { get; set; }

    /// <summary>The tick count since which its grain has answered no call; null if it answered the last.</summary>
    public long? UnansweredSince { get; set; }

    public bool IsBackingOff => Environment.TickCount64 < backoffUntil;

    /// <summary>How many units one thread takes and commits at once: above 1 only while they prove to be quick.</summary>
    public int GroupSize { get; private set; } = 1;

    /// <summary>Null until it is loaded.</summary>
    public SweepDefinition? Definition { get; private set; }

    /// <summary>Of the unit that has run for longest, if that is long.</summary>
    public UnitStage? LongestStage =>
        running
            .Select(each => new UnitStage(revision, each.Key.Text ?? "preparing", each.Value.Elapsed.TotalSeconds))
            .Where(stage => stage.Seconds >= LeastSecondsForStage)
            .MaxBy(stage => stage.Seconds);

    /// <summary>Computes a unit on this thread, and follows its stages.</summary>
    public T Track<T>(Func<T> compute)
    {
        var tracker = new StageTracker();
        running[tracker] = Stopwatch.StartNew();
        try
        {
            return tracker.Track(compute);
        }
        finally
        {
            running.TryRemove(tracker, out _);
        }
    }

    public async Task<SweepDefinition> LoadAsync()
    {
        Definition ??= await sweeps.LoadAsync(revision, Withdrawn);
        if (Definition is null)
        {
            await withdrawn.CancelAsync();
        }

        return Definition ?? throw new OperationCanceledException("The sweep has been deleted.");
    }

    public void RecordPace(double secondsPerUnit) =>
        GroupSize = (int)Math.Clamp(SecondsPerGroup / secondsPerUnit, 1, Math.Min(2 * GroupSize, MaxGroupSize));

    /// <summary>Notes what a lease brought. A sweep that has nothing to give is asked less and less often.</summary>
    public void RecordLease(LeasedUnit[] units)
    {
        SecondsServed += units.Sum(unit => unit.Seconds);
        backoff = units.Length > 0 ? 0 : Math.Clamp(2 * backoff, MinBackoff, MaxBackoff);
        backoffUntil = Environment.TickCount64 + backoff;
    }

    /// <summary>Notes that the sweep may have new units to give.</summary>
    public void EndBackoff() => backoffUntil = 0;

    public void Withdraw() => _ = withdrawn.CancelAsync();
}
