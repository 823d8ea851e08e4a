using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Dynamics;

/// <summary>
/// Which of a problem's formulas read which variables, so that an event recomputes only those that it changes. A long formula is
/// cut into parts, each of which is kept as a further variable, and so a total that many formulas read is worked out once. The
/// parts have the values that they have within the whole, to the bit. It never changes, and the points of a sweep share one.
/// </summary>
/// <remarks>Its formulas are numbered: the parts, each after those that it reads; the exits; the conditions; the rates.</remarks>
internal sealed class DependencyGraph
{
    // With fewer events, or if each changes a larger share of the rates, it is quicker to work out all of them in vectors.
    private const int FewestEvents = 128;
    private const double MostChangedShare = 1.0 / 8;

    private const int MostTermsInPart = 24;

    private static readonly ConditionalWeakTable<ModelDefinition, DependencyGraph> Latest = [];

    private readonly ModelDefinition definition;
    private readonly Formula[] exits;
    private readonly int[] drivers;
    private readonly List<Formula> formulas = [];

    // For each part that is a sum of whole numbers, the positions of its terms.
    private readonly Dictionary<int, List<int>> totals = [];
    private readonly Dictionary<Expression, (Expression Tree, bool Varies)> cut = new(ReferenceEqualityComparer.Instance);

    private DependencyGraph(ModelDefinition definition, Formula[] exits, int[] drivers)
    {
        this.definition = definition;
        this.exits = exits;
        this.drivers = drivers;
        var conditions = definition.Interventions.Select(each => each.Condition).OfType<Formula>().ToLookup(Varies);
        HasTimedConditions = conditions[true].Any();
        Events = [.. Enumerable.Range(0, definition.Events.Count).OrderBy(each => MainSpecies(definition.Events[each]))];
        Formula[] wholes =
        [
            .. exits.Concat(conditions[false]).Concat(Events.Select(each => definition.Events[each].Rate)).Select(Cut),
        ];
        Parts = formulas.Count;
        FirstCondition = Parts + exits.Length;
        formulas.AddRange(wholes);
        FirstRate = formulas.Count - Events.Length;
        Formulas = new(formulas, FirstPart + FirstRate);
        RateVaries = [.. formulas.Skip(FirstRate).Select(Varies)];
        Places = new int[Events.Length];
        foreach (var (place, source) in Events.Index())
        {
            Places[source] = place;
        }

        Readers = FindReaders();
        TermsPerEvent = CountTermsPerEvent();
        cut.Clear();
    }

    /// <summary>The position of the first part among the variables.</summary>
    public int FirstPart => definition.Variables.Count;

    public int Parts { get; }

    public int FirstCondition { get; }

    public int FirstRate { get; }

    /// <summary>Their constants follow the values of the parts, the exits and the conditions.</summary>
    public PackedFormulas Formulas { get; }

    /// <summary>For each variable, the formulas that read it. A total that has it as a term is given as its complement.</summary>
    public int[][] Readers { get; }

    /// <summary>The events in the order of their rates here, in which those that change together are neighbours.</summary>
    public int[] Events { get; }

    /// <summary>For each event, its place in that order.</summary>
    public int[] Places { get; }

    /// <summary>By place, whether a rate reads t or noise, and so changes between events.</summary>
    public bool[] RateVaries { get; }

    /// <summary>Such conditions are not among its formulas.</summary>
    public bool HasTimedConditions { get; }

    /// <summary>The terms that an event makes it work out again, averaged over the kinds of event.</summary>
    public double TermsPerEvent { get; }

    /// <summary>Whether the simulators use one. It decides the bits of a run, and so depends on nothing but the model.</summary>
    public static bool Suits(ModelDefinition definition)
    {
        var events = definition.Events;
        double Changed(ModelEvent source) => source.Changes.Sum(change => definition.EventsReading(change.Species).Length);
        return (definition.IsLarge ? events.Count > 0 : events.Count > FewestEvents)
            && definition.Species.Count > 1
            && (definition.IsLarge || events.Average(Changed) < MostChangedShare * events.Count);
    }

    /// <summary>Null if it does not suit the model.</summary>
    public static DependencyGraph? For(Problem problem)
    {
        var definition = problem.Model.Definition;
        if (!Suits(definition))
        {
            return null;
        }

        Exit?[] asked = [problem.Question.Target, problem.Question.Failure];
        Formula[] exits = [.. asked.OfType<Exit>().Select(exit => exit.ToFormula(definition))];
        var drivers = problem.Model.Drivers;
        if (
            !Latest.TryGetValue(definition, out var graph)
            || !graph.exits.SequenceEqual(exits)
            || !graph.drivers.SequenceEqual(drivers)
        )
        {
            Latest.AddOrUpdate(definition, graph = new(definition, exits, drivers));
        }

        return graph;
    }

