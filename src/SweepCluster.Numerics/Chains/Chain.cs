using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

internal readonly record struct Transition(int To, WideNumber Rate);

/// <summary>
/// A problem as a finite Markov chain. Its states are numbered from 0, for one species by size and then by the environment's
/// phase. Two more follow them: <see cref="Target"/> and <see cref="Failure"/>. It is not safe for several threads.
/// </summary>
internal sealed class Chain
{
    private const int Dropped = -1;

    private readonly Problem problem;
    private readonly StateSearch search;
    private readonly ModelState source;
    private readonly int[] nodeOf;
    private readonly int[] stateOf;
    private readonly int[] tags;
    private readonly Dictionary<Change, (WideNumber[] Exactly, WideNumber[] AtLeast)> laws = [];
    private readonly int[] slotOf;

    // A jump past a bound counts as failure where that is an outcome, which makes the chance a lower bound. Otherwise it is
    // dropped, so that the bound reflects: a rare passage then needs no bound that is rarer still to be touched.
    private readonly int cut;
    private Action<int, List<Transition>>? edit;

    /// <param name="bounds">The largest size of each species, or <see cref="StateSearch.Untracked"/>.</param>
    /// <param name="keepsEnded">Whether the states in which a passage ends stay apart, as states that nothing leaves.</param>
    /// <exception cref="NoAnswerException">
    /// It is too large, or an event makes no sense at a state that can be reached.
    /// </exception>
    public Chain(Problem problem, long[] bounds, bool keepsEnded = false)
        : this(problem, Complete(new(problem, bounds, keepsEnded)), keepsEnded) { }

    /// <param name="keepsAll">Whether the states from which the target cannot be reached stay apart too.</param>
    public Chain(Problem problem, StateSearch search, bool keepsAll = false)
    {
        if (search.Starts.Any(start => start.Node == StateSearch.Cut))
        {
            throw NoAnswerException.Skip(
                ReasonCode.DependsOnBound,
                "an intervention at time 0 sets a size far above the start; make that the start"
            );
        }

        this.problem = problem;
        this.search = search;
        source = new(problem.Model);
        var reach = new Reachability(search);
        var leadsToTarget = keepsAll ? null : reach.LeadingTo(StateSearch.Success);
        tags = new int[search.NodeCount];
        var states = ListStates();

        nodeOf = Array.FindAll(states, node => leadsToTarget?[node] != false);
        stateOf = new int[search.NodeCount];
        Array.Fill(stateOf, Failure);
        for (var state = 0; state < Count; state++)
        {
            stateOf[nodeOf[state]] = state;
        }

        if (Count < states.Length)
        {
            var leadsToCut = reach.LeadingTo(StateSearch.Cut);
            var trap = Array.FindIndex(states, node => !leadsToTarget![node] && !leadsToCut[node]);
            Trap = trap < 0 ? null : search.SizesOf(states[trap]).ToArray();
            FailureHidesCut = states.Any(node => !leadsToTarget![node] && leadsToCut[node]);
        }

        cut = problem.Question.Failure is null || keepsAll ? Dropped : Failure;
        CanFail = Count < states.Length || problem.Question.Failure is not null;
        Starts = Array.ConvertAll(search.Starts, start => (StateOf(start.Node), start.Share));
        var widths = reach.CountLandings();
        foreach (var node in nodeOf)
        {
            Transitions += widths[node];
        }

        slotOf = new int[Cut + 1];
    }

    public int Species => problem.Question.Start.Length;

    /// <summary>The number of states, without the two that end a passage.</summary>
    public int Count => nodeOf.Length;

    public IEnumerable<int> States => Enumerable.Range(0, Count);

    /// <summary>Stands for every state that meets the target.</summary>
    public int Target => Count;

    /// <summary>Stands for every state that has failed, or from which the target cannot be reached.</summary>
    public int Failure => Count + 1;

    /// <summary>Stands for every state past a bound, in <see cref="ListLandings"/> and <see cref="Edited"/>.</summary>
    public int Cut => Count + 2;

    /// <summary>Whether a state that counts as failed leads past a bound, from where the target might be reached.</summary>
    public bool FailureHidesCut { get; }

    /// <summary>The length of an array with a value for each state, the target and failure.</summary>
    public int Length => Count + 2;

    /// <summary>Whether its states lie along one line, a few phases wide at most.</summary>
    public bool IsNarrow => Species == 1 && !(problem.Model.Environment?.Values.Length > 8);

    public bool CanFail { get; }

    /// <summary>The sizes in a state that can be reached and from which the target cannot, whatever the bounds.</summary>
    public long[]? Trap { get; }

    public (int State, double Share)[] Starts { get; }

    /// <summary>The ways to leave a state, summed over the states: a measure of the work of solving it.</summary>
    public long Transitions { get; }

    public bool IsSingleStep => search.IsSingleStep;

    /// <inheritdoc cref="StateSearch.IsCut"/>
    public bool[] IsCut => search.IsCut;

    /// <inheritdoc cref="StateSearch.IsCapped"/>
    public bool[] IsCapped => search.IsCapped;

    public CancellationToken Cancellation => problem.Cancellation;

    public ReadOnlySpan<long> SizesOf(int state) => search.SizesOf(nodeOf[state]);

    public int PhaseOf(int state) => search.PhaseOf(nodeOf[state]);

    /// <summary>The ways out of a state, each destination once. An event that changes nothing is left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ListTransitions(int state, List<Transition> row)
    {
        Cancellation.ThrowIfCancellationRequested();
        row.Clear();
        foreach (var edge in search.EdgesOf(nodeOf[state]))
        {
            Follow(state, edge.To, new(edge.Rate), row, edit is null ? cut : Cut);
        }

        edit?.Invoke(state, row);
    }

