using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SweepCluster.Numerics.Chains.Steps;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

/// <summary>
/// Finds the states that can be reached from the start, breadth first, and so evaluates the model nowhere else. A random jump
/// can land on a whole line of states, and listing them for every state would take quadratic time. So a node is either a state
/// or a stop on such a line, with an edge for the jump that ends there and one to the next stop. A landing that sets
/// off an intervention with draws is a node too, with an edge for each outcome.
/// </summary>
internal sealed class StateSearch
{
    public const int Success = -1;
    public const int Failure = -2;

    /// <summary>A jump past a bound that is no part of the model.</summary>
    public const int Cut = -3;

    /// <summary>The tag of a landing that sets off draws.</summary>
    public const int DrawTag = -1;

    /// <summary>The most states times events, or times species if they are more.</summary>
    public const long EntryLimit = 20_000_000;

    /// <summary>The most states times species of a large model, whose states are long.</summary>
    public const long SizesOfLargeModel = 2_000_000;

    // A cross-section of so many states is a dense matrix of 3 GB in the elimination.
    private const int CrossSectionLimit = 20_000;

    // On the way to a landing, the bits above these in a row's phase say which conditions held before the jump.
    private const int PhaseBits = 62 - StateConditions.Limit;
    private const long PhaseMask = (1L << PhaseBits) - 1;

    private const double SecondsPerRate = 2e-8;
    private const double SecondsPerEdge = 2.3e-7;

    // With more species than this, an edge's time goes to hashing and copying their sizes.
    private const double FewSpecies = 12;

    // The least that a state takes once it is found, on a lattice, and the most that the states within the limits take.
    private const double SecondsPerSolvedState = 4e-6;
    private const double BytesPerSolvedState = 2000;
    private const double MostBytesForeseen = 2e9;

    private const int NodesBetweenLooks = 1 << 14;

    private readonly ProblemAnalysis analysis;
    private readonly ModelDynamics dynamics;
    private readonly Interval? times;
    private readonly ModelEvent[] events;
    private readonly long[] ceilings;
    private readonly bool keepsEnded;
    private readonly int species;
    private readonly ModelState source;
    private readonly ModelState landing;

    // A node is its sizes, its phase and a tag, which is 0 for a state and otherwise a place in `lines`.
    private readonly NodeTable nodes;
    private readonly List<JumpLine> lines = [default];
    private readonly Dictionary<JumpLine, int> tags = [];
    private readonly List<Edge> edges;
    private readonly List<int> edgeEnds = [0];
    private long entries;

    // Null unless a condition can set off draws. The chances are those of the edges of such landings.
    private readonly MomentOutcomes? outcomes;
    private readonly List<WideNumber> chances = [];

    /// <param name="keepsEnded">Whether the states in which a passage ends are states too, which nothing leaves.</param>
    public StateSearch(ProblemAnalysis analysis, SizeBounds bounds, bool keepsEnded = false, SearchScope? scope = null)
    {
        this.analysis = analysis;
        Bounds = bounds;
        this.keepsEnded = keepsEnded;
        events = [.. analysis.Model.Definition.Events];
        species = bounds.Species;
        ceilings = [.. Enumerable.Range(0, species).Select(analysis.Question.Ceiling)];
        source = new(analysis.Model);
        dynamics = new(analysis.Problem, StateConditions.Of(analysis.Model.Definition));
        landing = dynamics.State;
        outcomes = MomentOutcomes.AreNeeded(dynamics.Conditional) ? new(analysis, dynamics, new(analysis.Cancellation)) : null;
        var expectedStates = (int)Math.Clamp(Math.Abs(analysis.Problem.Target - analysis.Problem.Start ?? 0), 64, 4096);
        nodes = new(species + 2, expectedStates);
        edges = new(expectedStates * Math.Min(events.Length, 4));
        IsCut = new bool[bounds.Count];

        times = scope?.Times;
        IsSingleStep = species == 1 && analysis.Model.Environment is null && dynamics.Conditional.Length == 0;
        var phases = EnvironmentChain.StationaryLaw(analysis.Model.Environment).Index().Where(phase => phase.Item > 0);
        var held = StateConditions.BeforeStart(dynamics.Conditional) << PhaseBits;
        Starts = scope?.Starts is { } given
            ? [.. given.Select(row => (Place([.. row, 0]), 1.0))]
            : [
                .. from phase in phases
                from end in ListEnds([.. analysis.Question.Start, phase.Index + held, 0])
                select (end.Node, phase.Item * end.Chance.ToDouble()),
            ];
    }

