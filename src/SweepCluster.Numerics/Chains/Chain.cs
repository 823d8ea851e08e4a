using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

/// <summary>The states that a chain keeps apart. The others count as failure.</summary>
internal enum KeptStates
{
    LeadingToTarget,
    LeadingToExit,
    All,
}

/// <summary>A problem as a Markov chain. One species' states are numbered by size, and then by the environment's phase.</summary>
internal sealed class Chain : MarkovChain
{
    private const int Dropped = -1;
    private const int Undecided = -2;
    private const int MostPhasesOfNarrow = 8;

    private readonly ProblemAnalysis analysis;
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

    /// <param name="keepsEnded">Whether the states in which a passage ends stay apart, as states that nothing leaves.</param>
    /// <exception cref="NoAnswerException">
    /// It is too large, or an event makes no sense at a state that can be reached.
    /// </exception>
    public Chain(ProblemAnalysis analysis, SizeBounds bounds, bool keepsEnded = false)
        : this(analysis, Complete(new(analysis, bounds, keepsEnded)), keepsEnded ? KeptStates.All : KeptStates.LeadingToTarget)
    { }

    public Chain(ProblemAnalysis analysis, StateSearch search, KeptStates kept = KeptStates.LeadingToTarget)
    {
        if (search.Starts.Any(start => start.Node == StateSearch.Cut))
        {
            throw NoAnswerException.Skip(
                ReasonCode.DependsOnBound,
                "an intervention at time 0 sets a size far above the start; make that the start"
            );
        }

        this.analysis = analysis;
        this.search = search;
        Cancellation = analysis.Cancellation;
        source = new(analysis.Model);
        var reach = new Reachability(search);
        var isKept = kept switch
        {
            KeptStates.LeadingToTarget => reach.LeadingTo(StateSearch.Success),
            KeptStates.LeadingToExit => reach.LeadingTo(StateSearch.Success, StateSearch.Failure),
            _ => null,
        };
        tags = new int[search.NodeCount];
        var states = ListStates();

        nodeOf = Array.FindAll(states, node => isKept?[node] != false);
        Count = nodeOf.Length;
        stateOf = new int[search.NodeCount];
        Array.Fill(stateOf, Failure);
        for (var state = 0; state < Count; state++)
        {
            stateOf[nodeOf[state]] = state;
        }

        if (Count < states.Length)
        {
            var leadsToCut = reach.LeadingTo(StateSearch.Cut);
            foreach (var node in states.Where(node => !isKept![node]))
            {
                if (leadsToCut[node] && !analysis.NaturalBounds.IsDoomed(search.SizesOf(node)))
                {
                    stateOf[node] = Undecided;
                    FirstUndecided ??= search.SizesOf(node).ToArray();
                    FailureHidesCut = true;
                }
                else
                {
                    Trap ??= search.SizesOf(node).ToArray();
                }
            }
        }

        cut = analysis.Question.Failure is null || kept == KeptStates.All ? Dropped : Failure;
        LeavesOutStates = Count < states.Length;
        CanFail = LeavesOutStates || analysis.Question.Failure is not null;
        Starts = Array.ConvertAll(search.Starts, start => (StateOf(start.Node, cut, Failure), start.Share));
        var widths = reach.CountLandings();
        foreach (var node in nodeOf)
        {
            Transitions += widths[node];
        }

        slotOf = new int[Cut + 2];
    }

    public int Species => analysis.Question.Start.Length;

    public override bool IsNarrow => Species == 1 && !(analysis.Model.Environment?.Values.Length > MostPhasesOfNarrow);

    public override bool IsSingleStep => search.IsSingleStep;

    public override IEnumerable<Func<int, long>> Coordinates =>
        Enumerable
            .Range(0, Species)
            .Select(species => (Func<int, long>)(state => SizesOf(state)[species]))
            .Append(state => PhaseOf(state));

    public bool CanFail { get; }

    /// <summary>Whether some states that a run can be in count as failure.</summary>
    public bool LeavesOutStates { get; }

    /// <summary>The sizes in a state that can be reached and from which the target cannot, whatever the bounds.</summary>
    public long[]? Trap { get; }

    /// <summary>
    /// The sizes in the first state that leads to the target, if at all, only by way of sizes beyond the bounds.
    /// </summary>
    public long[]? FirstUndecided { get; }

    public SizeBounds Bounds => search.Bounds;

    /// <summary>About the states that were found, whether they are kept or not.</summary>
    public int Searched => search.NodeCount;

    /// <inheritdoc cref="StateSearch.IsCut"/>
    public bool[] IsCut => search.IsCut;

