using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Sweeps.Arrays;

namespace SweepCluster.Sweeps.Files;

/// <summary>What a mapping gives a species, and the turn in which to read it.</summary>
/// <param name="Breadth">See <see cref="Target"/>.</param>
internal sealed record SpeciesEntry(Scalar Key, Node Value, Turn Turn, int Breadth);

/// <summary>Finds the species that keys and reactions name.</summary>
internal sealed class SpeciesKeys(NameTable species, TemplateReader reader)
{
    private readonly KeyReader keys = new(reader);

    public NameTable Species => species;

    public ArrayScope Arrays => reader.Arrays;

    /// <summary>The first species or its array, as a key in an example.</summary>
    public string Example => ArrayOf(species[0]);

    /// <summary>The name of an element's array, or else the name itself.</summary>
    public static string ArrayOf(string name) => name.Split('[', 2)[0].TrimEnd();

    /// <summary>For keys that are read before the parameters are.</summary>
    public static SpeciesKeys Of(IReadOnlyList<string> species, ArrayScope? arrays = null)
    {
        arrays ??= ArrayScope.Empty();
        var names = new NameTable(arrays.Parameters.Names.Concat(species.Where(name => name.Contains('['))));
        return new(NameTable.Of(species), new(names, arrays.Parameters.Names.Count, arrays));
    }

    /// <summary>Whether a key is written as that of one or more species.</summary>
    public bool Knows(string key) => species.Contains(key) || key.Contains('[') || Arrays.FindOwn(key) is not null;

    /// <summary>The position of one species among the species.</summary>
    public int Find(Scalar name, Turn turn, string where) => PositionOf(name, keys.Read(name, null, turn, where)[0].Name, where);

    /// <summary>
    /// The entries of a mapping, in the order of the species. A key for one element wins over one for a part of its array, and that
    /// over one for the whole.
    /// </summary>
    public SortedDictionary<int, SpeciesEntry> Read(Mapping map, Turn outer, string where)
    {
        var (loops, filter, written) = species.Contains("for") ? (null, null, [.. map.Entries]) : TemplateReader.SplitLoops(map);
        var entries = new SortedDictionary<int, SpeciesEntry>();
        foreach (var turn in reader.Turns(loops, filter, where, outer))
        {
            foreach (
                var (key, value, target) in written.SelectMany(
                    each => keys.Read(each.Key, each.Value, turn, where),
                    (each, target) => (each.Key, each.Value, target)
                )
            )
            {
                var position = PositionOf(key, target.Name, where);
                var known = entries.GetValueOrDefault(position);
                if (known?.Breadth == target.Breadth)
                {
                    var fix = turn.Indices.Count() > 1 ? "Leave such turns out, as with where: i != j." : "Keep one of them.";
                    throw key.Error(InputCode.Duplicate, $"{target.Name} is given twice in {where}{turn}", fix);
                }

                entries[position] = known?.Breadth < target.Breadth ? known : new(key, value, target.Turn, target.Breadth);
            }
        }

        return entries;
    }

    private int PositionOf(Scalar key, string name, string where) =>
        species.PositionOf(name) is >= 0 and var position
            ? position
            : throw key.Error(
                InputCode.UnknownName,
                $"unknown species '{key.Text}' in {where}",
                key.Text.Contains(':') ? "Put a space after the colon."
                    : species is ["n"] ? "List the species in the model, as in species: [J, A]. Without that, the only one is n."
                    : Spelling.Suggest(key.Text, [.. species.Select(ArrayOf).Distinct()])
            );
}
