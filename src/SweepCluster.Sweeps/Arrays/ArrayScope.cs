using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using static SweepCluster.Numerics.Formulas.ArraySyntax;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Arrays;

/// <summary>The arrays that formulas can read: the model's own, which come first, and those of the tables.</summary>
internal sealed class ArrayScope(TableSet tables, FixedParameters parameters, ArrayScope? outer = null)
{
    /// <summary>Of all loops together, whether or not a where keeps them. It allows every pair of 10,000 species twice.</summary>
    public const double TurnLimit = 2.1e8;

    private readonly Dictionary<string, ModelArray> own = [];
    private readonly Dictionary<(string Name, int? Rank), IndexedArray?> found = [];
    private double turns;

    public TableSet Tables => tables;

    public FixedParameters Parameters => parameters;

    /// <summary>
    /// Whether formulas lose what is known to be 0, and have their constants worked out. That is so in a model with an array of
    /// species, however it is written; the formulas of any other keep their form, on which stored results depend.
    /// </summary>
    public bool Simplifies
    {
        get => field || outer?.Simplifies == true;
        set;
    }

    public IEnumerable<string> OwnNames => own.Keys.Concat(outer?.OwnNames ?? []);

    public static ArrayScope Empty() => new(TableSet.Empty, new(null));

    /// <summary>A scope whose further arrays this one does not see.</summary>
    public ArrayScope Extend() => new(tables, parameters, this);

    public ModelArray? FindOwn(string name) => own.GetValueOrDefault(Formula.Fold(name)) ?? outer?.FindOwn(name);

    /// <summary>Whether elements of this name would be this scope's own.</summary>
    /// <exception cref="FormulaException">The name is taken by something that is no array of the model.</exception>
    public bool CanDeclare(string name, NameTable names) =>
        FindOwn(name) is not null ? outer?.FindOwn(name) is null
        : Formula.IsName(name) && names.PositionOf(name) < 0 && tables.FindTable(name) is null && !tables.FindColumns(name).Any()
            ? true
        : throw new FormulaException(
            InputCode.Duplicate,
            $"{name} has a meaning already, and cannot name a new array",
            $"Give it a name of its own, such as {name}_now."
        );

    /// <exception cref="FormulaException">The model has none of this name with so many indices.</exception>
    public ModelArray RequireOwn(string name, int rank) =>
        FindOwn(name) is not null
            ? (ModelArray)Require(name, rank)
            : throw new FormulaException(
                InputCode.UnknownName,
                $"there is no array of species '{name}'",
                OwnNames.Any() ? Spelling.Suggest(name, [.. OwnNames]) : $"Declare it, as in species: [\"{name}[1:5]\"]."
            );

    /// <summary>Adds an element to one of the model's arrays, which may be new, and returns the element's name.</summary>
    public string Declare(string name, KnownValue[] indices)
    {
        if (FindOwn(name) is null)
        {
            own[Formula.Fold(name)] = new(name, indices);
            found.Clear();
        }

        return ((ModelArray)Require(name, indices.Length)).Add(indices);
    }

    /// <param name="rank">The number of indices that it is written with; null for none.</param>
    /// <exception cref="FormulaException">Several tables have such a column.</exception>
    public IndexedArray? Find(string name, int? rank)
    {
        if (!found.TryGetValue((name, rank), out var array))
        {
            found[(name, rank)] = array = (IndexedArray?)FindOwn(name) ?? FindInTables(name, rank);
        }

        return array;
    }

    /// <exception cref="FormulaException">There is none of this name with so many indices.</exception>
    public IndexedArray Require(string name, int? rank) =>
        Find(name, rank) is not { } array ? throw NoSuchArray(name)
        : rank is null || array.Rank == rank ? array
        : throw new FormulaException(
            InputCode.WrongShape,
            $"{name} takes {(array.Rank == 1 ? "one index" : $"{array.Rank} indices")}, not {rank}",
            tables.FindTable(name) is { IsMatrix: false } table
                ? $"It is a table. Read one of its columns, as in {table.Header[^1]}[i]."
                : $"Write {name}[{string.Join(", ", Enumerable.Range(0, array.Rank).Select(axis => (char)('i' + axis)))}]."
        );

    /// <exception cref="FormulaException">They are over the limit.</exception>
    public void CountTurns(double count, bool isForecast = false)
    {
        if (outer is not null)
        {
            outer.CountTurns(count, isForecast);
            return;
        }

        turns += turns + count > TurnLimit
            ? throw new FormulaException(
                InputCode.OverLimit,
                $"the loops have {NumberText.Rounded(turns + count, 3)} turns or more, over the limit of 2.1e8",
                "Loop over fewer. A network can be a table with a row for each link."
            )
            : isForecast ? 0 : count;
    }

