using SweepCluster.Numerics.Core;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Exports;

/// <summary>RFC 4180 in UTF-8. NULL is an empty field, and empty text is a pair of quotes.</summary>
public static class CsvRows
{
    public static void Write(Stream stream, IReadOnlyList<QueryColumn> columns, IEnumerable<string?[]> rows)
    {
        using var output = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        output.WriteLine(string.Join(',', columns.Select(column => Field(column.Name, ColumnKind.Text))));
        foreach (var row in rows)
        {
            for (var i = 0; i < row.Length; i++)
            {
                output.Write(Field(row[i], columns[i].Kind));
                output.Write(i + 1 < row.Length ? ',' : '\n');
            }
        }
    }

    /// <summary>Text that a spreadsheet would run as a formula gets the apostrophe that marks it as text.</summary>
    private static string Field(string? value, ColumnKind kind)
    {
        var startsFormula = value is { Length: > 0 } && "=+-@\t\r".Contains(value[0]);
        if (kind == ColumnKind.Text && startsFormula && !NumberText.TryParse(value!, out _))
        {
            value = "'" + value;
        }

        return value is null ? ""
            : value == "" || value.AsSpan().IndexOfAny(",\"\n\r") >= 0 ? $"\"{value.Replace("\"", "\"\"")}\""
            : value;
    }
}
