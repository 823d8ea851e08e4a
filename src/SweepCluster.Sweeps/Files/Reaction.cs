using System.Globalization;
using System.Text.RegularExpressions;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Files;

/// <summary>A reaction such as 2 A + B -> C.</summary>
/// <param name="Reactants">How many of each species it takes.</param>
internal sealed partial record Reaction(int Line, string Text, SortedDictionary<int, long> Reactants, Change[] Changes)
{
    private const int OrderLimit = 20;
    private const string Example = "Write, for example, 2 A + B -> C, or A -> for a death and -> A for an arrival.";

    private static readonly string[] WordsForNothing =
        ["", "0", "*", "_", "∅", "Ø", "ø", "⌀", "null", "nothing", "none", "empty", "EmptySet"];

    /// <param name="name">Of the event.</param>
    public static Reaction Parse(Node node, IReadOnlyList<string> species, string name)
    {
        var text = node.AsText($"the reaction of {name}");
        if (BothWays().IsMatch(text))
        {
            throw node.Error(
                InputCode.BadReaction,
                $"the reaction of {name}, '{text}', goes both ways",
                "Write each direction as an event, with its own rate."
            );
        }

        var sides = Arrow().Split(text);
        if (sides.Length != 2 || text.Contains('<'))
        {
            throw node.Error(
                InputCode.BadReaction,
                $"the reaction of {name}, '{text}', needs one arrow, from left to right",
                Example
            );
        }

        var reactants = Side(new(node.Line, sides[0].Trim()), species, name);
        var products = Side(new(node.Line, sides[1].Trim()), species, name);
        Change[] changes =
        [
            .. from each in reactants.Keys.Union(products.Keys).Order()
            let jump = products.GetValueOrDefault(each) - reactants.GetValueOrDefault(each)
            where jump != 0
            select new Change(each, JumpKind.Fixed, Formula.Constant(jump)),
        ];
        return changes.Length > 0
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

    private static SortedDictionary<int, long> Side(Scalar side, IReadOnlyList<string> species, string name)
    {
        var counts = new SortedDictionary<int, long>();
        if (WordsForNothing.Contains(side.Text, StringComparer.OrdinalIgnoreCase) && !species.Contains(side.Text))
        {
            return counts;
        }

        foreach (var term in side.Text.Split('+', StringSplitOptions.TrimEntries))
        {
            var match = Term().Match(term);
            if (!match.Success)
            {
                throw side.Error(
                    InputCode.BadReaction,
                    $"'{(term == "" ? side.Text : term)}' in the reaction of {name} is not a species with its count",
                    $"{Example} For a number that is a formula, use jump."
                );
            }

            var position =
                ModelScope.FindSpecies(side with { Text = match.Groups["species"].Value }, species, $"the reaction of {name}");
            var count = match.Groups["count"].Success ? long.Parse(match.Groups["count"].Value, CultureInfo.InvariantCulture) : 1;
            counts[position] = counts.GetValueOrDefault(position) + count;
        }

        return counts;
    }

    [GeneratedRegex("<[-=]{1,3}>|[↔⇄⇌⇆⇋⇔⟷]")]
    private static partial Regex BothWays();

    [GeneratedRegex("[-=–—−]{1,3}>|[→⟶⇒]")]
    private static partial Regex Arrow();

    [GeneratedRegex($@"\A(?:(?<count>[1-9][0-9]{{0,8}})\s*(?:\*\s*)?)?(?<species>{Formula.NamePattern})\z")]
    private static partial Regex Term();
}
