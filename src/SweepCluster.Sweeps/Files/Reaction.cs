using System.Globalization;
using System.Text.RegularExpressions;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Arrays;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Files;

/// <summary>A reaction such as 2 A + B -> C.</summary>
/// <param name="Reactants">How many of each species it takes.</param>
internal sealed partial record Reaction(int Line, string Text, SortedDictionary<int, long> Reactants, Change[] Changes)
{
    private const int OrderLimit = 20;
    private const string Example = "Write, for example, 2 A + B -> C, or A -> for a death and -> A for an arrival.";

    private static readonly Formula Rise = Formula.Constant(1);
    private static readonly Formula Fall = Formula.Constant(-1);

    private static readonly string[] WordsForNothing =
        ["", "0", "*", "_", "∅", "Ø", "ø", "⌀", "null", "nothing", "none", "empty", "EmptySet"];

    /// <summary>Reads it once, and returns what gives it in each turn of its event's loops.</summary>
    /// <param name="name">Of the event.</param>
    public static Func<Turn, Reaction> Parse(Node node, SpeciesKeys species, string name)
    {
        var where = $"the reaction of {name}";
        var text = node.AsText(where);

        // An index may have a plus or a comparison in it.
        var masked = Indices().Replace(text, match => $"[{new string('_', match.Length - 2)}]");
        if (BothWays().IsMatch(masked))
        {
            throw node.Error(
                InputCode.BadReaction,
                $"the reaction of {name}, '{text}', goes both ways",
                "Write each direction as an event, with its own rate."
            );
        }

        if (Arrow().Matches(masked) is not [var arrow] || masked.Contains('<'))
        {
            throw node.Error(
                InputCode.BadReaction,
                $"the reaction of {name}, '{text}', needs one arrow, from left to right",
                Example
            );
        }

        var end = arrow.Index + arrow.Length;
        var left = Side(new(node.Line, text[..arrow.Index]), masked[..arrow.Index], species.Species, name);
        var right = Side(new(node.Line, text[end..]), masked[end..], species.Species, name);
        SortedDictionary<int, long> Count(List<(Scalar Name, long Count)> terms, Turn turn)
        {
            var counts = new SortedDictionary<int, long>();
            foreach (var (term, count) in terms)
            {
                var position = species.Find(term, turn, where);
                counts[position] = counts.GetValueOrDefault(position) + count;
            }

            return counts;
        }

        // In a loop, a move from a patch to itself is no mistake.
        var mayChangeNothing = !left.Select(term => (term.Name.Text, term.Count))
            .Order()
            .SequenceEqual(right.Select(term => (term.Name.Text, term.Count)).Order());
        return turn => Of(node, text, Count(left, turn), Count(right, turn), name, mayChangeNothing && turn != Turn.None);
    }

    private static Reaction Of(
        Node node,
        string text,
        SortedDictionary<int, long> reactants,
        SortedDictionary<int, long> products,
        string name,
        bool mayChangeNothing
    )
    {
        Change[] changes =
        [
            .. from each in reactants.Keys.Union(products.Keys).Order()
            let jump = products.GetValueOrDefault(each) - reactants.GetValueOrDefault(each)
            where jump != 0
            select new Change(each, JumpKind.Fixed, jump == 1 ? Rise : jump == -1 ? Fall : Formula.Constant(jump)),
        ];
        return changes.Length > 0 || mayChangeNothing
            ? new(node.Line, text, reactants, changes)
            : throw node.Error(
                InputCode.BadReaction,
                $"the reaction of {name}, '{text}', changes nothing",
                "Remove it. A birth is A -> 2 A."
            );
    }

    /// <summary>The constant times the number of ways to choose the reactants, as in c·J·(J − 1)/2.</summary>
    public Expression MassAction(Expression constant, ModelScope scope)
    {
        if (Reactants.Values.Sum() > OrderLimit)
        {
            throw new SweepFileException(
                InputCode.OverLimit,
                Line,
                $"'{Text}' is over the limit of {OrderLimit} reactants for mass_action",
                "Give its rate."
            );
        }

        var rate = constant;
        var orderings = 1.0;
        foreach (var (species, count) in Reactants)
        {
            Expression size = scope.SizeOf(species);
            for (var taken = 0; taken < count; taken++)
            {
                var left = taken == 0 ? size : new Call(Operation.Subtract, size, new Number(taken));
                rate = new Call(Operation.Multiply, rate, left);
                orderings *= taken + 1;
            }
        }

        return orderings == 1 ? rate : new Call(Operation.Divide, rate, new Number(orderings));
    }

    private static List<(Scalar Name, long Count)> Side(Scalar side, string masked, NameTable species, string name)
    {
        var terms = new List<(Scalar, long)>();
        var whole = side.Text.Trim();
        if (WordsForNothing.Contains(whole, StringComparer.OrdinalIgnoreCase) && !species.Contains(whole))
        {
            return terms;
        }

        foreach (var range in masked.AsSpan().Split('+'))
        {
            var term = side.Text[range].Trim();
            var match = Term().Match(term);
            if (!match.Success)
            {
                throw side.Error(
                    InputCode.BadReaction,
                    $"'{(term == "" ? whole : term)}' in the reaction of {name} is not a species with its count",
                    $"{Example} For a number that is a formula, use jump."
                );
            }

            var count = match.Groups["count"].Success ? long.Parse(match.Groups["count"].Value, CultureInfo.InvariantCulture) : 1;
            terms.Add((side with { Text = match.Groups["species"].Value }, count));
        }

        return terms;
    }

    [GeneratedRegex(@"\[(?>[^\[\]]+|\[(?<depth>)|\](?<-depth>))*(?(depth)(?!))\]")]
    private static partial Regex Indices();

    [GeneratedRegex("<[-=]{1,3}>|[↔⇄⇌⇆⇋⇔⟷]")]
    private static partial Regex BothWays();

    [GeneratedRegex("[-=–—−]{1,3}>|[→⟶⇒]")]
    private static partial Regex Arrow();

    [GeneratedRegex($@"\A(?:(?<count>[1-9][0-9]{{0,8}})\s*(?:\*\s*)?)?(?<species>{Formula.NamePattern}(?:\s*\[.*\])?)\z")]
    private static partial Regex Term();
}
