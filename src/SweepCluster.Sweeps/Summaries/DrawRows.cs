namespace SweepCluster.Sweeps.Summaries;

/// <summary>One method's stored answer at one draw.</summary>
/// <param name="Risks">Four numbers for each horizon: the probability, the ends of its interval, and its log10.</param>
public readonly record struct DrawResult(
    long Point,
    string? Reason,
    double? Log10Mtc,
    double? RelStderr,
    double? Log10Probability,
    double? ProbabilityRelStderr,
    long? Samples,
    double[]? Horizons,
    double[]? Risks
);

/// <summary>Reads a sweep's stored rows from one grid index up to but not including another, in any order. The calls block.</summary>
public interface IDrawReader
{
    /// <summary>Each with its <c>params</c> as JSON.</summary>
    IEnumerable<(long Point, string Params)> ReadPoints(long first, long last);

    IEnumerable<DrawResult> ReadResults(string method, long first, long last);
}

/// <summary>A row of <c>sweep.summaries</c>, with its rows of <c>sweep.importance</c>.</summary>
/// <param name="Point">The scenario's first.</param>
/// <param name="Place">Among the scenario's rows.</param>
public sealed record SummaryRow(long Point, int Place, string Method, string Quantity, double? Horizon)
{
    public double? Mean { get; init; }

    public double? Stderr { get; init; }

    public double? Low { get; init; }

    public double? Median { get; init; }

    public double? High { get; init; }

    public double? Draws { get; init; }

    /// <summary>Of the reason's statements, with spaces between.</summary>
    public string? Codes { get; init; }

    public string? Reason { get; init; }

    public IReadOnlyList<(string Parameter, double? FirstOrder, double? Total)> Importance { get; init; } = [];
}
