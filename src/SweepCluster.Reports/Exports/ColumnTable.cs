using System.Text.Json;
using System.Text.Json.Serialization;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Exports;

/// <summary>
/// Rows for a data frame. In JSON it is a list of columns, each with its name, its type and its values. A number that JSON lacks
/// is "Inf", "-Inf" or "NaN", which both R and Python read.
/// </summary>
[JsonConverter(typeof(Converter))]
public sealed record ColumnTable(IReadOnlyList<QueryColumn> Columns, List<string?[]> Rows)
{
    private sealed class Converter : JsonConverter<ColumnTable>
    {
        public override ColumnTable Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, ColumnTable value, JsonSerializerOptions options)
        {
            writer.WriteStartArray();
            foreach (var (i, column) in value.Columns.Index())
            {
                writer.WriteStartObject();
                writer.WriteString("name", column.Name);
                writer.WriteString("type", $"{column.Kind}".ToLowerInvariant());
                writer.WriteStartArray("values");
                var plain = column.Kind == ColumnKind.Json ? column with { Kind = ColumnKind.Text } : column;
                foreach (var row in value.Rows)
                {
                    JsonRows.WriteValue(writer, column.IsNumeric ? row[i]?.Replace("Infinity", "Inf") : row[i], plain);
                }

                writer.WriteEndArray();
                writer.WriteEndObject();
            }

            writer.WriteEndArray();
        }
    }
}
