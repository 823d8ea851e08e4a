using System.Runtime.CompilerServices;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Figures;

/// <summary>The quantity itself, log10 of its ratio to exact, or its distance from exact in standard errors.</summary>
internal enum MeasureKind
{
    Value,
    Ratio,
    Z,
}

/// <summary>What one figure or curve shows of one method over the points.</summary>
/// <param name="Label">For its axis or colour bar.</param>
internal sealed record Measure(SweepResults Results, MeasureKind Kind, MethodResults Method, string Label, string Caption)
{
    public const string CloseLabel = "within 10% of exact";

    private StrongBox<double>? extent;

    /// <summary>Starts the names of its files.</summary>
    public string Stem =>
        Kind == MeasureKind.Value ? Quantity.Name
        : Quantity.Name == Quantity.All[0].Name ? $"{Kind}".ToLowerInvariant()
        : $"{Quantity.Name}-{Kind}".ToLowerInvariant();

    public string Name => $"{Stem}-{Method.Name}";

    public Pen Pen => PenOf(Results, Method.Name);

    public Quantity Quantity => Results.Quantity;

    // The largest absolute value in the whole sweep, so that a colour means the same in every slice.
    private double Extent =>
        (extent ??= new(Results.Points.Select(Read).Max(cell => cell.Status == CellStatus.Ok ? Math.Abs(cell.Value) : 0))).Value;

    /// <summary>A method looks the same in all the figures of a sweep.</summary>
    public static Pen PenOf(SweepResults results, string method) =>
        method == "exact" ? Theme.Reference : Theme.Nth(results.Compared.TakeWhile(each => each.Name != method).Count());

    /// <summary>Every method's value, then the ratios, then the z-scores.</summary>
    public static List<Measure> AllOf(SweepResults results)
    {
        var symbol = (results.Quantity.IsLogarithmic ? "log₁₀ " : "") + results.Quantity.Symbol;
        Measure Value(MethodResults of) =>
            new(results, MeasureKind.Value, of, $"{symbol} ({of.Name})", $"{results.Quantity.Title} by {of.Name}");
        Measure Ratio(MethodResults of) =>
            new(results, MeasureKind.Ratio, of, $"{of.Name} / exact", $"The ratio of {of.Name} to exact");
        Measure Z(MethodResults of) =>
            new(results, MeasureKind.Z, of, $"z of {of.Name}", $"How far {of.Name} lies from exact, in standard errors");
        var simulations = results.Compared.Where(method => method.IsStochastic);
        return [.. results.Methods.Select(Value), .. results.Compared.Select(Ratio), .. simulations.Select(Z)];
    }

    /// <summary>A method's values follow from its ratios, unless it has some that exact lacks.</summary>
    public bool NeedsMap() =>
        Kind != MeasureKind.Value
        || !Results.Compared.Contains(Method)
        || Results.Points.Any(point => Method.Log10Ratio(point, Results.Exact!).Status == CellStatus.NotCompared);

    public Cell Read(int point) =>
        Kind switch
        {
            MeasureKind.Value => Quantity.IsLogarithmic ? Method.Log10(point) : Method.Linear(point),
            MeasureKind.Ratio => Method.Log10Ratio(point, Results.Exact!),
            _ => Method.Z(point),
        };

    public ColorScale Colors(IEnumerable<Cell> shown) =>
        Kind switch
        {
            MeasureKind.Value => ColorScale.Sequential(Label, shown.Select(cell => cell.Value)),
            MeasureKind.Ratio => ColorScale.Ratio(Label, Extent),
            _ => ColorScale.Centred(Label, Math.Max(4, Extent)),
        };

    /// <summary>The value in a few characters, to stand in a cell.</summary>
    public string Brief(double value) =>
        Kind switch
        {
            MeasureKind.Value when !Quantity.IsLogarithmic => Notation.Number(value, 3),
            MeasureKind.Ratio when Math.Abs(value) < 1 => $"{Math.Pow(10, value):F3}",
            MeasureKind.Z when Math.Abs(value) < 100 => $"{Math.Round(value, 1) + 0.0:F1}".Replace('-', '−'),
            MeasureKind.Z => Notation.Number(value, 2),
            _ => Notation.Power(value, value is > 2 and < 3 ? 3 : 2, alwaysPower: Math.Abs(value) >= 3),
        };
}
