using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// Gillespie's direct method one event at a time, for outputs that need the size at given times. The sizes have no bound that is
/// known beforehand, so a state's rates are evaluated when it is first met.
/// </summary>
internal sealed class PathSimulator
{
    public const double SecondsPerEvent = 1.7e-8;

    private const long ExplosionSize = 10_000_000;
    private const int StatesKept = 1 << 17;
    private const int PilotEvents = 20_000;

    private readonly ModelEvent[] events;
    private readonly MarkovEnvironment? environment;
    private readonly ModelState state;
    private readonly (long Start, long? Target, long MaxSize, long Limit) bounds;
    private readonly ContentKey stream;
    private readonly Variates random;
    private readonly CancellationToken cancellation;
    private Way[]?[] known = new Way[256][];
    private Way[] ways = [];
    private int phase;

    /// <exception cref="NoAnswerException">The problem has no start that is allowed.</exception>
    public PathSimulator(Problem problem, ContentKey stream)
    {
        var start = problem.CanRun ? problem.Question.Start[0] : throw new NoAnswerException(problem.NoAnswer!);
        var target = (problem.Question.Target as SizeExit)?.Size;
        var limit = Math.Max(ExplosionSize, Math.Max(problem.Question.MaxSize?[0] ?? 0, 10 * Math.Max(start, target ?? 0)));
        events = [.. problem.Model.Definition.Events];
        environment = problem.Model.Environment;
        state = new(problem.Model);
        bounds = (start, target, problem.Question.Ceiling(0), limit);
        this.stream = stream;
        cancellation = problem.Cancellation;
        random = new(stream, 0);
    }

    public long Size { get; private set; }

    public double Time { get; private set; }

    /// <summary>The time of the next event; infinite if nothing can happen any more.</summary>
    public double NextTime { get; private set; }

    /// <summary>The events of all runs so far.</summary>
    public long Events { get; private set; }

    /// <summary>The events after which it gives up.</summary>
    public double Budget { get; init; } = double.PositiveInfinity;

    /// <summary>Whether nothing happens once the target is reached, so that the rates there need make no sense.</summary>
    public bool StopsAtTarget { get; init; } = true;

    public bool IsAtTarget => bounds.Target is { } target && (target >= bounds.Start ? Size >= target : Size <= target);

    /// <summary>The events of a run up to a time or the target, judged by a short pilot.</summary>
    public static double PredictEvents(Problem problem, double until)
    {
        var path = new PathSimulator(problem, default);
        var runs = 0.0;
        try
        {
            for (var run = 0; run < 20 && path.Events < PilotEvents; run++)
            {
                for (path.Restart(run); path.NextTime <= until && path.Events < PilotEvents;)
                {
                    path.Fire();
                }

                runs += path.Events < PilotEvents ? 1 : path.Time / until;
            }
        }
        catch (ModelException)
        {
            // The real runs will report it, if they meet it.
            return PilotEvents;
        }

        return path.Events / runs;
    }

    public void Restart(long run)
    {
        random.Restart(stream, run);
        (Size, Time, phase) = (bounds.Start, 0, environment is not null && random.Uniform() < environment.Shares[1] ? 1 : 0);
        Schedule();
    }

    /// <exception cref="NoAnswerException">The model fails at the new size, explodes, or has used up the budget.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fire()
    {
        if ((++Events & 0xFFFF) == 0)
        {
            cancellation.ThrowIfCancellationRequested();
            CheckBudget(Events);
        }

        // Counted without a branch, which would be mispredicted half the time.
        var (choice, which) = (random.Uniform() * ways[^1].RateUpTo, 0);
        foreach (var way in ways.AsSpan(..^1))
        {
            which += choice >= way.RateUpTo ? 1 : 0;
        }

        var size = Size + (ways[which].Jump ?? Draw(which));
        if (Math.Min(size, bounds.MaxSize) > bounds.Limit)
        {
            var what =
                $"makes the population explode, past the limit of {NumberText.Rounded(bounds.Limit)} by t = {NumberText.Rounded(NextTime)},";
            throw Here().Fault(events[which], what, "Give a target or max_size, or end at an earlier time.");
        }

        (Size, Time) = (Math.Min(size, bounds.MaxSize), NextTime);
        Schedule();
    }

    public void CheckBudget(double expectedEvents)
    {
        if (expectedEvents > Budget)
        {
            throw NoAnswerException.Skip(
                "the runs take more events than max_events allows; raise it, or ask for fewer or shorter runs"
            );
        }
    }

    private long Draw(int which)
    {
        phase ^= which == events.Length ? 1 : 0;
        return which == events.Length ? 0 : (long)Math.Min(Here().Jump(events[which], events[which].Changes[0]).Draw(Size, random), Model.SizeLimit);
    }

    private ModelState Here()
    {
        state.Sizes[0] = Size;
        state.Environment = environment?.Values[phase] ?? 0;
        return state;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Schedule()
    {
        var state = (2 * Size) + phase;
        ways = state < known.Length && known[state] is { } kept ? kept : Evaluate(state);
        NextTime = Time + (random.Exponential() / ways[^1].RateUpTo);
    }

    private Way[] Evaluate(long state)
    {
        var (found, total) = (new Way[Math.Max(1, events.Length + (environment is null ? 0 : 1))], 0.0);
        if ((StopsAtTarget && IsAtTarget) || events.Length == 0)
        {
            return found;
        }

        for (var i = 0; i < found.Length; i++)
        {
            var rate = i < events.Length ? Here().Rate(events[i]) : environment!.Moves[phase].Sum(move => move.Rate);
            var jump = i < events.Length && rate > 0 ? Here().Jump(events[i], events[i].Changes[0]) : default;
            found[i] = new(total += rate, i < events.Length && jump.Kind == JumpKind.Fixed ? (long)jump.Value : null);
        }

        if (state < StatesKept)
        {
            if (state >= known.Length)
            {
                Array.Resize(ref known, (int)(2 * state));
            }

            known[state] = found;
        }

        return double.IsFinite(total) ? found : throw new NoAnswerException(Estimate.Overflow);
    }

    /// <param name="Jump">Null for a group, and for a switch of the environment.</param>
    private readonly record struct Way(double RateUpTo, long? Jump);
}
