using System.Text.Json;
using SweepCluster.Numerics;
using SweepCluster.Reports.Data;

namespace SweepCluster.Reports.Figures;

/// <summary>
/// What the page shows under the pointer: lines of text for each of some rows. Every cell is a whole number, and a column is
/// sent as its second differences, which for a smooth surface compress to a few bits each. page.js reads it.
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
            table.Add(
                dimension.Name,
                table.Words(
                    row => points[row] < 0 ? -1 : dimension.Levels[points[row]],
                    level => level < 0 ? null : dimension.TextOf(level)
                )
            );
        }

        table.Add("γ", table.Powers("", row => Math.Log10(results.Gamma(points[row]))));
        foreach (var method in results.Methods)
        {
            var exact = method == results.Exact ? null : results.Exact;
            table.Add(
                method.Name,
                table.Powers("", row => method[points[row]].Log10),
                table.Words(
                    row => method[points[row]].RelativeError,
                    error => double.IsNaN(error) ? null : $"± {Percent(error)}"
                ),
                table.Powers("ratio ", row => exact is null ? double.NaN : method.Log10Ratio(points[row], exact).Value),
                table.Words(
                    row => Math.Round(method[points[row]].Z, 2) + 0.0,
                    z => double.IsNaN(z) ? null : $"z = {NumberText.Rounded(z, 6)}"
                ),
                table.Words(row => method[points[row]] is var result ? (result.Status, result.Reason) : default, Explain)
            );
        }

        return table;
    }

    public static string Percent(double share) => share == 0 ? "0%" : Plotting.Notation.Power(Math.Log10(100 * share), 2) + "%";

    /// <summary>The step nearest to <paramref name="log10"/> that prints as the same four digits as it does.</summary>
    public static long Quantize(double log10)
    {
        var step = Math.Round(log10 * StepsPerDecade);
        var (wanted, given) = (Printed(log10), Printed(step / StepsPerDecade));
        return (long)step + Math.Sign(wanted - given);
    }

    public void Add(string label, params Column[] columns) =>
        lines.Add((label, [.. columns.Where(column => column.Codes.AsSpan().ContainsAnyExcept(Blank))]));

    /// <summary>A column of text, which is null where the row has nothing to say.</summary>
    public Column Words<TKey>(Func<int, TKey> keyOf, Func<TKey, string?> textOf)
        where TKey : notnull
    {
        var (byKey, byText, codes) = (new Dictionary<TKey, long>(), new OrderedDictionary<string, long>(), new long[rows]);
        TKey? last = default;
        for (var row = 0; row < rows; row++)
        {
            var key = keyOf(row);
            if (row > 0 && EqualityComparer<TKey>.Default.Equals(key, last))
            {
                codes[row] = codes[row - 1];
            }
            else if (!byKey.TryGetValue(key, out codes[row]))
            {
                byKey[key] = codes[row] =
                    textOf(key) is not { } text ? Blank
                    : byText.TryAdd(text, byText.Count) ? byText.Count - 1
                    : byText[text];
            }

            last = key;
        }

        return new("", [.. byText.Keys], codes);
    }

    /// <summary>A column of positive numbers of any size, given as their log10.</summary>
    public Column Powers(string prefix, Func<int, double> log10Of)
    {
        var codes = new long[rows];
        for (var row = 0; row < rows; row++)
        {
            var log10 = log10Of(row);
            if (double.IsFinite(log10) && Math.Abs(log10) > 1e8)
            {
                // A double this large has too few places left for steps.
                return Words(log10Of, value => double.IsFinite(value) ? $"{prefix}10^{NumberText.Rounded(value, 12)}" : null);
            }

            codes[row] = double.IsFinite(log10) ? Quantize(log10) : Blank;
        }

        return new(prefix, null, codes);
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartArray();
        foreach (var (label, columns) in lines.Where(line => line.Columns.Length > 0))
        {
            json.WriteStartObject();
            json.WriteString("label", label);
            json.WriteStartArray("columns");
            Array.ForEach(columns, column => Write(json, column));
            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void Write(Utf8JsonWriter json, Column column)
    {
        json.WriteStartObject();
        json.WriteString("prefix", column.Prefix);
        json.WritePropertyName("words");
        JsonSerializer.Serialize(json, column.Words);
        json.WriteStartArray("codes");
        var (last, slope) = (0L, 0L);
        foreach (var code in column.Codes)
        {
            if (code == Blank)
            {
                json.WriteNullValue();
                continue;
            }

            json.WriteNumberValue(code - last - slope);
            (slope, last) = (code - last, code);
        }

        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
    }

    // Numbers the four-digit values in their order; 9.9996 rounds to 10.00, which has the number of the next decade's 1.000.
    private static double Printed(double log10) =>
        (Math.Floor(log10) * 9000) + Math.Round(Math.Pow(10, log10 - Math.Floor(log10) + Digits - 1));

    private static string? Explain((Standing Status, string? Reason) result) =>
        result.Status switch
        {
            Standing.Ok => null,
            Standing.Absent => "no result",
            var status => $"{Plotting.Inks.Of(status).Name}: {result.Reason ?? "sweep.results has the reason"}",
        };

    /// <param name="Words">What the codes stand for; null if they are steps of log10.</param>
    internal sealed record Column(string Prefix, string[]? Words, long[] Codes);
}
