using System.Buffers;
using System.Text.Json;
using Npgsql;
using NpgsqlTypes;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Storage;

/// <summary>The binary COPY layout of the points, in the column order of Queries/results.sql.</summary>
internal static class PointRows
{
    public static void CopyPoints(NpgsqlConnection connection, int revision, IReadOnlyList<Point> points, IReadOnlyList<string> names)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer);
        var positions = AlleeModel.ParameterNames.Select(name => names.ToList().IndexOf(name)).ToArray();
        connection.Copy("results/copy-points", points, (row, point) =>
        {
            var model = point.Problem.Model as AlleeModel;
            row.Write(revision);
            row.Write(point.Index);
            foreach (var position in positions)
            {
                // Of the Allee model's four, only K may be left out.
                row.WriteOptional(position < 0 ? model?.K : point.Values[position]);
            }

            row.WriteOptional(model?.Gamma);
            row.WriteOptional(point.Problem.Start);
            row.WriteOptional(point.Problem.Target);
            row.WriteOptional(point.Key?.ToGuid());
            row.Write(model?.Regime, NpgsqlDbType.Text);
            buffer.ResetWrittenCount();
            json.Reset();
            WriteParameters(json, names, point);
            row.Write(buffer.WrittenMemory, NpgsqlDbType.Jsonb);
        });
    }

    private static void WriteParameters(Utf8JsonWriter json, IReadOnlyList<string> names, Point point)
    {
        var values = point.Values;
        json.WriteStartObject();
        for (var i = 0; i < values.Length; i++)
        {
            if (double.IsFinite(values[i]))
            {
                json.WriteNumber(names[i], values[i]);
            }
            else
            {
                json.WriteString(names[i], values[i] > 0 ? "Infinity" : "-Infinity");
            }
        }

        foreach (var (name, text) in point.Labels)
        {
            json.WriteString(name, text);
        }

        json.WriteEndObject();
        json.Flush();
    }
}
