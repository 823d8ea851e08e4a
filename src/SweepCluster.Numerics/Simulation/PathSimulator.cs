using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// Gillespie's direct method for any problem: one run at a time, one event at a time, with every check. A run can be saved, and
/// resumed any number of times. It also takes the steps that a kernel cannot. One thread only.
/// </summary>
internal sealed class PathSimulator
{
    /// <summary>
    /// From so many events on, and at each doubling, a run without a time limit is asked whether it can still succeed.
    /// </summary>
    private const long EventsBetweenChecks = 1 << 14;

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

    /// <exception cref="NoAnswerException">The start is not allowed, or the model cannot be simulated.</exception>
    public PathSimulator(Problem problem, CancellationToken cancellation)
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
        tree = current.Tracked is { } tracked ? new(tracked, State, model.Definition, SizeLimits) : null;
        Thinning = Thinning.For(model, tree);
        Work = new(cancellation);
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

    /// <summary>Null if the rates do not change between events.</summary>
    public Thinning? Thinning { get; }

    /// <summary>Whether anything but the clock changes between events, dates apart.</summary>
    public bool ChangesBetweenEvents => Thinning is not null || Schedule.HasTimedConditions;

    public double LeaveRate => leaveRates[Progress.Phase];

    public IEventObserver? Observer { get; init; }

    public IMomentObserver? MomentObserver { get; init; }

    /// <summary>Whether a wait has 52 random bits of its own.</summary>
    public bool HasPreciseWaits { get; init; }

    /// <summary>The sum of the events' rates in the state before the latest one.</summary>
    public double TotalRate => tree?.SumTrueRates() ?? (cumulativeRates is [.., var last] ? last : 0);

    /// <summary>By which an event recomputes only the rates that it changes; null if it recomputes all.</summary>
    public DependencyGraph? Graph => tree?.Graph;

    /// <summary>Null without a graph.</summary>
    public RateTree? Tree => tree;

    /// <summary>How often a run has been asked whether it can still succeed.</summary>
    public long Checks { get; private set; }

    public ModelDynamics Dynamics => current.Dynamics;

    /// <summary>That of all runs so far.</summary>
    public StepCounter Work { get; init; }

    /// <inheritdoc cref="CurrentRun.NextStep"/>
    public double NextStep => current.NextStep;

    /// <summary>That of an intervention; infinite once all have passed.</summary>
    public double NextDate => Schedule.Dates.TimeAfter(Progress.DatesPassed);

    public bool IsCutShort => Progress.Events + Progress.IdleSteps >= Work.RunLimit;

    /// <summary>Whether the run is open, and no limit or check is due. A kernel may then take it for so many steps.</summary>
    public bool IsPlain => Status == RunStatus.Open && !IsCutShort && !IsCheckDue;

    /// <inheritdoc cref="IsPlain"/>
    public long StepsToNextCheck => Math.Min(EventsBetweenChecks, Work.RunLimit - Progress.Events - Progress.IdleSteps);

    /// <inheritdoc cref="EventsBetweenChecks"/>
    private bool IsCheckDue => Progress.Events >= Math.Max(EventsBetweenChecks, 2 * Progress.EventsAtCheck);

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
        Thinning?.Reset();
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
        Thinning?.Reset();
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
        if (Status != RunStatus.Open || (IsCheckDue && !MayGoOn(isUnlimited)))
        {
            return false;
        }

        while (!IsCutShort)
        {
            var ownRate = Thinning?.Bound(State, ref Progress.Window) ?? tree?.Sum() ?? SumRates();
            var mayWaitForEver = ownRate == 0 && isUnlimited && (environment is not null || ChangesBetweenEvents);
            if (mayWaitForEver && !MayReachTarget())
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
            var due = double.MinNative(nextStep, NextDate);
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
            MoveTo(time);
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

            if (time < windowEnd && TryEvent(choice, Thinning is null || tree is not null ? ownRate : SumRates()))
            {
                return true;
            }

            CountIdleStep();
        }