    public ReadOnlySpan<Edge> EdgesOf(int state) => search.EdgesOf(nodeOf[state]);

    /// <summary>The probability of each other state after one of a state's edges.</summary>
    public void ListLandings(int state, Edge edge, List<Transition> row)
    {
        Cancellation.ThrowIfCancellationRequested();
        row.Clear();
        Follow(state, edge.To, new(1), row, Cut);
    }

    /// <summary>For each species, the mean number of jumps past its bound, given the mean time spent in each state.</summary>
    public WideNumber[] CountCuts(WideNumber[] times)
    {
        var counts = new WideNumber[Species];
        var row = new List<Transition>();
        for (var state = 0; state < Count; state++)
        {
            foreach (var edge in EdgesOf(state))
            {
                ListLandings(state, edge, row);
                var share = row.Find(landing => landing.To == Cut).Rate;
                if (share.IsZero || edge.Event < 0)
                {
                    continue;
                }

                MoveSourceTo(state);
                var each = problem.Model.Definition.Events[edge.Event];
                foreach (var change in each.Changes)
                {
                    if (IsCut[change.Species] && source.Jump(each, change).Mean(SizesOf(state)[change.Species]) > 0)
                    {
                        counts[change.Species] += times[state] * new WideNumber(edge.Rate) * share;
                    }
                }
            }
        }

        return counts;
    }

    /// <summary>The same states with other ways out, to be eliminated.</summary>
    /// <param name="change">
    /// Changes a state's row. It may add no way to another state, and must leave none to <see cref="Cut"/>.
    /// </param>
    public Chain Edited(Action<int, List<Transition>> change)
    {
        var edited = (Chain)MemberwiseClone();
        edited.edit = change;
        return edited;
    }

    /// <summary>The state with these sizes and this phase, or −1.</summary>
    public int Find(ReadOnlySpan<long> row)
    {
        var node = search.Find(row);
        return node < 0 ? -1 : stateOf[node];
    }

    /// <exception cref="NoAnswerException">The states are too many.</exception>
    public static StateSearch Complete(StateSearch search) =>
        search.Run() is { } reason
            ? throw NoAnswerException.Skip(ReasonCode.TooManyStates, $"{reason}; use fewer sizes, or ssa or splitting")
            : search;

    // Fills in the tags too.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] ListStates()
    {
        var states = new List<int>(tags.Length);
        for (var node = 0; node < tags.Length; node++)
        {
            tags[node] = search.TagOf(node);
            if (tags[node] == 0)
            {
                states.Add(node);
            }
        }

        var nodes = states.ToArray();
        if (Species == 1 && problem.Model.Environment is null)
        {
            Array.Sort(Array.ConvertAll(nodes, node => search.SizesOf(node)[0]), nodes);
        }
        else if (Species == 1)
        {
            Array.Sort(Array.ConvertAll(nodes, node => (search.SizesOf(node)[0], search.PhaseOf(node))), nodes);
        }

        return nodes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StateOf(int node) =>
        node switch
        {
            StateSearch.Success => Target,
            StateSearch.Failure => Failure,
            StateSearch.Cut => cut,
            _ => stateOf[node],
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Follow(int state, int node, WideNumber rate, List<Transition> row, int pastBound)
    {
        if (node >= 0 && tags[node] != 0)
        {
            FollowLine(state, node, rate, row, pastBound);
            return;
        }

        var to = node == StateSearch.Cut ? pastBound : StateOf(node);
        if (to == Dropped || to == state || rate.IsZero)
        {
            return;
        }

        var listed = CollectionsMarshal.AsSpan(row);
        var slot = slotOf[to];
        if (slot < listed.Length && listed[slot].To == to)
        {
            listed[slot] = new(to, listed[slot].Rate + rate);
        }
        else
        {
            slotOf[to] = row.Count;
            row.Add(new(to, rate));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowLine(int state, int stop, WideNumber rate, List<Transition> row, int pastBound)
    {
        var tag = tags[stop];
        var each = problem.Model.Definition.Events[search.LineOf(tag).Event];
        var change = each.Changes[search.LineOf(tag).Change];
        var (exactly, atLeast) = LawOf(state, each, change);
        var k = change.Kind.Least();
        for (; stop >= 0 && tags[stop] == tag; k++)
        {
            var edges = search.EdgesOf(stop);
            Follow(state, edges[0].To, rate * exactly[k], row, pastBound);
            if (edges.Length == 1)
            {
                return;
            }

            stop = edges[1].To;
        }

        Follow(state, stop, rate * atLeast[k], row, pastBound);
    }

    private void MoveSourceTo(int state)
    {
        source.MoveTo(SizesOf(state));
        source.Environment = problem.Model.Environment?.Values[PhaseOf(state)] ?? 0;
    }

    private (WideNumber[] Exactly, WideNumber[] AtLeast) LawOf(int state, ModelEvent each, Change change)
    {
        if (laws.TryGetValue(change, out var law))
        {
            return law;
        }

        MoveSourceTo(state);
        var jump = source.Jump(each, change);
        if (!jump.Kind.IsGroup())
        {
            return jump.Law((int)SizesOf(state)[change.Species]);
        }

        var sizes = Enumerable.Range(0, search.NodeCount).Select(node => search.SizesOf(node)[change.Species]).ToArray();
        return laws[change] = jump.Law((int)Math.Min(sizes.Max() - sizes.Min(), sizes.Length) + 2);
    }
}
