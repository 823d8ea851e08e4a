using System.Text.Json;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Storage;

namespace SweepCluster.Cli.Output;

/// <summary>The answers at a sweep's first points: a table for each quantity that was asked for.</summary>
internal sealed class ResultTables
{
    public const int RowsShown = 16;

    private const int Digits = 4;

    private const string Pending = "...";

    private readonly long pointCount;
    private readonly List<BriefResult> results;
    private readonly List<BriefRisk> risks;
    private readonly List<BriefQuantile> quantiles;
    private readonly List<BriefSolution> solutions;
    private readonly List<BriefElasticity> elasticities;
    private readonly Dictionary<long, Dictionary<string, string>> points;
    private readonly List<string> names;

    private ResultTables(
        long pointCount,
        List<BriefPoint> first,
        List<BriefResult> results,
        List<BriefRisk> risks,
        List<BriefQuantile> quantiles,
        List<BriefSolution> solutions,
        List<BriefElasticity> elasticities
    )
    {
        this.pointCount = pointCount;
        this.results = results.FindAll(result => MethodCatalog.All.Any(method => method.Name == result.Method));
        this.risks = risks;
        this.quantiles = quantiles;
        this.solutions = solutions;
        this.elasticities = elasticities;
        points = first.ToDictionary(point => point.Point, point => ReadParameters(point.Params));
        var keys = points.Values.Take(1).SelectMany(values => values.Keys);
        names = [.. keys.OrderBy(name => AlleeModel.ParameterNames.TakeWhile(known => known != name).Count())];
    }

    /// <summary>Whether any of these points has a solved value, a chance, a risk or a quantile, which need no mean.</summary>
    public bool HasAnswer =>
        risks.Count + quantiles.Count > 0
        || results.Any(result => (result.Log10Probability ?? result.LogLikelihood) is not null)
        || solutions.Any(solution => solution.Value is not null);

    // A model of one's own may wait for anything.
    private string Goal =>
        results.All(result => result.Target == 0) ? "extinction"
        : names is ["B", "r", "N", ..] && !results.Any(result => result.Target < result.Start) ? "colonization"
        : "the target";

    private string Success => Goal == "the target" ? "reaching the target" : Goal;

    public static async Task<ResultTables> ReadAsync(Database database, Progress progress, CancellationToken cancellation)
    {
        var preview = new PreviewStore(database);
        var first = await preview.FirstPointsAsync(progress.Id, RowsShown, cancellation);
        long[] indices = [.. first.Select(point => point.Point)];
        return new(
            progress.Points,
            first,
            await new ProgressStore(database).FirstResultsAsync(progress.Id, RowsShown, cancellation),
            await preview.RisksAsync(progress.Id, indices, cancellation),
            await preview.QuantilesAsync(progress.Id, indices, cancellation),
            await preview.SolutionsAsync(progress.Id, indices, cancellation),
            await preview.ElasticitiesAsync(progress.Id, indices, cancellation)
        );
    }

    /// <summary>Returns whether there was anything to print.</summary>
    /// <param name="methods">Those that have a result at any point so far.</param>
    /// <param name="showsLikelihood">False where a fit has given it.</param>
    public bool Print(IReadOnlyList<string> methods, bool showsLikelihood)
    {
        Table?[] before = [showsLikelihood ? Likelihoods() : null, Solved(), Chances(methods)];
        Table?[] after = [Risks(methods), Quantiles(methods), Elasticities()];

        // Where another question has an answer, a table of means that are all missing is left out.
        var showsMeans =
            results.Any(result => result.Log10Mtc is not null)
            || (showsLikelihood && before.Concat(after).All(table => table is null));
        Table[] shown = [.. before.Append(showsMeans ? Means(methods) : null).Concat(after).OfType<Table>()];
        Array.ForEach(shown, Print);
        return shown.Length > 0;
    }

    // A label is shown as it was written, even one such as 007.
    public static Dictionary<string, string> ReadParameters(string json) =>
        JsonSerializer
            .Deserialize<Dictionary<string, JsonElement>>(json)!
            .ToDictionary(
                each => each.Key,
                each =>
                    each.Value.ValueKind switch
                    {
                        JsonValueKind.Number => NumberText.Rounded(each.Value.GetDouble(), 6),
                        JsonValueKind.Null => "none",
                        _ => each.Value.ToString() is "Infinity" ? "inf" : each.Value.ToString().ReplaceLineEndings(" "),
                    }
            );

    private Table? Solved()
    {
        if (solutions is not [var first, ..])
        {
            return null;
        }

        static string Text(BriefSolution solution) =>
            solution.Value is { } value ? NumberText.Rounded(value, 10)
            : solution.Code == ReasonCode.AlwaysTrue.Text() ? "always true"
            : solution.Code == ReasonCode.NeverTrue.Text() ? "never true"
            : "none";
        var rows = solutions.Select(each => new Row(each.Point, [Text(each)]));
        return new($"The value of {first.Parameter} that just meets {first.Condition}", [first.Parameter], [.. rows])
        {
            Parameter = first.Parameter,
        };
    }

    private Table? Likelihoods() =>
        results.Any(result => result.LogLikelihood is not null)
            ? ByMethod("Log-likelihood of the counts", [MethodCatalog.Exact.Name], result =>
                result.LogLikelihood is { } log ? NumberText.Rounded(log, 9) : result.Status
            )
            : null;

