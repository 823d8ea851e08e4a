using SweepCluster.Numerics.Core;
using SweepCluster.Reports.Data;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Exports;

public delegate Task RowWriter(Stream output, IReadOnlyList<QueryColumn> columns, IEnumerable<string?[]> rows);

/// <summary>
/// Streams one sweep's rows of a view to a file. A double travels as the shortest text that reads back as the same bits.
/// </summary>
public static class Exporter
{
    // What tells a point's rows apart in any view, in the order in which they are sorted.
    private static readonly string[] Keys =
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

    /// <summary>Returns the number of rows.</summary>
    public static async Task<long> ExportAsync(Snapshot snapshot, SweepInfo sweep, string view, string path)
    {
        view = view.StartsWith("sweep.", StringComparison.Ordinal) ? view["sweep.".Length..] : view;
        var query = new ViewQuery(snapshot, sweep, view);
        var (sql, names) = await SelectAsync(query, await ColumnsAsync(snapshot, view));
        long count = 0;
        string?[] Count(string?[] row)
        {
            count++;
            return row;
        }

        await OutputFile.WriteAsync(path, async output =>
        {
            await using var command = query.Command(sql);
            command.AllResultTypesAreUnknown = true;
            await using var reader = await command.ExecuteReaderAsync(snapshot.Cancellation);
            QueryColumn[] columns = [.. ReadOnlyQuery.Columns(reader).Zip(names, (column, name) => column with { Name = name })];
            await FormatOf(path)(output, columns, ReadOnlyQuery.Rows(reader, snapshot.Cancellation).Select(Count));
        });
        return count;
    }

    private static StorageException BadInput(string message) => new(InputCode.BadArgument.Text(), message, isBadInput: true);

    private static async Task<List<string>> ColumnsAsync(Snapshot snapshot, string view)
    {
        var all = await snapshot.ListAsync<(string View, string Name)>(Snapshot.Sql("views/columns"));
        var views = all.ToLookup(column => column.View, column => column.Name);
        if (!views.Contains(view))
        {
            throw BadInput($"there is no view named '{view}'.\n{Spelling.Suggest(view, [.. views.Select(each => each.Key)])}");
        }

        // b, r, n and k would repeat the parameters' own columns.
        return [.. views[view].Except(views[view].Contains("params") ? ["b", "r", "n", "k"] : [])];
    }

    private static async Task<(string Sql, List<string> Names)> SelectAsync(ViewQuery query, List<string> own)
    {
        var taken = own.ToHashSet(StringComparer.OrdinalIgnoreCase);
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
                var name = column[..^"params".Length] + parameter.Name;
                while (taken.Contains(name) || names.Contains(name))
                {
                    name = "param_" + name;
                }

                expressions.Add(parameter.Expression);
                names.Add(name);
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
