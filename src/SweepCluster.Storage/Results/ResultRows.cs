using Npgsql;
using NpgsqlTypes;
using SweepCluster.Numerics;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Storage;

internal sealed record BatchRow(
    long Point,
    string Method,
    Guid Key,
    long FirstSample,
    byte[] Tally,
    string Program,
    long ReusedSamples
)
{
    public Batch ToBatch() =>
        new(Point, Method, Key, FirstSample, Numerics.Sampling.Tally.FromBytes(Tally), Program, ReusedSamples);
}

/// <summary>The binary COPY layout of each per-point table, in the column order of Queries/results.sql.</summary>
internal static class ResultRows
{
    private const NpgsqlDbType Doubles = NpgsqlDbType.Array | NpgsqlDbType.Double;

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
            var risks = result.Estimate.Risks is { Length: > 0 } some ? some : null;
            row.Write(result.Estimate.Quantiles?.Select(quantile => quantile.Log10Time).ToArray(), Doubles);
            row.Write(risks?.Select(risk => risk.Horizon).ToArray(), Doubles);
            row.Write(
                risks?.SelectMany(risk => (double[])[risk.Probability, risk.Low, risk.High, risk.Log10Probability]).ToArray(),
                Doubles
            );
        });

    public static Risk[] ReadRisks(double[] horizons, double[] stored) =>
        [.. horizons.Zip(stored.Chunk(4), (horizon, four) => new Risk(horizon, four[0], four[1], four[2], four[3]))];

    public static void CopySeries(NpgsqlConnection connection, int revision, IReadOnlyList<PointSeries> series) =>
        connection.Copy("results/copy-series", series, (row, each) =>
        {
            row.Write(revision);
            row.Write(each.Point);
            row.Write(each.Key);
            row.Write(each.Output);
            row.Write(each.Series.Label);
            row.Write(each.Series.X, Doubles);
            row.Write(each.Series.Y, Doubles);
            row.Write(each.Series.Z, Doubles);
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
