using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// Gillespie's direct method for any problem: one run at a time, one event at a time, with every check. A run can be saved, and
/// resumed any number of times. The vector kernel must reproduce its bits. One thread only.
/// </summary>
internal sealed class PathSimulator
{
    /// <summary>
    /// From so many events on, and at each doubling, a run without a time limit is asked whether it can still succeed.
    /// </summary>
    public const long EventsBetweenChecks = 1 << 14;

    private readonly Problem problem;
    private readonly CancellationToken cancellation;
    private readonly double[] phaseShares;
    private readonly ModelEvent[] events;
    private readonly MarkovEnvironment? environment;
    private readonly Noise? noise;
    private readonly double[] leaveRates;
    private readonly double[] cumulativeRates;
    private readonly double[] jumps;
    private readonly CurrentRun current;

    // Null if every rate is worked out at every step.
    private readonly RateTree? tree;

    /// <param name="wantsSqueeze">
    /// See <see cref="Simulation.Thinning"/>. It suits runs that are not looked at after each event.
    /// </param>
    /// <exception cref="NoAnswerException">The start is not allowed, or the model cannot be simulated.</exception>
    public PathSimulator(Problem problem, CancellationToken cancellation, bool wantsSqueeze = false)
    {
        this.problem = problem.CanRun ? problem : throw new NoAnswerException(Exits.FindNoPassage(problem)!);
        this.cancellation = cancellation;
        var model = problem.Model;
        events = [.. model.Definition.Events];
        environment = model.Environment;
        phaseShares = EnvironmentChain.StationaryLaw(environment);
        noise = model.Noise;
        leaveRates = environment is null ? [0] : Array.ConvertAll(environment.Moves, moves => moves.Sum(move => move.Rate));
        jumps = new double[problem.Question.Start.Length];
        current = new(problem, new(model, CountSearchStep), Random);
        State = current.State;
        tree = current.Tracked is { } tracked ? new(tracked, State, events) : null;
        Thinning = Thinning.For(model, wantsSqueeze, tree);
        cumulativeRates = new double[tree is null ? events.Length : 0];
    }

    /// <summary>The sizes, the time and e, at which formulas can be evaluated.</summary>
    public ModelState State { get; }

    public double Time => State.Time;

    public RunStatus Status => Progress.Status;

    public ref RunProgress Progress => ref current.Progress;

    /// <inheritdoc cref="RunState.Triggers"/>
    public bool[] Triggers => current.Triggers;

    public Variates Random { get; } = new(default, 0);

    public InterventionSchedule Schedule => current.Schedule;

    /// <inheritdoc cref="CurrentRun.SizeLimits"/>
    public double[] SizeLimits => current.SizeLimits;

    /// <summary>That of the current run; null if the rates do not change between events.</summary>
    public Thinning? Thinning { get; set; }

    /// <summary>Whether anything but the clock changes between events, dates apart.</summary>
    public bool ChangesBetweenEvents => Thinning is not null || Schedule.HasTimedConditions;

    public double LeaveRate => leaveRates[Progress.Phase];

    public IEventObserver? Observer { get; init; }

    public IMomentObserver? MomentObserver { get; init; }

    /// <summary>Whether a wait has 52 random bits of its own. The vector kernel cannot reproduce such runs.</summary>
    public bool HasPreciseWaits { get; init; }

    /// <summary>For each event, the sum of the rates up to it in the state before the latest one; empty if there is a graph.</summary>
    public ReadOnlySpan<double> CumulativeRates => cumulativeRates;

    /// <summary>The sum of all those rates.</summary>
    public double TotalRate => tree?.SumTrueRates() ?? (cumulativeRates is [.., var last] ? last : 0);

    /// <summary>By which an event recomputes only the rates that it changes; null if it recomputes all.</summary>
    public DependencyGraph? Graph => tree?.Graph;

    /// <summary>The events of all runs so far.</summary>
    public long Events { get; private set; }

    /// <summary>Those of the events that the vector kernel took.</summary>
    public long VectorEvents { get; private set; }

