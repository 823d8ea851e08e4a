using System.Data.Common;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Storage;
using SweepCluster.Sweeps;

namespace SweepCluster.Reports.Data;

/// <summary>Reads a sweep's rows from the views, which have no key for a point, and gathers them by their parameters.</summary>
internal sealed class ResultsReader(Response response, List<ParameterColumn> parameters, int expected)
{
    private const int RowLimit = 20_000_000;

    // A reason may quote its point's numbers, and a million different ones would fill the memory and the page.
    private const int ReasonLimit = 20_000;

    private readonly List<Column> columns = parameters.ConvertAll(key => new Column(key, expected, key == parameters[^1]));
    private readonly Dictionary<string, MethodResults> methods = [];
    private readonly Dictionary<string, string> reasons = [];
    private readonly HashSet<(string, CellStatus)> explained = [];
    private int points;
    private int rows;

    /// <param name="only">Each NAME=VALUE that the points must have.</param>
    public static async Task<SweepResults> ReadAsync(Snapshot snapshot, SweepInfo sweep, Response response, string[] only)
    {
        var query = new ViewQuery(snapshot, sweep, response.Summarised is null ? "results" : "summaries");
        var parameters = await query.FilterAsync(only);
        query.Set("quantity", response.Summarised ?? "");
        if (response.OptionValues is { } asked)
        {
            query.Set("levels", asked.Values);
            query.Set("methods", asked.Methods);
            parameters = asked.Values.Length == 1 ? parameters : [.. parameters, new(asked.Name, IsLabel: false, "level")];
        }

        var expected =
            sweep.IsComplete && only.Length == 0 && response.Summarised is null ? (int)Math.Min(sweep.Points, 1 << 21) : 0;
        var self = new ResultsReader(response, parameters, expected);
        async Task TakeAllAsync(string statement, Action<DbDataReader> take)
        {
            var columns = string.Concat(parameters.Select(parameter => parameter.Expression + ", "));
            await using var command = query.Command(Snapshot.Sql("responses/" + statement).Replace("{PARAMETERS}", columns));
            await using var reader = await command.ExecuteReaderAsync(snapshot.Cancellation);

            // Awaiting each of millions of rows would take longer than reading them.
            while (reader.Read())
            {
                snapshot.Cancellation.ThrowIfCancellationRequested();
                take(reader);
            }
        }

        if (response is { OptionValues: not null, Summarised: null })
        {
            await TakeAllAsync("statuses", self.TakeResult);
        }

        var ofDraws = response.IsMean ? "summarised-mtc" : response.OptionValues is null ? "summarised" : "summarised-risk";
        await TakeAllAsync(response.Summarised is null ? response.Name : ofDraws, self.TakeResult);
        if (response.IsCompared && self.methods.Values.Any(method => method.IsStochastic))
        {
            await TakeAllAsync(response.Name + "-z", self.TakeZ);
        }

        var isFilling = !sweep.IsComplete && only.Length == 0;
        return new(
            sweep,
            response,
            self.points,
            [.. self.columns.AsParallel().AsOrdered().Select(column => column.ToDimension(isFilling ? sweep.Outline : null))],
            [.. self.methods.Values.OrderBy(rows => MethodCatalog.All.TakeWhile(each => each.Name != rows.Name).Count())],
            response.IsCompared ? await query.ListAsync<AgreementRow>(Snapshot.Sql($"responses/{response.Name}-agreement")) : [],
            sweep.Outline is { Solved: null, Draws: null } && (await query.ListAsync<bool>(Snapshot.Sql("views/has-gamma")))[0]
        );
    }

    private void TakeResult(DbDataReader row)
    {
        if (++rows > RowLimit)
        {
            throw new StorageException(
                InputCode.OverLimit.Text(),
                $"the sweep has over {RowLimit:N0} results, too many to draw at once.\n"
                    + $"Report a part of it, as with --at {columns[0].Name}={NumberText.Exact(columns[0].AtPoints[0])}.",
                isBadInput: true
            );
        }

        var point = PointOf(row);
        var at = columns.Count;
        var name = row.GetString(at);
        var status = row.IsDBNull(at + 1) ? CellStatus.Ok : Enum.Parse<CellStatus>(row.GetString(at + 1), ignoreCase: true);
        double Number(int column) => row.IsDBNull(column) ? double.NaN : row.GetDouble(column);

        var method = methods.GetValueOrDefault(name) ?? (methods[name] = new(name, expected));
        var reason = row.IsDBNull(at + 4) ? null : Remember(row.GetString(at + 4), explained.Add((name, status)));

        // The status is that of the mean, and a chance may stand beside any.
        method[point] = row.IsDBNull(at + 2)
            ? new(status == CellStatus.Ok ? CellStatus.NotGiven : status, double.NaN, Reason: reason)
            : new(CellStatus.Ok, row.GetDouble(at + 2), Number(at + 3), Reason: status == CellStatus.Ok ? reason : null);
        if (response is { IsMean: true, Summarised: null })
        {
            method[point] = method[point] with { Holds = row.IsDBNull(at + 5) ? null : row.GetBoolean(at + 5) };
        }
        else if (row.FieldCount > at + 5 && Number(at + 5) < Number(at + 6))
        {
            method.Intervals[point] = (Number(at + 5), Number(at + 6));
        }

        if (row.FieldCount > at + 7 && !row.IsDBNull(at + 7))
        {
            method[point] = method[point] with { IsNegative = row.GetBoolean(at + 7) };
        }
    }

    private void TakeZ(DbDataReader row)
    {
        var point = PointOf(row);
        var method = methods[row.GetString(columns.Count)];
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
            var value =
                parameter.IsLabel ? labels.NumberOf(row.GetString(position))
                : row.IsDBNull(position) ? double.NaN
                : row.GetDouble(position);
            if (Latest != (before, value))
            {
                Latest = (before, value);
                latestCombination = combinations.NumberOf(Latest);
            }

            return latestCombination;
        }

        /// <param name="outline">If given, the dimension has room for the values that have no result yet.</param>
        public Dimension ToDimension(SweepOutline? outline) =>
            new(Name, AtPoints, outline?.PlannedValues(Name) ?? [], parameter.IsLabel ? [.. labels.Keys] : null);
    }
}

internal static class Numbering
{
    /// <summary>Numbers the keys from 0 in the order in which they are first seen.</summary>
    public static int NumberOf<TKey>(this IDictionary<TKey, int> numbers, TKey key) =>
        numbers.TryGetValue(key, out var number) ? number : numbers[key] = numbers.Count;
}
