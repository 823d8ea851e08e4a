using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Simulation;

/// <summary>All that follows from the change of one species, as a <see cref="DependencyGraph"/> has it.</summary>
/// <param name="Run">Null if it is too much to compile. It fails if an exit or a condition changes.</param>
/// <param name="First">The place of its first operand.</param>
/// <param name="Nodes">The place among the lists of the nodes of the tree that hold its rates, and then of its totals.</param>
internal readonly record struct SpeciesUpdate(CompiledGroups.Code? Run, int First, int Nodes);

/// <summary>
/// The fixed jumps of a large model's events and the update for each species, in a few arrays that stay in the caches. It never
/// changes, and the points of a sweep share one.
/// </summary>
internal sealed class JumpUpdates
{
    /// <summary>Ends a list.</summary>
    public const int End = -1;

    private const int MostFormulas = 48;

    private static readonly ConditionalWeakTable<DependencyGraph, JumpUpdates> Known = [];

    private readonly DependencyGraph graph;
    private readonly (int Species, int Size)[] jumps;
    private readonly int[] starts;
    private readonly int[][] reachedBy;

    private JumpUpdates(DependencyGraph graph, ModelDefinition definition)
    {
        this.graph = graph;
        var all = new List<(int, int)>();
        starts = new int[graph.Events.Length + 1];
        foreach (var (place, source) in graph.Events.Index())
        {
            var changes = definition.Events[source].Changes;
            all.AddRange(
                changes.All(each => SizeOf(each) is not null) ? changes.Select(each => (each.Species, SizeOf(each)!.Value)) : []
            );
            starts[place + 1] = all.Count;
        }

        jumps = [.. all];
        var groups = new CompiledGroups(graph.Formulas);
        var lists = new List<int>();
        var varies = graph.RateVaries.Contains(true);
        Species = new SpeciesUpdate[definition.Species.Count];
        reachedBy = new int[Species.Length][];
        for (var species = 0; species < Species.Length && !varies; species++)
        {
            var position = definition.FirstSpecies + species;
            if (Follow(position) is { } formulas && groups.Add([.. formulas.Select(Describe)]) is var (run, first))
            {
                Species[species] = new(run, first, lists.Count);
                reachedBy[species] = [.. formulas];
                var rates = formulas.Where(formula => formula >= graph.FirstRate);
                lists.AddRange([.. rates.Select(formula => SumTree.NodeOf(formula - graph.FirstRate)).Distinct(), End]);
                lists.AddRange([.. graph.Readers[position].Where(each => each < 0).Select(each => graph.FirstPart + ~each), End]);
            }
        }

        (Operands, Lists) = (groups.ListOperands(), [.. lists]);
    }

    public SpeciesUpdate[] Species { get; }

    public int[] Operands { get; }

    public int[] Lists { get; }

    public static JumpUpdates For(DependencyGraph graph, ModelDefinition definition) =>
        Known.GetValue(graph, _ => new(graph, definition));

    /// <summary>For the event at a place among the rates; empty unless all its jumps are plain numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<(int Species, int Size)> JumpsAt(int place) => jumps.AsSpan(starts[place]..starts[place + 1]);

    /// <summary>The formulas of a species' update, if it is compiled.</summary>
    public int[] Reached(int species) => reachedBy[species];

    // The formulas that a variable's change reaches while no condition changes, in order; null if they are many.
    private SortedSet<int>? Follow(int position)
    {
        var reached = new SortedSet<int>();
        var changed = new Stack<int>([position]);
        while (changed.TryPop(out var variable) && reached.Count <= MostFormulas)
        {
            if (graph.Readers[variable].Length > MostFormulas)
            {
                return null;
            }

            foreach (var reader in graph.Readers[variable])
            {
                if (reader < 0 || (reached.Add(reader) && Describe(reader).Use == FormulaUse.Stored))
                {
                    changed.Push(graph.FirstPart + (reader < 0 ? ~reader : reader));
                }
            }
        }

        return reached.Count <= MostFormulas ? reached : null;
    }

    private static int? SizeOf(Change change) =>
        change is { Kind: JumpKind.Fixed, Size.Tree: Expression.Number { Value: var size } } && size == (int)size
            ? (int)size
            : null;

    private (int Formula, FormulaUse Use, int Place) Describe(int formula) =>
        formula >= graph.FirstRate ? (formula, FormulaUse.Weight, formula - graph.FirstRate)
        : formula >= graph.Parts || graph.IsCondition(formula) ? (formula, FormulaUse.Unchanged, graph.FirstPart + formula)
        : (formula, FormulaUse.Stored, graph.FirstPart + formula);
}