    /// <summary>The work of all runs so far: their events and their idle steps.</summary>
    public long Steps { get; private set; }

    /// <summary>Those of the steps that searched for the time at which a condition turns.</summary>
    public long SearchSteps { get; private set; }

    /// <summary>Those of the events that were the model's own step.</summary>
    public long ModelSteps { get; private set; }

    /// <summary>The steps after which it throws an <see cref="OverBudgetException"/>.</summary>
    public double StepLimit { get; set; } = double.PositiveInfinity;

    /// <summary>The steps after which a pilot's run is left unfinished, from <see cref="SimulationCost.RunLimitFor"/>.</summary>
    public long RunLimit { get; set; } = long.MaxValue;

    public bool IsCutShort => Progress.Events + Progress.IdleSteps >= RunLimit;

    /// <inheritdoc cref="EventsBetweenChecks"/>
    private bool IsCheckDue => Progress.Events >= EventsBetweenChecks && long.IsPow2(Progress.Events);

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
        cancellation.ThrowIfCancellationRequested();
        Random.Restart(stream, run);
        var value = noise is null ? 0 : noise.Sd * Random.Normal();
        StartIn(environment is null ? 0 : Random.Choose(phaseShares, 1), value);
    }

    /// <summary>Begins a run in this phase of a switching environment, or at this value of the noise.</summary>
    public void StartIn(int phase, double noiseValue)
    {
        Thinning?.Reset(0);
        if (Thinning?.HasSqueeze == true)
        {
            Random.DropSpare();
        }

        current.Begin(phase, noiseValue);
    }

    public RunState Save() =>
        new(State.Sizes.ToArray(), Time, State.Environment, Triggers.AsSpan().ToArray(), Progress, Random.State);

    /// <summary>Goes on from a saved run, with its own random numbers.</summary>
    public void Resume(RunState saved)
    {
        saved.Sizes.CopyTo(State.Sizes);
        saved.Triggers.CopyTo(Triggers.AsSpan());
        State.Time = saved.Time;
        State.Environment = saved.Environment;
        Progress = saved.Progress;
        Random.State = saved.Random;
        current.Tracked?.MoveTo(State);
        Thinning?.Reset(Time);
    }

    /// <summary>Goes on from a saved run with new random numbers, independently of its other clones.</summary>
    public void Resume(RunState saved, ContentKey stream, long number)
    {
        Resume(saved);
        Random.Restart(stream, number);
        Progress.WaitingSince = Time;
    }

    /// <summary>Lets a run that has ended go on, past the target and failure alike.</summary>
    public void IgnoreExits()
    {
        Progress.IgnoresExits = true;
        current.Intervene();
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
        if (Status != RunStatus.Open || (isUnlimited && IsCheckDue && !SizeRanges.MayReachTarget(problem, State, cancellation)))
        {
            return false;
        }

        while (!IsCutShort)
        {
            var ownRate = Thinning?.Bound(State, Random, ref Progress.Window) ?? tree?.Sum() ?? SumRates();
            var mayWaitForEver = ownRate == 0 && isUnlimited && (environment is not null || ChangesBetweenEvents);
            if (mayWaitForEver && !SizeRanges.MayReachTarget(problem, State, cancellation))
            {
                return false;
            }

            var unused = Random.State;
            var draw = HasPreciseWaits ? StepDraw.Precise(Random) : StepDraw.Of(Random.Bits());
            var total = ownRate + LeaveRate;
            var next = Progress.WaitingSince + (draw.Wait / total);
            if (!double.IsFinite(total) || (isUnlimited && total > 0 && Thinning is null && !double.IsFinite(next)))
            {
                throw new NoAnswerException(Estimate.Overflow);
            }

            var windowEnd = Thinning?.End ?? double.PositiveInfinity;
            var nextStep = current.NextStep;
            var due = Schedule.Dates.TimeAfter(Progress.DatesPassed);
            due = nextStep < due ? nextStep : due;
            if (Schedule.HasTimedConditions)
            {
                var limit = Math.Min(Math.Min(next, due), Math.Min(windowEnd, until));
                due = Math.Min(due, Schedule.FindChange(State, Triggers, limit));
            }

            var time = Math.Min(next, Math.Min(due, windowEnd));
            if (time > Math.Min(until, double.MaxValue))
            {
                Pause(isUnlimited ? Time : until, unused);
                return false;
            }

            var choice = draw.Choice * total;
            var isSqueezed = choice < Thinning?.Squeeze && time < Math.Min(due, windowEnd);
            MoveTo(time, isSqueezed);
            if (time == nextStep)
            {
                TakeStep(isUnlimited);
                return true;
            }

            if (time == due)
            {
                Intervene();
                return true;
            }

            if (time < windowEnd && TryEvent(choice, Thinning is null || tree is not null ? ownRate : SumThinnedRates(isSqueezed)))
            {
                return true;
            }

            Thinning?.Reject();
            CountIdleStep();
        }

        return false;
    }

    /// <inheritdoc cref="CurrentRun.Take"/>
    public void Take(int outcome, double[] drawn) => current.Take(outcome, drawn);

    /// <summary>Goes through the moment that is due now, with the draws that a source decides.</summary>
    public void TakeMoment(IDrawSource source) => current.Intervene(source);

    private void Intervene()
    {
        if (MomentObserver is null)
        {
            current.Intervene();
            return;
        }

        MomentObserver.BeforeMoment(this);
        TakeMoment(MomentObserver);
    }

    // The model's step counts as an event. A run without a time limit that grows past all sizes leaves the risks standing.
    private void TakeStep(bool isUnlimited)
    {
        CountSteps(1);
        Events++;
        ModelSteps++;
        Progress.Events++;
        try
        {
            Intervene();
        }
        catch (ModelException error) when (isUnlimited && error.Code == ReasonCode.Explosion)
        {
            throw NoAnswerException.Skip(
                ReasonCode.UnboundedGrowth,
                "a run grew past the limit of 1e15, so the mean time may be infinite; give max_size, failure or horizons"
            );
        }
    }

    // One search for the time of a condition may be longer than all the rest of a pilot's run.
    private bool CountSearchStep()
    {
        SearchSteps++;
        CountIdleStep();
        return Progress.IdleSteps / 2 < RunLimit;
    }

    private void CountIdleStep()
    {
        Progress.IdleSteps++;
        CountSteps(1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountSteps(int count)
    {
        cancellation.ThrowIfCancellationRequested();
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
        if (Thinning is null)
        {
            Random.State = unused;
            State.Time = time;
        }
        else
        {
            MoveTo(time);
        }
    }

    private double SumThinnedRates(bool isSqueezed) =>
        isSqueezed ? Thinning!.SumLowRates(cumulativeRates) : Thinning!.SumTrueRates(State, cumulativeRates);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveTo(double time, bool isSqueezed = false)
    {
        var timeBefore = Time;
        State.Time = time;
        Progress.WaitingSince = time;
        if (!isSqueezed)
        {
            Thinning?.Update(State, Random, timeBefore);
        }
    }

    // The choice lies below the bound; past the true rates it is a rejected candidate.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryEvent(double choice, double ownRate)
    {
        var outcome = choice >= ownRate ? events.Length : tree?.Choose(choice) ?? StepDraw.FindOutcome(choice, cumulativeRates);
        if (choice >= ownRate + LeaveRate || outcome < 0)
        {
            return false;
        }

        CountSteps(1);
        Events++;
        Progress.Events++;
        if (choice >= ownRate)
        {
            var moves = environment!.Moves[Progress.Phase];
            var move = moves.Length == 1 ? 0 : Random.Choose(Array.ConvertAll(moves, each => each.Rate), LeaveRate);
            outcome += move;
        }
        else if (tree is not null && Observer is null && current.TryTake(tree.Graph.Jumps.Of(outcome)))
        {
            return true;
        }
        else
        {
            State.DrawJumps(events[outcome], Random, jumps);
        }

        Observer?.BeforeEvent(this, outcome, jumps);
        current.Take(outcome, jumps);
        return true;
    }
}
