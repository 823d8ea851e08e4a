using System.Text.RegularExpressions;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Sweeps.Files;
using static SweepCluster.Numerics.Formulas.ArraySyntax;

namespace SweepCluster.Sweeps.Arrays;

/// <summary>Reads a sweep file's formulas as templates, each once, and its loops as turns. Faults are laid to their lines.</summary>
/// <param name="names">What formulas can read, beginning with so many parameters.</param>
internal sealed partial class TemplateReader(NameTable names, int parameters, ArrayScope arrays)
{
    private readonly Dictionary<Node, Template> templates = new(ReferenceEqualityComparer.Instance);

    public NameTable Names => names;

    public ArrayScope Arrays => arrays;

    /// <inheritdoc cref="Template.Replacement"/>
    public Func<int, Expression?>? Replacement { get; init; }

    public bool AllowsDraws { get; init; }

    /// <summary>The loops of a mapping, and its other entries. A key <c>for</c> is a loop only if it says what an index is in.</summary>
    public static (Node? For, Node? Where, List<(Scalar Key, Node Value)> Entries) SplitLoops(Mapping item)
    {
        var loops =
            item["for"] is Scalar text
            && (StartsLoop().IsMatch(text.Text) || item.Entries.Any(entry => entry.Key.Text.Contains('[')))
                ? text
                : null;
        bool IsOfLoop(Scalar key) => loops is not null && key.Text.ToLowerInvariant() is "for" or "where";
        return (loops, loops is null ? null : item["where"], [.. item.Entries.Where(entry => !IsOfLoop(entry.Key))]);
    }

    public static T Blaming<T>(Node node, string what, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (FormulaException error)
        {
            throw node.Error(error.Code, $"{what}: {error.Message}", error.Fix);
        }
    }

    /// <param name="turn">Any in which it will be written out.</param>
    public Template Parse(Node node, string what, Turn turn) =>
        templates.GetValueOrDefault(node) ?? ParseAnew(node, what, turn);

    /// <inheritdoc cref="Parse"/>
    /// <exception cref="FormulaException">It is no formula of the known names.</exception>
    public Template ParseOrThrow(Node node, string what, Turn turn)
    {
        if (templates.TryGetValue(node, out var template))
        {
            return template;
        }

        template = ParseUnchecked(node, what);
        arrays.Check(template.Tree, template.Text, names, turn.Indices);

        // The parser keeps a draw's arguments apart from the sum that the draw is in.
        var inner = template.Parts.OfType<Reduction>().SelectMany(sum => sum.Loops).Select(loop => loop.Index);
        foreach (var argument in template.Arguments)
        {
            arrays.Check(argument, template.Text, names, turn.Indices, inner);
        }

        return templates[node] = template;
    }

    /// <summary>The same without a look at its names, and without keeping it.</summary>
    /// <exception cref="FormulaException">It is no formula.</exception>
    public Template ParseUnchecked(Node node, string what)
    {
        var (text, number) = node.AsFormulaText(what);
        var draws = AllowsDraws ? new List<WrittenDraw>() : null;
        var tree = number is { } value
            ? new Expression.Number(value)
            : new FormulaParser(text, names) { ReadsArrays = true, Draws = draws }.Parse();
        return Create(number is null ? text : NumberText.Exact(number.Value), tree, draws);
    }

    public Template Create(string text, Expression tree, List<WrittenDraw>? draws = null) =>
        new(text, tree, names, parameters, arrays) { Replacement = Replacement, Draws = draws ?? [] };

    /// <summary>The turns of a <c>for</c> that its <c>where</c> keeps, found one by one; without loops, the outer turn alone.</summary>
    /// <param name="owner">What messages call the event or the like.</param>
    public IEnumerable<Turn> Turns(Node? loops, Node? where, string owner, Turn outer)
    {
        if (loops is null)
        {
            return where is null
                ? [outer]
                : throw where.Error(InputCode.MissingKey, $"{owner} has where but no for", "Add one, as in for: i in site.");
        }

        var what = $"the for of {owner}";
        var text = loops is Sequence list ? string.Join(", ", list.Items.Select(item => item.AsText(what))) : loops.AsText(what);
        var turns = Blaming(loops, what, () =>
        {
            var parsed = new FormulaParser(text, names) { ReadsArrays = true }.ParseLoops();
            arrays.CheckLoops(parsed, text, names, outer.Indices);
            return Create(text, new Expression.Number(0)).TurnsOf(parsed, outer);
        });
        return Kept(turns, loops, where, owner, text);
    }

    private Template ParseAnew(Node node, string what, Turn turn) => Blaming(node, what, () => ParseOrThrow(node, what, turn));

    private IEnumerable<Turn> Kept(IEnumerable<Turn> turns, Node loops, Node? where, string owner, string text)
    {
        using var each = turns.GetEnumerator();
        var (ofLoops, ofWhere) = ($"the for of {owner}", $"the where of {owner}");
        Func<bool> moveNext = each.MoveNext;
        Func<bool> holds = () => Parse(where!, ofWhere, each.Current).Holds(each.Current);
        var isEmpty = true;
        while (Blaming(loops, ofLoops, moveNext))
        {
            isEmpty = false;
            if (where is null || Blaming(where, ofWhere, holds))
            {
                yield return each.Current;
            }
        }

        // A range that a parameter ends may be meant to be empty.
        if (isEmpty && CountsDown().IsMatch(text))
        {
            throw loops.Error(InputCode.BadRange, $"{ofLoops}, '{text}', has no turns", "Write a range from its lower end.");
        }
    }

    [GeneratedRegex(@"^\S+\s+in\b")]
    private static partial Regex StartsLoop();

    [GeneratedRegex(@"\bin\s+-?[0-9]+\s*:\s*-?[0-9]+\s*(?:,|$)")]
    private static partial Regex CountsDown();
}
