using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Dynamics;

/// <summary>A model's dates in the order in which they take effect: by time, and then as the file has them.</summary>
internal sealed class DatedInterventions
{
    private readonly double[] times;
    private readonly Intervention[] interventions;

    public DatedInterventions(ModelDefinition definition)
    {
        var dates = definition
            .Interventions.SelectMany(each => each.Times, (each, time) => (Time: time, Intervention: each))
            .OrderBy(date => date.Time)
            .ToArray();
        times = Array.ConvertAll(dates, date => date.Time);
        interventions = Array.ConvertAll(dates, date => date.Intervention);
    }

    /// <summary>Infinite once all have passed.</summary>
    public double TimeAfter(int passed) => passed < times.Length ? times[passed] : double.PositiveInfinity;

    /// <summary>Those that have not passed and are due by a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Intervention> Due(int passed, double time)
    {
        var end = passed;
        while (end < times.Length && times[end] <= time)
        {
            end++;
        }

        return interventions.AsSpan(passed..end);
    }
}
