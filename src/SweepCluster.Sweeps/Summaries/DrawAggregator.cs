using System.Text.Json;
using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Summaries;

/// <summary>
/// Builds the summaries and the importance of a finished sweep that has draws. Each stored row goes to the place of its grid index
/// before anything is added up, so the bits do not depend on which worker stored what.
/// </summary>
public sealed class DrawAggregator(SweepDefinition sweep, IDrawReader reader)
{
    // Small scenarios are read together, up to so many points.
    private const int PointsPerRead = 100_000;

    // Points times quantities in memory at once. More horizons than fit take further passes over the rows.
    private const int ValuesPerPass = 8_000_000;

    private readonly Grid grid = sweep.Grid;
    private readonly ParameterSet parameters = sweep.Grid.Parameters;

    /// <summary>The rows of some scenarios at a time. No reading is under way while the caller has them.</summary>
    public IEnumerable<List<SummaryRow>> Summarise(CancellationToken cancellation)
    {
        var quantities = ListQuantities();
        var perScenario = parameters.DrawsPerScenario;
        var length = Math.Max(1, PointsPerRead / perScenario) * perScenario;
        for (var first = 0L; first < grid.Size; first += length)
        {
            var count = (int)Math.Min(length, grid.Size - first);
            var stored = ReadParameters(first, count);
            var scenarios = Enumerable
                .Range(0, (int)(count / perScenario))
                .Select(i => Scenario.Of(grid, first, (int)(i * perScenario), stored))
                .OfType<Scenario>()
                .ToList();
            foreach (
                var pass in quantities
                    .GroupBy(each => each.Method)
                    .SelectMany(same => same.Chunk(Math.Max(1, ValuesPerPass / count)))
            )
            {
                var (columns, reasons) = ReadColumns(pass, first, count, stored);
                cancellation.ThrowIfCancellationRequested();
                yield return [.. scenarios.SelectMany(_ => columns, (scenario, column) => scenario.Summarise(column, reasons))];
            }
        }
    }

    private List<DrawQuantity> ListQuantities()
    {
        var all = new List<DrawQuantity>();
        if (grid.Solved is { } solved)
        {
            all.Add(new(0, MethodCatalog.Exact.Name, solved.Name) { IsParameter = true });
        }

        foreach (
            var request in sweep.Methods.Where(request =>
                request.Method is not IOutput && (grid.OwnModel is null || grid.Rules.Target is not null)
            )
        )
        {
            void Add(string name, double? horizon = null) => all.Add(new(all.Count, request.Method.Name, name, horizon));
            if (request.Settings.WantsMean)
            {
                Add(DrawQuantity.Mean);
            }

            if (request.Settings.WantsMean && grid.Rules.Failure is not null)
            {
                Add(DrawQuantity.Probability);
            }

            Array.ForEach(request.Horizons, horizon => Add(DrawQuantity.Risk, horizon));
        }

        return all;
    }

    // As they were stored, which for a posterior or a solved parameter is the only place that has them.
    private Dictionary<string, double[]> ReadParameters(long first, int count)
    {
        var names = parameters.Sources.Select(at => parameters.Names[at]).Append(DrawSet.Name).Append(grid.Solved?.Name);
        var columns = names
            .Append(grid.HasWeights ? DrawSet.WeightName : null)
            .OfType<string>()
            .ToDictionary(name => name, _ => Enumerable.Repeat(double.NaN, count).ToArray());
        foreach (var (point, text) in reader.ReadPoints(first, first + count))
        {
            using var json = JsonDocument.Parse(text);
            foreach (var (name, column) in columns)
            {
                column[point - first] =
                    json.RootElement.TryGetProperty(name, out var value) && value.ValueKind == JsonValueKind.Number
                        ? value.GetDouble()
                        : double.NaN;
            }
        }

        return columns;
    }

    private (DrawColumn[] Columns, Dictionary<int, string> Reasons) ReadColumns(
        DrawQuantity[] pass,
        long first,
        int count,
        Dictionary<string, double[]> stored
    )
    {
        // A reason may quote its point's numbers, and only the first of each scenario is shown.
        var firstReasons = new Dictionary<(long Scenario, int Place), (int At, string Reason)>();
        var columns = Array.ConvertAll(pass, quantity => new DrawColumn(quantity, count));
        Array.ForEach(Array.FindAll(columns, column => column.Quantity.IsParameter), column =>
            stored[column.Quantity.Name].CopyTo(column.Values, 0)
        );
        foreach (var result in reader.ReadResults(pass[0].Method, first, first + count))
        {
            var at = (int)(result.Point - first);
            foreach (var column in columns)
            {
                if (!column.Quantity.IsParameter)
                {
                    column.Take(at, result);
                }

                var key = (at / parameters.DrawsPerScenario, column.Quantity.Place);
                if (
                    double.IsNaN(column.Values[at])
                    && result.Reason is { } reason
                    && !(firstReasons.TryGetValue(key, out var known) && known.At < at)
                )
                {
                    firstReasons[key] = (at, reason);
                }
            }
        }

        return (columns, firstReasons.Values.DistinctBy(each => each.At).ToDictionary());
    }
}
