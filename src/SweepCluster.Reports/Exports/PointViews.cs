using System.Globalization;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Distribution;
using SweepCluster.Storage;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Grids;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Reports.Exports;

/// <summary>The views of one point that was computed without a database, with the columns and the rows of its export.</summary>
public sealed class PointViews(SweepDefinition sweep, Point point, UnitOutput[] outputs)
{
    // A power of ten beyond these is not a normal double.
    private const double LeastLog10 = -307.65;
    private const double LargestLog10 = 308.2547;

    private readonly (string Method, Estimate Estimate)[] results =
    [
        .. outputs.SelectMany(output => output.Results).Select(result => (result.Method, result.Answer.Estimate)),
    ];

    private readonly ILookup<string, PointSeries> series = outputs
        .SelectMany(output => output.Series)
        .ToLookup(each => each.Output);

    /// <summary>Null beyond a double's range.</summary>
    public static double? Linear(double? log10) => log10 is >= LeastLog10 and <= LargestLog10 ? Math.Pow(10, log10.Value) : null;

    /// <summary>0 below a double's range.</summary>
    public static double? Chance(double? log10) => log10 < LeastLog10 ? 0 : Linear(log10);

    /// <summary>By name. A column is a number unless it is marked: $ for text and # for a whole number.</summary>
    public Dictionary<string, ColumnTable> All() =>
        new()
        {
            ["results"] = Table(
                "start# target# method$ status$ reason$ log10_mtc mtc cv rel_stderr samples# events probability log10_probability "
                    + "probability_rel_stderr code$ log_likelihood",
                results.Select(each => Result(each.Method, each.Estimate))
            ),
            ["surfaces"] = Table("method$ log10_ratio ratio z gamma regime$ probability_ratio probability_z", Surfaces()),
            ["risks"] = Table(
                "method$ horizon probability ci_low ci_high log10_probability",
                from each in results
                from risk in each.Estimate.Risks ?? []
                select Row(each.Method, risk.Horizon, risk.Probability, risk.Low, risk.High, Finite(risk.Log10Probability))
            ),
            ["quantiles"] = Table(
                "method$ p log10_time",
                from each in results
                from quantile in each.Estimate.Quantiles ?? []
                select Row(each.Method, quantile.Probability, quantile.Log10Time)
            ),
            ["qsd"] = Table("curve$ size# log10_p species$", Rows("qsd", (s, i) => [s.Label, (long)s.X[i], s.Y[i], s.Variable])),
            ["trajectories"] = Table(
                "run# t size# species$ value",
                Rows("trajectories", (s, i) => [(long)Number(s.Label), s.X[i], Whole(s.Y[i]), s.Variable, s.Y[i]])
            ),
            ["ensembles"] = Table(
                "t mean sd species$",
                Rows("ensemble", (s, i) => s.Label == "" ? [s.X[i], s.Y[i], s.Z![i], s.Variable] : null)
            ),
            ["ensemble_quantiles"] = Table(
                "t species$ p value",
                Rows("ensemble", (s, i) => s.Label == "" ? null : [s.X[i], s.Variable, Number(s.Label), s.Y[i]])
            ),
            ["sensitivities"] = Table(
                "parameter$ quantity$ elasticity value horizon",
                Rows("sensitivity", (s, i) => [s.Variable, s.Label, s.Y[i], s.X[i], s.Z?[i]])
            ),
            ["distributions"] = Table(
                "t species$ size# log10_p",
                Rows("distribution", (s, i) => [DistributionOutput.TimeOf(s.Label), s.Variable, (long)s.X[i], s.Y[i]])
            ),
            ["prehistories"] = Table(
                "time_before species$ mean sd",
                Rows("prehistory", (s, i) => [s.X[i], s.Variable, s.Y[i], s.Z![i]])
            ),
            ["solutions"] = Table(
                "parameter$ condition$ value holds$ status$ code$ reason$",
                from each in outputs.SelectMany(output => output.Solutions)
                select Row(each.Parameter, each.Condition, each.Value, Holds(each), each.Status, each.Code, each.Reason)
            ),
            ["fits"] = Table(
                "parameter$ estimate stderr ci_low ci_high log_likelihood aic reason$ status$ code$",
                outputs.SelectMany(output => output.Fits).Select(Fit),
                isOfScenario: true
            ),
        };

    private static object?[] Row(params object?[] cells) => cells;

    private static double Number(string label) => double.Parse(label, CultureInfo.InvariantCulture);

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private static long? Whole(double value) => double.IsInteger(value) && Math.Abs(value) < 9e18 ? (long)value : null;

