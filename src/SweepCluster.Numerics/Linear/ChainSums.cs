using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear;

/// <summary>The sums over a chain's states that several methods need.</summary>
internal static class ChainSums
{
    /// <summary>The rate of leaving each state, and the rate from each into the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (WideNumber[] Leaving, WideNumber[] ToTarget) SumRates(this MarkovChain chain)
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
    public static WideNumber[] Initial(this MarkovChain chain)
    {
        var masses = new WideNumber[chain.Length];
        Array.ForEach(chain.Starts, start => masses[start.State] += new WideNumber(start.Share));
        return masses;
    }

    /// <summary>The mean of a value per state at time 0.</summary>
    public static WideNumber AtStart(this MarkovChain chain, WideNumber[] values) =>
        chain.Starts.Sum(start => new WideNumber(start.Share) * values[start.State]);
}
