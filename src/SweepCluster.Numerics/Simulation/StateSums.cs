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

    private const long LargestSmall = 1 << 24;
    private const int OctavesPerSum = 4;

    private readonly int count = variables.Names.Length;

    // Nearly all values are small whole numbers. Any other is a whole number times a power of 16.
    private readonly (ulong Values, ulong Squares)[] small = new (ulong, ulong)[times.Length * variables.Names.Length];
    private readonly Dictionary<(int Cell, int Exponent), (Int128 Values, UInt128 Squares)> others = [];
    private readonly SortedDictionary<long, long> notFinite = [];

    /// <summary>In rising order.</summary>
    public double[] Times => times;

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

    public Tally Build(long runs, long events)
    {
        var totals = new Total[2 * small.Length];
        for (var cell = 0; cell < small.Length; cell++)
        {
            totals[2 * cell] = new(small[cell].Values, 0);
            totals[(2 * cell) + 1] = new(small[cell].Squares, 0);
        }

        foreach (var (place, sums) in others.OrderBy(each => each.Key))
        {
            totals[2 * place.Cell] += new Total(sums.Values, place.Exponent);
            totals[(2 * place.Cell) + 1] += new Total(sums.Squares, 2 * place.Exponent);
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
        ref var sums = ref CollectionsMarshal.GetValueRefOrAddDefault(others, (cell, exponent), out _);
        sums.Values += whole;
        sums.Squares += (UInt128)Math.BigMul(whole, whole);
    }
}
