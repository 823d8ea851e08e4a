using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Sweeps.Files;
using static SweepCluster.Numerics.Formulas.ArraySyntax;

namespace SweepCluster.Sweeps.Arrays;

/// <summary>Something that a key gives a value to, and the turn in which that value is to be read.</summary>
/// <param name="Breadth">0 if the key names it alone, 1 if it names a part of its array, and 2 for the whole.</param>
internal sealed record Target(string Name, Turn Turn, int Breadth = 0);

/// <summary>Reads the keys that name elements: n[3] for one, n for all, and n[i] or n[2:5] for each that an index runs over.</summary>
internal sealed class KeyReader(TemplateReader reader)
{
    private readonly Dictionary<Node, Template> keys = new(ReferenceEqualityComparer.Instance);

    /// <summary>Whether a key may add elements to an array that is no outer scope's.</summary>
    public bool Declares { get; init; }

    private ArrayScope Arrays => reader.Arrays;

    /// <param name="value">Null where a key must name one element, as in a reaction.</param>
    /// <param name="where">What messages call the mapping.</param>
    public List<Target> Read(Scalar key, Node? value, Turn turn, string where)
    {
        if (key.Text.Contains('['))
        {
            // As the views spell it, a row's name has no quotes.
            var isAsShown =
                reader.Names.Contains(key.Text) && key.Text.Any(each => !char.IsLetterOrDigit(each) && !"_.,[]".Contains(each));
            return isAsShown ? [new(key.Text, turn)] : TemplateReader.Blaming(key, where, () => ReadElements(key, value, turn));
        }

        return Arrays.FindOwn(key.Text) is not { } array ? [new(key.Text, turn)]
            : value is not null
                ? [.. array.Elements.Select(each => new Target(array.NameOf(each), turn.WithElement(null, each), 2))]
            : throw key.Error(
                InputCode.WrongShape,
                $"{key.Text} is an array in {where}",
                $"Give it an index, as in {key.Text}[i]."
            );
    }

    private List<Target> ReadElements(Scalar key, Node? value, Turn outer)
    {
        if (!keys.TryGetValue(key, out var template))
        {
            keys[key] = template = reader.ParseUnchecked(key, key.Text);
        }

        if (template.Tree is not Subscript written)
        {
            throw new FormulaException(
                InputCode.BadName,
                $"'{key.Text}' names no element",
                "Write a name and its indices, as in n[i]."
            );
        }

        if (value is null)
        {
            var own = Arrays.RequireOwn(written.Array, written.Indices.Length);
            var indices = Array.ConvertAll(written.Indices, index => template.IndexIn(index, outer));
            return [new(Template.Locate(outer, () => own.NameOf(indices)), outer)];
        }

        var isNew = Declares && Arrays.CanDeclare(written.Array, reader.Names);
        var array = isNew ? null : Arrays.RequireOwn(written.Array, written.Indices.Length);
        IEnumerable<(Turn Turn, KnownValue[] Indices)> all = [(outer, [])];
        var breadth = 0;
        foreach (var (axis, index) in written.Indices.Index())
        {
            var free = FindFreeIndex(index, array, axis, value, outer);
            breadth |= free is not null || index is Slice ? 1 : 0;
            IEnumerable<KnownValue> Values(Turn turn) =>
                (index, free) switch
                {
                    (_, not null) when turn.Find(free) is null => array?.ValuesOf(axis) ?? InferValues(free, value, key),
                    (Slice { From: null }, _) when array is not null => array.ValuesOf(axis),
                    (Slice, _) => template.ValuesOf(index, turn).Values,
                    _ => [template.IndexIn(index, turn)],
                };
            all = all.SelectMany(
                each => Values(each.Turn),
                (each, next) =>
                    (
                        free is null || each.Turn.Find(free) is not null ? each.Turn : each.Turn.With(free, next),
                        (KnownValue[])[.. each.Indices, next]
                    )
            );
        }

        return
        [
            .. all.Select(each => new Target(
                Template.Locate(each.Turn, () => array?.NameOf(each.Indices) ?? Arrays.Declare(written.Array, each.Indices)),
                each.Turn.WithElement(null, each.Indices),
                breadth
            )),
        ];
    }

    // The name of an index that no loop gives a value; null for anything else. A misspelt row must not pass for one.
    private string? FindFreeIndex(Expression index, ModelArray? array, int axis, Node value, Turn turn)
    {
        if (index is not Word { Name: var name } || turn.Find(name) is not null)
        {
            return null;
        }

        var isRead = value.Words().Contains(name);
        string[] rows = [.. array?.ValuesOf(axis).Select(each => each.Name).OfType<string>() ?? []];
        if (rows.Contains(name))
        {
            return isRead && name.Length == 1
                ? throw new FormulaException(
                    InputCode.Ambiguous,
                    $"{name} could be an index or the name of a row",
                    $"Use another letter for an index, or write \"{name}\" in quotes for the row."
                )
                : null;
        }

        var isLikeRow = Spelling.FindNearest(name, rows) is not null;
        return name.Length == 1 || Arrays.Tables.FindTable(name) is not null || (isRead && !isLikeRow) ? name : null;
    }

    // A new array's index runs over a table of its name, or over what the formula reads with it.
    private IReadOnlyList<KnownValue> InferValues(string index, Node value, Scalar key)
    {
        var read =
            from subscript in reader.ParseUnchecked(value, key.Text).Parts.OfType<Subscript>()
            let axis = Array.IndexOf(subscript.Indices, new Word(index))
            let array = Arrays.Find(subscript.Array, subscript.Indices.Length)
            where axis >= 0 && array?.Rank == subscript.Indices.Length
            orderby array is not ModelArray
            select array.ValuesOf(axis);
        return Arrays.Tables.FindTable(index)?.Rows.Values
            ?? read.FirstOrDefault()
            ?? throw new FormulaException(
                InputCode.MissingKey,
                $"nothing says what {index} runs over in {key.Text}",
                $"Put a for beside it, as in for: {index} in 1:5."
            );
    }
}
