using SweepCluster.Numerics;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Outputs;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Storage;

/// <summary>Stores what units compute, and finds what earlier sweeps already have.</summary>
internal sealed class ResultStore(Database database)
{
    public async Task<PriorWork> FindPriorAsync(int revision, UnitJob job, CancellationToken cancellation)
    {
        if (job.Unit.IsDirect)
        {
            return await FindPriorResultsAsync(revision, job, cancellation);
        }

        var keys = job.Keys;
        if (job.IsOutput)
        {
            var series = await database.Bulk.ListAsync<SeriesRow>("results/prior-series", new { keys }, cancellation);
            return PriorWork.None with
            {
                Series = series.ToLookup(row => row.Key, row => new Series(row.Label, row.X, row.Y, row.Z)),
            };
        }

        var range = new { keys, first = job.Unit.Batch?.First ?? 0, end = job.Unit.Batch?.End ?? long.MaxValue };
        var batches = await database.Bulk.ListAsync<BatchRow>("results/prior-batches", range, cancellation);
        return PriorWork.None with { Batches = batches.Select(row => row.ToBatch()).ToLookup(batch => batch.Key) };
    }

    /// <summary>Stores a unit's output and ends the unit, both or neither. Returns false if it had ended already.</summary>
    public Task<bool> CommitAsync(
        int revision,
        int number,
        bool isGivenUp,
        UnitOutput output,
        IReadOnlyList<string> parameterNames,
        CancellationToken cancellation
    ) =>
        database.Bulk.InTransactionAsync(
            async connection =>
            {
                var state = isGivenUp ? "failed" : "done";
                if (await connection.RunAsync("results/settle", new { revision, number, state }, cancellation) == 0)
                {
                    return false;
                }

                if (output.Points.Count + output.Results.Count + output.Batches.Count + output.Series.Count > 0)
                {
                    await DedicatedThread.Run(() =>
                    {
                        var others = PointRows.CopyPoints(connection, revision, output, parameterNames);
                        ResultRows.CopyResults(connection, revision, others);
                        ResultRows.CopyBatches(connection, revision, output.Batches);
                        ResultRows.CopySeries(connection, revision, output.Series);
                    });
                }

                return true;
            },
            cancellation
        );

    private async Task<PriorWork> FindPriorResultsAsync(int revision, UnitJob job, CancellationToken cancellation)
    {
        var points = job.Points.Where(point => point.Key is not null).ToArray();
        if (
            points.Length == 0
            || !await database.Bulk.GetAsync<bool>("results/any-other-revision", new { revision }, cancellation)
        )
        {
            return PriorWork.None;
        }

        double[] Allee(Func<AlleeModel, double> parameter) =>
            Array.ConvertAll(points, point => point.Problem.Model is AlleeModel model ? parameter(model) : 0);
        var wanted = new
        {
            points = Array.ConvertAll(points, point => point.Index),
            keys = Array.ConvertAll(points, PointRows.StoredKey),
            b = Allee(model => model.B),
            r = Allee(model => model.R),
            n = Allee(model => model.N),
            k = Allee(model => model.K),
            starts = Array.ConvertAll(points, point => point.Problem.Start ?? -1),
            targets = Array.ConvertAll(points, point => point.Problem.Target ?? -1),
            methods = job.Sweep.DirectMethods.Select(request => request.Method.Name).ToArray(),
            horizons = job.Sweep.DirectMethods.FirstOrDefault()?.Horizons ?? [],
            reference = MethodCatalog.Reference.Name,
            algorithms = SweepStore.OwnAlgorithms,
        };
        var rows = await database.Bulk.ListAsync<PriorRow>("results/prior-results", wanted, cancellation);
        return PriorWork.None with
        {
            Results = rows.ToDictionary(
                row => (row.Point, row.Method),
                row => new PointResult(row.Point, row.Method, row.ToEstimate(wanted.horizons), row.Program, 1)
            ),
        };
    }

    // Dapper passes an array to a constructor only as the untyped Array, so these have properties.
    private sealed record PriorRow
    {
        public required long Point { get; init; }

        public required string Method { get; init; }

        public required double Log10Mtc { get; init; }

        public required double? Cv { get; init; }

        public required double? Events { get; init; }

        public required string Program { get; init; }

        public required double[]? Risks { get; init; }

        public Estimate ToEstimate(double[] horizons) =>
            Estimate.Ok(Log10Mtc, Cv, events: Events) with
            {
                Risks = Risks is null ? null : ResultRows.ReadRisks(horizons, Risks),
            };
    }

    private sealed record SeriesRow
    {
        public required Guid Key { get; init; }

        public required string Label { get; init; }

        public required double[] X { get; init; }

        public required double[] Y { get; init; }

        public required double[]? Z { get; init; }
    }
}
