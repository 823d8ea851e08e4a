using System.Buffers;
using System.Text.Json;
using Npgsql;
using NpgsqlTypes;
using SweepCluster.Numerics;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Grids;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Storage;

internal sealed record BatchRow(long Point, string Method, Guid Key, long FirstSample, byte[] Tally, string Program, long ReusedSamples)
{
    public Batch ToBatch() => new(Point, Method, Key, FirstSample, Numerics.Sampling.Tally.FromBytes(Tally), Program, ReusedSamples);
}

/// <summary>The binary COPY layout of each per-point table, in the column order of Queries/results.sql.</summary>
internal static class ResultRows
{
    public static void CopyPoints(NpgsqlConnection connection, int revision, IReadOnlyList<Point> points, IReadOnlyList<string> names)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer);
        connection.Copy("results/copy-points", points, (row, point) =>
        {
            var model = point.Problem.Model as AlleeModel;
            row.Write(revision);
            row.Write(point.Index);
            row.WriteOptional(model?.B);
            row.WriteOptional(model?.R);
            row.WriteOptional(model?.N);
            row.WriteOptional(model?.K);
            row.WriteOptional(model?.Gamma);
            row.WriteOptional(point.Problem.Start);
            row.WriteOptional(point.Problem.Target);
            row.WriteOptional(point.Key?.ToGuid());
            row.Write(model?.Regime, NpgsqlDbType.Text);
            buffer.ResetWrittenCount();
            json.Reset();
            WriteParameters(json, names, point.Values);
            row.Write(buffer.WrittenMemory, NpgsqlDbType.Jsonb);
        });
    }

    public static void CopyResults(NpgsqlConnection connection, int revision, IReadOnlyList<PointResult> results) =>
        connection.Copy("results/copy-results", results, (row, result) =>
        {
            row.Write(revision);
            row.Write((float)result.Reused);
            row.Write(result.Point);
            row.WriteOptional(result.Estimate.Log10Mean);
            row.WriteOptional(result.Estimate.Cv);
            row.WriteOptional(result.Estimate.RelativeError);
            row.WriteOptional(result.Estimate.Samples);
            row.WriteOptional(result.Estimate.Events);
            row.Write(result.Method);
            row.Write(result.Estimate.Status.Word());
            row.Write(result.Estimate.Reason, NpgsqlDbType.Text);
            row.Write(result.Program);
        });

    public static void CopyBatches(NpgsqlConnection connection, int revision, IReadOnlyList<Batch> batches) =>
        connection.Copy("results/copy-batches", batches, (row, batch) =>
        {
            row.Write(revision);
            row.Write(batch.Point);
            row.Write(batch.Range.First);
            row.Write(batch.Range.End);
            row.Write(batch.ReusedSamples);
            row.Write(batch.Key);
            row.Write(batch.Method);
            row.Write(batch.Program);
            row.Write(batch.Tally.ToBytes());
        });

    private static void WriteParameters(Utf8JsonWriter json, IReadOnlyList<string> names, double[] values)
    {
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

        json.WriteEndObject();
        json.Flush();
    }
}
