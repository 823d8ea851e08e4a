using SweepCluster.Numerics.Core;
using SweepCluster.Reports.Data;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Exports;

public delegate Task RowWriter(Stream output, IReadOnlyList<QueryColumn> columns, IEnumerable<string?[]> rows);

/// <summary>
/// Streams one sweep's rows of a view. A double travels as the shortest text that reads back as the same bits.
/// </summary>
public sealed class Exporter(Snapshot snapshot, SweepInfo sweep, ILookup<string, string> columnsByView)
{
    /// <summary>What tells a point's rows apart in any view, in the order in which they are sorted.</summary>
    internal static readonly string[] Keys =
    [
        "method",
        "series",
        "observation",
        "curve",
        "run",
        "parameter",
        "quantity",
        "species",
        "p",
        "horizon",
        "t",
        "time_before",
        "size",
        "value",
    ];

    public static RowWriter FormatOf(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".CSV" => (output, columns, rows) => Task.Run(() => CsvRows.Write(output, columns, rows)),
            ".JSON" => (output, columns, rows) => Task.Run(() => JsonRows.Write(output, columns, rows)),
            ".PARQUET" => ParquetRows.WriteAsync,
            _ => throw BadInput($"'{path}' names no format.\nEnd --out in .csv, .json or .parquet."),
        };

    /// <summary>The names of all the views.</summary>
    public IEnumerable<string> Views => columnsByView.Select(each => each.Key).Order(StringComparer.Ordinal);

    public static async Task<Exporter> OpenAsync(Snapshot snapshot, SweepInfo sweep)
    {
        var all = await snapshot.ListAsync<(string View, string Name)>(Snapshot.Sql("views/columns"));
        return new(snapshot, sweep, all.ToLookup(column => column.View, column => column.Name));
    }

    /// <summary>Returns the number of rows.</summary>
    public async Task<long> ExportAsync(string view, string path)
    {
        long count = 0;
        string?[] Count(string?[] row)
        {
            count++;
            return row;
        }

        await ReadAsync(view, long.MaxValue, (columns, rows) =>
            OutputFile.WriteAsync(path, output => FormatOf(path)(output, columns, rows.Select(Count)))
        );
        return count;
    }

    /// <summary>Hands over at most so many rows, as they arrive.</summary>
    public async Task ReadAsync(string view, long most, Func<IReadOnlyList<QueryColumn>, IEnumerable<string?[]>, Task> take)
    {
        view = view.StartsWith("sweep.", StringComparison.Ordinal) ? view["sweep.".Length..] : view;
        var query = new ViewQuery(snapshot, sweep, view);
        var (sql, names) = await SelectAsync(query, ColumnsOf(view));
        await using var command = query.Command(most == long.MaxValue ? sql : $"{sql} limit {most}");
        command.AllResultTypesAreUnknown = true;
        await using var reader = await command.ExecuteReaderAsync(snapshot.Cancellation);
        QueryColumn[] columns = [.. ReadOnlyQuery.Columns(reader).Zip(names, (column, name) => column with { Name = name })];
        await take(columns, ReadOnlyQuery.Rows(reader, snapshot.Cancellation));
    }

    /// <summary>A parameter's column, which must not be named like one of the view's own or an earlier parameter's.</summary>
    internal static string NameOfParameter(string name, IEnumerable<string> own, IEnumerable<string> earlier) =>
        own.Contains(name, StringComparer.OrdinalIgnoreCase) || earlier.Contains(name)
            ? NameOfParameter("param_" + name, own, earlier)
            : name;

    private static StorageException BadInput(string message) => new(InputCode.BadArgument.Text(), message, isBadInput: true);

    private List<string> ColumnsOf(string view)
    {
        if (!columnsByView.Contains(view))
        {
            throw BadInput($"there is no view named '{view}'.\n{Spelling.Suggest(view, [.. Views])}");
        }

        // b, r, n and k would repeat the parameters' own columns.
        return [.. columnsByView[view].Except(columnsByView[view].Contains("params") ? ["b", "r", "n", "k"] : [])];
    }

    private static async Task<(string Sql, List<string> Names)> SelectAsync(ViewQuery query, List<string> own)
    {
        var expressions = new List<string>();
        var names = new List<string>();
        var order = new List<string>();
        foreach (var column in own)
        {
            if (!column.EndsWith("params", StringComparison.Ordinal))
            {
                expressions.Add(ViewQuery.Identifier(column));
                names.Add(column);
                continue;
            }

            foreach (var parameter in await query.ParametersAsync(column))
            {
                expressions.Add(parameter.Expression);
                names.Add(NameOfParameter(column[..^"params".Length] + parameter.Name, own, names));
                order.AddRange(column == "params" ? [$"{names.Count}"] : []);
            }
        }

        var sweepColumn = own.Contains("sweep") ? "sweep" : "name";
        var sql =
            $"select {string.Join(", ", expressions)} from sweep.{{VIEW}} where {sweepColumn} = @name "
            + $"order by {string.Join(", ", order.Concat(Keys.Intersect(own)).DefaultIfEmpty("1"))}";
        return (sql, names);
    }
}
