using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// The rates of a model that has a <see cref="DependencyGraph"/>, of which only the stale ones are worked out again. For a rate
/// that changes between events it holds the bound that <see cref="Thinning"/> gives. One thread only.
/// </summary>
internal sealed class RateTree(TrackedValues tracked, ModelState state, ModelEvent[] events)
{
    private readonly DependencyGraph graph = tracked.Graph;
    private readonly SumTree rates = new(events.Length);
    private SumTree? lowerBounds;

    public DependencyGraph Graph => graph;

    /// <summary>The places of the rates that change between events.</summary>
    public int[] Varying { get; } = [.. Enumerable.Range(0, events.Length).Where(place => tracked.Graph.RateVaries[place])];

    /// <inheritdoc cref="TrackedValues.Values"/>
    public ReadOnlySpan<double> Values => tracked.Values;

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
        lowerBounds ??= new(events.Length);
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

    // The state describes a fault.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double RateAt(int place) =>
        tracked.Rate(place) is var rate and >= 0 and <= double.MaxValue ? rate : state.Rate(events[graph.Events[place]]);
}
