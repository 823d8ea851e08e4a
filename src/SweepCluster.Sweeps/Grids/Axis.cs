namespace SweepCluster.Sweeps.Grids;

/// <summary>The values of one parameter, by position. A long range is computed on demand and never held.</summary>
internal sealed class Axis
{
    private const int HeldLimit = 1 << 14;

    private readonly Func<long, double>? compute;
    private readonly Lazy<double[]>? held;

    public Axis(long count, Func<long, double> compute)
    {
        Written = count;
        this.compute = compute;
        held = count <= HeldLimit ? new(() => [.. Enumerable.Range(0, (int)count).Select(position => compute(position))]) : null;
    }

    private Axis(long written, IEnumerable<double> values)
    {
        Written = written;
        held = new(() => [.. values]);
    }

    /// <summary>The number of values before repeats are dropped, which is known without computing any.</summary>
    public long Written { get; }

    public long Count => compute is null ? held!.Value.Length : Written;

    public IEnumerable<double> Values => Enumerable.Range(0, (int)Count).Select(position => this[position]);

    /// <summary>Whether a range's neighbours stay apart after rounding. They are relatively closest at one of its ends.</summary>
    public bool IsResolved =>
        compute is null || Count == 1 || (AreApart(compute(0), compute(1)) && AreApart(compute(Count - 2), compute(Count - 1)));

    public double this[long position] => held is null ? compute!(position) : held.Value[position];

    public static Axis Of(double value) => new(1, [value]);

    /// <summary>The values of the parts in turn, each once.</summary>
    public static Axis Join(IReadOnlyList<Axis> parts) =>
        new(parts.Sum(part => part.Written), parts.SelectMany(part => part.Values).Distinct());

    /// <summary>A value for each row of a table, repeats and all.</summary>
    public static Axis Column(IReadOnlyList<double> values) => new(values.Count, values);

    private static bool AreApart(double left, double right) => Math.Abs(left - right) > 1e-13 * Math.Abs(left);
}
