using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using SweepCluster.Numerics;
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
                columns.Select(column => (column.Name, column.Kind == ColumnKind.Number)),
                page.Select(row => row.Select((value, i) => columns[i].Kind == ColumnKind.Number ? Shorten(value ?? "") : value ?? "")),
                showHeaders: count == 0);
            count += page.Length;
        }

        Terminal.Note($"({Words.Count(count, "row")})");
    }

    public static void Csv(IReadOnlyList<QueryColumn> columns, IEnumerable<string?[]> rows)
    {
        using var output = new StreamWriter(Console.OpenStandardOutput()) { NewLine = "\n" };
        output.WriteLine(string.Join(',', columns.Select(column => CsvField(column.Name, ColumnKind.Text))));
        foreach (var row in rows)
        {
            output.WriteLine(string.Join(',', row.Select((value, i) => CsvField(value, columns[i].Kind))));
        }
    }

    public static void Json(IReadOnlyList<QueryColumn> columns, IEnumerable<string?[]> rows)
    {
        using var output = Console.OpenStandardOutput();
        using var json = new Utf8JsonWriter(output, new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteStartArray();
        foreach (var row in rows)
        {
            json.WriteStartObject();
            foreach (var (column, value) in columns.Zip(row))
            {
                json.WritePropertyName(column.Name);
                WriteJsonValue(json, value, column.Kind);
            }

            json.WriteEndObject();
            if (json.BytesPending > 1 << 16)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
        json.Flush();
        output.WriteByte((byte)'\n');
    }

    /// <summary>Text that a spreadsheet would run as a formula gets the apostrophe that marks it as text.</summary>
    public static string CsvField(string? value, ColumnKind kind)
    {
        value = kind == ColumnKind.Text && value is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !NumberText.TryParse(value, out _) ? "'" + value : value;
        return value is null ? "" : value == "" || value.AsSpan().IndexOfAny(",\"\n\r") >= 0 ? $"\"{value.Replace("\"", "\"\"")}\"" : value;
    }

    private static string Shorten(string number) =>
        number.Contains('.') && number.Length > TableDigits + 1 && NumberText.TryParse(number, out var value)
            ? value.ToString("G" + TableDigits, CultureInfo.InvariantCulture).Replace('E', 'e')
            : number;

    // JSON has no Infinity, so it stays the string that PostgreSQL prints.
    private static void WriteJsonValue(Utf8JsonWriter json, string? value, ColumnKind kind)
    {
        if (value is null)
        {
            json.WriteNullValue();
        }
        else if (kind == ColumnKind.Boolean)
        {
            json.WriteBooleanValue(value == "t");
        }
        else if (kind == ColumnKind.Json || (kind == ColumnKind.Number && char.IsAsciiDigit(value[^1])))
        {
            json.WriteRawValue(value, skipInputValidation: true);
        }
        else
        {
            json.WriteStringValue(value);
        }
    }
}
