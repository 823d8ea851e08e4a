using System.Data.Common;
using SweepCluster.Numerics;
using SweepCluster.Numerics.Methods;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Data;

/// <summary>Reads a sweep's rows from the views, which have no key for a point, and gathers them by their parameters.</summary>
internal sealed class ResultsReader
{
    private const int RowLimit = 20_000_000;

    // A reason may quote its point's numbers, and a million different ones would fill the memory and the page.
    private const int ReasonLimit = 20_000;

    private readonly List<Column> columns;
    private readonly Dictionary<string, MethodResults> methods = [];
    private readonly Dictionary<string, string> reasons = [];
    private readonly HashSet<(string, Standing)> explained = [];
    private readonly int expected;
    private int points;
    private int rows;
    private bool isColonization = true;

    private ResultsReader(List<ParameterColumn> parameters, int expected) =>
        (this.expected, columns) = (expected, parameters.ConvertAll(each => new Column(each, expected, each == parameters[^1])));

    /// <param name="only">Each NAME=VALUE that the points must have.</param>
    public static async Task<SweepResults> ReadAsync(Snapshot snapshot, SweepInfo sweep, IReadOnlyList<string> only)
    {
        var (outline, values) = (Outline.Of(sweep), new Dictionary<string, object> { ["name"] = sweep.Name });
        var parameters = await ParameterColumn.FindAsync(snapshot, "results", "params", outline, values);
        var filter = parameters.Count == 0 ? "" : PointFilter.ToSql(only, parameters, values);
        var self = new ResultsReader(parameters, sweep.IsComplete && only.Count == 0 ? (int)Math.Min(sweep.Points, 1 << 21) : 0);
        async Task TakeAllAsync(string statement, Action<DbDataReader> take)
        {
            var sql = Snapshot
                .Sql(statement)
                .Replace("{parameters}", string.Concat(parameters.Select(each => each.Expression + ", ")));
            await using var command = snapshot.Command(sql.Replace("{filter}", filter), values);
            await using var reader = await command.ExecuteReaderAsync(snapshot.Cancellation);

            // Awaiting each of millions of rows would take longer than reading them.
            while (reader.Read())
            {
                snapshot.Cancellation.ThrowIfCancellationRequested();
                take(reader);
            }
        }

        await TakeAllAsync("results", self.TakeResult);
        if (self.methods.Values.Any(method => method.IsStochastic))
        {
            await TakeAllAsync("z", self.TakeZ);
        }

        var isFilling = !sweep.IsComplete && only.Count == 0;
        var dimensions = self
            .columns.AsParallel()
            .AsOrdered()
            .Select(column => column.ToDimension(isFilling ? outline.PlannedValues(column.Name) : []));
        return new(
            sweep,
            outline,
            self.points,
            [.. dimensions],
            [.. self.methods.Values.OrderBy(rows => MethodCatalog.All.TakeWhile(each => each.Name != rows.Name).Count())],
            await snapshot.ListAsync<AgreementRow>(Snapshot.Sql("agreement"), new { name = sweep.Name }),
            (await snapshot.ListAsync<bool>(Snapshot.Sql("has-gamma"), new { name = sweep.Name }))[0],
            self.isColonization
        );
    }

    private void TakeResult(DbDataReader row)
    {
        if (++rows > RowLimit)
        {
            throw new StorageException(
                $"the sweep has over {RowLimit:N0} results, too many to draw at once.\n"
                    + $"Report a part of it, as with --at {columns[0].Name}={NumberText.Exact(columns[0].AtPoints[0])}.",
                isBadInput: true
            );
        }

        var (point, at) = (PointOf(row), columns.Count);
        var name = row.GetString(at);
        var status = row.IsDBNull(at + 1) ? Standing.Ok : Enum.Parse<Standing>(row.GetString(at + 1), ignoreCase: true);
        double Number(int column) => row.IsDBNull(column) ? double.NaN : row.GetDouble(column);

        var method = methods.GetValueOrDefault(name) ?? (methods[name] = new(name, expected));
        var reason = status == Standing.Ok ? null : Remember(row.GetString(at + 4), explained.Add((name, status)));
        method[point] = new(status, Number(at + 2), Number(at + 3), double.NaN, reason);
        isColonization &= !row.GetBoolean(at + 5);
    }

    private void TakeZ(DbDataReader row)
    {
        var (point, method) = (PointOf(row), methods[row.GetString(columns.Count)]);
        method[point] = method[point] with { Z = row.GetDouble(columns.Count + 1) };
    }

    private string? Remember(string reason, bool isFirstOfItsKind) =>
        reasons.GetValueOrDefault(reason) ?? (reasons.Count < ReasonLimit || isFirstOfItsKind ? reasons[reason] = reason : null);

    // Each column numbers the combinations of the values up to its own, so the last one numbers the points.
    private int PointOf(DbDataReader row)
    {
        var combination = 0;
        for (var i = 0; i < columns.Count; i++)
        {
            combination = columns[i].Extend(combination, row, i);
        }

        if (combination == points)
        {
            points++;
            columns.ForEach(static column => column.AtPoints.Add(column.Latest.Value));
        }

        return combination;
    }

    private sealed class Column(ParameterColumn parameter, int points, bool isLast)
    {
        private readonly Dictionary<(int, double), int> combinations = new(isLast ? points : 0);
        private readonly OrderedDictionary<string, int> labels = [];
        private int latestCombination;

        public string Name => parameter.Name;

        public List<double> AtPoints { get; } = new(points);

        public (int Before, double Value) Latest { get; private set; } = (-1, 0);

        public int Extend(int before, DbDataReader row, int position)
        {
            var value = parameter.IsLabel ? LabelNumber(row.GetString(position)) : row.GetDouble(position);
            if (Latest != (before, value))
            {
                Latest = (before, value);
                latestCombination = combinations.TryAdd(Latest, combinations.Count)
                    ? combinations.Count - 1
                    : combinations[Latest];
            }

            return latestCombination;
        }

        public Dimension ToDimension(IEnumerable<double> planned) =>
            new(Name, AtPoints, planned, parameter.IsLabel ? [.. labels.Keys] : null);

        private int LabelNumber(string text) => labels.TryAdd(text, labels.Count) ? labels.Count - 1 : labels[text];
    }
}
