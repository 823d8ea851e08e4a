using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// Gillespie's direct method for any problem: one run at a time, one event at a time, with every check. A run can be saved, and
/// resumed any number of times. The vector kernel must reproduce its bits. One thread only.
/// </summary>
internal sealed class PathSimulator
{
    /// <summary>From so many events on, and at each doubling, a run without a time limit is asked whether it can still succeed.</summary>
    public const long EventsBetweenChecks = 1 << 14;

    private const int MostTriggerRounds = 1000;

    private readonly Problem problem;
    private readonly ModelEvent[] events;
    private readonly MarkovEnvironment? environment;
    private readonly Noise? noise;
    private readonly Thinning? thinning;
    private readonly double[] leaveRates;
    private readonly double[] ceilings;
    private readonly double[] cumulativeRates;
    private readonly double[] jumps;
    private readonly double latestTime;
    private RunProgress progress;

    /// <exception cref="NoAnswerException">The start is not allowed, or the model cannot be simulated.</exception>
    public PathSimulator(Problem problem)
    {
        this.problem = problem.CanRun ? problem : throw new NoAnswerException(problem.NoAnswer!);
        var model = problem.Model;
        events = [.. model.Definition.Events];
        environment = model.Environment;
        noise = model.Noise;
        thinning = Thinning.For(model);
        leaveRates = environment is null ? [0] : Array.ConvertAll(environment.Moves, moves => moves.Sum(move => move.Rate));
        ceilings = [.. problem.Question.Start.Select((_, species) => (double)problem.Question.Ceiling(species))];
        cumulativeRates = new double[events.Length];
        jumps = new double[ceilings.Length];
        latestTime = 1e12 * Math.Min(model.Period ?? double.PositiveInfinity, noise?.Time ?? double.PositiveInfinity);
        var explosion = SizeRanges.ExplosionLimit(problem);
        SizeLimits = [.. ceilings.Select((ceiling, species) => problem.Question.MaxSize?[species] is null ? explosion : ceiling)];
        Schedule = new(model, CountIdleStep);
        Triggers = new bool[Schedule.Triggered.Length];
        State = new(model);
    }

    /// <summary>The sizes, the time and e, at which formulas can be evaluated.</summary>
    public ModelState State { get; }

    public double Time => State.Time;

    public RunStatus Status => progress.Status;

    public ref RunProgress Progress => ref progress;

    /// <inheritdoc cref="RunState.Triggers"/>
    public bool[] Triggers { get; }

    public Variates Random { get; } = new(default, 0);

    public InterventionSchedule Schedule { get; }

    /// <summary>For each species its max_size, or the size past which it has exploded.</summary>
    public double[] SizeLimits { get; }

    /// <summary>Whether anything but the clock changes between events, dates apart.</summary>
    public bool ChangesBetweenEvents => thinning is not null || Schedule.HasTimedConditions;

    public double LeaveRate => leaveRates[progress.Phase];

    public IEventObserver? Observer { get; init; }

    /// <summary>While the observer is called: for each event, the sum of the rates up to it.</summary>
    public ReadOnlySpan<double> CumulativeRates => cumulativeRates;

    /// <summary>The events of all runs so far.</summary>
    public long Events { get; private set; }

    /// <summary>Those of the events that the vector kernel took.</summary>
    public long VectorEvents { get; private set; }

    /// <summary>The work of all runs so far: their events and their idle steps.</summary>
    public long Steps { get; private set; }

    /// <summary>The steps after which it throws an <see cref="OverBudgetException"/>.</summary>
    public double StepLimit { get; set; } = double.PositiveInfinity;

    /// <summary>The steps after which a pilot's run is left unfinished; a multiple of <see cref="EventsBetweenChecks"/>.</summary>
    public long RunLimit { get; set; } = long.MaxValue;

    public bool IsCutShort => progress.Events + progress.IdleSteps >= RunLimit;

    /// <summary>Adds events that the vector kernel took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CountEvents(int count)
    {
        Events += count;
        VectorEvents += count;
        CountSteps(count);
    }

    /// <summary>Begins the run of this number at time 0, with the environment drawn from its stationary law.</summary>
    public void Start(ContentKey stream, long run)
    {
        problem.Cancellation.ThrowIfCancellationRequested();
        Random.Restart(stream, run);
        var value = noise is null ? 0 : noise.Sd * Random.Normal();
        StartIn(environment is null ? 0 : Choose(environment.Shares, Random.Uniform()), value);
    }

    /// <summary>Begins a run in this phase of a switching environment, or at this value of the noise.</summary>
    public void StartIn(int phase, double noiseValue)
    {
        thinning?.Reset();
        progress = new() { Window = 1, Phase = phase };
        State.MoveTo(problem.Question.Start);
        State.Time = 0;
        State.Environment = environment?.Values[phase] ?? noiseValue;
        progress.Status = problem.Question.Classify(State);
        for (var i = 0; i < Triggers.Length && Status == RunStatus.Open; i++)
        {
            var each = Schedule.Triggered[i];
            Triggers[i] = each.HoldsBeforeStart && State.Holds(each.Condition!, each.Line);
        }

        FireTriggers();
        ApplyDates();
    }

