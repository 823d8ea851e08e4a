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
}

/// <summary>One method's result at one point. What it lacks is NaN.</summary>
internal readonly record struct Result(CellStatus Status, double Log10, double RelativeError, double Z, string? Reason)
{
    public static Result Absent { get; } = new(CellStatus.Absent, double.NaN, double.NaN, double.NaN, null);
}

/// <summary>What a figure shows at one point: a value, or else NaN and why.</summary>
/// <param name="RelativeError">The standard error of a simulated value, over that value; otherwise NaN.</param>
/// <param name="IsLinear">Whether an error bar scales the value; if not, the value is a log10.</param>
internal readonly record struct Cell(
    CellStatus Status,
    double Value = double.NaN,
    double RelativeError = double.NaN,
    bool IsLinear = false
)
{
    /// <summary>One standard error below; at most two decades, as the error may exceed the value.</summary>
    public double Low => Times(Math.Max(1 - RelativeError, 0.01));

    public double High => Times(1 + RelativeError);

    private double Times(double factor) => IsLinear ? Value * factor : Value + Math.Log10(factor);
}

/// <summary>One method's results, by point. The point −1 stands for a place in a grid that has none.</summary>
internal sealed class MethodResults(string name, int expectedPoints)
{
    private readonly List<Result> results = new(expectedPoints);

    public string Name => name;

    public bool IsStochastic { get; private set; }

    public IReadOnlyList<Result> All => results;

    public Result this[int point]
    {
        get => (uint)point < results.Count ? results[point] : Result.Absent;
        set
        {
            while (results.Count <= point)
            {
                results.Add(Result.Absent);
            }

            results[point] = value;
            IsStochastic |= !double.IsNaN(value.RelativeError);
        }
    }

    /// <summary>Whether a ratio, given as its log10, lies between 0.9 and 1.1.</summary>
    public static bool IsClose(double log10Ratio) => log10Ratio >= Math.Log10(0.9) && log10Ratio <= Math.Log10(1.1);

    public Cell Log10(int point) => new(this[point].Status, this[point].Log10, this[point].RelativeError);

    public Cell Linear(int point) => Log10(point) with { Value = Math.Pow(10, this[point].Log10), IsLinear = true };

    /// <summary>The same subtraction as in <c>sweep.surfaces</c>, which spares reading that view.</summary>
    public Cell Log10Ratio(int point, MethodResults reference) =>
        this[point].Status != CellStatus.Ok ? Log10(point)
        : reference[point].Status == CellStatus.Ok ? Log10(point) with { Value = this[point].Log10 - reference[point].Log10 }
        : new(reference[point].Status == CellStatus.Absent ? CellStatus.Absent : CellStatus.NotCompared);

    public Cell Z(int point) =>
        this[point].Status != CellStatus.Ok
            ? new(this[point].Status)
            : new(double.IsNaN(this[point].Z) ? CellStatus.NotCompared : CellStatus.Ok, this[point].Z);
}