    private Table? Chances(IReadOnlyList<string> methods) =>
        results.Any(result => result.Log10Probability is not null)
            ? ByMethod($"Chance of {Success} before failure", methods, result =>
                Words.Estimate(result.Status, result.Log10Probability, result.ProbabilityRelStderr, Digits)
            )
            : null;

    private Table? Means(IReadOnlyList<string> methods)
    {
        var which = results.Any(result => result.Log10Probability is not null) ? ", of the runs that succeed" : "";
        string Text(BriefResult result) => Words.Estimate(result.Status, result.Log10Mtc, result.RelStderr, Digits);
        return results.Count > 0 ? ByMethod($"Mean time to {Goal}{which}", methods, Text) : null;
    }

    private Table ByMethod(string title, IReadOnlyList<string> methods, Func<BriefResult, string> cell)
    {
        string Cell(long point, string method) =>
            results.Find(result => result.Point == point && result.Method == method) is { } found ? cell(found) : Pending;
        var rows = points.Keys.Select(point => new Row(point, [.. methods.Select(method => Cell(point, method))]));
        return new(title, methods, [.. rows]);
    }

    private Table? Risks(IReadOnlyList<string> methods) =>
        ByArgument(
            $"Chance of {Success} by a horizon",
            "horizon",
            methods,
            from each in risks
            let risk = new Risk(each.Horizon, each.Probability, each.Low, each.High, each.Log10Probability)
            select new Cell(each.Point, each.Horizon, each.Method, Words.Risk(risk))
        );

    // The simulations give quantiles unasked, so only those that exact was asked for are shown.
    private Table? Quantiles(IReadOnlyList<string> methods)
    {
        var asked = quantiles.Where(each => each.Method == MethodCatalog.Exact.Name);
        var shares = asked.Select(each => each.Probability).ToHashSet();
        var cells =
            from each in quantiles
            where shares.Contains(each.Probability)
            select new Cell(each.Point, each.Probability, each.Method, Words.Number(each.Log10Time, Digits));
        return ByArgument($"Quantiles of the time to {Goal}", "p", methods, cells);
    }

    private static Table? ByArgument(string title, string argument, IReadOnlyList<string> methods, IEnumerable<Cell> cells)
    {
        var all = cells.ToList();
        string[] columns = [.. methods.Intersect(all.Select(cell => cell.Method))];
        var rows =
            from cell in all
            orderby cell.Point, cell.Argument
            group cell by (cell.Point, cell.Argument) into same
            let texts = columns.Select(method => same.FirstOrDefault(cell => cell.Method == method)?.Text ?? Words.None)
            select new Row(same.Key.Point, [.. texts], NumberText.Rounded(same.Key.Argument, 10));
        return all.Count > 0 ? new(title, columns, [.. rows], argument) : null;
    }

    private Table? Elasticities()
    {
        var quantities = elasticities
            .Select(number => (number.Quantity, number.Horizon))
            .Distinct()
            .OrderBy(each => each.Quantity, StringComparer.Ordinal)
            .ThenBy(each => each.Horizon)
            .ToArray();
        var rows =
            from number in elasticities
            group number by (number.Point, number.Parameter) into same
            orderby same.Key.Point, same.Max(number => Math.Abs(number.Elasticity)) descending
            let texts = quantities.Select(quantity =>
                Words.Elasticity(
                    same.FirstOrDefault(each => (each.Quantity, each.Horizon) == quantity)?.Elasticity,
                    quantity.Horizon is not null
                )
            )
            select new Row(same.Key.Point, [.. texts], same.Key.Parameter);
        var columns = Array.ConvertAll(quantities, each => Words.Quantity(each.Quantity, each.Horizon));
        return quantities.Length > 0 ? new(Words.ElasticitiesTitle, columns, [.. rows], "parameter") : null;
    }

    private void Print(Table table)
    {
        var rows = table.Rows.Take(RowsShown).ToList();
        var isCut = rows.Count < table.Rows.Count || points.Count < pointCount;
        var head =
            !isCut ? ""
            : table.Argument is null ? $", first {rows.Count} of {Words.Count(pointCount, "point")}"
            : $", first {Words.Count(rows.Count, "row")}";
        Terminal.Line($"\n{table.Title}{head}:");
        List<Column> keys =
        [
            .. from name in names
            where name != table.Parameter
            select new Column(name, [.. rows.Select(row => points[row.Point][name])]),
        ];
        if (table.Argument is not null)
        {
            keys.Add(new(table.Argument, [.. rows.Select(row => row.Argument)]));
        }

        var values = table.Columns.Select((name, i) => new Column(name, [.. rows.Select(row => row.Cells[i])]));
        FittedTable.Print(keys, [.. values]);
    }

    /// <param name="Argument">The header of what tells a point's rows apart, if it has several.</param>
    private sealed record Table(string Title, IReadOnlyList<string> Columns, List<Row> Rows, string? Argument = null)
    {
        /// <summary>The parameter that is the answer, and so does not also name the rows.</summary>
        public string? Parameter { get; init; }
    }

    private sealed record Row(long Point, string[] Cells, string Argument = "");

    private sealed record Cell(long Point, double Argument, string Method, string Text);
}
