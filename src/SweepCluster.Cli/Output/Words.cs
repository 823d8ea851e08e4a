using SweepCluster.Numerics;
using SweepCluster.Numerics.Methods;

namespace SweepCluster.Cli.Output;

/// <summary>Quantities as the commands put them to a person.</summary>
internal static class Words
{
    /// <summary>In place of a number that a method does not give.</summary>
    public const string None = "-";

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

    /// <summary>A time or a chance, with its standard error if it has one; or the status in its place.</summary>
    public static string Estimate(string status, double? log10, double? relativeError, int digits)
    {
        if (log10 is not { } value)
        {
            return status == "ok" ? None : status;
        }

        if (double.IsInfinity(value))
        {
            return value > 0 ? "inf" : "0";
        }

        return relativeError is { } error
            ? $"{NumberText.PowerOfTen(value, 4)} ± {(error > 0 ? NumberText.PowerOfTen(Math.Log10(100 * error), 2) : "0")}%"
            : NumberText.PowerOfTen(value, digits);
    }

    /// <summary>A risk, with its 95% interval if it was simulated.</summary>
    public static string Risk(Risk risk, int digits = 4) =>
        Estimate("", risk.Log10Probability, null, risk.Low == risk.High ? digits : 4)
        + (risk.Low == risk.High ? "" : $" ({NumberText.Rounded(risk.Low)} to {NumberText.Rounded(risk.High)})");

    /// <summary>How far a ratio is from 1, given its |log10|.</summary>
    public static string Deviation(double absLog10Ratio) =>
        absLog10Ratio < Math.Log10(2)
            ? $"{NumberText.Rounded(100 * (Math.Pow(10, absLog10Ratio) - 1), 2)}%"
            : $"a factor {NumberText.PowerOfTen(absLog10Ratio, 2)}";

    /// <summary>Sorts by the catalog's order of methods.</summary>
    public static IOrderedEnumerable<T> ByMethod<T>(this IEnumerable<T> items, Func<T, string> method) =>
        items.OrderBy(item => MethodCatalog.All.TakeWhile(each => each.Name != method(item)).Count());
}
