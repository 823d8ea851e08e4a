using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Dynamics;

/// <summary>
/// What happens to a state within one moment. The exact solver takes every landing of every state through it, and a simulator
/// the one that it has drawn. One thread only.
/// </summary>
/// <remarks>
/// An event comes first; then the interventions whose conditions have become true, in the file's order; then the step; then
/// the dates, in the file's order. Each is cut to the ceilings. After each the exits are checked, and a run that has met one is
/// over; then all conditions are read again, so one that has turned false and true fires again.
/// </remarks>
internal sealed class ModelDynamics
{
    // Rules that count each other up to a size take two firings for each individual. More than this are taken to have no end.
    private const int FiringLimit = 100_000;

    private readonly Problem problem;
    private readonly Question question;
    private readonly double? every;
    private readonly int firstSpecies;
    private Dictionary<Update, UpdateState>? updates;
    private readonly double[] ceilings;

    // For each condition, the firings that wait their turn: their sizes if they are from the time of the trigger, or else null.
    private readonly Queue<double[]?>[] waiting;

    /// <param name="conditional">The interventions with a condition that it is to read, in the file's order.</param>
    public ModelDynamics(Problem problem, Intervention[] conditional)
    {
        this.problem = problem;
        question = problem.Question;
        every = problem.Model.Every;
        firstSpecies = problem.Model.Definition.FirstSpecies;
        ceilings = [.. question.Start.Select((_, species) => (double)question.Ceiling(species))];
        waiting = Array.ConvertAll(conditional, _ => new Queue<double[]?>());
        Conditional = conditional;
        Held = new bool[conditional.Length];
        IsCapped = new bool[ceilings.Length];
        State = new(problem.Model);
    }

    public ModelState State { get; }

    public Intervention[] Conditional { get; }

    /// <summary>How the exact solver sets the sizes by an update that has draws. A simulator has <see cref="Random"/> instead.</summary>
    public Action<Update>? ApplyRandom { get; set; }

    /// <summary>From which draws are made.</summary>
    public Variates? Random { get; init; }

    /// <summary>Is told of each size that is set here, and spares reading the conditions that it has not changed.</summary>
    public TrackedValues? Tracked { get; init; }

    /// <summary>Decides the draws; null for their true laws.</summary>
    public IDrawSource? DrawSource { get; set; }

    /// <summary>For each setting of the step, what has been drawn for it, or NaN; null if nothing has.</summary>
    public double[]? DrawnInStep { get; set; }

    /// <summary>Whether each condition held when it was last read.</summary>
    public bool[] Held { get; }

    /// <summary>For each species, whether its max_size has ever cut a change short.</summary>
    public bool[] IsCapped { get; }

    /// <summary>How often that has happened.</summary>
    public long TimesCapped { get; private set; }

    /// <summary>How often the conditions have been read, all together: a measure of the work.</summary>
    public long Readings { get; private set; }

    /// <summary>The values that interventions have worked out: another.</summary>
    public long Settings { get; private set; }

    /// <summary>Goes to the start as it is before anything happens at time 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveToStart()
    {
        State.MoveTo(question.Start);
        State.Time = 0;
        for (var i = 0; i < Held.Length; i++)
        {
            Held[i] = Conditional[i].HoldsBeforeStart;
        }
    }

    /// <summary>Goes to the sizes that an event leads to, and cuts them to the ceilings.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LandAt(ReadOnlySpan<long> sizes)
    {
        for (var species = 0; species < ceilings.Length; species++)
        {
            SetSize(species, sizes[species]);
        }
    }

    /// <summary>Makes an event's changes, and cuts them to the ceilings.</summary>
    /// <param name="jumps">The size of each change.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Jump(Change[] changes, double[] jumps)
    {
        for (var i = 0; i < changes.Length; i++)
        {
            Jump(changes[i].Species, jumps[i]);
        }
    }

    /// <summary>The same for one species.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Jump(int species, double jump) => SetSize(species, State.Sizes[species] + jump);

    /// <summary>The rest of a moment in which the state has just changed, and which has no dates.</summary>
    /// <exception cref="ModelException">An intervention makes no sense, or they set each other off without end.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RunStatus Settle(bool ignoresExits = false)
    {
        var status = CheckExits(ignoresExits);
        return status == RunStatus.Open && Held.Length > 0 && Tracked?.MayHaveTriggered != false
            ? FireConditions(ignoresExits)
            : status;
    }

    /// <summary>Infinite if the model has no step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double TimeOfStepAfter(long taken) => every is { } time ? Step.TimeOf(taken + 1, time) : double.PositiveInfinity;

