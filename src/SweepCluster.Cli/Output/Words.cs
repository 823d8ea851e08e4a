using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;

namespace SweepCluster.Cli.Output;

/// <summary>Quantities as the commands put them to a person.</summary>
internal static class Words
{
    /// <summary>In place of a number that a method does not give.</summary>
    public const string None = "-";

    public const string ElasticitiesTitle = "Elasticities (% change for 1% more of a parameter)";

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Duration(double seconds) =>
        seconds switch
        {
            < 0.1 => "under 0.1 s",
            < 10 => $"{seconds:F1} s",
            < 120 => $"{seconds:F0} s",
            < 7200 => $"{seconds / 60:F0} min",
            < 172_800 => $"{seconds / 3600:F1} h",
            _ => $"{seconds / 86_400:N0} days",
        };

    public static string Price(double seconds, bool isLowerBound) =>
        !isLowerBound ? Duration(seconds)
        : seconds < 0.1 ? "not known"
        : $"at least {Duration(seconds)}";

    /// <summary>What to say between a method's name and its reason.</summary>
    public static string Outcome(string status) => status == "ok" ? "has a note" : status;

    public static string Number(double log10, int digits) =>
        double.IsFinite(log10) ? NumberText.PowerOfTen(log10, digits)
        : log10 > 0 ? "inf"
        : "0";

    /// <summary>A time or a chance, with its standard error if it has one; or the status in its place.</summary>
    public static string Estimate(string status, double? log10, double? relativeError, int digits)
    {
        if (log10 is not { } value)
        {
            return status == "ok" ? None : status;
        }

        return relativeError is { } error && double.IsFinite(value)
            ? $"{Number(value, 4)} ± {Number(Math.Log10(100 * error), 2)}%"
            : Number(value, digits);
    }

    /// <summary>A risk, with its 95% interval if it was simulated.</summary>
    public static string Risk(Risk risk, int digits = 4) =>
        risk.Low == risk.High
            ? Number(risk.Log10Probability, digits)
            : $"{Number(risk.Log10Probability, 4)} ({NumberText.Rounded(risk.Low)} to {NumberText.Rounded(risk.High)})";

    /// <summary>To the six decimals that it has, or the five of a risk's.</summary>
    public static string Elasticity(double? value, bool isOfRisk)
    {
        var digits = isOfRisk ? 5 : 6;
        return value is { } known ? NumberText.Rounded(Math.Round(known, digits) + 0.0, digits) : None;
    }

    /// <summary>As mtc, or risk(50).</summary>
    public static string Quantity(string name, double? horizon) =>
        horizon is { } time ? $"{name}({NumberText.Rounded(time, 10)})" : name;

    /// <summary>A coefficient of variation, which rare slow paths can make astronomically large.</summary>
    public static string Cv(double? cv) => cv >= 1e4 ? NumberText.Rounded(cv.Value, 5) : $"{cv:F4}";

    /// <summary>To the six decimals that it has.</summary>
    public static string Elasticity(double? value) =>
        value is { } known ? NumberText.Rounded(Math.Round(known, 6) + 0.0, 6) : None;

    /// <summary>How far a ratio is from 1, given its |log10|.</summary>
    public static string Deviation(double absLog10Ratio) =>
        absLog10Ratio < Math.Log10(2)
            ? $"{NumberText.Rounded(100 * (Math.Pow(10, absLog10Ratio) - 1), 2)}%"
            : $"a factor {NumberText.PowerOfTen(absLog10Ratio, 2)}";

    /// <summary>Sorts by the catalog's order of methods.</summary>
    public static IOrderedEnumerable<T> ByMethod<T>(this IEnumerable<T> items, Func<T, string> method) =>
        items.OrderBy(item => MethodCatalog.All.TakeWhile(each => each.Name != method(item)).Count());
}
