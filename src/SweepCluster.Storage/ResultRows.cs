using Npgsql;
using NpgsqlTypes;
using SweepCluster.Numerics;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Storage;

internal sealed record BatchRow(long Point, string Method, Guid Key, long FirstSample, byte[] Tally, string Program, long ReusedSamples)
{
    public Batch ToBatch() => new(Point, Method, Key, FirstSample, Numerics.Sampling.Tally.FromBytes(Tally), Program, ReusedSamples);
}

/// <summary>The binary COPY layout of each per-point table, in the column order of Queries/results.sql.</summary>
internal static class ResultRows
{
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
}