    /// <summary>Lets one intervention take effect now, with all that it sets off.</summary>
    /// <exception cref="ModelException">An intervention makes no sense, or they set each other off without end.</exception>
    public RunStatus Intervene(Intervention intervention)
    {
        Apply(intervention, null);
        return Settle();
    }

    /// <summary>The rest of any moment.</summary>
    /// <param name="datesPassed">It moves on past those that take effect.</param>
    /// <param name="stepsTaken">It moves on too, if a step is due and is taken.</param>
    /// <exception cref="ModelException">An intervention makes no sense, or they set each other off without end.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RunStatus Settle(DatedInterventions dates, ref int datesPassed, ref long stepsTaken, bool ignoresExits = false)
    {
        var due = dates.Due(datesPassed, State.Time);
        var triggered = due.IsEmpty || CheckExits(ignoresExits) != RunStatus.Open ? [] : new double[]?[due.Length];
        for (var i = 0; i < triggered.Length; i++)
        {
            triggered[i] = SizesAtTrigger(due[i]);
        }

        var status = Settle(ignoresExits);
        if (status == RunStatus.Open && TimeOfStepAfter(stepsTaken) <= State.Time)
        {
            stepsTaken++;
            Apply(problem.Model.Definition.Step!.Update, DrawnInStep);
            status = Settle(ignoresExits);
        }

        for (var i = 0; i < triggered.Length && status == RunStatus.Open; i++)
        {
            datesPassed++;
            Apply(due[i], triggered[i]);
            status = Settle(ignoresExits);
        }

        return status;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private RunStatus CheckExits(bool ignoresExits) =>
        Tracked?.Update() == true || ignoresExits ? RunStatus.Open : question.Classify(State);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetSize(int species, double size)
    {
        if (size > ceilings[species])
        {
            size = ceilings[species];
            IsCapped[species] = true;
            TimesCapped++;
        }

        State.Sizes[species] = size;
        Tracked?.Set(firstSpecies + species, size);
    }

    private double[]? SizesAtTrigger(Intervention intervention) =>
        intervention.UsesValuesFromTriggerTime ? State.NewSizes(intervention) : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(Update update, double[]? drawn = null)
    {
        if (ApplyRandom is not null && update.IsRandom)
        {
            ApplyRandom(update);
            return;
        }

        updates ??= [];
        if (!updates.TryGetValue(update, out var own))
        {
            updates[update] = own = new(update, problem);
        }

        own.Run(State, Random, DrawSource, drawn);
        foreach (var (species, place) in update.Results)
        {
            State.Sizes[species] = own.Values[place];
            Tracked?.Set(firstSpecies + species, own.Values[place]);
            TimesCapped += own.IsCapped[species] ? 1 : 0;
            IsCapped[species] |= own.IsCapped[species];
            own.IsCapped[species] = false;
        }
    }

    private void Apply(Intervention intervention, double[]? sizes)
    {
        Settings += intervention.Update?.Settings.Length ?? intervention.Assignments.Length;
        if (intervention.Update is { } update)
        {
            Apply(update);
            return;
        }

        sizes ??= State.NewSizes(intervention);
        for (var i = 0; i < sizes.Length; i++)
        {
            SetSize(intervention.Assignments[i].Species, sizes[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RunStatus FireConditions(bool ignoresExits)
    {
        var status = RunStatus.Open;
        try
        {
            for (var firings = 0; status == RunStatus.Open && ReadConditions() is { } first; firings++)
            {
                var next = Conditional[first];
                if (firings == FiringLimit)
                {
                    var cause = $"{next.Name} is set off without end at {State.Describe()}";
                    throw new ModelException(
                        ReasonCode.EndlessCascade,
                        next.Line,
                        cause,
                        "Keep the interventions from undoing each other."
                    );
                }

                Apply(next, waiting[first].Dequeue());
                status = CheckExits(ignoresExits);
            }
        }
        finally
        {
            // Should the run go on past its exit, those that had no turn become true again.
            for (var i = 0; i < Held.Length; i++)
            {
                Held[i] &= waiting[i].Count == 0;
                waiting[i].Clear();
            }
        }

        Tracked?.MayHaveTriggered = status != RunStatus.Open;
        return status;
    }

    // Returns the first that waits to fire.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? ReadConditions()
    {
        Readings++;
        int? first = null;
        for (var i = 0; i < Held.Length; i++)
        {
            var each = Conditional[i];
            var holds = State.Holds(each);
            if (holds && !Held[i])
            {
                waiting[i].Enqueue(SizesAtTrigger(each));
            }
            else if (!holds && !each.IsPersistent)
            {
                waiting[i].Clear();
            }

            Held[i] = holds;
            first ??= waiting[i].Count > 0 ? i : null;
        }

        return first;
    }
}
