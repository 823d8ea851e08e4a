using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.Sweeps.Arrays;

/// <summary>A column of a table, as an array.</summary>
/// <param name="TableName">Under <c>tables</c>.</param>
internal sealed record TableColumn(string TableName, DataTable Table, int Place);

/// <summary>
/// Reads <c>tables</c>. Rows and columns that have the same names are put in one order, so that i + 1 and a plain number mean the
/// same row in every table.
/// </summary>
internal sealed class TableSet
{
    private const int CountLimit = 100;

    private readonly Dictionary<string, DataTable> tables = [];
    private readonly ILookup<string, TableColumn> columns;

    /// <param name="ofSpecies">The words in the model's species. The tables among them give the others their order.</param>
    public TableSet(
        Node? node,
        IReadOnlySet<string> ofSpecies,
        IReadOnlySet<string> mentioned,
        Func<Scalar, string> read,
        List<SweepNote> notes
    )
    {
        var entries = node?.AsMapping("tables", "tables: {site: sites.csv}").Entries ?? [];
        if (entries.Count > CountLimit)
        {
            throw node!.Error(InputCode.OverLimit, $"{entries.Count} tables are over the limit of {CountLimit}", "Use fewer.");
        }

        foreach (var (name, value) in entries)
        {
            if (!Formula.IsName(name.Text) || tables.ContainsKey(name.Text))
            {
                throw name.Error(
                    InputCode.BadName,
                    $"'{name.Text}' cannot name a table",
                    "Give each a name of its own, of letters, digits and _, as in tables: {site: sites.csv}."
                );
            }

            var path = new Scalar(value.Line, value.AsText($"the file of the table {name.Text}"));
            tables[name.Text] = new TableReader(path.Text, notes).Read(() => read(path), mentioned);
        }

        var leading = tables.OrderBy(each => (!ofSpecies.Contains(each.Key), each.Value.IsMatrix)).Select(each => each.Value);
        Align([.. leading], notes);
        columns = (
            from each in tables
            where !each.Value.IsMatrix
            from column in each.Value.Header.Index()
            where column.Item != ""
            from name in new[] { column.Item, $"{each.Key}.{column.Item}" }
            select (Name: Formula.Fold(name), Column: new TableColumn(each.Key, each.Value, column.Index))
        ).ToLookup(each => each.Name, each => each.Column);
    }

    public static TableSet Empty { get; } = new(null, new HashSet<string>(), new HashSet<string>(), _ => "", []);

    public IEnumerable<string> TableNames => tables.Keys;

    public IEnumerable<string> ColumnNames => columns.Select(same => same.Key);

    public DataTable? FindTable(string name) => tables.GetValueOrDefault(name);

    /// <summary>Those of this name, which may start with the table's, as in site.area.</summary>
    public IEnumerable<TableColumn> FindColumns(string name) => columns[Formula.Fold(name)];

    // For each of the wanted names, its place among the others; null unless both are the same names, each once.
    private static int[]? OrderOf(string[] names, string[]? wanted)
    {
        if (names.Length != wanted?.Length || wanted.Distinct().Count() < wanted.Length || !names.ToHashSet().SetEquals(wanted))
        {
            return null;
        }

        var places = names.Index().ToDictionary(each => each.Item, each => each.Index);
        return Array.ConvertAll(wanted, name => places[name]);
    }

    private static void Align(DataTable[] all, List<SweepNote> notes)
    {
        var leaders = new List<DataTable>();
        foreach (var table in all)
        {
            if (!leaders.Exists(leader => TryFollowRows(table, leader, notes)))
            {
                leaders.Add(table);
            }
        }

        foreach (var table in all.Where(each => !each.IsMatrix))
        {
            _ = leaders.Exists(leader => leader != table && TryFollowColumns(table, leader));
        }
    }

    private static bool TryFollowRows(DataTable table, DataTable leader, List<SweepNote> notes)
    {
        // Numbers are names only in a matrix, or under the same header.
        var byName = table.Rows.Names is { } names ? OrderOf(names, leader.Rows.Names) : null;
        var hasKeys = table.IsMatrix || (table.Header[0] != "" && table.Header[0] == leader.Header[0]);
        if ((byName ?? (hasKeys && table.Keys.Length > 0 ? OrderOf(table.Keys, leader.Keys) : null)) is not { } order)
        {
            return false;
        }

        if (byName is null && order.Where((place, i) => place != i).Any())
        {
            var text = $"The rows of {table.File} are matched to those of {leader.File} by the numbers in their first columns.";
            notes.Add(new(InputCode.TableAssumption, text));
        }

        if (table.Columns == table.Rows)
        {
            table.SetColumns(leader.Rows, Array.ConvertAll(order, place => table.CellColumns[place]));
        }

        table.SetRows(leader.Rows, order);
        return true;
    }

    // A first column of years may stand before one for each site.
    private static bool TryFollowColumns(DataTable table, DataTable leader)
    {
        int[] places = [.. table.CellColumns.Skip(table.CellColumns.Count - leader.Rows.Count == 1 ? 1 : 0)];
        var titles = Array.ConvertAll(places, place => table.Header[place]);
        if (OrderOf(titles, leader.Rows.Names) is not { } order)
        {
            return false;
        }

        // A square table whose rows have no names has them in the order of its columns.
        if (table.Rows.Names is null && table.Header.Length == places.Length && table.Rows.Count == places.Length)
        {
            table.SetRows(leader.Rows, order);
        }

        table.SetColumns(leader.Rows, Array.ConvertAll(order, place => places[place]));
        return true;
    }
}
