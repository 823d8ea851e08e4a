namespace SweepCluster.Numerics.Methods.Uncertainty;

/// <summary>
/// The shares of a quantity's variance that go with one uncertain parameter. The first-order share is Var E[y | x]/Var y, with
/// E[y | x] as a straight line in each of some equally likely ranges of x. Schwarz's criterion chooses how many, and the variance
/// that the lines leave is corrected for their number, since noise alone would explain some.
/// </summary>
internal sealed class Importance
{
    // With fewer draws, or fewer to a line, a share would be mostly chance.
    private const int FewestDraws = 8;
    private const int MostRanges = 512;

    // Below this share of the mean square, a spread is rounding.
    private const double Rounding = 1e-12;

    // Exact results differ by about this share of themselves when a parameter that they do not depend on moves their bounds.
    private const double LeastSpread = 1e-10;

    // Of less than this share of the variance, the simulation's error leaves nothing to divide.
    private const double LeastSignal = 0.2;

    private readonly DrawSample sample;
    private readonly double[] x;
    private readonly int[] rangeOf;
    private readonly int ranges;

    /// <param name="values">Of the parameter, in each draw.</param>
    public Importance(DrawSample sample, double[] values)
    {
        this.sample = sample;
        x = Standardise(sample, values);
        var most = Math.Clamp(Math.Min(Math.Sqrt(sample.EffectiveCount), sample.EffectiveCount / FewestDraws), 1, MostRanges);
        ranges = 1 << int.Log2((int)most);
        rangeOf = new int[x.Length];
        double[] sorted = [.. values];
        int[] order = [.. Enumerable.Range(0, x.Length)];
        Array.Sort(sorted, order);
        var below = 0.0;
        for (var i = 0; i < order.Length; i++)
        {
            var isTied = i > 0 && sorted[i] == sorted[i - 1];
            var middle = below + (sample.Weights[order[i]] / 2);
            rangeOf[order[i]] = isTied ? rangeOf[order[i - 1]] : Math.Min(ranges - 1, (int)(middle * ranges));
            below += sample.Weights[order[i]];
        }
    }

    /// <summary>Jansen's formula: half the mean square of what drawing this parameter anew changes, over the variance.</summary>
    /// <param name="both">The values at the draws and then at as many independent ones.</param>
    /// <param name="changed">The values at the draws with this parameter taken from those others.</param>
    /// <param name="noiseShare">As in <see cref="DrawSummary"/>.</param>
    public static double? Total(double[] both, double[] changed, double noiseShare)
    {
        var scale = DrawSample.ScaleOf(both);
        var mean = both.Average(value => value / scale);
        var variance = both.Sum(value => Math.Pow((value / scale) - mean, 2)) / (both.Length - 1);
        var jansen = changed.Select((value, i) => Math.Pow((value - both[i]) / scale, 2)).Average() / 2;
        return changed.Length < FewestDraws || Math.Sqrt(variance) < LeastSpread || 1 - noiseShare < LeastSignal
            ? null
            : Math.Clamp(((jansen / variance) - noiseShare) / (1 - noiseShare), 0, 1);
    }

    /// <summary>Null if the draws are too few, or the quantity does not vary between them but by the simulation's error.</summary>
    /// <param name="noiseShare">As in <see cref="DrawSummary"/>.</param>
    public double? FirstOrder(double[] values, double noiseShare)
    {
        var y = Standardise(sample, values);
        var sums = new Moments[ranges];
        for (var i = 0; i < y.Length; i++)
        {
            sums[rangeOf[i]] += Moments.Of(sample.Weights[i], x[i], y[i]);
        }

        var count = sample.EffectiveCount;
        var variance = sums.Sum(each => each.Yy);
        if (count < FewestDraws || Math.Sqrt(variance) < LeastSpread || 1 - noiseShare < LeastSignal)
        {
            return null;
        }

        var (leastScore, explained) = (double.PositiveInfinity, 0.0);
        for (; sums.Length > 0; sums = [.. sums.Chunk(2).Where(pair => pair.Length == 2).Select(pair => pair[0] + pair[1])])
        {
            var left = Math.Max(Rounding, sums.Sum(each => each.Residual) / variance);
            var terms = sums.Sum(each => each.Terms);
            var score = (count * Math.Log(left)) + (terms * Math.Log(count));
            (leastScore, explained) =
                score < leastScore ? (score, 1 - (left * (count - 1) / (count - terms))) : (leastScore, explained);
        }

        return Math.Clamp(explained / (1 - noiseShare), 0, 1);
    }

    private static double[] Standardise(DrawSample sample, double[] values)
    {
        var (mean, scale) = (sample.Mean(values), DrawSample.ScaleOf(values));
        return Array.ConvertAll(values, value => (value - mean) / scale);
    }

    /// <summary>Weighted sums over the draws in one range.</summary>
    private readonly record struct Moments(double Weight, double X, double Y, double Xx, double Xy, double Yy)
    {
        /// <summary>The numbers that its line takes from the draws.</summary>
        public int Terms => (Weight > 0 ? 1 : 0) + (HasSlope ? 1 : 0);

        /// <summary>The sum of squares about its line.</summary>
        public double Residual =>
            Weight > 0 ? Yy - (Y * Y / Weight) - (HasSlope ? Math.Pow(Xy - (X * Y / Weight), 2) / SpreadOfX : 0) : 0;

        private double SpreadOfX => Xx - (X * X / Weight);

        private bool HasSlope => SpreadOfX > Rounding * Xx;

        public static Moments Of(double w, double x, double y) => new(w, w * x, w * y, w * x * x, w * x * y, w * y * y);

        public static Moments operator +(Moments a, Moments b) =>
            new(a.Weight + b.Weight, a.X + b.X, a.Y + b.Y, a.Xx + b.Xx, a.Xy + b.Xy, a.Yy + b.Yy);
    }
}
