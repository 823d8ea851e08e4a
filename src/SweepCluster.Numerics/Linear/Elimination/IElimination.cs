using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear.Elimination;

/// <param name="Refusal">Why it is out of reach; otherwise null.</param>
internal sealed record EliminationCost(double Seconds, double Bytes, Estimate? Refusal);

/// <summary>
/// Solves a chain by taking out its states one by one (Grassmann, Taksar and Heyman). Each pivot is the sum of the rates that
/// leave the state, so nothing is ever subtracted and no digit cancels. States that are not taken out are exits, and from every
/// other state an exit must be certain.
/// </summary>
internal interface IElimination
{
    /// <summary>Takes out all the chain's states, or all but one.</summary>
    /// <exception cref="NoAnswerException">It is over a limit.</exception>
    static IElimination Of(MarkovChain chain, int except = -1) =>
        chain.IsNarrow ? RowElimination.Of(chain, except) : new FrontalElimination(chain, except);

    /// <exception cref="NoAnswerException">It is over a limit.</exception>
    static EliminationCost Predict(MarkovChain chain) =>
        chain.IsNarrow
            ? new(chain.Transitions * RowElimination.SecondsPerTransition, 0, null)
            : FrontalElimination.Predict(chain);

    /// <summary>From each state, the mean reward until an exit.</summary>
    /// <param name="reward">Per unit of time in a state.</param>
    WideNumber[] Expect(Func<int, WideNumber> reward);

    /// <summary>The mean time spent in each state that is taken out, from these masses at time 0.</summary>
    /// <param name="negligible">A number of visits to a state that need not keep its digits.</param>
    WideNumber[] Occupy(WideNumber[] initial, WideNumber negligible = default);
}
