using SweepCluster.Numerics.Core;

namespace SweepCluster.Reports.Plotting;

/// <summary>Numbers as they are printed in a figure: 2.5×10⁻⁶, not 2.5e-6.</summary>
internal static class Notation
{
    public static string Number(double value, int digits = 6) =>
        double.IsNaN(value) ? "none"
        : double.IsInfinity(value) ? (value > 0 ? "∞" : "−∞")
        : value == 0 ? "0"
        : Math.Abs(value) is >= 1e-3 and < 1e5 ? NumberText.Exact(Round(value, digits)).Replace('-', '−')
        : (value < 0 ? "−" : "") + Power(Math.Log10(Math.Abs(value)), Math.Min(digits, 12));

    /// <summary>10^<paramref name="log10"/>, however large, without trailing zeros.</summary>
    /// <param name="alwaysPower">Whether 100 too is written 10², as on an axis of decades.</param>
    public static string Power(double log10, int digits = 3, bool alwaysPower = false)
    {
        var power = Math.Floor(log10);
        var mantissa = Round(Math.Pow(10, log10 - power), digits);
        if (mantissa >= 10)
        {
            mantissa = 1;
            power++;
        }

        if (power is >= -3 and <= 4 && !alwaysPower)
        {
            return NumberText.Exact(Round(mantissa * Math.Pow(10, power), digits));
        }

        var exponent = string.Concat($"{(long)power}".Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));
        return $"{(mantissa == 1 ? "" : NumberText.Exact(mantissa) + "×")}10{exponent}";
    }

    /// <summary>A user's formula on one line, with the signs of print.</summary>
    public static string Formula(string text) =>
        text.Trim().ReplaceLineEndings(" ").Replace("<=", "≤").Replace(">=", "≥").Replace("==", "=").Replace("!=", "≠");

    /// <summary>A user's text on one line, cut to a length.</summary>
    public static string Shorten(string text, int length) =>
        (text.Length > length ? text[..(length - 1)] + "…" : text).ReplaceLineEndings(" ");

    private static double Round(double value, int digits) =>
        NumberText.TryParse(NumberText.Rounded(value, digits), out var rounded) ? rounded : value;
}
