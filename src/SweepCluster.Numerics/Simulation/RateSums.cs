using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// Sums a state's rates. One species comes back to the same few sizes, so there the sums are kept for when it does.
/// </summary>
internal sealed class RateSums(Model model)
{
    private const int StatesKept = 1 << 10;
    private const int MostEventsKept = 16;

    private readonly ModelEvent[] events = [.. model.Definition.Events];
    private readonly int phases = model.Environment?.Values.Length ?? 1;
    private readonly bool canKeep =
        model is { Noise: null, Definition: { Species.Count: 1, Events.Count: <= MostEventsKept } definition }
        && !definition.Reads(definition.TimePosition)
        && (model.Environment?.Values.Length ?? 1) <= StatesKept;

    // For each state its size plus 1, or 0 for none, and then its sums. Null while a simulation is short.
    private double[]? kept;
    private int evaluations;

    /// <summary>Returns the total, and gives for each event the sum of the rates up to it.</summary>
    /// <exception cref="ModelException">A rate is negative or not finite.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum(ModelState state, int phase, double[] sums)
    {
        if (kept is null)
        {
            kept = canKeep && ++evaluations == StatesKept ? new double[StatesKept * (sums.Length + 1)] : null;
            return Evaluate(state, sums);
        }

        var size = state.Sizes[0];
        var number = (double.ConvertToIntegerNative<long>(size) * phases) + phase;
        var place = (int)(number & (StatesKept - 1)) * (sums.Length + 1);
        var row = kept.AsSpan(place + 1, sums.Length);
        if (kept[place] != size + 1)
        {
            kept[place] = 0;
            Evaluate(state, row);
            kept[place] = size + 1;
        }

        var total = 0.0;
        for (var i = 0; i < sums.Length; i++)
        {
            total = row[i];
            sums[i] = total;
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Evaluate(ModelState state, Span<double> sums)
    {
        var sum = 0.0;
        for (var i = 0; i < events.Length; i++)
        {
            sum += state.Rate(events[i]);
            sums[i] = sum;
        }

        return sum;
    }
}
