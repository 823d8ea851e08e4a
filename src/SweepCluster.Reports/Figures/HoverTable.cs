using System.Globalization;
using System.Text.Json;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Figures;

/// <summary>
/// What the page shows under the pointer: lines of text for each of some rows. Every cell is a whole number, and a column is
/// sent as its second differences, which for a smooth surface compress to a few bits each. The page reads it, also for its CSV files.
/// </summary>
internal sealed class HoverTable(int rows)
{
    private const int Digits = 4;
    private const long Blank = long.MinValue;

    // Steps of log10 that are finer than the narrowest step of the fourth digit, 4.3e-5.
    private const double StepsPerDecade = 1e5;

    private readonly List<(string Label, Column[] Columns)> lines = [];

    /// <summary>Everything that is known at each of <paramref name="points"/>.</summary>
    public static HoverTable Of(SweepResults results, int[] points)
    {
        var table = new HoverTable(points.Length);
        foreach (var dimension in results.Dimensions)
        {
            int IndexAt(int row) => points[row] < 0 ? -1 : dimension.Indexes[points[row]];
            table.Add(
                dimension.Name,
                table.TextColumn(IndexAt, index => index < 0 ? null : dimension.TextOf(index)) with
                {
                    Name = "",
                }
            );
        }

        table.Add("γ", table.Log10Column("", row => Math.Log10(results.Gamma(points[row]))) with { Name = "" });
        foreach (var method in results.Rows.Where(rows => MethodCatalog.All.Any(each => each.Name == rows.Name)))
        {
            var exact = results.Compared.Contains(method) ? results.Exact : null;
            Result At(int row) => method[points[row]];
            double Size(int row, bool isNegative) =>
                !results.Response.IsSolved && At(row).IsNegative == isNegative ? At(row).Log10 : double.NaN;
            (double Low, double High) Interval(int row) => method.Intervals.GetValueOrDefault(points[row]);
            Column Unshown(string name, Func<int, double> valueOf) =>
                table.TextColumn(valueOf, value => double.IsNaN(value) ? null : NumberText.Rounded(value, Digits)) with
                {
                    Name = name,
                    IsShown = false,
                };
            Column[] values =
            [
                table.Log10Column("", row => Size(row, isNegative: false)),
                table.Log10Column("−", row => Size(row, isNegative: true)),
                table.TextColumn(row => double.IsNegativeInfinity(At(row).Log10), isZero => isZero ? "0" : null),
            ];
            var ratio = table.Log10Column("ratio ", row =>
                exact is null ? double.NaN : method.Log10Ratio(points[row], exact).Value
            );
            table.Add(
                method.Name,
                [
                    .. values.Select(column => column with { Name = "" }),
                    table.TextColumn(Interval, IntervalText),
                    Unshown("low", row => Interval(row) is var (low, high) && high > low ? low : double.NaN),
                    Unshown("high", row => Interval(row) is var (low, high) && high > low ? high : double.NaN),
                    table.TextColumn(row => At(row).RelativeError, error => double.IsNaN(error) ? null : $"± {Percent(error)}"),
                    Unshown("rel_stderr", row => At(row).RelativeError),
                    ratio with { Name = "ratio" },
                    table.TextColumn(row => Math.Round(At(row).Z, 2) + 0.0, ZText) with { Prefix = "z = ", Name = "z" },
                    table.TextColumn(row => (At(row).Status, At(row).Reason), Remark) with { Name = "note" },
                ]
            );
        }

        return table;
    }

    /// <summary>Records as the rows of a CSV, with a column for each property.</summary>
    /// <param name="headers">For the properties whose names would not do; empty to leave one out.</param>
    public static HoverTable Of<TRow>(List<TRow> records, Dictionary<string, string> headers)
    {
        var table = new HoverTable(records.Count);
        var given = typeof(TRow).GetConstructors()[0].GetParameters().Select(each => typeof(TRow).GetProperty(each.Name!)!);
        foreach (var property in given)
        {
            string TextAt(int row) =>
                property.GetValue(records[row]) is var value && value is double number
                    ? (double.IsNaN(number) ? "" : number.ToString("G7", CultureInfo.InvariantCulture))
                    : $"{value}";
            var header = JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name);
            header = headers.GetValueOrDefault(header, header);
            table.Add(header, header == "" ? [] : [table.TextColumn(TextAt, text => text) with { Name = "" }]);
        }