    /// <summary>Refuses the unknown names in a formula, also in the parts that no turn will need.</summary>
    /// <param name="names">Its variables.</param>
    /// <param name="indices">Those of the loops around it.</param>
    /// <param name="perhaps">Further words that may be indices.</param>
    public void Check(
        Expression node,
        string text,
        NameTable names,
        IEnumerable<string> indices,
        IEnumerable<string>? perhaps = null
    ) => Check(node, text, names, indices, [.. perhaps ?? []], mayBeRow: false);

    private void Check(Expression node, string text, NameTable names, IEnumerable<string> indices, string[] perhaps, bool mayBeRow)
    {
        switch (node)
        {
            case Word { Name: var name }
                when !mayBeRow && !indices.Contains(name) && !perhaps.Contains(name) && Find(name, null) is null:
                var known = names.Where(each => !each.Contains('[')).Concat(OwnNames).Concat(indices).Concat(PlainColumnNames());
                throw FormulaParser.UnknownName(name, text, [.. known.Distinct()]);
            case Subscript subscript:
                _ = Find(subscript.Array, null) is null && names.Contains(subscript.Array)
                    ? throw new FormulaException(
                        InputCode.WrongShape,
                        $"{subscript.Array} is one value, not an array, in '{text}'",
                        $"Leave out the brackets. An array of species is declared as in species: [\"{subscript.Array}[1:5]\"]."
                    )
                    : Require(subscript.Array, subscript.Indices.Length);
                break;
            case Reduction reduction:
                indices = CheckLoops(reduction.Loops, text, names, indices);
                break;
        }

        var namesRows = node is Subscript or ValueList or Call { Operation: Operation.Equal or Operation.NotEqual };
        bool HasName(Expression side) => side is Subscript || (side is Word word && indices.Concat(perhaps).Contains(word.Name));
        var isBesideName = node is not Call || PartsOf(node).Any(HasName);
        var domains = (node as Reduction)?.Loops.Select(loop => loop.Domain) ?? [];
        foreach (var part in PartsOf(node).Skip(domains.Count()))
        {
            Check(part, text, names, indices, perhaps, namesRows && isBesideName);
        }
    }

    /// <summary>Refuses a loop whose index hides something, and returns the indices within the loops.</summary>
    public string[] CheckLoops(Loop[] loops, string text, NameTable names, IEnumerable<string> indices)
    {
        string[] inner = [.. indices];
        foreach (var (index, domain) in loops)
        {
            if (
                names.PositionOf(index) >= 0
                || inner.Contains(index)
                || FindOwn(index) is not null
                || Functions.Constant(index) is not null
            )
            {
                throw new FormulaException(
                    InputCode.Duplicate,
                    $"{index} has a meaning already, and cannot be the index in '{text}'",
                    "Give the index another name."
                );
            }

            if (domain is Word { Name: var name } && tables.FindTable(name) is null && FindOwn(name) is not { Rank: 1 })
            {
                throw new FormulaException(
                    InputCode.UnknownName,
                    $"'{name}' in '{text}' is no table",
                    Spelling.FindNearest(name, tables.TableNames) is { } near
                        ? $"Did you mean '{near}'?"
                        : $"Name it under tables, as in tables: {{{name}: {name}s.csv}}, or write a range, as in {index} in "
                            + $"1:{name}."
                );
            }

            Check(domain, text, names, inner, [], mayBeRow: domain is Word);
            inner = [.. inner, index];
        }

        return inner;
    }

    private IEnumerable<string> PlainColumnNames() =>
        tables.ColumnNames.Where(name => !name.Contains('.')).Concat(tables.TableNames);

    private FormulaException NoSuchArray(string name)
    {
        string[] known = [.. OwnNames.Concat(PlainColumnNames()).Distinct()];
        var unusable = known.FirstOrDefault(each =>
            !Formula.IsName(each) && each.StartsWith(name, StringComparison.OrdinalIgnoreCase)
        );
        return new(
            InputCode.UnknownName,
            $"there is no array or column '{name}'",
            unusable is not null ? $"Formulas cannot read the column '{unusable}'. Name it just {name}."
                : known.Length > 0 ? Spelling.Suggest(name, known)
                : $"Declare it, as in species: [\"{name}[1:5]\"], or name a file that has it under tables."
        );
    }

    private TableArray? FindInTables(string name, int? rank)
    {
        var table = tables.FindTable(name);
        return (rank == 2 && table is not null ? [] : tables.FindColumns(name).ToArray()) switch
        {
            [var only] => new(name, only.Table, only.Place),
            [var first, var second, ..] => throw new FormulaException(
                InputCode.Ambiguous,
                $"both {first.Table.File} and {second.Table.File} have a column {name}",
                $"Write {first.TableName}.{name} or {second.TableName}.{name}."
            ),
            _ when table is null => null,
            _ => new(name, table, rank != 2 && table.CellColumns is [var column] ? column : null),
        };
    }
}
