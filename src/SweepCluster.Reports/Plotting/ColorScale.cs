using ScottPlot;

namespace SweepCluster.Reports.Plotting;

/// <summary>Turns values into colours, and is what a colour bar shows.</summary>
/// <param name="Place">From a value to its coordinate on <paramref name="Bar"/>.</param>
internal sealed record ColorScale(Scale Bar, Func<double, double> Place, IColormap Colormap) : IHasColorAxis
{
    // Within this distance of 0 in log10, about 10%, a ratio's colour changes linearly, and beyond it logarithmically.
    private const double Softness = 0.04;

    // The darkest tenth is left out, so that black can mean failure.
    private static readonly IColormap Viridis = new ScottPlot.Colormaps.CustomInterpolated(
        new ScottPlot.Colormaps.Viridis().GetColors(32, 0.1)
    );

    private static readonly IColormap BlueToRed = new ScottPlot.Colormaps.CustomInterpolated([
        .. "#1c5a9c #4f97c6 #b0d2e6 #faf8f2 #f8c3a0 #dd6f4c #a31f26".Split(' ').Select(hex => Color.FromHex(hex)),
    ]);

    public IColormap Colormap { get; set; } = Colormap;

    /// <summary>The values that get contour lines.</summary>
    public IReadOnlyList<(double Value, string Label)> Levels { get; private init; } = [];

    /// <summary>To a coordinate in which the values change more evenly, for interpolating those lines.</summary>
    public Func<double, double> Straighten { get; private init; } = value => value;

    public static ColorScale Linear(string label, IEnumerable<double> values)
    {
        var (min, max) = Scale.Around(values, margin: 0);
        return Along(Scale.Linear(label, min, max));
    }

    public static ColorScale Probability(string label, IEnumerable<double> values)
    {
        static double Logit(double value) => Math.Clamp(Math.Log(value / Math.Max(0, 1 - value)), -20, 20);
        double[] levels = [0.05, 0.25, 0.5, 0.75, 0.95];
        if (!values.Any(value => value > 0.5) || !values.Any(value => value < 0.5))
        {
            return Linear(label, values);
        }

        return Along(Scale.Linear(label, 0, 1)) with
        {
            Levels = [.. levels.Select(level => (level, Notation.Number(level)))],
            Straighten = Logit,
        };
    }

    /// <param name="values">Their log10.</param>
    public static ColorScale Logarithmic(string label, IEnumerable<double> values)
    {
        var (min, max) = Scale.Around(values, margin: 0, isLogarithmic: true);
        var finite = values.Where(double.IsFinite);
        var bulk = (double)finite.Count(value => value < min + ((max - min) / 5)) / Math.Max(1, finite.Count());
        if (max < 20 * Math.Max(1, min) || bulk < 0.7)
        {
            return Along(Scale.Logarithmic(label, min, max));
        }

        // A few vast times, as near B = 1, would leave one colour for all the rest.
        static double Place(double value) => Math.Asinh(value / 3);
        var marked = Enumerable.Range(0, 16).SelectMany(power => new[] { Math.Pow(10, power), 3 * Math.Pow(10, power) });
        var inside = marked.Where(value => value > min && value < max);
        var levels = inside.Select(value => (Value: value, Label: Notation.Power(value, alwaysPower: true))).ToList();
        var ticks = levels.ConvertAll(level => Tick.Major(Place(level.Value), level.Label));
        return new(new(label, Place(min), Place(max), ticks), Place, Viridis) { Levels = levels };
    }

    /// <summary>For a log-likelihood less its largest value. The line at −3 bounds the 95% region of two parameters.</summary>
    public static ColorScale Likelihood(string label, IEnumerable<double> values)
    {
        static double Place(double value) => Math.Asinh(value / 2);
        var least = values.Where(double.IsFinite).Append(-1).Min();
        var falls = Enumerable.Range(0, 9).SelectMany(power => new[] { Math.Pow(10, power), 3 * Math.Pow(10, power) });
        var levels = falls.Where(fall => -fall >= least).Select(fall => (Value: -fall, Label: Notation.Number(-fall))).ToList();
        var ticks = levels.Select(level => Tick.Major(Place(level.Value), level.Label)).Append(Tick.Major(0, "0"));
        return new(new(label, Place(least), 0, [.. ticks]), Place, Viridis) { Levels = [.. levels.Skip(1)] };
    }

    /// <summary>For log10 of a ratio: white at 1, and able to show 10% and a factor of a million on one bar.</summary>
    public static ColorScale Ratio(string label, double largestAbsLog10)
    {
        static double Place(double log10) => Math.Asinh(log10 / Softness);
        var end = Place(Math.Max(largestAbsLog10, Math.Log10(1.3)));
        double[] above = [Math.Log10(1.1), Math.Log10(1.25), Math.Log10(2), 1, 3, 10, 30, 100, 300, 1000, 1e4, 1e5, 1e6];
        var ticks = new List<Tick> { Tick.Major(0, "1") };
        var last = 0.0;
        foreach (var log10 in above.Where(log10 => Place(log10) <= end && Place(log10) - last > end / 8))
        {
            var below = log10 == above[0] ? Math.Log10(0.9) : -log10;
            ticks.AddRange(Tick.Major(Place(log10), Notation.Power(log10)), Tick.Major(Place(below), Notation.Power(below)));
            last = Place(log10);
        }

        return new(new(label, -end, end, ticks), Place, BlueToRed);
    }

    /// <summary>For a value that should be near 0.</summary>
    public static ColorScale Centred(string label, double largestAbs) =>
        new(Scale.Linear(label, -largestAbs, largestAbs), value => value, BlueToRed);

    public Color Of(double value) => Colormap.GetColor(Math.Clamp((Place(value) - Bar.Min) / Bar.Span, 0, 1));

    public ScottPlot.Range GetRange() => new(Bar.Min, Bar.Max);

    private static ColorScale Along(Scale bar)
    {
        var inner = bar.Ticks.Where(tick => tick.IsMajor && tick.Position > bar.Min && tick.Position < bar.Max);
        return new(bar, value => value, Viridis) { Levels = [.. inner.Select(tick => (tick.Position, tick.Label))] };
    }
}
