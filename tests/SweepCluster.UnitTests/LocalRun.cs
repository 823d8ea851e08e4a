using System.Text.Json;
using SweepCluster.Numerics.Core;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Grids;
using SweepCluster.Sweeps.Summaries;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.UnitTests;

/// <summary>A whole sweep of quick points, by the units and the aggregator of a cluster, but with its rows in memory.</summary>
internal sealed class LocalRun : IDrawReader
{
    private readonly List<UnitOutput> outputs = [];

    public LocalRun(SweepDefinition sweep)
    {
        Sweep = sweep;
        foreach (var unit in MethodGroup.AllOf(sweep).Select(group => group.Template with { EndPoint = sweep.GridSize }))
        {
            outputs.Add(new UnitJob(sweep, unit, Support.Token).Run(PriorWork.None));
        }
    }

    public SweepDefinition Sweep { get; }

    public IReadOnlyList<Point> Points => outputs[0].Points;

    public IEnumerable<PointResult> Results => outputs.SelectMany(output => output.Results);

    public IReadOnlyList<PointFit> Fits => outputs[0].Fits;

    /// <summary>Whether the aggregator gets the rows last to first.</summary>
    public bool IsReversed { get; set; }

    public List<SummaryRow> Summaries => [.. new DrawAggregator(Sweep, this).Summarise(Support.Token).SelectMany(rows => rows)];

    /// <param name="table">The content of table.csv, for data or draws.</param>
    public static SweepDefinition Parse(string text, string table = "", SweepInputs? inputs = null) =>
        SweepParser.Parse(
            text,
            "x",
            (inputs ?? SweepInputs.None) with
            {
                DataText = JsonSerializer.Serialize(new Dictionary<string, string> { ["table.csv"] = table }),
            }
        );

    /// <inheritdoc cref="Parse"/>
    public static LocalRun Of(string text, string table = "") => new(Parse(text, table));

    public double ValueOf(string parameter, int point = 0) => Points[point].Values[Sweep.Outline.PositionOf(parameter)];

    public IEnumerable<(long Point, string Params)> ReadPoints(long first, long last) =>
        from point in IsReversed ? Points.Reverse() : Points
        where point.Index >= first && point.Index < last
        let values = Sweep.Outline.Names.Zip(point.Values).Append((Point.WeightName, point.Weight ?? double.NaN))
        select (point.Index, JsonSerializer.Serialize(values.Where(each => double.IsFinite(each.Item2)).ToDictionary()));

    public IEnumerable<DrawResult> ReadResults(string method, long first, long last) =>
        from result in IsReversed ? Results.Reverse() : Results
        where result.Method == method && result.Point >= first && result.Point < last
        let estimate = result.Estimate
        select new DrawResult(
            result.Point,
            estimate.Reason,
            estimate.Log10Mean,
            estimate.RelativeError,
            estimate.Log10Probability,
            estimate[Quantity.ProbabilityRelativeError],
            estimate.Samples,
            estimate.Risks?.Select(risk => risk.Horizon).ToArray(),
            estimate.Risks?.SelectMany(risk => new[] { risk.Probability, risk.Low, risk.High, risk.Log10Probability }).ToArray()
        );
}
