using System.Globalization;
using SweepCluster.Numerics.Core;
using SweepCluster.Reports.Exports;
using SweepCluster.Storage;

namespace SweepCluster.Cli.Output;

/// <summary>Prints a query's rows as they arrive. CSV and JSON keep every digit; the table rounds to ten.</summary>
internal static class QueryPrinter
{
    private const int RowsPerPage = 2000;
    private const int TableDigits = 10;

    public static void Table(IReadOnlyList<QueryColumn> columns, IEnumerable<string?[]> rows)
    {
        long count = 0;
        foreach (var page in columns.Count == 0 ? [] : rows.Chunk(RowsPerPage).DefaultIfEmpty([]))
        {
            Terminal.Table(
                columns.Select(column => (column.Name, column.IsNumeric)),
                page.Select(row => row.Select((value, i) => columns[i].IsNumeric ? Shorten(value ?? "") : value ?? "")),
                showHeaders: count == 0
            );
            count += page.Length;
        }

        Terminal.Note($"({Words.Count(count, "row")})");
    }

    public static void Csv(IReadOnlyList<QueryColumn> columns, IEnumerable<string?[]> rows) =>
        CsvRows.Write(Terminal.OpenOutput(), columns, rows);

    public static void Json(IReadOnlyList<QueryColumn> columns, IEnumerable<string?[]> rows) =>
        JsonRows.Write(Terminal.OpenOutput(), columns, rows);

    private static string Shorten(string number) =>
        number.Contains('.') && number.Length > TableDigits + 1 && NumberText.TryParse(number, out var value)
            ? value.ToString("G" + TableDigits, CultureInfo.InvariantCulture).Replace('E', 'e')
            : number;
}
