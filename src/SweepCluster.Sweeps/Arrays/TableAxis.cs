using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Sweeps.Arrays;

/// <summary>A value that is known when the file is read: a number, a row of a table, or a text.</summary>
/// <param name="Number">Of a row, counted from 1; NaN for a text.</param>
/// <param name="Name">A text, or the name of a row that has one.</param>
/// <param name="Rows">Those that it is one of.</param>
internal readonly record struct KnownValue(double Number, string? Name = null, TableAxis? Rows = null)
{
    public bool IsText => Name is not null && double.IsNaN(Number);

    public static KnownValue OfText(string text, TableAxis? among = null) => new(double.NaN, text, among);

    /// <summary>With the number of a row beside its name.</summary>
    public string Describe() => IsText || Rows?.IsLabelled != true ? $"{this}" : $"{NumberText.Exact(Number)} ({Name})";

    public override string ToString() => IsText || Rows?.IsLabelled == true ? Name! : NumberText.Exact(Number);
}

/// <summary>The rows of a table, or its columns. Tables that name the same things share one, and so one order.</summary>
/// <param name="kind">What messages call one.</param>
internal sealed class TableAxis(string file, string kind, int count, string[]? names)
{
    private const int Repeated = -1;

    public string File => file;

    public string Kind => kind;

    public int Count => count;

    /// <summary>Null if they have none.</summary>
    public string[]? Names => names;

    /// <summary>Whether the names are those by which the views and the messages call them.</summary>
    public bool IsLabelled { get; init; }

    /// <summary>Whether there is a species for each.</summary>
    public bool IsOfSpecies { get; set; }

    /// <summary>A name that two of them have; null if there is none.</summary>
    public string? RepeatedName => Places.FirstOrDefault(each => each.Value == Repeated).Key;

    public KnownValue[] Values => field ??= [.. Enumerable.Range(0, Count).Select(i => new KnownValue(i + 1, Names?[i], this))];

    private Dictionary<string, int> Places =>
        field ??= (Names ?? [])
            .Index()
            .GroupBy(each => each.Item)
            .ToDictionary(same => same.Key, same => same.Count() == 1 ? same.First().Index : Repeated);

    // As with the ages 0, 1 and 2+.
    private bool HasNumerals { get; } = names?.Any(name => name.All(char.IsAsciiDigit)) == true;

    public bool Has(string name) => Places.ContainsKey(name);

    /// <summary>The place, from 0, that an index means; −1 for a number that is none of theirs.</summary>
    /// <exception cref="FormulaException">It is a name that they do not have once.</exception>
    public int Find(KnownValue index)
    {
        if (index.Rows == this && !index.IsText)
        {
            return (int)index.Number - 1;
        }

        if (index.IsText || (Names is not null && index.Rows?.IsLabelled == true))
        {
            return Places.TryGetValue(index.Name!, out var named) && named != Repeated ? named : throw NoSuchName(index);
        }

        var place = double.IsInteger(index.Number) && index.Number >= 1 && index.Number <= Count ? (int)index.Number - 1 : -1;
        return index.Rows is null && HasNumerals && Places.GetValueOrDefault($"{index}", place) != place
            ? throw new FormulaException(
                InputCode.Ambiguous,
                $"{index} could be the number or the name of a {Kind} of {File}",
                $"For the name, write \"{index}\" in quotes. For the number, rename that {Kind}."
            )
            : place;
    }

    /// <summary>Refuses to be read for each of the species' rows, unless these can only be the same in the same order.</summary>
    public void RequireSame(TableAxis species)
    {
        if (IsLabelled && species.Names is not null)
        {
            var (has, lacks) = species.Names.All(Has) ? (this, species) : (species, this);
            if (has.Names!.FirstOrDefault(name => !lacks.Has(name)) is { } odd)
            {
                throw lacks.NoSuchName(KnownValue.OfText(odd, has));
            }

            if (RepeatedName is { } twice)
            {
                throw NoSuchName(KnownValue.OfText(twice));
            }
        }

        if (Count != species.Count)
        {
            throw new FormulaException(
                InputCode.BadTable,
                $"{File} has {NumberText.Count(Count, Kind)}, but {species.File} has "
                    + $"{NumberText.Count(species.Count, species.Kind)}",
                $"Give it one {Kind} for each, in the same order or under the same names."
            );
        }
    }

    private FormulaException NoSuchName(KnownValue index)
    {
        var name = index.Name!;
        var source = index.Rows is { } other && other != this ? $", which {other.File} has" : "";
        return Has(name)
            ? new(InputCode.Duplicate, $"{File} has two {Kind}s named '{name}'", "Rename or remove one of them.")
            : new(
                InputCode.UnknownName,
                $"{File} has no {Kind} '{name}'{source}",
                Names is null ? $"Its {Kind}s have no names. Give the number of one, from 1."
                    : Spelling.FindNearest(name, Names) is { } near ? $"It has '{near}'. Spell them alike."
                    : source == "" ? Spelling.Suggest(name, Names)
                    : "Give both the same names."
            );
    }
}