        return table;
    }

    public static string Percent(double share) => share == 0 ? "0%" : Notation.Power(Math.Log10(100 * share), 2) + "%";

    /// <summary>The step nearest to <paramref name="log10"/> that prints as the same four digits as it does.</summary>
    public static long Quantize(double log10)
    {
        var step = Math.Round(log10 * StepsPerDecade);
        return (long)step + Math.Sign(Printed(log10) - Printed(step / StepsPerDecade));
    }

    public void Add(string label, params Column[] columns) =>
        lines.Add((label, [.. columns.Where(column => column.Codes.AsSpan().ContainsAnyExcept(Blank))]));

    /// <summary>A column of text, which is null where the row has nothing to say.</summary>
    public Column TextColumn<TKey>(Func<int, TKey> keyOf, Func<TKey, string?> textOf)
        where TKey : notnull
    {
        var byKey = new Dictionary<TKey, long>();
        var byText = new OrderedDictionary<string, int>();
        var codes = new long[rows];
        for (var row = 0; row < rows; row++)
        {
            var key = keyOf(row);
            if (!byKey.TryGetValue(key, out codes[row]))
            {
                byKey[key] = codes[row] = textOf(key) is { } text ? byText.NumberOf(text) : Blank;
            }
        }

        return new("", [.. byText.Keys], codes);
    }

    /// <summary>A column of positive numbers of any size, given as their log10.</summary>
    public Column Log10Column(string prefix, Func<int, double> log10Of)
    {
        var codes = new long[rows];
        for (var row = 0; row < rows; row++)
        {
            var log10 = log10Of(row);
            if (double.IsFinite(log10) && Math.Abs(log10) > 1e8)
            {
                // A double this large has too few places left for steps.
                return TextColumn(log10Of, log => double.IsFinite(log) ? $"10^{NumberText.Rounded(log, 12)}" : null) with
                {
                    Prefix = prefix,
                };
            }

            codes[row] = double.IsFinite(log10) ? Quantize(log10) : Blank;
        }

        return new(prefix, null, codes);
    }

    /// <summary>What is serialized for the page.</summary>
    public object ToJson() =>
        lines.Where(line => line.Columns.Length > 0).Select(line => new
        {
            label = line.Label,
            columns = line.Columns.Select(each => new
            {
                name = each.Name,
                isShown = each.IsShown,
                prefix = each.Prefix,
                words = each.Texts,
                codes = Encode(each.Codes),
            }),
        });

    private static IEnumerable<long?> Encode(long[] codes)
    {
        long last = 0;
        long slope = 0;
        foreach (var code in codes)
        {
            yield return code == Blank ? null : code - last - slope;
            if (code != Blank)
            {
                slope = code - last;
                last = code;
            }
        }
    }

    private static string? IntervalText((double Low, double High) interval) =>
        interval.High > interval.Low
            ? $"({NumberText.Rounded(interval.Low, Digits)} to {NumberText.Rounded(interval.High, Digits)})"
            : null;

    private static string? ZText(double z) => double.IsNaN(z) ? null : NumberText.Rounded(z, 6);

    // Numbers the four-digit values in their order; 9.9996 rounds to 10.00, which has the number of the next decade's 1.000.
    private static double Printed(double log10) =>
        (Math.Floor(log10) * 9000) + Math.Round(Math.Pow(10, log10 - Math.Floor(log10) + Digits - 1));

    private static string? Remark((CellStatus Status, string? Reason) result) =>
        result.Status switch
        {
            CellStatus.Ok => result.Reason,
            CellStatus.Absent or CellStatus.NotGiven => Theme.Of(result.Status).Name,
            var status => $"{Theme.Of(status).Name}: {result.Reason ?? "sweep.results has the reason"}",
        };

    /// <param name="Texts">What the codes stand for; null if they are steps of log10.</param>
    internal sealed record Column(string Prefix, string[]? Texts, long[] Codes)
    {
        /// <summary>What follows its line's label in the header of the figure's CSV; null if it is not in that.</summary>
        public string? Name { get; init; }

        /// <summary>False if it is only in the CSV.</summary>
        public bool IsShown { get; init; } = true;
    }
}
