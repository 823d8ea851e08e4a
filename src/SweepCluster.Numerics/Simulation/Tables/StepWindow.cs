using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation.Tables;

/// <summary>How many entries a vector looks up without a gather, and how.</summary>
internal unsafe interface IWindowSize
{
    static abstract int Half { get; }

    static abstract T LookUp<T>(int* entries, T index)
        where T : struct, ILanes<T>;
}

internal readonly unsafe struct NarrowWindow : IWindowSize
{
    public static int Half => 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T LookUp<T>(int* entries, T index)
        where T : struct, ILanes<T> => T.LookUpAmong16(entries, index);
}

/// <summary>Only AVX-512 gains by it.</summary>
internal readonly unsafe struct WideWindow : IWindowSize
{
    public static int Half => 64;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T LookUp<T>(int* entries, T index)
        where T : struct, ILanes<T> => T.LookUpAmong64(entries, index);
}

/// <summary>
/// The neighbouring states with the most events, laid out so that a block can move among them without a gather.
/// </summary>
internal sealed unsafe class StepWindow
{
    private const int CacheLine = 64;

    // A block that leaves the window is taken again one event at a time, so that must be rare.
    private const double LeastWideShare = 0.98;
    private const double FewestEventsPerExit = 500;

    private readonly int[] pinned;
    private readonly int toCacheLine;

    /// <param name="busiest">The first of the states that it should hold.</param>
    public StepWindow(StepTable table, int busiest, int half)
    {
        First = busiest - ((busiest ^ table.Start) & 1);
        Last = First + SizeOf(half) - 1;
        pinned = GC.AllocateArray<int>((4 * half) + (CacheLine / sizeof(int)), pinned: true);
        toCacheLine = (int)(-(long)Unsafe.AsPointer(ref pinned[0]) & (CacheLine - 1)) / sizeof(int);
        for (var offset = 0; offset < 2 * half; offset++)
        {
            var index = Math.Clamp(First + offset, 0, table.Length);
            var place = (offset % 2 * half) + (offset / 2);
            Entries[place] = table.Threshold(index);
            Entries[place + (2 * half)] = table.Wait(index);
        }
    }

    /// <summary>It is odd if the start is, and may be −1.</summary>
    public int First { get; }

    public int Last { get; }

    /// <summary>The thresholds at its even offsets and at its odd ones, and then the waits likewise.</summary>
    public Span<int> Entries => pinned.AsSpan(toCacheLine);

    /// <summary>The first state of the narrow window, and the window's share of the events.</summary>
    public static (int First, double Share) FindNarrow(RateTable rates)
    {
        var busiest = rates.BusiestWindow(SizeOf(NarrowWindow.Half));
        return (busiest.First, busiest.Share);
    }

    /// <summary>
    /// The first state of the wide window; null if blocks would often leave it, as one that goes on past the target may.
    /// </summary>
    public static int? FindWide(RateTable rates)
    {
        var size = SizeOf(WideWindow.Half);
        var busiest = rates.BusiestWindow(size);
        var holdsArrivals = rates.Length + ScalarTrajectory.BlockLength <= size;
        var suits = busiest.Share >= LeastWideShare && (holdsArrivals || busiest.EventsPerRun >= FewestEventsPerExit);
        return suits ? busiest.First : null;
    }

    private static int SizeOf(int half) => (2 * half) - 2;
}