    public (int Node, double Share)[] Starts { get; }

    public int NodeCount => nodes.Count;

    /// <summary>The nodes that have been found and not yet followed.</summary>
    public int CrossSection => nodes.Count - (edgeEnds.Count - 1);

    public SizeBounds Bounds { get; }

    private int EntriesPerState => Math.Max(1, Math.Max(events.Length, species));

    /// <summary>For each bound, whether a jump passes it.</summary>
    public bool[] IsCut { get; }

    /// <summary>For each species, whether a jump or an intervention passes its max_size.</summary>
    public bool[] IsCapped => dynamics.IsCapped;

    /// <summary>Whether some nodes are no states.</summary>
    public bool HasStops => lines.Count > 1 || chances.Count > 0;

    public bool IsSingleStep { get; private set; }

    // The tables of nodes and edges double when they are full.
    private double Bytes =>
        3.0 * ((sizeof(long) * (species + 3.0) * nodes.Count) + (Unsafe.SizeOf<Edge>() * (double)edges.Count));

    private bool IsFull => (long)nodes.Count * species > SizesOfLargeModel && analysis.Model.Definition.IsLarge;

    public static StateSearch WithoutBounds(ProblemAnalysis analysis) =>
        new(analysis, SizeBounds.UpTo(Array.ConvertAll(analysis.Question.Start, _ => long.MaxValue)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<long> SizesOf(int node) => nodes[node][..species];

    public int PhaseOf(int node) => (int)nodes[node][species];

    public int TagOf(int node) => (int)nodes[node][species + 1];

    /// <summary>The node of the state with these sizes and this phase, or −1.</summary>
    public int Find(ReadOnlySpan<long> row) => nodes.Find([.. row, 0]);

    public JumpLine LineOf(int tag) => lines[tag];

    /// <summary>Of an edge from a node with <see cref="DrawTag"/>.</summary>
    public WideNumber ChanceOf(Edge edge) => chances[edge.Event];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Edge> EdgesOf(int node) => CollectionsMarshal.AsSpan(edges)[edgeEnds[node]..edgeEnds[node + 1]];

    /// <summary>Equal for searches that found the same rates and jumps.</summary>
    public ContentKey Fingerprint(ContentKey key) =>
        key.With("edges", [.. edges.SelectMany(edge => (double[])[edge.To, edge.Rate])]);

    /// <summary>
    /// Whether <see cref="Run"/> would find every state. It stops as soon as those that it has found are too many.
    /// </summary>
    /// <exception cref="ModelException">An event makes no sense at a state that can be reached.</exception>
    public bool EndsWithin(long entryLimit)
    {
        for (var limit = Math.Min(entryLimit, EntriesPerState); Run(limit) is not null; limit = Math.Min(entryLimit, 2 * limit))
        {
            if (limit == entryLimit || (!HasStops && (NodeCount - 1L) * EntriesPerState > entryLimit))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Searches, or goes on from where a lower limit has stopped it.</summary>
    /// <returns>Null if every state was found; otherwise why not.</returns>
    /// <exception cref="ModelException">An event makes no sense at a state that can be reached.</exception>
    public string? Run(long entryLimit = EntryLimit, bool stopsAtCut = false)
    {
        using var stage = StageTracker.Enter("searching the states");
        try
        {
            return Search(entryLimit, stopsAtCut);
        }
        catch (TooLongException stop)
        {
            var states = Math.Min(SearchForecast.Of(this).States, (double)EntryLimit / Math.Max(1, events.Length));
            var seconds = Math.Max(stop.LeastSeconds, species > 1 ? states * SecondsPerSolvedState : 0);
            throw new TooLongException(seconds, Math.Min(MostBytesForeseen, states * BytesPerSolvedState));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private string? Search(long entryLimit, bool stopsAtCut)
    {
        var entriesPerState = EntriesPerState;
        var isLattice = Enumerable.Range(0, species).Count(Bounds.Tracks) > 1;
        var meter = analysis.Meter;
        var secondsPerState = (entriesPerState * SecondsPerRate) + (events.Sum(each => each.Rate.Terms) * Formula.SecondsPerTerm);
        var secondsPerEdge = SecondsPerEdge * Math.Max(1, species / FewSpecies);
        for (var node = edgeEnds.Count - 1; node < nodes.Count; node++)
        {
            // A node is taken to have as many edges as the one before.
            meter.Spend((TagOf(node) == 0 ? secondsPerState : 0) + (node == 0 ? 0 : EdgesOf(node - 1).Length * secondsPerEdge));
            MemoryPool.Require(node % NodesBetweenLooks == 0 ? Bytes : 0);
            if (entries > entryLimit || IsFull || (stopsAtCut && IsCut.Contains(true)))
            {
                return $"the states times {entriesPerState} events are over the limit of 2e7";
            }

            if (isLattice && CrossSection > CrossSectionLimit)
            {
                return "the states are too many: a cross-section of them is over the limit of 2e4";
            }

            if (TagOf(node) == 0)
            {
                FollowEvents(node);
                entries += entriesPerState;
            }
            else if (TagOf(node) == DrawTag)
            {
                foreach (var (end, chance) in ListEnds(nodes[node].ToArray()))
                {
                    edges.Add(new(end, chances.Count, 0));
                    chances.Add(chance);
                    entries += species;
                }
            }
            else
            {
                FollowLine(node);
                entries += species;
            }

            edgeEnds.Add(edges.Count);
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowEvents(int node)
    {
        Span<long> row = stackalloc long[species + 2];
        var environment = analysis.Model.Environment;
        var phase = PhaseOf(node);
        source.MoveTo(nodes[node]);
        source.Environment = environment?.Values[phase] ?? 0;
        var hasEnded = keepsEnded && analysis.Question.Classify(source) != RunStatus.Open;
        var held = hasEnded ? 0 : StateConditions.Holding(dynamics.Conditional, source) << PhaseBits;
        for (var i = 0; i < events.Length && !hasEnded && !IsFull; i++)
        {
            var rate = times is { } range ? TimedRates.FindPositive(source, events[i], range) : source.Rate(events[i]);
            if (rate > 0)
            {
                nodes[node].CopyTo(row);
                row[species] += held;
                edges.Add(new(Enter(row, ApplyFixedChanges(i, row)), i, rate));
            }
        }

        foreach (var (to, rate) in hasEnded ? [] : environment?.Moves[phase] ?? [])
        {
            nodes[node].CopyTo(row);
            row[species] = to + held;
            edges.Add(new(Land(row), -1, rate));
        }
    }

    // Returns the tag of the event's first random change, or 0.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ApplyFixedChanges(int place, Span<long> row)
    {
        var tag = 0;
        var changes = events[place].Changes;
        for (var i = changes.Length - 1; i >= 0; i--)
        {
            var jump = source.Jump(events[place], changes[i]);
            IsSingleStep &= jump.Kind == JumpKind.Fixed && Math.Abs(jump.Value) <= 1;
            if (!Bounds.Tracks(changes[i].Species))
            {
                continue;
            }

            if (jump.Kind == JumpKind.Fixed)
            {
                row[changes[i].Species] += (long)jump.Value;
                continue;
            }

            var line = new JumpLine(place, i, tag);
            if (!tags.TryGetValue(line, out tag))
            {
                tags[line] = tag = lines.Count;
                lines.Add(line);
            }
        }

        return tag;
    }

    private void FollowLine(int node)
    {
        Span<long> row = stackalloc long[species + 2];
        var tag = TagOf(node);
        nodes[node].CopyTo(row);
        edges.Add(new(Enter(row, lines[tag].Next), -1, 0));
        nodes[node].CopyTo(row);
        var change = ChangeOf(tag);
        row[change.Species] += change.Kind == JumpKind.Loss ? -1 : 1;
        if (row[change.Species] >= 0)
        {
            edges.Add(new(Stop(row, tag), -1, 0));
        }
    }

    private Change ChangeOf(int tag) => events[lines[tag].Event].Changes[lines[tag].Change];

    private int Enter(Span<long> row, int tag)
    {
        if (tag == 0)
        {
            return Land(row);
        }

        row[ChangeOf(tag).Species] += ChangeOf(tag).Kind.Least();
        return Stop(row, tag);
    }

    // A line of groups ends where all larger groups have one landing: the ceiling, an exit or the bound.
    private int Stop(Span<long> row, int tag)
    {
        var (which, kind, _) = ChangeOf(tag);
        if (kind != JumpKind.Loss)
        {
            if (row[which] >= ceilings[which])
            {
                IsCapped[which] = true;
                return Enter(row, lines[tag].Next);
            }

            var outcome = keepsEnded ? RunStatus.Open : ClassifyRest(row, tag);
            if (outcome != RunStatus.Open || row[which] > Bounds.Highest[which])
            {
                return End(outcome, which);
            }
        }

        row[species + 1] = tag;
        var known = nodes.Find(row);
        return known >= 0 ? known : nodes.Add(row);
    }

    private RunStatus ClassifyRest(Span<long> row, int tag)
    {
        if (Classify(row) == RunStatus.Open)
        {
            return RunStatus.Open;
        }

        var definition = analysis.Model.Definition;
        var box = Array.ConvertAll(landing.Variables.ToArray(), Interval.At);
        for (; tag != 0; tag = lines[tag].Next)
        {
            var (which, kind, _) = ChangeOf(tag);
            box[definition.FirstSpecies + which] = kind == JumpKind.Loss ? new(0, row[which]) : new(row[which], ceilings[which]);
        }

        return analysis.Question.ClassifyAll(definition, box);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RunStatus Classify(Span<long> row)
    {
        dynamics.LandAt(row);
        Bounds.CopyTracked(landing, row);
        return analysis.Question.Classify(landing);
    }

    // Without conditions, a landing that is a known state needs nothing evaluated.
    private int Land(Span<long> row)
    {
        if (dynamics.Conditional.Length == 0)
        {
            return Place(row);
        }

        Arrive(row);
        if (outcomes is null)
        {
            dynamics.Settle();
        }
        else if (outcomes.Of(() => dynamics.Settle()).Any(_ => outcomes.HasDraws))
        {
            row[species + 1] = DrawTag;
            return nodes.Find(row) is >= 0 and var known ? known : nodes.Add(row);
        }

        return PlaceLanding(row);
    }

    // Each way that the moment of a landing can go.
    private (int Node, WideNumber Chance)[] ListEnds(long[] row)
    {
        if (outcomes is null)
        {
            return [(Land(row), new(1))];
        }

        Arrive(row);
        return [.. outcomes.Of(() => dynamics.Settle()).Select(each => (PlaceLanding(row), each.Chance))];
    }

    private void Arrive(Span<long> row)
    {
        StateConditions.Unpack(row[species] >> PhaseBits, dynamics.Held);
        landing.Environment = analysis.Model.Environment?.Values[row[species] & PhaseMask] ?? 0;
        dynamics.LandAt(row);
    }

    private int PlaceLanding(Span<long> row)
    {
        row[species] &= PhaseMask;
        Bounds.CopyTracked(landing, row);
        return Place(row);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Place(Span<long> row)
    {
        row[species + 1] = 0;
        var node = nodes.Find(row);
        if (node >= 0)
        {
            return node;
        }

        var outcome = Classify(row);
        if (outcome != RunStatus.Open && !keepsEnded)
        {
            return End(outcome, 0);
        }

        for (var i = 0; i < species; i++)
        {
            if (Bounds.FindPassed(i, row[i]) is >= 0 and var passed)
            {
                return End(RunStatus.Open, passed);
            }
        }

        // A ceiling may have moved the row.
        node = analysis.Question.MaxSize is null ? -1 : nodes.Find(row);
        return node >= 0 ? node : nodes.Add(row);
    }

    private int End(RunStatus outcome, int pastBound)
    {
        IsCut[pastBound] |= outcome == RunStatus.Open;
        return outcome switch
        {
            RunStatus.Success => Success,
            RunStatus.Failure => Failure,
            _ => Cut,
        };
    }
}
