namespace SweepCluster.Numerics.Chains;

/// <summary>The sums over a chain's states that several methods need.</summary>
internal static class ChainSums
{
    /// <summary>The rate of leaving each state.</summary>
    public static WideNumber[] LeavingRates(this Chain chain)
    {
        var (totals, row) = (new WideNumber[chain.Target + 1], new List<Transition>());
        foreach (var state in chain.Reached)
        {
            chain.ListTransitions(state, row);
            totals[state] = row.Sum(transition => transition.Rate);
        }

        return totals;
    }

    /// <summary>The probability of each state at time 0.</summary>
    public static WideNumber[] Initial(this Chain chain)
    {
        var masses = new WideNumber[chain.Target + 1];
        Array.ForEach(chain.Starts, start => masses[start.State] = new(start.Share));
        return masses;
    }

    /// <summary>The mean of a value per state at time 0.</summary>
    public static WideNumber AtStart(this Chain chain, WideNumber[] values) =>
        chain.Starts.Sum(start => new WideNumber(start.Share) * values[start.State]);

    public static WideNumber Sum<T>(this IEnumerable<T> items, Func<T, WideNumber> term) =>
        items.Aggregate(default(WideNumber), (sum, item) => sum + term(item));
}
