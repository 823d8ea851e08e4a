using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// The rates of a model that has a <see cref="DependencyGraph"/>, of which only the stale ones are worked out again. For a rate
/// that changes between events it holds the bound that <see cref="Thinning"/> gives. One thread only.
/// </summary>
/// <param name="sizeLimits">See <see cref="CurrentRun.SizeLimits"/>.</param>
internal sealed class RateTree(TrackedValues tracked, ModelState state, ModelDefinition definition, double[] sizeLimits)
{
    private readonly IReadOnlyList<ModelEvent> events = definition.Events;
    private readonly int firstSpecies = definition.FirstSpecies;
    private readonly bool hasConditions = definition.Interventions.Any(each => each.Condition is not null);
    private readonly JumpUpdates updates = JumpUpdates.For(tracked.Graph, definition);
    private readonly DependencyGraph graph = tracked.Graph;
    private readonly SumTree rates = new(definition.Events.Count);
    private SumTree? lowerBounds;

    public DependencyGraph Graph => graph;

    /// <summary>The places of the rates that change between events.</summary>
    public int[] Varying { get; } =
    [.. Enumerable.Range(0, definition.Events.Count).Where(place => tracked.Graph.RateVaries[place])];

    /// <inheritdoc cref="TrackedValues.Values"/>
    public ReadOnlySpan<double> Values => tracked.Values;

    /// <summary>The rates by their places. It is up to date after <see cref="Sum"/>, and after a jump that is settled.</summary>
    public SumTree Rates => rates;

    /// <summary>The total rate now.</summary>
    /// <exception cref="ModelException">A rate is negative or not finite.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sum()
    {
        tracked.Update();
        foreach (var place in tracked.StaleRates)
        {
            rates.Set(place, RateAt(place));
        }

        tracked.ClearStaleRates();
        return rates.Sum();
    }

    /// <summary>The range of the total rate.</summary>
    /// <param name="rangeOf">That of an event whose rate changes between events.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Interval Bound(Func<int, Interval> rangeOf)
    {
        lowerBounds ??= new(events.Count);
        tracked.Update();
        foreach (var place in tracked.StaleRates)
        {
            var range = graph.RateVaries[place] ? rangeOf(graph.Events[place]) : Interval.At(RateAt(place));
            lowerBounds.Set(place, range.Low);
            rates.Set(place, range.High);
        }

        tracked.ClearStaleRates();
        return new(lowerBounds.Sum(), rates.Sum());
    }

    /// <summary>Forgets the bounds, as their window of time has changed.</summary>
    public void ExpireBounds() => Array.ForEach(Varying, tracked.ExpireRate);

    /// <summary>For a window so short that the rates cannot change within it. Returns their total.</summary>
    public double BoundByPresentRates()
    {
        ExpireBounds();
        var total = Bound(source => Interval.At(Rate(source))).High;
        ExpireBounds();
        return total;
    }

    /// <summary>An event's true rate now.</summary>
    /// <exception cref="ModelException">It is negative or not finite.</exception>
    public double Rate(int source)
    {
        tracked.SetDrivers(state);
        return RateAt(graph.Places[source]);
    }

    /// <summary>The total of the true rates at the time of an event.</summary>
    public double SumTrueRates() => Varying.Length == 0 ? rates.Sum() : graph.Events.Sum(Rate);

    /// <summary>The event in whose share a choice lies; −1 if it lies between that event's true rate and its bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Choose(double choice)
    {
        var place = rates.Find(ref choice);
        return graph.RateVaries[place] && choice >= Rate(graph.Events[place]) ? -1 : graph.Events[place];
    }

    /// <summary>Makes the jumps of the event at a place, if they are fixed and lead neither below 0 nor past a size limit.</summary>
    /// <param name="isSettled">Whether no rate is stale, and no exit or condition has changed.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryJump(int place, out bool isSettled)
    {
        var jumps = updates.JumpsAt(place);
        var sizes = state.Sizes;
        var isPlain = !jumps.IsEmpty;
        foreach (var (species, size) in jumps)
        {
            isPlain &= sizes[species] + size is >= 0 and var after && after <= sizeLimits[species];
        }

        isSettled = !(hasConditions && tracked.MayHaveTriggered);
        foreach (var (species, size) in isPlain ? jumps : [])
        {
            isSettled &= Update(species, sizes[species] += size, size);
        }

        return isPlain;
    }

    // Returns false if it has left something stale.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe bool Update(int species, double size, double jump)
    {
        var update = updates.Species[species];
        if (update.Run is null)
        {
            tracked.Set(firstSpecies + species, size);
            return false;
        }

        fixed (double* values = &tracked.Values[0])
        fixed (int* operands = &updates.Operands[update.First], nodes = &updates.Lists[update.Nodes])
        {
            values[firstSpecies + species] = size;
            var total = nodes;
            while (*total++ != JumpUpdates.End) { }

            var isExact = true;
            for (; *total != JumpUpdates.End; total++)
            {
                isExact &= values[*total] < TrackedValues.LargestTotal & (values[*total] += jump) < TrackedValues.LargestTotal;
            }

            if (!isExact || !update.Run(values, rates.Leaves, operands))
            {
                Expire(species, isExact);
                return false;
            }

            for (var node = nodes; *node != JumpUpdates.End; node++)
            {
                rates.Expire(*node);
            }
        }

        return true;
    }

    private void Expire(int species, bool areTotalsExact)
    {
        Array.ForEach(updates.Reached(species), tracked.Expire);
        foreach (var reader in areTotalsExact ? [] : graph.Readers[firstSpecies + species])
        {
            tracked.Expire(reader < 0 ? ~reader : reader);
        }
    }

    // The state describes a fault.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double RateAt(int place) =>
        tracked.Rate(place) is var rate and >= 0 and <= double.MaxValue ? rate : state.Rate(events[graph.Events[place]]);
}
