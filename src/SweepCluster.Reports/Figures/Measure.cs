using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Figures;

internal enum MeasureKind
{
    /// <summary>log10 of a mean time.</summary>
    Time,

    /// <summary>log10 of a method's mean time over the exact one.</summary>
    Ratio,

    Z,
}

/// <summary>One quantity of one method, which a figure shows over the points.</summary>
/// <param name="Label">For its axis or colour bar.</param>
internal sealed record Measure(
    MeasureKind Kind,
    MethodResults Method,
    Pen Pen,
    string Label,
    string Caption,
    Func<int, Reading> Read
)
{
    public const string CloseLabel = "within 10% of exact";

    // The largest absolute value in the whole sweep, so that a colour means the same in every slice.
    private readonly Lazy<double> extent = new(() =>
        Enumerable
            .Range(0, Method.All.Count)
            .Max(point => Read(point) is { Status: Standing.Ok } reading ? Math.Abs(reading.Value) : 0)
    );

    public string Name => $"{Kind switch { MeasureKind.Time => "mtc", MeasureKind.Ratio => "ratio", _ => "z" }}-{Method.Name}";

    /// <summary>A method looks the same in all the figures of a sweep.</summary>
    public static Pen PenOf(SweepResults results, string method) =>
        method == "exact" ? Inks.Reference : Inks.Nth(results.Compared.TakeWhile(each => each.Name != method).Count());

    /// <summary>Every method's time, then the ratios, then the z-scores.</summary>
    public static List<Measure> AllOf(SweepResults results)
    {
        return
        [
            .. results.Methods.Select(method => new Measure(
                MeasureKind.Time,
                method,
                PenOf(results, method.Name),
                $"log₁₀ {results.Symbol} ({method.Name})",
                $"{results.Quantity} by {method.Name}",
                method.Log10
            )),
            .. results.Compared.Select(method => new Measure(
                MeasureKind.Ratio,
                method,
                PenOf(results, method.Name),
                $"{method.Name} / exact",
                $"The ratio of {method.Name} to exact",
                point => method.Log10Ratio(point, results.Exact!)
            )),
            .. results
                .Compared.Where(method => method.IsStochastic)
                .Select(method => new Measure(
                    MeasureKind.Z,
                    method,
                    PenOf(results, method.Name),
                    $"z of {method.Name}",
                    $"How far {method.Name} lies from exact, in standard errors",
                    method.Z
                )),
        ];
    }

    /// <summary>Leaves out the other methods' times, which their ratios give, unless they have some that exact lacks.</summary>
    public static List<Measure> WorthAMap(SweepResults results) =>
        AllOf(results)
            .FindAll(measure =>
                measure.Kind != MeasureKind.Time
                || results.Exact is null
                || measure.Method == results.Exact
                || Enumerable
                    .Range(0, results.Count)
                    .Any(point => measure.Method.Log10Ratio(point, results.Exact).Status == Standing.Unmatched)
            );

    public ColorScale Colors(IEnumerable<Reading> shown) =>
        Kind switch
        {
            MeasureKind.Time => ColorScale.Sequential(Label, shown.Select(reading => reading.Value)),
            MeasureKind.Ratio => ColorScale.Ratio(Label, extent.Value),
            _ => ColorScale.Centred(Label, Math.Max(4, extent.Value)),
        };

    /// <summary>The value in a few characters, to stand in a cell.</summary>
    public string Brief(double value) =>
        Kind switch
        {
            MeasureKind.Ratio when Math.Abs(value) < 1 => $"{Math.Pow(10, value):F3}",
            MeasureKind.Z => Math.Abs(value) < 100
                ? $"{Math.Round(value, 1) + 0.0:F1}".Replace('-', '−')
                : Notation.Number(value, 2),
            _ => Notation.Power(value, value is > 2 and < 3 ? 3 : 2, alwaysPower: Math.Abs(value) >= 3),
        };
}
