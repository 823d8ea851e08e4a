using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Reports.Data;

/// <summary>A row of <c>sweep.agreement</c>; the median and the worst are of |log10 ratio|.</summary>
internal sealed record AgreementRow(string Method, long Points, double Median, double Worst, string WorstParams, double? RmsZ);

/// <summary>One quantity of a sweep, in memory. Its points are numbered from 0, in no particular order.</summary>
/// <param name="Rows">The methods in the catalog's order, and the outputs that had no answer.</param>
/// <param name="HasGamma">Whether the model is the paper's, so that γ = √(Nr/B) has a meaning.</param>
internal sealed record SweepResults(
    SweepInfo Sweep,
    Quantity Quantity,
    int Count,
    IReadOnlyList<Dimension> Dimensions,
    IReadOnlyList<MethodResults> Rows,
    IReadOnlyList<AgreementRow> Agreement,
    bool HasGamma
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

    public IEnumerable<int> Points => Enumerable.Range(0, Count);

    /// <summary>The labels that tell points apart.</summary>
    public List<Dimension> Labels => [.. Dimensions.Where(each => each.IsLabel && each.Varies)];

    /// <summary>NaN where there is none.</summary>
    public double Gamma(int point) =>
        HasGamma && point >= 0 && gammaInputs is [var b, var r, var n]
            ? new AlleeModel(b[point], r[point], n[point]).Gamma ?? double.NaN
            : double.NaN;
}
