using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// The run that a <see cref="PathSimulator"/> is at. The simulator decides what happens and when, <see cref="ModelDynamics"/>
/// what follows from that, and this keeps the run's progress and stops one that explodes.
/// </summary>
internal sealed class CurrentRun
{
    public RunProgress Progress;

    private readonly Problem problem;
    private readonly ModelEvent[] events;
    private readonly ModelDynamics dynamics;

    public CurrentRun(Problem problem, InterventionSchedule schedule, Variates random)
    {
        this.problem = problem;
        events = [.. problem.Model.Definition.Events];
        dynamics = new(problem, schedule.Conditional)
        {
            Random = random,
            Tracked = DependencyGraph.For(problem) is { } graph ? new(graph) : null,
        };
        var explosion = SizeRanges.ExplosionLimit(problem);
        SizeLimits = [.. problem.Question.Start.Select((_, species) => problem.Question.MaxSize?[species] ?? explosion)];
        Schedule = schedule;
    }

    public ModelDynamics Dynamics => dynamics;

    public ModelState State => dynamics.State;

    /// <summary>Null unless a dependency graph suits the model.</summary>
    public TrackedValues? Tracked => dynamics.Tracked;

    /// <inheritdoc cref="ModelDynamics.Held"/>
    public bool[] Triggers => dynamics.Held;

    /// <summary>For each species its max_size, or the size past which it may have exploded.</summary>
    public double[] SizeLimits { get; }

    public InterventionSchedule Schedule { get; }

    /// <summary>When the model's step next happens; infinite if it has none.</summary>
    public double NextStep => dynamics.TimeOfStepAfter(Progress.StepsTaken);

    /// <summary>Goes through a moment without an event, with the draws that a source decides or that are made already.</summary>
    public void Intervene(IDrawSource? source, double[]? drawnInStep)
    {
        (dynamics.DrawSource, dynamics.DrawnInStep) = (source, drawnInStep);
        try
        {
            Intervene();
        }
        finally
        {
            (dynamics.DrawSource, dynamics.DrawnInStep) = (null, null);
        }
    }

    /// <summary>Goes to the start, and through what happens at time 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(int phase, double noiseValue)
    {
        Progress = new() { Window = 1, Phase = phase };
        dynamics.MoveToStart();
        State.Environment = problem.Model.Environment?.Values[phase] ?? noiseValue;
        Tracked?.MoveTo(State);
        Intervene();
    }

    /// <summary>Lets an event happen now. See <see cref="IEventObserver.BeforeEvent"/> for the arguments.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(int outcome, double[] drawn)
    {
        var capped = dynamics.TimesCapped;
        if (outcome < events.Length)
        {
            dynamics.Jump(events[outcome].Changes, drawn);
            CheckExplosion(events[outcome], drawn);
        }
        else
        {
            var environment = problem.Model.Environment!;
            Progress.Phase = environment.Moves[Progress.Phase][outcome - events.Length].To;
            State.Environment = environment.Values[Progress.Phase];
            Tracked?.Set(problem.Model.Definition.EnvironmentPosition, State.Environment);
        }

        Settle(capped);
    }

    /// <summary>The rest of a moment whose event has changed the sizes already, and has met no ceiling.</summary>
    public void Settle() => Settle(dynamics.TimesCapped);

    /// <summary>Goes through a moment without an event.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Intervene()
    {
        var capped = dynamics.TimesCapped;
        Progress.Status = dynamics.Settle(
            Schedule.Dates,
            ref Progress.DatesPassed,
            ref Progress.StepsTaken,
            Progress.IgnoresExits
        );
        Progress.MetCeiling |= dynamics.TimesCapped > capped;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Settle(long cappedBefore)
    {
        Progress.Status = dynamics.Settle(Progress.IgnoresExits);
        Progress.MetCeiling |= dynamics.TimesCapped > cappedBefore;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CheckExplosion(ModelEvent source, double[] jumps)
    {
        for (var i = source.Changes.Length - 1; i >= 0; i--)
        {
            var species = source.Changes[i].Species;
            if (
                State.Sizes[species] > SizeLimits[species]
                && State.Sizes[species] > Progress.AllowedSize
                && (Progress.IgnoresExits || problem.Question.Classify(State) == RunStatus.Open)
                && !TryAllowGrowth(species)
            )
            {
                throw Explosion(source, species, jumps[i]);
            }
        }
    }

    // The drift is only a forecast, so it is asked again at each doubling. The allowance is the run's own, so that no run depends
    // on those before it.
    private bool TryAllowGrowth(int species)
    {
        Progress.AllowedSize = Math.Min(2 * State.Sizes[species], Model.SizeLimit);
        return MeanCourse.LevelsOff(problem, State, species);
    }

    private ModelException Explosion(ModelEvent source, int species, double jump)
    {
        State.Sizes[species] -= jump;
        return State.Fault(
            ReasonCode.Explosion,
            source,
            $"makes the population explode, past the limit of {NumberText.Rounded(SizeLimits[species])} "
                + $"by t = {NumberText.Rounded(State.Time)} and with no sign that its growth ends,",
            "Give a target or max_size, which may be far above this limit, or end at an earlier time."
        );
    }
}