    private static string? Holds(PointSolution solution) =>
        solution.Code == ReasonCode.AlwaysTrue.Text() ? "always"
        : solution.Code == ReasonCode.NeverTrue.Text() ? "never"
        : solution.Value is null ? null
        : "partly";

    private static object?[] Fit(PointFit fit) =>
        [
            .. Row(fit.Parameter, fit.Estimate, fit.Stderr, fit.CiLow, fit.CiHigh, fit.LogLikelihood, fit.Aic),
            .. Row(fit.Reason, fit.Status, fit.Codes?.Split(' ')[0]),
        ];

    // (estimate − exact)/(rel_stderr × estimate).
    private static double? Score(double? log10Ratio, double? error) =>
        error > 0 && log10Ratio is { } ratio && double.IsFinite(ratio)
            ? (1 - Math.Pow(10, Math.Clamp(-ratio, -100, 100))) / error
            : null;

    private static string? Text(object? cell) =>
        cell is double number
            ? (double.IsNaN(number) ? null : number.ToString("R", CultureInfo.InvariantCulture))
            : cell?.ToString();

    private static int Compare(object? left, object? right) =>
        left is null || right is null ? (left is null ? 1 : 0) - (right is null ? 1 : 0)
        : left is string text ? string.CompareOrdinal(text, (string)right)
        : Comparer<object>.Default.Compare(left, right);

    private object?[] Result(string method, Estimate estimate) =>
        [
            .. Row(point.Start, point.Target, method, estimate.Status.Word(), estimate.Reason),
            .. Row(estimate.Log10Mean, Linear(estimate.Log10Mean), estimate.Cv, estimate.RelativeError),
            .. Row((long?)estimate.Samples, estimate.Events, Chance(estimate.Log10Probability), estimate.Log10Probability),
            .. Row(
                estimate[Quantity.ProbabilityRelativeError],
                estimate.CodeTexts.FirstOrDefault(),
                estimate[Quantity.LogLikelihood]
            ),
        ];

    private IEnumerable<object?[]> Surfaces() =>
        from exact in results.Where(each => each.Method == MethodCatalog.Reference.Name)
        from each in results.Where(each => each.Method != exact.Method)
        let mean = each.Estimate.Log10Mean - exact.Estimate.Log10Mean
        let chance = each.Estimate.Log10Probability - exact.Estimate.Log10Probability
        where (mean ?? chance) is not null
        select Row(
            each.Method,
            mean,
            Linear(mean),
            Score(mean, each.Estimate.RelativeError),
            point.Gamma,
            point.Regime,
            chance == double.NegativeInfinity ? 0.0 : Linear(chance),
            Score(chance, each.Estimate[Quantity.ProbabilityRelativeError])
        );

    private IEnumerable<object?[]> Rows(string output, Func<PointSeries, int, object?[]?> rowOf) =>
        series[output].SelectMany(each => each.X.Select((_, i) => rowOf(each, i))).OfType<object?[]>();

    private ColumnTable Table(string header, IEnumerable<object?[]> rows, bool isOfScenario = false)
    {
        static ColumnKind KindOf(string marked) =>
            marked.EndsWith('$') ? ColumnKind.Text
            : marked.EndsWith('#') ? ColumnKind.Integer
            : ColumnKind.Number;
        QueryColumn[] own = [.. header.Split(' ').Select(each => new QueryColumn(each.TrimEnd('$', '#'), KindOf(each)))];
        List<string> ownNames = ["sweep", .. own.Select(each => each.Name)];
        int[] keys = [.. Exporter.Keys.Intersect(ownNames).Select(key => ownNames.IndexOf(key) - 1)];
        var order = Comparer<object?[]>.Create(
            (a, b) => keys.Select(key => Compare(a[key], b[key])).FirstOrDefault(sign => sign != 0)
        );

        var left = isOfScenario ? sweep.Outline.OutsideScenario : [];
        var values = sweep.Outline.Names.Zip(point.Values).ExceptBy(left, each => each.First).ToList();
        var columns = new List<QueryColumn> { new("sweep", ColumnKind.Text) };
        void Add(string name, ColumnKind kind) =>
            columns.Add(new(Exporter.NameOfParameter(name, ownNames, columns.Select(each => each.Name)), kind));
        values.ForEach(each => Add(each.First, ColumnKind.Number));
        var labels = point.Labels.OrderBy(label => label.Name, StringComparer.Ordinal).ToList();
        labels.ForEach(label => Add(label.Name, ColumnKind.Text));
        string?[] start = [sweep.Name, .. values.Select(each => Text(each.Second)), .. labels.Select(label => label.Text)];
        return new([.. columns, .. own], [.. rows.Order(order).Select(string?[] (row) => [.. start, .. row.Select(Text)])]);
    }
}
