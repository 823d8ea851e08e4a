using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Sampling;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Outputs.Ensemble;

/// <summary>
/// The mean and sd of each variable at each time. Runs finish in an order that depends on the vector width, so a group of them is
/// held and then added in the order of their numbers.
/// </summary>
internal sealed class EnsembleMoments : IRunObserver
{
    private const int MostValuesHeld = 1 << 20;
    private const int MostRunsHeld = 2048;

    private readonly RecordedVariables variables;
    private readonly double[] times;
    private readonly double[] held;
    private readonly double[] means;
    private readonly double[] scatters;
    private readonly long runs;
    private readonly int runsHeld;
    private long added;

    public EnsembleMoments(RecordedVariables variables, double[] times, long runs)
    {
        this.variables = variables;
        this.times = times;
        this.runs = runs;
        means = new double[times.Length * variables.Names.Length];
        scatters = new double[means.Length];
        runsHeld = (int)Math.Min(runs, Math.Clamp(MostValuesHeld / means.Length, 4, MostRunsHeld));
        held = new double[runsHeld * means.Length];
    }

    /// <summary>The runs to record next; none once all have been added.</summary>
    public SampleRange Group => new(added, Math.Min(runs, added + runsHeld));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(long run, int time, ModelState state)
    {
        var count = variables.Names.Length;
        variables.Read(state, held.AsSpan(((int)(run - added) * means.Length) + (time * count), count));
    }

    /// <summary>Welford's update.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddGroup()
    {
        var count = (int)Group.Count;
        for (var run = 0; run < count; run++)
        {
            var values = held.AsSpan(run * means.Length, means.Length);
            var share = 1.0 / ++added;
            for (var i = 0; i < values.Length; i++)
            {
                var deviation = values[i] - means[i];
                means[i] += deviation * share;
                scatters[i] += deviation * (values[i] - means[i]);
            }
        }
    }

    public Series[] ToSeries()
    {
        var count = variables.Names.Length;
        var sds = Array.ConvertAll(scatters, scatter => Math.Sqrt(scatter / (added - 1)));
        double[] Column(double[] values, int variable) => [.. times.Select((_, time) => values[(time * count) + variable])];
        return [.. Enumerable.Range(0, count).Select(variable => variables.ToSeries(variable, "", times, Column(means, variable), Column(sds, variable)))];
    }
}
