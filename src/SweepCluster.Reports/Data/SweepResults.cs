using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Allee;

namespace SweepCluster.Reports.Data;

/// <summary>A row of <c>sweep.agreement</c>; the median and the worst are of |log10 ratio|.</summary>
public sealed record AgreementRow(string Method, long Points, double Median, double Worst, string WorstParams, double? RmsZ);

/// <summary>One response of a sweep, in memory. Its points are numbered from 0, in no particular order.</summary>
/// <param name="Rows">The methods in the catalog's order, and the outputs that had no answer.</param>
/// <param name="HasGamma">Whether the model is the paper's, so that γ = √(Nr/B) has a meaning.</param>
public sealed record SweepResults(
    SweepInfo Sweep,
    Response Response,
    int Count,
    IReadOnlyList<Dimension> Dimensions,
    IReadOnlyList<MethodResults> Rows,
    IReadOnlyList<AgreementRow> Agreement,
    bool HasGamma
)
{
    // In log10: the condition holds at a solved value to about nine digits.
    private const double Constant = 1e-7;

    private readonly Dimension[] gammaInputs =
    [
        .. AlleeModel.ParameterNames.Take(3).SelectMany(name => Dimensions.Where(each => each.Name == name)),
    ];

    /// <summary>Those that have something to draw. The page's table says why the others have not.</summary>
    public IReadOnlyList<MethodResults> Methods { get; } = [.. Rows.Where(rows => rows.HasValues)];

    public MethodResults? Exact { get; } =
        Rows.FirstOrDefault(rows => rows.Name == MethodCatalog.Reference.Name && rows.HasValues);

    /// <summary>The methods that have a ratio to exact.</summary>
    public IEnumerable<MethodResults> Compared =>
        Methods.Where(method => Response.IsCompared && Exact is not null && method != Exact);

    public IEnumerable<int> Points => Enumerable.Range(0, Count);

    /// <summary>The labels that tell points apart.</summary>
    public List<Dimension> Labels => [.. Dimensions.Where(each => each.IsLabel && each.Varies)];

    /// <summary>A single solved value needs no figure, nor does what the solving holds constant.</summary>
    public bool IsWorthDrawing()
    {
        if (Response.Scale == ResponseScale.Likelihood)
        {
            return Methods.Any(method => method.All.Any(each => each.IsNegative));
        }

        if (Methods.Count == 0 || Sweep.Outline.Solved is null)
        {
            return Methods.Count > 0;
        }

        var values = Methods.SelectMany(method => method.All).Where(each => each.Status == CellStatus.Ok);
        return Response.IsSolved
            ? Count > 1
            : Count == 1 || !(values.Max(each => each.Log10) - values.Min(each => each.Log10) <= Constant);
    }

    /// <summary>The solved parameter as a response of these points; null if there is none.</summary>
    public SweepResults? Solved()
    {
        var values = Dimensions.FirstOrDefault(each => each.Name == Sweep.Outline.Solved?.Name);
        if (Sweep.Outline.Solved is not { } parameter || values is null)
        {
            return null;
        }

        static Result Unsolved(Result why) =>
            why.Holds is { } holds ? why with { Status = holds ? CellStatus.AlwaysTrue : CellStatus.NeverTrue } : why;

        // Where there is no answer, every method gives the reason.
        var solved = new MethodResults(MethodCatalog.Reference.Name, Count);
        foreach (var point in Points)
        {
            solved[point] = double.IsNaN(values[point])
                ? Unsolved(Rows.Select(rows => rows[point]).FirstOrDefault(result => result.IsRefused, Result.Absent))
                : new(CellStatus.Ok, Math.Log10(Math.Abs(values[point])), IsNegative: values[point] < 0);
        }

        var response = Response.Solved(parameter.Name, parameter.Condition, parameter.IsLog);
        return new(Sweep, response, Count, Dimensions, [solved], [], HasGamma: false);
    }

    /// <summary>NaN where there is none.</summary>
    public double Gamma(int point) =>
        HasGamma && point >= 0 && gammaInputs is [var b, var r, var n]
            ? new AlleeModel(b[point], r[point], n[point]).Gamma ?? double.NaN
            : double.NaN;
}