    public RunState Save() => new(State.Sizes.ToArray(), Time, State.Environment, Triggers.AsSpan().ToArray(), progress, Random.State);

    /// <summary>Goes on from a saved run, with its own random numbers.</summary>
    public void Resume(RunState saved)
    {
        saved.Sizes.CopyTo(State.Sizes);
        saved.Triggers.CopyTo(Triggers.AsSpan());
        State.Time = saved.Time;
        State.Environment = saved.Environment;
        progress = saved.Progress;
        Random.State = saved.Random;
        thinning?.Reset();
    }

    /// <summary>Goes on from a saved run with new random numbers, independently of its other clones.</summary>
    public void Resume(RunState saved, ContentKey stream, long number)
    {
        Resume(saved);
        Random.Restart(stream, number);
        progress.WaitingSince = Time;
    }

    /// <summary>Lets a run that has ended go on, past the target and failure alike.</summary>
    public void IgnoreExits()
    {
        progress.IgnoresExits = true;
        progress.Status = RunStatus.Open;
        FireTriggers();
        ApplyDates();
    }

    /// <summary>Takes every step up to and at this time, or until the run ends.</summary>
    public void AdvanceTo(double time)
    {
        while (Step(time)) { }
    }

    /// <summary>
    /// Takes the next event, switch or intervention. If there is none by <paramref name="until"/>, it moves to that time and
    /// returns false. It also returns false, and stays, if the run has ended, or if it has no time limit and can never succeed.
    /// </summary>
    /// <exception cref="NoAnswerException">The model fails at a state, explodes, or has used up the steps.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Step(double until = double.PositiveInfinity)
    {
        var isUnlimited = until == double.PositiveInfinity;
        var isCheckDue = progress.Events >= EventsBetweenChecks && long.IsPow2(progress.Events);
        if (Status != RunStatus.Open || (isUnlimited && isCheckDue && !SizeRanges.MayReachTarget(problem, State)))
        {
            return false;
        }

        while (!IsCutShort)
        {
            var ownRate = thinning is null ? SumRates() : thinning.Bound(State, ref progress.Window);
            if (ownRate == 0 && isUnlimited && (environment is not null || ChangesBetweenEvents) && !SizeRanges.MayReachTarget(problem, State))
            {
                return false;
            }

            var unused = Random.State;
            var draw = new StepDraw(Random.Bits());
            var total = ownRate + LeaveRate;
            var next = progress.WaitingSince + (draw.Wait / total);
            if (!double.IsFinite(total) || (isUnlimited && total > 0 && thinning is null && !double.IsFinite(next)))
            {
                throw new NoAnswerException(Estimate.Overflow);
            }

            var windowEnd = thinning?.End ?? double.PositiveInfinity;
            var due = Schedule.DateAfter(progress.DatesPassed);
            if (Schedule.HasTimedConditions)
            {
                due = Math.Min(due, Schedule.FindChange(State, Triggers, Math.Min(Math.Min(next, due), Math.Min(windowEnd, until))));
            }

            var time = Math.Min(next, Math.Min(due, windowEnd));
            if (time > Math.Min(until, double.MaxValue))
            {
                Pause(isUnlimited ? Time : until, unused);
                return false;
            }

            MoveTo(time);
            if (time == due)
            {
                ApplyDates();
                FireTriggers();
                return true;
            }

            if (time < windowEnd && TryEvent(draw.Choice * total, thinning is null ? ownRate : SumRates()))
            {
                return true;
            }

            CountIdleStep();
        }

        return false;
    }

    /// <summary>Lets an event happen now. See <see cref="IEventObserver.BeforeEvent"/> for the arguments.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Take(int outcome, double[] drawn)
    {
        if (outcome < events.Length)
        {
            Jump(events[outcome], drawn);
        }
        else
        {
            progress.Phase = environment!.Moves[progress.Phase][outcome - events.Length].To;
            State.Environment = environment.Values[progress.Phase];
        }

        FireTriggers();
    }

    private static int Choose(ReadOnlySpan<double> weights, double choice)
    {
        var chosen = 0;
        for (var i = 0; i < weights.Length && choice >= 0; i++)
        {
            chosen = weights[i] > 0 ? i : chosen;
            choice -= weights[i];
        }

        return chosen;
    }

