using System.Globalization;
using Parquet;
using Parquet.Schema;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Exports;

/// <summary>Parquet, one row group at a time, which is all that is ever held.</summary>
internal static class ParquetRows
{
    public const int RowsPerGroup = 1 << 15;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static async Task WriteAsync(Stream output, IReadOnlyList<QueryColumn> columns, IEnumerable<string?[]> rows)
    {
        DataField[] fields = [.. columns.Select(FieldOf)];
        await using var writer = await ParquetWriter.CreateAsync(new(fields), output);
        foreach (var chunk in rows.Chunk(RowsPerGroup))
        {
            using var group = writer.CreateRowGroup();
            foreach (var (i, field) in fields.Index())
            {
                await WriteAsync(group, field, columns[i].Kind, Array.ConvertAll(chunk, row => row[i]));
            }
        }
    }

    private static Task WriteAsync(ParquetRowGroupWriter group, DataField field, ColumnKind kind, string?[] texts)
    {
        Task Write<T>(Func<string, T> parse)
            where T : struct =>
            group.WriteAsync<T>(field, Array.ConvertAll(texts, text => text is null ? (T?)null : parse(text)).AsMemory());

        return kind switch
        {
            ColumnKind.Integer => Write(text => long.Parse(text, Invariant)),
            ColumnKind.Number => Write(text => double.Parse(text, Invariant)),
            ColumnKind.Boolean => Write(text => text == "t"),
            ColumnKind.Time => Write(text => DateTimeOffset.Parse(text, Invariant).UtcDateTime),
            _ => group.WriteAsync(field, texts),
        };
    }

    private static DataField FieldOf(QueryColumn column) =>
        column.Kind switch
        {
            ColumnKind.Integer => new DataField<long?>(column.Name),
            ColumnKind.Number => new DataField<double?>(column.Name),
            ColumnKind.Boolean => new DataField<bool?>(column.Name),
            ColumnKind.Time => new DateTimeDataField(column.Name, DateTimeFormat.Timestamp, true, DateTimeTimeUnit.Micros, true),
            _ => new DataField<string>(column.Name),
        };
}
