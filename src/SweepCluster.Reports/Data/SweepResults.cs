using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Reports.Data;

/// <summary>A row of <c>sweep.agreement</c>; the median and the worst are of |log10 ratio|.</summary>
internal sealed record AgreementRow(string Method, long Points, double Median, double Worst, string WorstParams, double? RmsZ);

/// <summary>A sweep's results in memory. Its points are numbered from 0, in no particular order.</summary>
/// <param name="Rows">
/// Everything in <c>sweep.results</c>: the methods in the catalog's order, and the outputs that had no answer.
/// </param>
/// <param name="HasGamma">Whether the model is the paper's, so that γ = √(Nr/B) has a meaning.</param>
/// <param name="IsColonization">False if some target lies below its start, as for a time to extinction.</param>
internal sealed record SweepResults(
    SweepInfo Sweep,
    Outline Outline,
    int Count,
    IReadOnlyList<Dimension> Dimensions,
    IReadOnlyList<MethodResults> Rows,
    IReadOnlyList<AgreementRow> Agreement,
    bool HasGamma,
    bool IsColonization
)
{
    private readonly Dimension[] gammaInputs =
    [
        .. AlleeModel.ParameterNames.Take(3).SelectMany(name => Dimensions.Where(each => each.Name == name)),
    ];

    public IReadOnlyList<MethodResults> Methods { get; } =
    [.. Rows.Where(rows => MethodCatalog.Outputs.All(output => output.Name != rows.Name))];

    public MethodResults? Exact { get; } = Rows.FirstOrDefault(rows => rows.Name == "exact");

    /// <summary>The methods that have a ratio to exact.</summary>
    public IEnumerable<MethodResults> Compared => Methods.Where(method => Exact is not null && method != Exact);

    /// <summary>The mean time's short name, for axes.</summary>
    public string Symbol => IsColonization ? "MTC" : "τ";

    public string Quantity => IsColonization ? "Mean time to colonization" : "Mean passage time";

    /// <summary>NaN where there is none.</summary>
    public double Gamma(int point) =>
        HasGamma && point >= 0 && gammaInputs is [var b, var r, var n]
            ? new AlleeModel(b[point], r[point], n[point]).Gamma ?? double.NaN
            : double.NaN;
}
