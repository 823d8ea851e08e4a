using Npgsql;
using SweepCluster.Numerics;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Storage;

internal sealed record BatchRow(long Point, string Method, Guid Key, long FirstSample, byte[] Tally, string Program, long Reused)
{
    public Batch ToBatch() => new(Point, Method, Key, FirstSample, Numerics.Sampling.Tally.FromBytes(Tally), Program, Reused);
}

/// <summary>The binary COPY layout of each per-point table, in the column order of results.sql.</summary>
internal static class ResultRows
{
    public static void CopyResults(NpgsqlConnection connection, int revision, IReadOnlyList<PointResult> results) =>
        CopyBuffer.Copy(connection, Sql.Get("results/copy-results"), results, (row, result) =>
        {
            row.Write(revision);
            row.WriteReal((float)result.Reused);
            row.Write(result.Point);
            row.Write(result.Estimate.Log10Mean);
            row.Write(result.Estimate.Cv);
            row.Write(result.Estimate.RelativeError);
            row.Write(result.Estimate.Samples);
            row.Write(result.Estimate.Events);
            row.Write(result.Method);
            row.Write(result.Estimate.Status.Word());
            row.Write(result.Estimate.Reason);
            row.Write(result.Program);
            var risks = result.Estimate.Risks is { Length: > 0 } some ? some : null;
            row.WriteArray(result.Estimate.Quantiles?.Select(quantile => quantile.Log10Time));
            row.WriteArray(risks?.Select(risk => risk.Horizon));
            row.WriteArray(risks?.SelectMany(risk => (double[])[risk.Probability, risk.Low, risk.High, risk.Log10Probability]));
        });

    public static Risk[] ReadRisks(double[] horizons, double[] stored) =>
        [.. horizons.Zip(stored.Chunk(4), (horizon, four) => new Risk(horizon, four[0], four[1], four[2], four[3]))];

    public static void CopySeries(NpgsqlConnection connection, int revision, IReadOnlyList<PointSeries> series) =>
        CopyBuffer.Copy(connection, Sql.Get("results/copy-series"), series, (row, each) =>
        {
            row.Write(revision);
            row.Write(each.Point);
            row.Write(each.Key);
            row.Write(each.Output);
            row.Write(each.Series.Label);
            row.WriteArray(each.Series.X);
            row.WriteArray(each.Series.Y);
            row.WriteArray(each.Series.Z);
        });

    public static void CopyBatches(NpgsqlConnection connection, int revision, IReadOnlyList<Batch> batches) =>
        CopyBuffer.Copy(connection, Sql.Get("results/copy-batches"), batches, (row, batch) =>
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
