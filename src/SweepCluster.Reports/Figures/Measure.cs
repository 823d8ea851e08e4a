using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Methods;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Figures;

/// <summary>The response itself, log10 of its ratio to exact, or its distance from exact in standard errors.</summary>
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

    /// <summary>Of a value: whether its coordinate is its log10.</summary>
    public bool IsLogarithmic { get; private init; }

    /// <summary>Starts the names of its files.</summary>
    public string Stem { get; private init; } =
        (Results.Response.IsMean ? "" : Results.Response.Name + "-") + $"{Kind}".ToLowerInvariant();

    public string Name => Response.IsSolved ? Stem : $"{Stem}-{Method.Name}";

    public Pen Pen => PenOf(Results, Method.Name);

    public Response Response => Results.Response;

    // The largest absolute value in the whole sweep, so that a colour means the same in every slice.
    private double Extent =>
        (extent ??= new(Results.Points.Select(Read).Max(cell => cell.Status == CellStatus.Ok ? Math.Abs(cell.Value) : 0))).Value;

    /// <summary>A method looks the same in all the figures of a sweep.</summary>
    public static Pen PenOf(SweepResults results, string method)
    {
        var reference = MethodCatalog.Reference.Name;
        var others = results.Sweep.Outline.Methods.Except([reference]);
        return method == reference ? Theme.Reference : Theme.Nth(others.TakeWhile(name => name != method).Count());
    }

    /// <summary>Every method's value, then the ratios, then the z-scores.</summary>
    public static List<Measure> AllOf(SweepResults results)
    {
        var response = results.Response;
        bool[] scales = response.Scale == ResponseScale.Probability
            ? Scale.ChooseForProbabilities(results.Methods.SelectMany(method => method.All).Select(result => result.Log10))
            : [response.Scale == ResponseScale.Logarithmic];
        Measure Value(MethodResults of, bool isLogarithmic)
        {
            var label = of == results.Exact && !response.IsMean ? response.Symbol : $"{response.Symbol} ({of.Name})";
            var caption = response.IsSolved ? response.Title : $"{response.Title} ({of.Name})";
            return new(results, MeasureKind.Value, of, label, caption)
            {
                IsLogarithmic = isLogarithmic,
                Stem = response.Name + (isLogarithmic == scales[0] ? "" : "-log"),
            };
        }

        Measure Ratio(MethodResults of) =>
            new(results, MeasureKind.Ratio, of, $"{of.Name} / exact", $"The ratio of {of.Name} to exact");
        Measure Z(MethodResults of) =>
            new(results, MeasureKind.Z, of, $"z of {of.Name}", $"How far {of.Name} lies from exact, in standard errors");
        var values = scales.SelectMany(isLogarithmic => results.Methods.Select(method => Value(method, isLogarithmic)));
        var simulations = results.Compared.Where(method => method.IsStochastic);
        return [.. values, .. results.Compared.Select(Ratio), .. simulations.Select(Z)];
    }

    /// <summary>A method's values follow from its ratios, unless it has some that exact lacks.</summary>
    public bool NeedsMap() =>
        Kind != MeasureKind.Value
        || !Results.Compared.Contains(Method)
        || Results.Points.Any(point => Method.Log10Ratio(point, Results.Exact!).Status == CellStatus.NotCompared);

    public Cell Read(int point) =>
        Kind switch
        {
            MeasureKind.Value => IsLogarithmic ? Method.Log10(point) : Method.Linear(point),
            MeasureKind.Ratio => Method.Log10Ratio(point, Results.Exact!),
            _ => Method.Z(point),
        };

    public ColorScale Colors(IEnumerable<double> values) =>
        Kind switch
        {
            MeasureKind.Value when IsLogarithmic => ColorScale.Logarithmic(Label, values),
            MeasureKind.Value when Response.Scale == ResponseScale.Probability => ColorScale.Probability(Label, values),
            MeasureKind.Value when Response.Scale == ResponseScale.Likelihood => ColorScale.Likelihood(Label, values),
            MeasureKind.Value => ColorScale.Linear(Label, values),
            MeasureKind.Ratio => ColorScale.Ratio(Label, Extent),
            _ => ColorScale.Centred(Label, Math.Max(4, Extent)),
        };

    /// <summary>The value in a few characters, to stand in a cell.</summary>
    public string Brief(double value) =>
        Kind switch
        {
            MeasureKind.Value when Response.Scale == ResponseScale.Probability && !IsLogarithmic && value is > 0.9995 and < 1 =>
                "> 0.999",
            MeasureKind.Value when !IsLogarithmic && Math.Abs(value) is >= 100 and < 1e5 => Notation.Number(Math.Round(value)),
            MeasureKind.Value when !IsLogarithmic => Notation.Number(value, Math.Abs(value) is >= 1e-3 and < 1e5 ? 3 : 2),
            MeasureKind.Ratio when Math.Abs(value) < 1 => $"{Math.Pow(10, value):F3}",
            MeasureKind.Z when Math.Abs(value) < 100 => $"{Math.Round(value, 1) + 0.0:F1}".Replace('-', '−'),
            MeasureKind.Z => Notation.Number(value, 2),
            _ => Notation.Power(value, value is > 2 and < 3 ? 3 : 2, alwaysPower: Math.Abs(value) >= 3),
        };
}