    private void CountIdleStep()
    {
        progress.IdleSteps++;
        CountSteps(1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountSteps(int count)
    {
        problem.Cancellation.ThrowIfCancellationRequested();
        Steps += count;
        if (Steps > StepLimit)
        {
            throw new OverBudgetException();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SumRates()
    {
        var sum = 0.0;
        for (var i = 0; i < events.Length; i++)
        {
            sum += State.Rate(events[i]);
            cumulativeRates[i] = sum;
        }

        return sum;
    }

    private void Pause(double time, VariatesState unused)
    {
        if (thinning is null)
        {
            Random.State = unused;
            State.Time = time;
        }
        else
        {
            MoveTo(time);
        }
    }

    private void MoveTo(double time)
    {
        if (time > latestTime && thinning is not null)
        {
            throw NoAnswerException.Skip("a run lasts over 1e12 periods or correlation times, which doubles no longer resolve; use exact");
        }

        if (noise is not null)
        {
            var decay = Thinning.Decay(noise, time - Time);
            State.Environment = (State.Environment * decay) + (noise.Sd * Math.Sqrt(Math.Max(0, 1 - (decay * decay))) * Random.Normal());
        }

        State.Time = time;
        progress.WaitingSince = time;
    }

    // The choice lies below the bound; past the true rates it is a rejected candidate.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryEvent(double choice, double ownRate)
    {
        if (choice >= ownRate + LeaveRate)
        {
            return false;
        }

        CountSteps(1);
        Events++;
        progress.Events++;
        var outcome = 0;
        if (choice >= ownRate)
        {
            outcome = events.Length + ChooseMove();
        }
        else
        {
            // Counted without a branch, which would be mispredicted half the time.
            foreach (var rate in cumulativeRates)
            {
                outcome += choice >= rate ? 1 : 0;
            }

            DrawJumps(events[outcome]);
        }

        Observer?.BeforeEvent(this, outcome, jumps);
        Take(outcome, jumps);
        return true;
    }

    private int ChooseMove()
    {
        var moves = environment!.Moves[progress.Phase];
        return moves.Length == 1 ? 0 : Choose(Array.ConvertAll(moves, move => move.Rate), Random.Uniform() * LeaveRate);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawJumps(ModelEvent source)
    {
        var changes = source.Changes;
        for (var i = 0; i < changes.Length; i++)
        {
            var jump = State.Jump(source, changes[i]);
            jumps[i] = jump.Value;
            if (jump.Kind != JumpKind.Fixed)
            {
                jumps[i] = jump.Draw(State.Sizes[changes[i].Species], Random);

                // The vector kernel has no room for a spare normal variate.
                Random.State = Random.State with { SpareNormal = double.NaN };
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Jump(ModelEvent source, double[] drawn)
    {
        var sizes = State.Sizes;
        var changes = source.Changes;
        var exploded = -1;
        for (var i = 0; i < changes.Length; i++)
        {
            var species = changes[i].Species;
            sizes[species] += drawn[i];
            Clamp(species);
            exploded = sizes[species] > SizeLimits[species] ? i : exploded;
        }

        CheckExits();
        if (exploded >= 0 && Status == RunStatus.Open)
        {
            var limit = NumberText.Rounded(SizeLimits[changes[exploded].Species]);
            sizes[changes[exploded].Species] -= drawn[exploded];
            throw State.Fault(
                source,
                $"makes the population explode, past the limit of {limit} by t = {NumberText.Rounded(Time)},",
                "Give a target or max_size, or end at an earlier time."
            );
        }
    }

    private void Clamp(int species)
    {
        if (State.Sizes[species] > ceilings[species])
        {
            State.Sizes[species] = ceilings[species];
            progress.MetCeiling = true;
        }
    }

    private void CheckExits() => progress.Status = progress.IgnoresExits ? RunStatus.Open : problem.Question.Classify(State);

    private void Apply(Intervention intervention)
    {
        State.Apply(intervention);
        foreach (var assignment in intervention.Assignments)
        {
            Clamp(assignment.Species);
        }
    }

    private void ApplyDates()
    {
        while (Status == RunStatus.Open && Schedule.DateAfter(progress.DatesPassed) <= Time)
        {
            Apply(Schedule.InterventionAfter(progress.DatesPassed++));
            CheckExits();
            FireTriggers();
        }
    }

    private void FireTriggers()
    {
        if (Triggers.Length == 0 || Status != RunStatus.Open)
        {
            return;
        }

        for (var round = 0; FireEachTrigger() is { } fired; round++)
        {
            if (round == MostTriggerRounds)
            {
                throw new ModelException(fired.Line, $"{fired.Name} is set off without end at {State.Describe()}", "Keep the interventions from undoing each other.");
            }
        }

        CheckExits();
    }

    // Returns the last that fired.
    private Intervention? FireEachTrigger()
    {
        Intervention? fired = null;
        for (var i = 0; i < Triggers.Length; i++)
        {
            var each = Schedule.Triggered[i];
            var held = Triggers[i];
            Triggers[i] = State.Holds(each.Condition!, each.Line);
            if (Triggers[i] && !held)
            {
                Apply(each);
                fired = each;
            }
        }

        return fired;
    }
}

/// <summary>A simulation has taken more events than it may.</summary>
internal sealed class OverBudgetException()
    : NoAnswerException(Estimate.Skipped("the runs take more events than max_events allows; raise it, or ask for fewer or shorter runs"));
