namespace SweepCluster.Reports.Data;

internal enum Standing : byte
{
    /// <summary>No row: not computed yet, or not a point of the sweep.</summary>
    Absent,
    Ok,
    Skipped,
    Undefined,
    Failed,

    /// <summary>Of a comparison: the method has an answer, and there is none to compare it with.</summary>
    Unmatched,
}

/// <summary>One method's result at one point. What it lacks is NaN.</summary>
internal readonly record struct Result(Standing Status, double Log10, double RelativeError, double Z, string? Reason)
{
    public static Result Absent { get; } = new(Standing.Absent, double.NaN, double.NaN, double.NaN, null);
}

/// <summary>What a figure shows at one point: a value, or else NaN and why.</summary>
/// <param name="RelativeError">The standard error of a stochastic mean, over that mean; otherwise NaN.</param>
internal readonly record struct Reading(Standing Status, double Value = double.NaN, double RelativeError = double.NaN);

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

    public Reading Log10(int point) =>
        this[point] is var result ? new(result.Status, result.Log10, result.RelativeError) : default;

    /// <summary>The same subtraction as in <c>sweep.surfaces</c>, which spares reading that view.</summary>
    public Reading Log10Ratio(int point, MethodResults exact) =>
        (Log10(point), exact[point]) switch
        {
            ({ Status: not Standing.Ok } own, _) => own,
            (var own, { Status: Standing.Ok } reference) => own with { Value = own.Value - reference.Log10 },
            (_, var reference) => new(reference.Status == Standing.Absent ? Standing.Absent : Standing.Unmatched),
        };

    public Reading Z(int point) =>
        this[point] switch
        {
            { Status: not Standing.Ok } result => new(result.Status),
            { Z: double.NaN } => new(Standing.Unmatched),
            var result => new(Standing.Ok, result.Z),
        };
}
