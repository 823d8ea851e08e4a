using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Sweeps.Arrays;

/// <summary>Whatever a formula can read with indices.</summary>
internal abstract class IndexedArray(string name, int rank)
{
    public string Name => name;

    /// <summary>The number of its indices.</summary>
    public int Rank => rank;

    /// <summary>The indices of each of its elements.</summary>
    public virtual IEnumerable<KnownValue[]> Elements => Combine(Enumerable.Range(0, rank).Select(ValuesOf));

    /// <summary>Every combination of values, with the last varying fastest.</summary>
    public static IEnumerable<KnownValue[]> Combine(IEnumerable<IEnumerable<KnownValue>> axes) =>
        axes.Aggregate<IEnumerable<KnownValue>, IEnumerable<KnownValue[]>>(
            [[]],
            (heads, axis) => heads.SelectMany(head => axis.Select(KnownValue[] (value) => [.. head, value]))
        );

    /// <summary>What one of its indices runs over.</summary>
    public abstract IReadOnlyList<KnownValue> ValuesOf(int axis);

    /// <summary>The error for indices that name no element.</summary>
    public FormulaException NoSuchElement(ReadOnlySpan<KnownValue> indices)
    {
        string Extent(int axis) =>
            ValuesOf(axis) is { Count: > 0 } values
                ? $"from {values[0].Describe()} to {values[^1].Describe()}"
                : "over nothing";
        var extents = string.Join(" and ", Enumerable.Range(0, rank).Select(Extent));
        var written = $"{name}[{string.Join(",", indices.ToArray())}]";
        return new(
            InputCode.UnknownName,
            $"there is no {written}",
            $"The {(rank == 1 ? "index" : "indices")} of {name} {(rank == 1 ? "goes" : "go")} {extents}. "
                + "Shorten the range, or leave such turns out with where."
        );
    }
}

/// <summary>A column of a table, or a whole table.</summary>
/// <param name="column">Null for the whole table.</param>
internal sealed class TableArray(string name, DataTable table, int? column) : IndexedArray(name, column is null ? 2 : 1)
{
    // The last that was found to match each axis.
    private readonly TableAxis?[] matched = new TableAxis?[2];

    public override IReadOnlyList<KnownValue> ValuesOf(int axis) => AxisOf(axis).Values;

    /// <exception cref="FormulaException">There is no such cell, or it is missing.</exception>
    public KnownValue Read(ReadOnlySpan<KnownValue> indices)
    {
        var row = Find(0, indices);
        return table.Read(row, column ?? table.CellColumns[Find(1, indices)]);
    }

    private TableAxis AxisOf(int axis) => axis == 0 ? table.Rows : table.Columns;

    private int Find(int axis, ReadOnlySpan<KnownValue> indices)
    {
        var own = AxisOf(axis);
        if (indices[axis].Rows is { IsOfSpecies: true } rows && rows != own && rows != matched[axis])
        {
            own.RequireSame(rows);
            matched[axis] = rows;
        }

        return own.Find(indices[axis]) is >= 0 and var place ? place : throw NoSuchElement(indices);
    }
}

/// <summary>Species, defined formulas or values of a step. Each element is a variable, with a name such as n[north,2].</summary>
/// <param name="first">The indices of its first element, which show what each runs over.</param>
internal sealed class ModelArray(string name, KnownValue[] first) : IndexedArray(name, first.Length)
{
    private readonly List<KnownValue[]> elements = [];
    private readonly HashSet<string> names = [];
    private readonly KnownValue[]?[] axes = new KnownValue[first.Length][];

    public override IEnumerable<KnownValue[]> Elements => elements;

    public int Count => elements.Count;

    public override IReadOnlyList<KnownValue> ValuesOf(int axis) =>
        axes[axis] ??= [.. elements.Select(element => element[axis]).DistinctBy(value => Label(axis, value))];

    /// <summary>Adds an element unless it is there, and returns its name.</summary>
    public string Add(KnownValue[] indices)
    {
        var element = Spell(indices) ?? throw NoSuchElement(indices);
        if (names.Add(element))
        {
            elements.Add(indices);
            Array.Clear(axes);
        }

        return element;
    }

    /// <exception cref="FormulaException">There is no such element.</exception>
    public string NameOf(ReadOnlySpan<KnownValue> indices) =>
        Spell(indices) is { } element && names.Contains(element) ? element : throw NoSuchElement(indices);

    private string? Spell(ReadOnlySpan<KnownValue> indices)
    {
        var labels = new string?[indices.Length];
        for (var axis = 0; axis < labels.Length; axis++)
        {
            labels[axis] = Label(axis, indices[axis]);
        }

        return labels.Contains(null) ? null : $"{Name}[{string.Join(',', labels)}]";
    }

    private string? Label(int axis, KnownValue index) =>
        first[axis] switch
        {
            { IsText: true } => index.Name,
            { Rows: { } rows } => rows.Find(index) is >= 0 and var place ? $"{rows.Values[place]}" : null,
            _ => double.IsInteger(index.Number) ? NumberText.Exact(index.Number + 0.0) : null,
        };
}
