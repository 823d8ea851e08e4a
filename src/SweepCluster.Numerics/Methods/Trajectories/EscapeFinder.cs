using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Methods.Trajectories;

/// <summary>Finds when a path's escape begins: when it last leaves the state in which it spends most of its time.</summary>
internal sealed class EscapeFinder
{
    private const int StatesWatched = 1_000_000;

    // By a hash of the sizes: the time spent there, and when it was last left. One species' hash is its size, so mostly small.
    private readonly (double Time, double Left)[] smallStays = new (double, double)[256];
    private readonly Dictionary<ulong, (double Time, double Left)> stays = [];
    private ulong latest;
    private double since;
    private bool hasEscaped;

    /// <summary>Those of the whole path.</summary>
    public long Rows { get; private set; }

    /// <summary>Null if the path has not reached the target.</summary>
    public double? Escape => hasEscaped ? smallStays.Concat(stays.Values).MaxBy(stay => stay.Time).Left : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void See(PathSimulator path)
    {
        var state = path.State;
        if (Rows++ > 0 && !hasEscaped && stays.Count < StatesWatched)
        {
            ref var stay = ref latest < (ulong)smallStays.Length
                ? ref smallStays[latest]
                : ref CollectionsMarshal.GetValueRefOrAddDefault(stays, latest, out _);
            stay.Time += state.Time - since;
            stay.Left = state.Time;
        }

        since = state.Time;
        hasEscaped |= path.Status == RunStatus.Success;
        latest = 0;

        // The states of more species hardly ever recur.
        foreach (var size in state.Sizes[..Math.Min(state.Sizes.Length, ModelDefinition.SpeciesOfSmallModel)])
        {
            latest = (latest * SplitMix.GoldenStep) + (ulong)double.ConvertToIntegerNative<long>(size);
        }
    }
}
