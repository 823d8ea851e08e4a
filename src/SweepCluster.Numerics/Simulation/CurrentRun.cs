using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// The state of the run that a <see cref="PathSimulator"/> is at, and what jumps and interventions do to it. The simulator
/// decides when they happen.
/// </summary>
internal sealed class CurrentRun
{
    public RunProgress Progress;

    private const int MostTriggerRounds = 1000;

    private readonly Problem problem;
    private readonly double[] ceilings;
    private readonly ModelEvent[] events;

    public CurrentRun(Problem problem, InterventionSchedule schedule)
    {
        this.problem = problem;
        ceilings = [.. problem.Question.Start.Select((_, species) => (double)problem.Question.Ceiling(species))];
        events = [.. problem.Model.Definition.Events];
        var explosion = SizeRanges.ExplosionLimit(problem);
        SizeLimits = [.. ceilings.Select((ceiling, species) => problem.Question.MaxSize?[species] is null ? explosion : ceiling)];
        Schedule = schedule;
        Triggers = new bool[schedule.Triggered.Length];
        State = new(problem.Model);
    }

    public ModelState State { get; }

    /// <inheritdoc cref="RunState.Triggers"/>
    public bool[] Triggers { get; }

    /// <summary>For each species its max_size, or the size past which it has exploded.</summary>
    public double[] SizeLimits { get; }

    public InterventionSchedule Schedule { get; }

    /// <summary>Goes to the start, and applies the interventions that are due at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(int phase, double noiseValue)
    {
        Progress = new() { Window = 1, Phase = phase };
        State.MoveTo(problem.Question.Start);
        State.Time = 0;
        State.Environment = problem.Model.Environment?.Values[phase] ?? noiseValue;
        CheckExits();
        for (var i = 0; i < Triggers.Length && Progress.Status == RunStatus.Open; i++)
        {
            var each = Schedule.Triggered[i];
            Triggers[i] = each.HoldsBeforeStart && State.Holds(each.Condition!, each.Line);
        }

        FireTriggers();
        ApplyDates();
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
            var environment = problem.Model.Environment!;
            Progress.Phase = environment.Moves[Progress.Phase][outcome - events.Length].To;
            State.Environment = environment.Values[Progress.Phase];
        }

        FireTriggers();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawJumps(ModelEvent source, Variates random, double[] jumps)
    {
        var sizes = State.Sizes;
        var changes = source.Changes;
        for (var i = 0; i < changes.Length; i++)
        {
            var jump = State.Jump(source, changes[i]);
            jumps[i] = jump.Value;
            if (jump.Kind != JumpKind.Fixed)
            {
                jumps[i] = jump.Draw(sizes[changes[i].Species], random);
                random.DropSpare();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Jump(ModelEvent source, double[] jumps)
    {
        var sizes = State.Sizes;
        var changes = source.Changes;
        var exploded = -1;
        for (var i = 0; i < changes.Length; i++)
        {
            var species = changes[i].Species;
            sizes[species] += jumps[i];
            Clamp(species);
            exploded = sizes[species] > SizeLimits[species] ? i : exploded;
        }

        CheckExits();
        if (exploded >= 0 && Progress.Status == RunStatus.Open)
        {
            var limit = NumberText.Rounded(SizeLimits[changes[exploded].Species]);
            sizes[changes[exploded].Species] -= jumps[exploded];
            throw State.Fault(
                ReasonCode.Explosion,
                source,
                $"makes the population explode, past the limit of {limit} by t = {NumberText.Rounded(State.Time)},",
                "Give a target or max_size, or end at an earlier time."
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Clamp(int species)
    {
        if (State.Sizes[species] > ceilings[species])
        {
            State.Sizes[species] = ceilings[species];
            Progress.MetCeiling = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CheckExits() => Progress.Status = Progress.IgnoresExits ? RunStatus.Open : problem.Question.Classify(State);

    private void Apply(Intervention intervention)
    {
        State.Apply(intervention);
        foreach (var assignment in intervention.Assignments)
        {
            Clamp(assignment.Species);
        }
    }

    public void ApplyDates()
    {
        while (Progress.Status == RunStatus.Open && Schedule.DateAfter(Progress.DatesPassed) <= State.Time)
        {
            Apply(Schedule.InterventionAfter(Progress.DatesPassed++));
            CheckExits();
            FireTriggers();
        }
    }

    public void FireTriggers()
    {
        if (Triggers.Length == 0 || Progress.Status != RunStatus.Open)
        {
            return;
        }

        for (var round = 0; FireEachTrigger() is { } fired; round++)
        {
            if (round == MostTriggerRounds)
            {
                var cause = $"{fired.Name} is set off without end at {State.Describe()}";
                throw new ModelException(
                    ReasonCode.EndlessCascade,
                    fired.Line,
                    cause,
                    "Keep the interventions from undoing each other."
                );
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
