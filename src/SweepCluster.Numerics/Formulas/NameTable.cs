using System.Collections;

namespace SweepCluster.Numerics.Formulas;

/// <summary>A list of names, in which one is found at once however many there are.</summary>
internal sealed class NameTable : IReadOnlyList<string>
{
    private readonly NameTable? outer;
    private readonly List<string> names = [];
    private readonly Dictionary<string, int> positions = [];

    // Only the names that folding changes.
    private readonly Dictionary<string, int> folded = [];

    /// <summary>Of two equal names, the first is meant.</summary>
    public NameTable(IEnumerable<string> all)
    {
        foreach (var name in all)
        {
            positions.TryAdd(name, Count);
            Append(name);
        }
    }

    private NameTable(NameTable outer) => this.outer = outer;

    public int Count => OuterCount + names.Count;

    private int OuterCount => outer?.Count ?? 0;

    public string this[int index] => index < OuterCount ? outer![index] : names[index - OuterCount];

    public static NameTable Of(IReadOnlyList<string> names) => names as NameTable ?? new(names.AsEnumerable());

    /// <summary>A table that starts with these names, and to which more can be added without changing this one.</summary>
    public NameTable Extend() => new(outer: this);

    /// <summary>Adds a name, which hides an earlier one that is equal to it.</summary>
    public void Add(string name)
    {
        positions[name] = Count;
        Append(name);
    }

    /// <summary>Whether it has the name as it is spelt.</summary>
    public bool Contains(string name) => positions.ContainsKey(name) || outer?.Contains(name) == true;

    /// <summary>The position of a name, or else of one that <see cref="Formula.Fold"/> makes equal to it, or else −1.</summary>
    public int PositionOf(string name) =>
        positions.TryGetValue(name, out var position)
        || positions.TryGetValue(Formula.Fold(name), out position)
        || folded.TryGetValue(Formula.Fold(name), out position)
            ? position
            : outer?.PositionOf(name) ?? -1;

    public IEnumerator<string> GetEnumerator() => (outer?.Concat(names) ?? names).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private void Append(string name)
    {
        if (Formula.Fold(name) != name)
        {
            folded.TryAdd(Formula.Fold(name), Count);
        }

        names.Add(name);
    }
}
