using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// The sum and the sum of squares in each cell, which is one variable at one time. Nothing is rounded, so the runs can come in
/// any order and in any batches. The tally has the two totals of each cell in turn, a bin for each cell that was not always a
/// finite number, and the times as its horizons.
/// </summary>
internal sealed class StateSums(RecordedVariables variables, double[] times)
{
    /// <summary>So many squares fit the sums below.</summary>
    public const int MostRuns = 1 << 15;

    /// <summary>Of its two kinds of sum.</summary>
    public const double BytesPerCell = 64;

    private const long LargestSmall = 1 << 24;
    private const int OctavesPerSum = 4;

    // A value has 56 bits, and so many more leave room for the sums of all the runs. The first value is in the middle.
    private const int OctavesInWindow = 32;

    private readonly int count = variables.Names.Length;

    // Nearly all values are small whole numbers. Any other is a whole number times a power of 16, and as a rule is of about the
    // size of the first in its cell.
    private readonly (ulong Values, ulong Squares)[] small = new (ulong, ulong)[times.Length * variables.Names.Length];
    private readonly Dictionary<int, (Total Sum, Total Squares)> outliers = [];
    private Window[]? windows;
    private readonly SortedDictionary<long, long> notFinite = [];

    /// <summary>In rising order.</summary>
    public double[] Times => times;

    public string[] Names => variables.Names;

    public bool ReadsEnvironment => variables.ReadsEnvironment;

    /// <summary>The cells that were not always a finite number.</summary>
    public IEnumerable<long> NotFinite => notFinite.Keys;

    /// <summary>Counts the values too; null if no quantiles are wanted.</summary>
    public ValueCounts? Counts { get; init; }

    /// <inheritdoc cref="RecordedVariables.AreAllSizes"/>
    public bool AreAllSizes { get; } = variables.AreAllSizes;

    /// <summary>A run that has ended keeps its state, but a formula that reads t sees the time of the record.</summary>
    /// <param name="time">Its place in <see cref="Times"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int time, ModelState state)
    {
        var ownTime = state.Time;
        state.Time = times[time];
        for (var variable = 0; variable < count; variable++)
        {
            Add((time * count) + variable, variables.Read(state, variable));
        }

        state.Time = ownTime;
    }

    /// <summary>The same where it has all the sizes and nothing else, from sizes that lie so many places apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void AddSizes(int time, double* sizes, int stride)
    {
        var cell = time * count;
        for (var end = cell + count; cell < end; cell++, sizes += stride)
        {
            Add(cell, *sizes);
        }
    }

    public (Total Sum, Total Squares) TotalsOf(int cell)
    {
        var near = windows?[cell] ?? default;
        var far = outliers.GetValueOrDefault(cell);
        var squares = ((BigInteger)near.HighSquares << 128) + near.LowSquares;
        return (
            new Total(small[cell].Values, 0) + new Total(near.Values, near.Exponent) + far.Sum,
            new Total(small[cell].Squares, 0) + new Total(squares, 2 * near.Exponent) + far.Squares
        );
    }

    public Tally Build(long runs, long events)
    {
        var totals = new Total[2 * small.Length];
        for (var cell = 0; cell < small.Length; cell++)
        {
            (totals[2 * cell], totals[(2 * cell) + 1]) = TotalsOf(cell);
        }

        (long, long)[] bins = [.. notFinite.Select(each => (each.Key, each.Value)), .. Counts?.ToBins() ?? []];
        return new(runs, events, totals, bins, Array.ConvertAll(times, time => (time, runs))) { Names = variables.Names };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int cell, double value)
    {
        Counts?.Add(cell, value);
        var whole = double.ConvertToIntegerNative<long>(value);
        if ((ulong)whole < LargestSmall && whole == value)
        {
            ref var sums = ref small[cell];
            sums.Values += (ulong)whole;
            sums.Squares += (ulong)(whole * whole);
        }
        else
        {
            AddOther(cell, value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOther(int cell, double value)
    {
        if (!double.IsFinite(value))
        {
            notFinite[cell] = notFinite.GetValueOrDefault(cell) + 1;
            return;
        }

        var exponent = (Math.ILogB(value) - 52) & -OctavesPerSum;
        var whole = (long)Math.ScaleB(value, -exponent);
        var square = (UInt128)Math.BigMul(whole, whole);
        ref var near = ref (windows ??= new Window[small.Length])[cell];
        near.Exponent = near.IsUsed ? near.Exponent : exponent - (OctavesInWindow / 2);
        near.IsUsed = true;
        var shift = exponent - near.Exponent;
        if (shift is < 0 or > OctavesInWindow)
        {
            ref var far = ref CollectionsMarshal.GetValueRefOrAddDefault(outliers, cell, out _);
            far = (far.Sum + new Total(whole, exponent), far.Squares + new Total(square, 2 * exponent));
            return;
        }

        var low = square << (2 * shift);
        near.Values += (Int128)whole << shift;
        near.LowSquares += low;
        near.HighSquares += (shift == 0 ? 0 : (ulong)(square >> (128 - (2 * shift)))) + (near.LowSquares < low ? 1UL : 0);
    }

    // Sums in units of 2^Exponent, and of its square.
    private struct Window
    {
        public Int128 Values;
        public UInt128 LowSquares;
        public ulong HighSquares;
        public int Exponent;
        public bool IsUsed;
    }
}