        return false;
    }

    /// <inheritdoc cref="CurrentRun.Take"/>
    public void Take(int outcome, double[] drawn) => current.Take(outcome, drawn);

    /// <inheritdoc cref="CurrentRun.Settle()"/>
    public void Settle() => current.Settle();

    /// <summary>Goes through the moment that is due now, with the draws that a source decides.</summary>
    public void TakeMoment(IDrawSource source) => current.Intervene(source, null);

    /// <summary>Moves to a time before which nothing happens.</summary>
    public void WaitUntil(double time) => MoveTo(time);

    /// <summary>Finishes a thinned step whose time, noise and choice have been drawn. Returns whether it is an event.</summary>
    public bool TakeCandidate(double time, double noiseValue, double choice)
    {
        JumpTo(time, noiseValue);
        var isEvent = TryEvent(choice, SumRates());
        if (!isEvent)
        {
            CountIdleStep();
        }

        return isEvent;
    }

    /// <summary>Takes the model's step with a value for each of its draws, or NaN for one that is still to be made.</summary>
    public void TakeStep(double time, double noiseValue, double[] drawn, bool isUnlimited)
    {
        JumpTo(time, noiseValue);
        TakeStep(isUnlimited, drawn);
    }

    private void Intervene(double[]? drawn = null)
    {
        MomentObserver?.BeforeMoment(this);
        current.Intervene(MomentObserver, drawn);
    }

    // The model's step counts as an event. A run without a time limit that grows past all sizes leaves the risks standing.
    private void TakeStep(bool isUnlimited, double[]? drawn = null)
    {
        Work.Add(1, 0);
        Work.ModelSteps++;
        Progress.Events++;
        try
        {
            Intervene(drawn);
        }
        catch (ModelException error) when (isUnlimited && error.Code == ReasonCode.Explosion)
        {
            throw NoAnswerException.Skip(
                ReasonCode.UnboundedGrowth,
                "a run grew past the limit of 1e15, so the mean time may be infinite; give max_size, failure or horizons"
            );
        }
    }

    private bool MayGoOn(bool isUnlimited)
    {
        Progress.EventsAtCheck = Progress.Events;
        return !isUnlimited || MayReachTarget();
    }

    private bool MayReachTarget()
    {
        Checks++;
        return SizeRanges.MayReachTarget(problem, State, cancellation);
    }

    // One search for the time of a condition may be longer than all the rest of a pilot's run.
    private bool CountSearchStep()
    {
        Work.SearchSteps++;
        CountIdleStep();
        return Progress.IdleSteps / 2 < Work.RunLimit;
    }

    private void CountIdleStep()
    {
        Progress.IdleSteps++;
        Work.Add(0, 1);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveTo(double time) => JumpTo(time, Thinning?.DrawEnvironment(State, time, Random) ?? State.Environment);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void JumpTo(double time, double environmentValue) =>
        (State.Time, Progress.WaitingSince, State.Environment) = (time, time, environmentValue);

    // The choice lies below the bound; past the true rates it is a rejected candidate.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryEvent(double choice, double ownRate)
    {
        var outcome = choice >= ownRate ? events.Length : tree?.Choose(choice) ?? StepDraw.FindOutcome(choice, cumulativeRates);
        if (choice >= ownRate + LeaveRate || outcome < 0)
        {
            return false;
        }

        Work.Add(1, 0);
        Progress.Events++;
        if (choice >= ownRate)
        {
            var moves = environment!.Moves[Progress.Phase];
            var move = moves.Length == 1 ? 0 : Random.Choose(Array.ConvertAll(moves, each => each.Rate), LeaveRate);
            outcome += move;
        }
        else
        {
            State.DrawJumps(events[outcome], Random, jumps);
        }

        Observer?.BeforeEvent(this, outcome, jumps);
        if (tree is null || outcome >= events.Length || !tree.TryJump(tree.Graph.Places[outcome], out var isSettled))
        {
            current.Take(outcome, jumps);
        }
        else if (!isSettled)
        {
            current.Settle();
        }

        return true;
    }
}
