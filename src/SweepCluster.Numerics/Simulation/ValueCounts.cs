using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// How often each cell, which is one variable at one time, has had each value, to its eleven leading bits: exactly for whole
/// numbers up to 2048, and otherwise to 0.1%. Counts add up, so the runs can come in any order and in any batches.
/// </summary>
internal sealed class ValueCounts(int cells, long runs)
{
    /// <summary>A tally's bins from here on are these. Each is a cell, counted from 1, and then a value.</summary>
    public const long FirstBin = 1L << ValueBits;

    /// <summary>About the most values that a cell has.</summary>
    public const int MostValues = 4096;

    private const int ValueBits = 32;
    private const int DroppedBits = 42;

    // Sizes below this are counted in an array, which is several times as quick. A few runs would leave it nearly empty.
    private const int Small = 2048;
    private const int ManyRuns = 64;

    // In the two tables, the sorted list and the tally.
    private const double BytesPerValue = 120;

    private readonly int[]?[] small = new int[cells][];
    private readonly Dictionary<long, long> others = [];

    /// <summary>Of a cell whose runs all differ, with its bins in a tally.</summary>
    public static double PredictBytesPerCell(double runs) =>
        (runs < ManyRuns ? 0 : Small * sizeof(int)) + (BytesPerValue * Math.Min(runs, MostValues));

    /// <summary>For each cell that has values, the least that each share of its runs do not pass.</summary>
    /// <param name="bins">Of a tally, in rising order.</param>
    public static IEnumerable<(int Cell, double[] Values)> Quantiles(IEnumerable<(long Bin, long Count)> bins, double[] shares)
    {
        // A share times the runs may miss a whole number by rounding.
        const double Slack = 1 - 1e-14;
        foreach (var cell in bins.Where(each => each.Bin >= FirstBin).GroupBy(each => each.Bin >> ValueBits))
        {
            var runs = cell.Sum(each => each.Count);
            double ValueAt(double share)
            {
                var below = 0L;
                var rank = (cell.First(each => (below += each.Count) >= share * runs * Slack).Bin % FirstBin) - (FirstBin / 2);
                return Math.CopySign(BitConverter.Int64BitsToDouble(Math.Abs(rank) << DroppedBits), rank);
            }

            yield return ((int)cell.Key - 1, Array.ConvertAll(shares, ValueAt));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int cell, double value)
    {
        var whole = double.ConvertToIntegerNative<long>(value);
        if (small[cell] is { } counts && (ulong)whole < (ulong)counts.Length && whole == value)
        {
            counts[whole]++;
        }
        else
        {
            AddOther(cell, value);
        }
    }

    /// <summary>In rising order.</summary>
    public IEnumerable<(long Bin, long Count)> ToBins()
    {
        var counts = new Dictionary<long, long>(others);
        foreach (var (cell, sizes) in small.Index())
        {
            foreach (var (size, count) in (sizes ?? []).Index().Where(each => each.Item > 0))
            {
                CollectionsMarshal.GetValueRefOrAddDefault(counts, BinOf(cell, size), out _) += count;
            }
        }

        return counts.Select(each => (each.Key, each.Value)).Order();
    }

    // The bits of a double rise with its size, so the bins rise with the value.
    private static long BinOf(int cell, double value)
    {
        var rank = BitConverter.DoubleToInt64Bits(Math.Abs(value)) >> DroppedBits;
        return ((cell + 1L) << ValueBits) + (FirstBin / 2) + (value < 0 ? -rank : rank);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOther(int cell, double value)
    {
        if (value is >= 0 and < Small && double.IsInteger(value) && runs >= ManyRuns)
        {
            Array.Resize(ref small[cell], (int)Math.Min(Small, 2 * (value + 1)));
            small[cell]![(int)value]++;
        }
        else if (double.IsFinite(value))
        {
            CollectionsMarshal.GetValueRefOrAddDefault(others, BinOf(cell, value), out _)++;
        }
    }
}
