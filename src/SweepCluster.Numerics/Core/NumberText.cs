using System.Globalization;
using System.Text.RegularExpressions;

namespace SweepCluster.Numerics.Core;

/// <summary>Numbers as a scientist writes them, the same under every locale.</summary>
internal static partial class NumberText
{
    /// <summary>The shortest text that reads back as the same double: 0.5, 1e-6, inf.</summary>
    public static string Exact(double value) => Format(value, "R");

    public static string List(IEnumerable<double> numbers) => string.Join(", ", numbers.Select(Exact));

    /// <summary>1 run, 2 runs.</summary>
    public static string Count(double count, string noun) => $"{Format(count, "F0")} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A number to so many significant digits, without trailing zeros: 2.5e10.</summary>
    public static string Rounded(double value, int digits = 3) => Format(value, "G" + digits);

    /// <summary>10^<paramref name="log10"/> to so many significant digits, however large: 6.00e1410.</summary>
    public static string PowerOfTen(double log10, int digits = 3)
    {
        var power = Math.Floor(log10);
        var mantissa = Math.Round(Math.Pow(10, log10 - power), digits - 1);
        if (mantissa >= 10)
        {
            mantissa = 1;
            power++;
        }

        return power >= -2 && power < digits
            ? Format(mantissa * Math.Pow(10, power), "F" + (digits - 1 - (int)power))
            : $"{Format(mantissa, "F" + (digits - 1))}e{Format(power, "F0")}";
    }

    /// <summary>Reads a decimal number or a spelling of infinity; refuses NaN and what a double cannot hold.</summary>
    public static bool TryParse(string text, out double value)
    {
        text = WithPlainMinus(text.Trim());
        text =
            text.EndsWith(')') && NumPyScalar().Match(text) is { Index: 0 } typed && typed.Length == text.Length
                ? typed.Groups["number"].Value
                : text;
        text = text.Contains('_') ? DigitSeparator().Replace(text, "") : text;
        if (text.TrimStart('+').ToUpperInvariant() is "INF" or ".INF" or "INFINITY")
        {
            value = double.PositiveInfinity;
            return true;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value)
            && (value != 0 || !text.Split('e', 'E')[0].Any(digit => digit is >= '1' and <= '9'));
    }

    /// <summary>
    /// Reads a number with thousands separators: 1,500,000, 1.500,5, 1 500 or 1'500. A lone point or comma, as in 1,500,
    /// could be a decimal mark, and is not read.
    /// </summary>
    public static bool TryParseGrouped(string text, out double value, out char separator)
    {
        var match = Grouped().Match(WithPlainMinus(text));
        value = 0;
        separator = match.Success ? match.Groups["separator"].Value[0] : default;
        var isAmbiguous = separator is '.' or ',' && text.Count(character => character is '.' or ',') == 1;
        return match.Success && !isAmbiguous && TryParse(text.Replace($"{separator}", "").Replace(',', '.'), out value);
    }

    /// <summary>The text with a hyphen for a typeset minus or an en dash, which papers and word processors put in.</summary>
    public static string WithPlainMinus(string text) => text.Replace('\u2212', '-').Replace('\u2013', '-');

    /// <summary>The text without the types that NumPy 2 prints around its numbers, as in np.float64(1.5).</summary>
    public static string WithoutNumPyTypes(string text) => NumPyScalar().Replace(text, "(${number})");

    [GeneratedRegex(
        @"(?<![\w.])(?:np|numpy)\.(?:(?:float(?:16|32|64)|longdouble)\('?(?<number>[-+\w.]+)'?\)"
            + @"|u?int(?:8|16|32|64)\((?<number>-?[0-9]+)\))"
    )]
    private static partial Regex NumPyScalar();

    [GeneratedRegex("(?<=[0-9])_(?=[0-9])")]
    private static partial Regex DigitSeparator();

    [GeneratedRegex(
        @"^[-+]?[1-9][0-9]{0,2}(?<separator>[.,'’\p{Zs}])[0-9]{3}(?:\k<separator>[0-9]{3})*(?:(?!\k<separator>)[.,][0-9]+)?$"
    )]
    private static partial Regex Grouped();

    private static string Format(double value, string format)
    {
        if (double.IsInfinity(value))
        {
            return value > 0 ? "inf" : "-inf";
        }

        var text = value.ToString(format, CultureInfo.InvariantCulture);
        return text.Split('E') is [var mantissa, var power]
            ? $"{mantissa}e{int.Parse(power, CultureInfo.InvariantCulture)}"
            : text;
    }
}
