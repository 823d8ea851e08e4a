using ScottPlot;

namespace SweepCluster.Reports.Plotting;

/// <summary>
/// An axis. On a logarithmic one the coordinates are log10 of the values, because mean times outgrow a double.
/// </summary>
internal sealed record Scale(string Label, double Min, double Max, IReadOnlyList<Tick> Ticks)
{
    private const int WantedTicks = 7;
    private const double Margin = 0.05;

    /// <summary>Whether the ticks are names that need more room than lies between them.</summary>
    public bool IsSlanted { get; init; }

    public double Span => Max - Min;

    public static Scale Linear(string label, double min, double max) =>
        new(label, min, max, [.. Steps(min, max).Select(value => Tick.Major(value, Notation.Number(value, 12)))]);

    public static Scale Logarithmic(string label, double min, double max) => new(label, min, max, [.. LogTicks(min, max)]);

    /// <summary>The names stand at 0, 1, 2 and so on; at most <paramref name="most"/> of them are printed.</summary>
    public static Scale Categories(string label, int count, Func<int, string> name, int most)
    {
        var stride = (count + most - 1) / most;
        var ticks = Enumerable.Range(0, count).Where(i => i % stride == 0).Select(i => Tick.Major(i, name(i)));
        return new(label, -0.5, count - 0.5, [.. ticks]);
    }

    /// <summary>The range of the finite coordinates, with a margin.</summary>
    public static (double Min, double Max) Around(IEnumerable<double> coordinates, double margin = Margin)
    {
        var (min, max) = coordinates
            .Where(double.IsFinite)
            .Aggregate((Min: double.MaxValue, Max: double.MinValue), (range, value) =>
                (Math.Min(range.Min, value), Math.Max(range.Max, value))
            );
        var pad =
            min > max ? 0
            : max - min > 1e-9 * Math.Abs(max) ? margin * (max - min)
            : Math.Max(0.2, 1e-6 * Math.Abs(max));
        return min > max ? (0, 1) : (min - pad, max + pad);
    }

    public static Scale Fitting(string label, IEnumerable<double> coordinates, bool isLogarithmic)
    {
        var (min, max) = Around(coordinates);
        return isLogarithmic ? Logarithmic(label, min, max) : Linear(label, min, max);
    }

    // Multiples of 1, 2 or 5 times a power of ten.
    private static IEnumerable<double> Steps(double min, double max, double least = 0)
    {
        var rough = (max - min) / (WantedTicks + 0.5);
        var unit = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = Math.Max(
            least,
            unit
                * (rough / unit) switch
                {
                    <= 1 => 1,
                    <= 2 => 2,
                    <= 5 => 5,
                    _ => 10,
                }
        );
        var first = Math.Ceiling(min / step);
        return Enumerable.Range(0, 2 * WantedTicks).Select(i => (first + i) * step).Where(value => value <= max);
    }

    private static IEnumerable<Tick> LogTicks(double min, double max)
    {
        var (span, floor) = (max - min, Math.Floor(min));
        if (span < 0.8)
        {
            return Steps(Math.Pow(10, min - floor), Math.Pow(10, max - floor))
                .Select(mantissa => Tick.Major(floor + Math.Log10(mantissa), Notation.Power(floor + Math.Log10(mantissa), 9)));
        }

        var asPowers = min < -4 || max > 5;
        var decades = span < 8 ? Enumerable.Range(0, 10).Select(i => floor + i) : Steps(min, max, least: 1);
        return decades
            .SelectMany(decade =>
                Enumerable.Range(1, span < 8 ? 9 : 1).Select(digit => (Digit: digit, At: decade + Math.Log10(digit)))
            )
            .Where(tick => tick.At >= min && tick.At <= max)
            .Select(tick =>
                tick.Digit == 1 || (span < 2.6 && tick.Digit is 2 or 5)
                    ? Tick.Major(tick.At, Notation.Power(tick.At, 1, asPowers))
                    : Tick.Minor(tick.At)
            );
    }
}
