using Npgsql;
using SweepCluster.Numerics;
using SweepCluster.Numerics.Core;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Storage;

internal sealed record BatchRow(long Point, string Method, Guid Key, long FirstSample, byte[] Tally, string Program, long Reused)
{
    public Batch ToBatch() => new(Point, Method, Key, FirstSample, Program, Reused) { TallyBytes = Tally };
}

// Dapper passes an array to a constructor only as the untyped Array, hence the casts.
internal sealed record SeriesRow(long Point, string Output, Guid Key, string Label, string Variable, Array X, Array Y, Array? Z)
{
    public PointSeries ToSeries() => new(Point, Output, Key, Label, Variable, (double[])X, (double[])Y, (double[]?)Z);
}

/// <summary>A result that is ok.</summary>
/// <param name="Values">By quantity, with NaN for none.</param>
internal sealed record ResultRow(
    long Point,
    string Method,
    string Program,
    Array? QuantileProbabilities,
    Array? Quantiles,
    Array? Horizons,
    Array? Risks,
    Array Values
)
{
    public PointResult ToReusedResult()
    {
        var times = (double[]?)Quantiles;
        var risks = ((double[]?)Risks)?.Chunk(4);
        var estimate = new Estimate(Status.Ok)
        {
            Quantiles = times?.Zip((double[])QuantileProbabilities!, (time, p) => new Quantile(p, time)).ToArray(),
            Risks = risks?.Zip((double[])Horizons!, (x, t) => new Risk(t, x[0], x[1], x[2], x[3])).ToArray(),
        };
        foreach (var quantity in Quantities.All.Where(each => each != Quantity.LogLikelihood))
        {
            var value = ((double[])Values)[(int)quantity];
            estimate = double.IsNaN(value) ? estimate : estimate.With(quantity, value);
        }

        return new(Point, Method, new PassageTime(estimate), Program, Reused: 1);
    }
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
            var estimate = result.Answer.Estimate;
            foreach (var quantity in Quantities.All)
            {
                // The one column of whole numbers.
                if (quantity == Quantity.Samples)
                {
                    row.Write((long?)estimate[quantity]);
                }
                else
                {
                    row.Write(estimate[quantity]);
                }
            }

            row.Write(result.Method);
            row.Write(estimate.Status.Word());
            row.Write(estimate.Reason);
            row.Write(estimate.Explanation is null ? null : string.Join(' ', estimate.CodeTexts));
            row.Write(result.Program);
            row.WriteArray(estimate.Quantiles?.Select(quantile => quantile.Probability));
            row.WriteArray(estimate.Quantiles?.Select(quantile => quantile.Log10Time));
            row.WriteArray(estimate.Risks?.Select(risk => risk.Horizon));
            row.WriteArray(estimate.Risks?.SelectMany(x => new[] { x.Probability, x.Low, x.High, x.Log10Probability }));
        });

    public static void CopySeries(NpgsqlConnection connection, int revision, IReadOnlyList<PointSeries> series) =>
        CopyBuffer.Copy(connection, Sql.Get("results/copy-series"), series, (row, each) =>
        {
            row.Write(revision);
            row.Write(each.Point);
            row.Write(each.Key);
            row.Write(each.Output);
            row.Write(each.Label);
            row.Write(each.Variable);
            row.WriteArray(each.X);
            row.WriteArray(each.Y);
            row.WriteArray(each.Z);
        });

    public static void CopySolutions(NpgsqlConnection connection, int revision, IReadOnlyList<PointSolution> solutions) =>
        CopyBuffer.Copy(connection, Sql.Get("results/copy-solutions"), solutions, (row, solution) =>
        {
            row.Write(revision);
            row.Write(solution.Point);
            row.Write(solution.Key);
            row.Write(solution.Parameter);
            row.Write(solution.Condition);
            row.Write(solution.Value);
            row.Write(solution.Status);
            row.Write(solution.Code);
            row.Write(solution.Reason);
        });

    public static void CopyBatches(NpgsqlConnection connection, int revision, IReadOnlyList<Batch> batches) =>
        CopyBuffer.Copy(connection, Sql.Get("results/copy-batches"), batches, (row, batch) =>
        {
            row.Write(revision);
            row.Write(batch.Point);
            row.Write(batch.FirstSample);
            row.Write(batch.EndSample);
            row.Write(batch.ReusedSamples);
            row.Write(batch.Key);
            row.Write(batch.Method);
            row.Write(batch.Program);
            row.Write(batch.TallyBytes);
        });
}
