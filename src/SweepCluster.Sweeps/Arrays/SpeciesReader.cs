using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Files;
using static SweepCluster.Numerics.Formulas.ArraySyntax;

namespace SweepCluster.Sweeps.Arrays;

/// <summary>Reads <c>species</c>: names, arrays such as n[site, 1:3], or an array's elements one by one.</summary>
internal static class SpeciesReader
{
    private const string Fix = "Write their names, as in species: [J, A], and give their first sizes under start.";

    /// <summary>Declares the arrays, and returns each species with the line that names it.</summary>
    public static List<Scalar> Read(Node node, ArrayScope arrays)
    {
        var items = node is Sequence list ? list.Items : [node];
        if (items.Count == 0 || !items.All(item => item is Scalar { IsEmpty: false }))
        {
            throw node.Error(InputCode.WrongShape, "species must be a list of names", Fix);
        }

        var reader = new TemplateReader(arrays.Parameters.Names, arrays.Parameters.Names.Count, arrays);
        var declared = items.Cast<Scalar>().Select(item => (Item: item, Array: ReadArray(item, reader))).ToList();
        var count = declared.Sum(each => each.Array?.Axes.Aggregate(1.0, (product, axis) => product * axis.Count) ?? 1);
        if (count > ModelDefinition.SpeciesLimit)
        {
            var cause = $"{NumberText.Exact(count)} species are over the limit of {ModelDefinition.SpeciesLimit}";
            throw node.Error(InputCode.OverLimit, cause, "Use fewer.");
        }

        var species = new List<Scalar>();
        foreach (var (item, array) in declared)
        {
            var elements = array is null ? [] : IndexedArray.Combine(array.Axes.Select(axis => axis.Values));
            species.AddRange(
                array is null
                    ? [item]
                    : TemplateReader.Blaming(item, "species", () =>
                        elements.Select(each => item with { Text = arrays.Declare(array.Name, each) }).ToList()
                    )
            );
        }

        foreach (var (item, array) in declared.Where(each => each.Array is { IsElement: true }))
        {
            RefuseLoneElement(item, arrays.FindOwn(array!.Name)!, arrays.Tables);
        }

        arrays.Simplifies = declared.Exists(each => each.Array is not null);
        return species;
    }

    // It is meant as a length, or is a table that is misspelt.
    private static void RefuseLoneElement(Scalar item, ModelArray array, TableSet tables)
    {
        if (array.Count == 1 && array.Elements.First() is var indices && indices.Any(index => index.Number != 1))
        {
            var index = indices.First(each => each.Number != 1);
            throw index.IsText
                ? item.Error(
                    InputCode.UnknownName,
                    $"'{index}' in the species {item.Text} is no table, and no parameter with one value",
                    Spelling.FindNearest(index.Name!, tables.TableNames) is { } near
                        ? $"Did you mean '{near}'?"
                        : $"Name it under tables, as in tables: {{{index}: {index}s.csv}}, or write a range, as in "
                            + $"{array.Name}[1:5]."
                )
                : item.Error(
                    InputCode.Ambiguous,
                    $"the species {item.Text} could be one element or the length of an array",
                    $"Write a range, as in {array.Name}[1:{index}]."
                );
        }
    }

    private static Declaration? ReadArray(Scalar item, TemplateReader reader) =>
        !item.Text.Contains('[')
            ? null
            : TemplateReader.Blaming(item, "species", () =>
            {
                var template = reader.ParseUnchecked(item, "species");
                if (template.Tree is not Subscript written || !Formula.IsName(written.Array))
                {
                    throw new FormulaException(
                        InputCode.BadName,
                        $"'{item.Text}' cannot name an array",
                        "Write a name and what its indices run over, as in n[site] or n[1:50]."
                    );
                }

                var axes = Array.ConvertAll(written.Indices, index => ReadAxis(index, template, reader));
                return new Declaration(written.Array, axes, axes.Any(axis => axis.IsSingle) && axes.All(axis => axis.Count == 1));
            });

    private static AxisValues ReadAxis(Expression index, Template template, TemplateReader reader)
    {
        // A table wins over a parameter of its name here, as it does after "in".
        var name = index is Expression.Variable variable ? reader.Names[variable.Position] : (index as Word)?.Name;
        if (name is not null && reader.Arrays.Tables.FindTable(name)?.Rows is { } rows)
        {
            rows.IsOfSpecies = true;
            return rows.IsLabelled && rows.RepeatedName is { } twice
                ? throw new FormulaException(
                    InputCode.Duplicate,
                    $"{rows.File} has two rows named '{twice}'",
                    "Rename or remove one of them."
                )
                : new(rows.Count, rows.Values, false);
        }

        if (index is not Slice)
        {
            return new(1, [template.IndexIn(index, Turn.None)], true);
        }

        // Parameters that are columns of the points file are not known yet.
        foreach (var word in AllOf(index).OfType<Word>().Where(word => reader.Arrays.Find(word.Name, null) is null))
        {
            throw new FormulaException(
                InputCode.BadDependence,
                $"{word.Name} in '{template.Text}' is not given under parameters, so the length may vary between points",
                $"Give {word.Name} one value there, not in a column. An array's length is the same at every point."
            );
        }

        var (count, values) = template.ValuesOf(index, Turn.None);
        return count > 0
            ? new(count, values, false)
            : throw new FormulaException(
                InputCode.BadRange,
                $"'{template.Text}' has no elements",
                "Write a range from its lower end."
            );
    }

    private sealed record AxisValues(long Count, IEnumerable<KnownValue> Values, bool IsSingle);

    private sealed record Declaration(string Name, AxisValues[] Axes, bool IsElement);
}