    /// <inheritdoc cref="StateSearch.IsCapped"/>
    public bool[] IsCapped => search.IsCapped;

    public ReadOnlySpan<long> SizesOf(int state) => search.SizesOf(nodeOf[state]);

    public int PhaseOf(int state) => search.PhaseOf(nodeOf[state]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ListTransitions(int state, List<Transition> row)
    {
        Cancellation.ThrowIfCancellationRequested();
        row.Clear();
        foreach (var edge in search.EdgesOf(nodeOf[state]))
        {
            Follow(state, edge.To, new(edge.Rate), row, Edit is null ? cut : Cut, Failure);
        }

        Edit?.Invoke(state, row);
    }

    public ReadOnlySpan<Edge> EdgesOf(int state) => search.EdgesOf(nodeOf[state]);

    public override int CountEdges(int state) => EdgesOf(state).Length;

    public override double ListLandings(int state, int edge, List<Transition> row)
    {
        Cancellation.ThrowIfCancellationRequested();
        row.Clear();
        Follow(state, EdgesOf(state)[edge].To, new(1), row, Cut, Failure);
        return EdgesOf(state)[edge].Rate;
    }

    /// <summary>
    /// The chances that an edge leads past a bound, and to a state that counts as failed though it may lead to the target there.
    /// </summary>
    /// <param name="row">Scratch space.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (WideNumber Cut, WideNumber Undecided) FindLeftOut(int state, Edge edge, List<Transition> row)
    {
        row.Clear();
        Follow(state, edge.To, new(1), row, Cut, Cut + 1);
        (WideNumber, WideNumber) chances = default;
        foreach (var (to, chance) in CollectionsMarshal.AsSpan(row))
        {
            chances = (to == Cut ? chance : chances.Item1, to > Cut ? chance : chances.Item2);
        }

        return chances;
    }

    /// <summary>The law of each species' change along an edge.</summary>
    public (int Species, Jump Jump)[] JumpsOf(int state, Edge edge)
    {
        MoveSourceTo(state);
        var each = edge.Event < 0 ? null : analysis.Model.Definition.Events[edge.Event];
        return each is null ? [] : Array.ConvertAll(each.Changes, change => (change.Species, source.Jump(each, change)));
    }

    /// <summary>Each size that a species has, in rising order, with the sum of its states' masses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (long Size, WideNumber Mass)[] Marginal(int species, WideNumber[] masses)
    {
        var sums = new Dictionary<long, WideNumber>(Species == 1 ? Count : 0);
        for (var state = 0; state < Count; state++)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(sums, SizesOf(state)[species], out _) += masses[state];
        }

        var sizes = sums.Keys.ToArray();
        Array.Sort(sizes);
        return Array.ConvertAll(sizes, size => (size, sums[size]));
    }

    /// <summary>The state with these sizes and this phase, or −1.</summary>
    public int Find(ReadOnlySpan<long> row)
    {
        var node = search.Find(row);
        return node < 0 ? -1 : StateOf(node, cut, Failure);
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
        if (Species == 1 && analysis.Model.Environment is null)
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
    private int StateOf(int node, int pastBound, int undecided) =>
        node switch
        {
            StateSearch.Success => Target,
            StateSearch.Failure => Failure,
            StateSearch.Cut => pastBound,
            _ => stateOf[node] == Undecided ? undecided : stateOf[node],
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Follow(int state, int node, WideNumber rate, List<Transition> row, int pastBound, int undecided)
    {
        if (node >= 0 && tags[node] != 0)
        {
            FollowLine(state, node, rate, row, pastBound, undecided);
            return;
        }

        var to = StateOf(node, pastBound, undecided);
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
    private void FollowLine(int state, int stop, WideNumber rate, List<Transition> row, int pastBound, int undecided)
    {
        var tag = tags[stop];
        var each = analysis.Model.Definition.Events[search.LineOf(tag).Event];
        var change = each.Changes[search.LineOf(tag).Change];
        var (exactly, atLeast) = LawOf(state, each, change);
        var k = change.Kind.Least();
        for (; stop >= 0 && tags[stop] == tag; k++)
        {
            var edges = search.EdgesOf(stop);
            Follow(state, edges[0].To, rate * exactly[k], row, pastBound, undecided);
            if (edges.Length == 1)
            {
                return;
            }

            stop = edges[1].To;
        }

        Follow(state, stop, rate * atLeast[k], row, pastBound, undecided);
    }

    private void MoveSourceTo(int state)
    {
        source.MoveTo(SizesOf(state));
        source.Environment = analysis.Model.Environment?.Values[PhaseOf(state)] ?? 0;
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
