using SweepCluster.Numerics.Methods;

namespace SweepCluster.Reports.Data;

internal enum CellStatus : byte
{
    /// <summary>No row: not computed yet, or not a point of the sweep.</summary>
    Absent,
    Ok,
    Skipped,
    Undefined,
    Failed,

    /// <summary>Of a comparison: the method has an answer, and there is none to compare it with.</summary>
    NotCompared,

    /// <summary>The method answered, but not with this number, as splitting may give a chance and no mean.</summary>
    NotGiven,

    /// <summary>On a logarithmic scale, which has no place for it.</summary>
    Zero,

    /// <summary>Of a solved parameter, whose condition has no turn in the range.</summary>
    AlwaysTrue,
    NeverTrue,
}

/// <summary>One method's result at one point. What it lacks is NaN.</summary>
/// <param name="IsNegative">As a solved parameter or a log-likelihood can be; <paramref name="Log10"/> is then of its magnitude.</param>
internal readonly record struct Result(
    CellStatus Status,
    double Log10,
    double RelativeError = double.NaN,
    double Z = double.NaN,
    string? Reason = null,
    bool IsNegative = false
)
{
    public static Result Absent { get; } = new(CellStatus.Absent, double.NaN);

    /// <summary>Whether a solved parameter's condition is true, if that is the same throughout its range.</summary>
    public bool? Holds { get; init; }

    /// <summary>Whether the method gave a reason for having no answer.</summary>
    public bool IsRefused => Status is CellStatus.Skipped or CellStatus.Undefined or CellStatus.Failed;
}

/// <summary>What a figure shows at one point: a value with the ends of its error bar, if any, or else NaN and why.</summary>
internal readonly record struct Cell(
    CellStatus Status,
    double Value = double.NaN,
    double Low = double.NaN,
    double High = double.NaN
)
{
    public Cell Map(Func<double, double> change) => new(Status, change(Value), change(Low), change(High));

    public Cell Minus(double offset) => new(Status, Value - offset, Low - offset, High - offset);
}

/// <summary>One method's results, by point. The point −1 stands for a place in a grid that has none.</summary>
public sealed class MethodResults(string name, int expectedPoints)
{
    private readonly List<Result> results = new(expectedPoints);

    public string Name => name;

    public bool IsStochastic { get; } = MethodCatalog.All.Any(method => method.Name == name && method is ISamplingMethod);

    /// <summary>Whether it has a value at any point.</summary>
    public bool HasValues { get; private set; }

    /// <summary>By point, the 95% intervals of simulated risks, or the ranges that hold 95% of the draws.</summary>
    public Dictionary<int, (double Low, double High)> Intervals { get; } = [];

    internal IReadOnlyList<Result> All => results;

    internal Result this[int point]
    {
        get => (uint)point < results.Count ? results[point] : Result.Absent;
        set
        {
            while (results.Count <= point)
            {
                results.Add(Result.Absent);
            }

            results[point] = value;
            HasValues |= value.Status == CellStatus.Ok;
        }
    }

    /// <summary>Whether a ratio, given as its log10, lies between 0.9 and 1.1.</summary>
    public static bool IsClose(double log10Ratio) => log10Ratio >= Math.Log10(0.9) && log10Ratio <= Math.Log10(1.1);

    internal Cell Log10(int point) => double.IsNegativeInfinity(this[point].Log10) ? new(CellStatus.Zero) : WithBar(point);

    internal Cell Linear(int point)
    {
        var sign = this[point].IsNegative ? -1 : 1;
        var cell = WithBar(point).Map(log10 => sign * Math.Pow(10, log10));
        return Intervals.TryGetValue(point, out var ends) ? cell with { Low = ends.Low, High = ends.High } : cell;
    }

    /// <summary>The same subtraction as in <c>sweep.surfaces</c>, which spares reading that view.</summary>
    internal Cell Log10Ratio(int point, MethodResults reference)
    {
        var cell = Log10(point);
        var exact = reference[point];
        return cell.Status != CellStatus.Ok ? cell
            : double.IsFinite(exact.Log10) ? cell.Minus(exact.Log10)
            : new(exact.Status == CellStatus.Absent ? CellStatus.Absent : CellStatus.NotCompared);
    }

    internal Cell Z(int point) =>
        this[point].Status != CellStatus.Ok
            ? new(this[point].Status)
            : new(double.IsNaN(this[point].Z) ? CellStatus.NotCompared : CellStatus.Ok, this[point].Z);

    // In log10. A bar of one standard error goes down at most two decades, as the error may exceed the value.
    private Cell WithBar(int point)
    {
        var (status, log10, error, _, _, _) = this[point];
        return Intervals.TryGetValue(point, out var ends) ? new(status, log10, Math.Log10(ends.Low), Math.Log10(ends.High))
            : double.IsNaN(error) ? new(status, log10)
            : new(status, log10, log10 + Math.Log10(Math.Max(1 - error, 0.01)), log10 + Math.Log10(1 + error));
    }
}