    /// <summary>An event's rate, as it reads the parts.</summary>
    public Formula RateOf(int source) => formulas[FirstRate + Places[source]];

    public bool IsCondition(int formula) => formulas[formula].IsCondition;

    private bool Varies(Formula formula) => Array.Exists(drivers, formula.Uses.Contains);

    private int MainSpecies(ModelEvent source) =>
        (Array.Find(source.Changes, change => source.Rate.Uses.Contains(definition.FirstSpecies + change.Species))
            ?? source.Changes.FirstOrDefault())?.Species ?? 0;

    private Formula Cut(Formula whole) =>
        whole.Tree is Call { Terms: > MostTermsInPart } call ? new(whole.Text, CutOperands(call).Tree) : whole;

    private (Expression Tree, bool Varies) Cut(Expression tree)
    {
        if (tree is not Call { Terms: > MostTermsInPart } call)
        {
            return (tree, tree.Nodes().Any(node => node is Variable variable && drivers.Contains(variable.Position)));
        }

        if (!cut.TryGetValue(call, out var known))
        {
            known = call.Operation == Operation.Add && IsWholeSum(call) ? (StoreTotal(call), false) : CutOperands(call);
            cut[call] = known = known is { Tree.Terms: > MostTermsInPart, Varies: false } ? (Store(known.Tree), false) : known;
        }

        return known;
    }

    private (Expression Tree, bool Varies) CutOperands(Call call)
    {
        var first = Cut(call.First);
        var second = call.Second is null ? default : Cut(call.Second);
        var third = call.Third is null ? default : Cut(call.Third);
        return (new Call(call.Operation, first.Tree, second.Tree, third.Tree), first.Varies || second.Varies || third.Varies);
    }

    private Stored Store(Expression tree)
    {
        formulas.Add(new("", tree));
        return new(FirstPart + formulas.Count - 1, tree);
    }

    // Whole numbers add up to the same in any order, so such a sum can follow its terms by their changes alone.
    private bool IsWholeSum(Expression tree) =>
        tree switch
        {
            Call { Operation: Operation.Add } sum => IsWholeSum(sum.Second!) && IsWholeSum(sum.First),
            Call { IsCondition: true } condition => !Cut(condition).Varies,
            _ => tree is Variable { Position: var at } && at >= definition.FirstSpecies && at < definition.TimePosition,
        };

    private Stored StoreTotal(Call sum)
    {
        var terms = new List<int>();
        void Collect(Expression term)
        {
            if (term is Call { Operation: Operation.Add } inner)
            {
                Collect(inner.First);
                Collect(inner.Second!);
                return;
            }

            terms.Add(term is Variable size ? size.Position : Store(Cut(term).Tree).Position);
        }

        Collect(sum);
        totals[formulas.Count] = terms;
        return Store(sum);
    }

    private int[][] FindReaders()
    {
        var readers = new List<int>?[FirstPart + Parts];
        foreach (var (number, formula) in formulas.Index())
        {
            var terms = totals.GetValueOrDefault(number);
            foreach (var position in terms ?? formula.Uses.Where(use => use >= definition.FirstSpecies))
            {
                (readers[position] ??= []).Add(terms is null ? number : ~number);
            }
        }

        return Array.ConvertAll(readers, each => each?.ToArray() ?? []);
    }

    // A formula that a change reaches by two routes is counted twice. The truth of a condition seldom changes.
    private double CountTermsPerEvent()
    {
        var all = formulas.Sum(each => (double)each.Tree.Terms);
        var terms = new double[Readers.Length];
        double Reading(int reader) =>
            reader < 0 ? 1 + terms[FirstPart + ~reader]
            : formulas[reader].Tree.Terms + (reader < Parts && !formulas[reader].IsCondition ? terms[FirstPart + reader] : 0);
        for (var position = terms.Length - 1; position >= 0; position--)
        {
            terms[position] = Math.Min(all, Readers[position].Sum(Reading));
        }

        return definition.Events.Average(each =>
            Math.Min(all, each.Changes.Sum(change => terms[definition.FirstSpecies + change.Species]))
        );
    }
}
