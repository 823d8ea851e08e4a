using System.Text.Encodings.Web;
using System.Text.Json;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Exports;

/// <summary>An array with an object for each row.</summary>
public static class JsonRows
{
    public static void Write(Stream output, IReadOnlyList<QueryColumn> columns, IEnumerable<string?[]> rows)
    {
        var options = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using var json = new Utf8JsonWriter(output, options);
        JsonEncodedText[] names = [.. columns.Select(column => JsonEncodedText.Encode(column.Name, options.Encoder))];
        json.WriteStartArray();
        foreach (var row in rows)
        {
            json.WriteStartObject();
            for (var i = 0; i < names.Length; i++)
            {
                json.WritePropertyName(names[i]);
                WriteValue(json, row[i], columns[i]);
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

    // JSON has no Infinity, so it stays the string that PostgreSQL prints.
    internal static void WriteValue(Utf8JsonWriter json, string? value, QueryColumn column)
    {
        if (value is null)
        {
            json.WriteNullValue();
        }
        else if (column.Kind == ColumnKind.Boolean)
        {
            json.WriteBooleanValue(value == "t");
        }
        else if (column.Kind == ColumnKind.Json || (column.IsNumeric && char.IsAsciiDigit(value[^1])))
        {
            json.WriteRawValue(value, skipInputValidation: true);
        }
        else
        {
            json.WriteStringValue(value);
        }
    }
}
