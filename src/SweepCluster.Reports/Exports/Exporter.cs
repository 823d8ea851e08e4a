using SweepCluster.Numerics;
using SweepCluster.Reports.Data;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Exports;

internal delegate Task RowWriter(Stream output, IReadOnlyList<QueryColumn> columns, IEnumerable<string?[]> rows);

/// <summary>
/// Streams one sweep's rows of a view to a file. A double travels as the shortest text that reads back as the same bits.
/// </summary>
internal static class Exporter
{
    // What tells a point's rows apart in any view, in the order in which they are sorted.
    private static readonly string[] Keys = ["method", "curve", "run", "p", "horizon", "t", "size"];

    public static RowWriter FormatOf(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".CSV" => (output, columns, rows) => Task.Run(() => CsvRows.Write(output, columns, rows)),
            ".JSON" => (output, columns, rows) => Task.Run(() => JsonRows.Write(output, columns, rows)),
            ".PARQUET" => ParquetRows.WriteAsync,
            _ => throw new StorageException(
                $"'{path}' names no format.\nEnd --out in .csv, .json or .parquet.",
                isBadInput: true
            ),
        };

    /// <summary>Returns the number of rows.</summary>
    public static async Task<long> ExportAsync(Snapshot snapshot, SweepInfo sweep, string view, string path)
    {
        var values = new Dictionary<string, object> { ["name"] = sweep.Name };
        var (sql, names) = await SelectAsync(
            snapshot,
            sweep,
            view.StartsWith("sweep.", StringComparison.Ordinal) ? view[6..] : view,
            values
        );
        long count = 0;
        await OutputFile.WriteAsync(path, async output =>
        {
            await using var command = snapshot.Command(sql, values);
            command.AllResultTypesAreUnknown = true;
            await using var reader = await command.ExecuteReaderAsync(snapshot.Cancellation);
            QueryColumn[] columns = [.. ReadOnlyQuery.Columns(reader).Zip(names, (column, name) => column with { Name = name })];
            await FormatOf(path)(
                output,
                columns,
                ReadOnlyQuery
                    .Rows(reader, snapshot.Cancellation)
                    .Select(row =>
                    {
                        count++;
                        return row;
                    })
            );
        });
        return count;
    }

    private static async Task<(string Sql, List<string> Names)> SelectAsync(
        Snapshot snapshot,
        SweepInfo sweep,
        string view,
        Dictionary<string, object> values
    )
    {
        var views = await snapshot.ViewsAsync();
        if (!views.Contains(view))
        {
            var advice = Spelling.Suggest(view, [.. views.Select(each => each.Key)]);
            throw new StorageException($"there is no view named '{view}'.\n{advice}", isBadInput: true);
        }

        // b, r, n and k would repeat the parameters' own columns.
        var own = views[view].Except(views[view].Contains("params") ? ["b", "r", "n", "k"] : []).ToList();
        var taken = own.ToHashSet(StringComparer.OrdinalIgnoreCase);
        var (expressions, names, order) = (new List<string>(), new List<string>(), new List<string>());
        foreach (var column in own)
        {
            if (!column.EndsWith("params", StringComparison.Ordinal))
            {
                expressions.Add(Snapshot.Identifier(column));
                names.Add(column);
                continue;
            }

            foreach (var parameter in await ParameterColumn.FindAsync(snapshot, view, column, Outline.Of(sweep), values))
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
            $"select {string.Join(", ", expressions)} from sweep.{Snapshot.Identifier(view)} where {sweepColumn} = @name "
            + $"order by {string.Join(", ", order.Concat(Keys.Intersect(own)).DefaultIfEmpty("1"))}";
        return (sql, names);
    }
}
