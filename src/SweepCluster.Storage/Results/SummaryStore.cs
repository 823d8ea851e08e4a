using Npgsql;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Summaries;

namespace SweepCluster.Storage;

/// <summary>Gives a <see cref="DrawAggregator"/> a revision's rows, and stores what it makes of them. It blocks.</summary>
internal sealed class SummaryStore(NpgsqlConnection connection, int revision) : IDrawReader
{
    public void Build(SweepDefinition sweep, CancellationToken cancellation)
    {
        foreach (var summaries in new DrawAggregator(sweep, this).Summarise(cancellation))
        {
            CopyBuffer.Copy(connection, Sql.Get("summaries/copy-summaries"), summaries, (row, summary) =>
            {
                WriteKey(row, summary);
                Array.ForEach([summary.Method, summary.Quantity, summary.Codes, summary.Reason], row.Write);
                Array.ForEach(
                    [summary.Horizon, summary.Mean, summary.Stderr, summary.Low, summary.Median, summary.High, summary.Draws],
                    row.Write
                );
            });
            var shares = summaries.SelectMany(summary => summary.Importance, (summary, share) => (summary, share));
            CopyBuffer.Copy(connection, Sql.Get("summaries/copy-importance"), shares, (row, each) =>
            {
                WriteKey(row, each.summary);
                row.Write(each.share.Parameter);
                row.Write(each.share.FirstOrder);
                row.Write(each.share.Total);
            });
        }
    }

    public IEnumerable<(long Point, string Params)> ReadPoints(long first, long last) =>
        Read("summaries/draw-points", first, last).Select(row => (row.GetInt64(0), row.GetString(1)));

    public IEnumerable<DrawResult> ReadResults(string method, long first, long last) =>
        Read("summaries/draw-results", first, last, method)
            .Select(row => new DrawResult(
                row.GetInt64(0),
                row.IsDBNull(1) ? null : row.GetString(1),
                row.GetFieldValue<double?>(2),
                row.GetFieldValue<double?>(3),
                row.GetFieldValue<double?>(4),
                row.GetFieldValue<double?>(5),
                row.GetFieldValue<long?>(6),
                row.IsDBNull(7) ? null : row.GetFieldValue<double[]>(7),
                row.IsDBNull(8) ? null : row.GetFieldValue<double[]>(8)
            ));

    private void WriteKey(CopyBuffer row, SummaryRow summary)
    {
        row.Write(revision);
        row.Write(summary.Point);
        row.Write(summary.Place);
    }

    private IEnumerable<NpgsqlDataReader> Read(string statement, params object[] values)
    {
        using var command = new NpgsqlCommand(Sql.Get(statement), connection);
        command.Parameters.AddRange(values.Prepend(revision).Select(value => new NpgsqlParameter { Value = value }).ToArray());
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            yield return reader;
        }
    }
}
