using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Chains;

/// <summary>The sums over a chain's states that several methods need.</summary>
internal static class ChainSums
{
    /// <summary>The rate of leaving each state, and the rate from each into the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (WideNumber[] Leaving, WideNumber[] ToTarget) SumRates(this Chain chain)
    {
        var leaving = new WideNumber[chain.Length];
        var toTarget = new WideNumber[chain.Length];
        var row = new List<Transition>();
        for (var state = 0; state < chain.Count; state++)
        {
            chain.ListTransitions(state, row);
            foreach (var (to, rate) in CollectionsMarshal.AsSpan(row))
            {
                leaving[state] += rate;
                toTarget[state] = to == chain.Target ? rate : toTarget[state];
            }
        }

        return (leaving, toTarget);
    }

    /// <summary>The probability of each state at time 0.</summary>
    public static WideNumber[] Initial(this Chain chain)
    {
        var masses = new WideNumber[chain.Length];
        Array.ForEach(chain.Starts, start => masses[start.State] += new WideNumber(start.Share));
        return masses;
    }

    /// <summary>The mean of a value per state at time 0.</summary>
    public static WideNumber AtStart(this Chain chain, WideNumber[] values) =>
        chain.Starts.Sum(start => new WideNumber(start.Share) * values[start.State]);

    /// <summary>Each size that a species has, in rising order, with the sum of its states' masses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (long Size, WideNumber Mass)[] Marginal(this Chain chain, int species, WideNumber[] masses)
    {
        var sums = new Dictionary<long, WideNumber>(chain.Species == 1 ? chain.Count : 0);
        for (var state = 0; state < chain.Count; state++)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(sums, chain.SizesOf(state)[species], out _) += masses[state];
        }

        var sizes = sums.Keys.ToArray();
        Array.Sort(sizes);
        return Array.ConvertAll(sizes, size => (size, sums[size]));
    }
}
