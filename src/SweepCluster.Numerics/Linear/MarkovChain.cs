using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear;

internal readonly record struct Transition(int To, WideNumber Rate);

/// <summary>
/// A finite Markov chain in continuous time. Its states are numbered from 0, and three ends follow them: <see cref="Target"/>,
/// <see cref="Failure"/> and <see cref="Cut"/>. It is not safe for several threads.
/// </summary>
internal abstract class MarkovChain
{
    /// <summary>The number of states, without the ends.</summary>
    public int Count { get; protected init; }

    public IEnumerable<int> States => Enumerable.Range(0, Count);

    /// <summary>Stands for every state that meets the target.</summary>
    public int Target => Count;

    /// <summary>Stands for every state that has failed, or from which the target cannot be reached.</summary>
    public int Failure => Count + 1;

    /// <summary>Stands for every state past a bound, in <see cref="ListLandings"/> and <see cref="Edited"/>.</summary>
    public int Cut => Count + 2;

    /// <summary>The length of an array with a value for each state, the target and failure.</summary>
    public int Length => Count + 2;

    /// <summary>Whether a state that counts as failed leads past a bound, from where the target might be reached.</summary>
    public bool FailureHidesCut { get; protected init; }

    public (int State, double Share)[] Starts { get; protected init; } = [];

    /// <summary>The ways to leave a state, summed over the states: a measure of the work of solving it.</summary>
    public long Transitions { get; protected init; }

    public CancellationToken Cancellation { get; protected init; }

    /// <summary>Whether its states lie along one line, a few wide at most.</summary>
    public abstract bool IsNarrow { get; }

    /// <summary>Whether each state leads only to the one before it and the one after.</summary>
    public abstract bool IsSingleStep { get; }

    /// <summary>For each axis of the lattice on which the states lie, a state's place along it.</summary>
    public abstract IEnumerable<Func<int, long>> Coordinates { get; }

    protected Action<int, List<Transition>>? Edit { get; private set; }

    /// <summary>The ways out of a state, each destination once. A jump that changes nothing is left out.</summary>
    public abstract void ListTransitions(int state, List<Transition> row);

    /// <summary>The edges from a state. Each has one rate, and any number of landings.</summary>
    public abstract int CountEdges(int state);

    /// <summary>Lists the probability of each other state after one of a state's edges, and returns that edge's rate.</summary>
    public abstract double ListLandings(int state, int edge, List<Transition> row);

    /// <summary>The same states with other ways out, to be eliminated.</summary>
    /// <param name="change">
    /// Changes a state's row. It may add no way to another state, and must leave none to <see cref="Cut"/>.
    /// </param>
    public MarkovChain Edited(Action<int, List<Transition>> change)
    {
        var edited = (MarkovChain)MemberwiseClone();
        edited.Edit = change;
        return edited;
    }
}
