namespace SweepCluster.Sweeps.Grids;

/// <summary>The distinct values of one parameter, by position. A long range is computed on demand and never held.</summary>
internal sealed class Axis
{
    private const int HeldLimit = 1 << 14;

    private readonly Func<long, double> valueAt;

    public Axis(long count, Func<long, double> compute)
    {
        (Count, valueAt) = (count, compute);
        if (count <= HeldLimit)
        {
            var held = new Lazy<double[]>(() => [.. Enumerable.Range(0, (int)count).Select(position => compute(position))]);
            valueAt = position => held.Value[position];
        }
    }

    public long Count { get; }

    public IEnumerable<double> Values => Enumerable.Range(0, (int)Count).Select(position => this[position]);

    /// <summary>Whether a range's neighbours stay apart after rounding. They are relatively closest at one of its ends.</summary>
    public bool IsResolved => Count == 1 || (AreApart(this[0], this[1]) && AreApart(this[Count - 2], this[Count - 1]));

    public double this[long position] => valueAt(position);

    public static Axis Of(IEnumerable<double> values)
    {
        var distinct = values.Distinct().ToArray();
        return new(distinct.Length, position => distinct[position]);
    }

    private static bool AreApart(double left, double right) => Math.Abs(left - right) > 1e-13 * Math.Abs(left);
}
