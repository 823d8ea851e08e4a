using ScottPlot;

namespace SweepCluster.Reports.Plotting;

/// <summary>
/// An axis. On a logarithmic one the coordinates are log10 of the values, because mean times outgrow a double.
/// </summary>
internal sealed record Scale(string Label, double Min, double Max, IReadOnlyList<Tick> Ticks)
{
    private const int WantedTicks = 7;
    private const double Margin = 0.05;

    private static readonly int[] StepFactors = [1, 2, 5];

    /// <summary>Whether the ticks are names that need more room than lies between them.</summary>
    public bool IsSlanted { get; init; }

    public double Span => Max - Min;

    public static Scale Linear(string label, double min, double max) =>
        new(label, min, max, [.. Steps(min, max).Select(value => Tick.Major(value, Notation.Number(value, 12)))]);

    public static Scale Logarithmic(string label, double min, double max) => new(label, min, max, [.. LogTicks(min, max)]);

    public static Scale Of(string label, double min, double max, bool isLogarithmic) =>
        isLogarithmic ? Logarithmic(label, min, max) : Linear(label, min, max);

    /// <summary>The names stand at 0, 1, 2 and so on; at most <paramref name="most"/> of them are printed.</summary>
    public static Scale Categories(string label, string[] names, int most = int.MaxValue)
    {
        var stride = ((names.Length - 1) / most) + 1;
        var ticks = names.Select((name, i) => Tick.Major(i, name)).Where((_, i) => i % stride == 0);
        return new(label, -0.5, names.Length - 0.5, [.. ticks]);
    }

    /// <summary>The range of the finite coordinates, with a margin.</summary>
    public static (double Min, double Max) Around(
        IEnumerable<double> coordinates,
        double margin = Margin,
        bool isLogarithmic = false
    )
    {
        double[] finite = [.. coordinates.Where(double.IsFinite)];
        if (finite.Length == 0)
        {
            return (0, 1);
        }

        var min = finite.Min();
        var max = finite.Max();

        // Values that agree to seven digits, as the mean times at solved points do, count as one.
        var isConstant = max - min <= (isLogarithmic ? Math.Max(1e-7, 1e-9 * Math.Abs(max)) : 1e-9 * Math.Abs(max));
        var pad = !isConstant ? margin * (max - min)
            : isLogarithmic || max == 0 ? Math.Max(0.2, 1e-6 * Math.Abs(max))
            : 0.2 * Math.Abs(max);
        return (min - pad, max + pad);
    }

    public static Scale Fitting(string label, IEnumerable<double> coordinates, bool isLogarithmic = false)
    {
        var (min, max) = Around(coordinates, isLogarithmic: isLogarithmic);
        return Of(label, min, max, isLogarithmic);
    }

    /// <summary>A linear one starts at 0, and goes up to 1 if any value is over a half.</summary>
    public static Scale Probability(string label, IEnumerable<double> coordinates, bool isLogarithmic)
    {
        var top = coordinates.Where(double.IsFinite).DefaultIfEmpty().Max();
        var scale = Fitting(label, isLogarithmic ? coordinates : [0, top is > 0 and <= 0.5 ? top : 1], isLogarithmic);
        return scale with { Ticks = [.. scale.Ticks.Where(tick => tick.Position <= (isLogarithmic ? 1e-12 : 1))] };
    }

    /// <summary>Whether probabilities, given as log10, need a linear axis (false), a logarithmic one (true), or both.</summary>
    public static bool[] ChooseForProbabilities(IEnumerable<double> log10s)
    {
        var positive = log10s.Where(double.IsFinite).DefaultIfEmpty();
        return positive.Max() < Math.Log10(0.05) ? [true]
            : positive.Min() < -3 ? [false, true]
            : [false];
    }

    // Multiples of 1, 2 or 5 times a power of ten.
    private static IEnumerable<double> Steps(double min, double max, double least = 0)
    {
        var rough = (max - min) / (WantedTicks + 0.5);
        var unit = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = Math.Max(least, unit * StepFactors.FirstOrDefault(factor => rough / unit <= factor, 10));
        var first = Math.Ceiling(min / step);
        return Enumerable.Range(0, 2 * WantedTicks).Select(i => (first + i) * step).Where(value => value <= max);
    }

    private static IEnumerable<Tick> LogTicks(double min, double max)
    {
        var span = max - min;
        var floor = Math.Floor(min);
        if (span < 0.8)
        {
            return Steps(Math.Pow(10, min - floor), Math.Pow(10, max - floor))
                .Select(mantissa => Tick.Major(floor + Math.Log10(mantissa), Notation.Power(floor + Math.Log10(mantissa), 9)));
        }

        var asPowers = min < -4 || max > 5;
        var decades = span < 8 ? Enumerable.Range(0, 10).Select(i => floor + i) : Steps(min, max, least: 1);
        Tick TickAt(double decade, int digit) =>
            digit == 1 || (span < 2.6 && digit is 2 or 5)
                ? Tick.Major(decade + Math.Log10(digit), Notation.Power(decade + Math.Log10(digit), 1, asPowers))
                : Tick.Minor(decade + Math.Log10(digit));
        var ticks = decades.SelectMany(_ => Enumerable.Range(1, span < 8 ? 9 : 1), TickAt);
        return ticks.Where(tick => tick.Position >= min && tick.Position <= max);
    }
}
