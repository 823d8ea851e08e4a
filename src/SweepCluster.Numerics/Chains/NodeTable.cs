using System.Numerics;
using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Chains;

/// <summary>Numbers rows of whole numbers in the order in which they are first seen.</summary>
internal sealed class NodeTable(int width, int expected = 64)
{
    private long[] rows = new long[BitOperations.RoundUpToPowerOf2((uint)expected) * width];

    // Open addressing, at most half full. A slot holds a row's number plus one.
    private int[] slots = new int[2 * BitOperations.RoundUpToPowerOf2((uint)expected)];

    public int Count { get; private set; }

    public ReadOnlySpan<long> this[int node] => rows.AsSpan(node * width, width);

    /// <summary>The row's number, or −1.</summary>
    public int Find(ReadOnlySpan<long> row) => slots[SlotOf(row)] - 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Add(ReadOnlySpan<long> row)
    {
        if (2 * Count == slots.Length)
        {
            Array.Resize(ref rows, 2 * rows.Length);
            slots = new int[2 * slots.Length];
            for (var node = 0; node < Count; node++)
            {
                slots[SlotOf(this[node])] = node + 1;
            }
        }

        row.CopyTo(rows.AsSpan(Count * width));
        slots[SlotOf(row)] = ++Count;
        return Count - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SlotOf(ReadOnlySpan<long> row)
    {
        var hash = 0UL;
        foreach (var number in row)
        {
            hash = (hash + (ulong)number) * SplitMix.GoldenStep;
            hash ^= hash >> 29;
        }

        var slot = (int)hash & (slots.Length - 1);
        while (slots[slot] > 0 && !Matches(slots[slot] - 1, row))
        {
            slot = (slot + 1) & (slots.Length - 1);
        }

        return slot;
    }

    // The rows are too short for the library's comparison to pay for its call.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Matches(int node, ReadOnlySpan<long> row)
    {
        var known = this[node];
        var difference = 0L;
        for (var i = 0; i < known.Length; i++)
        {
            difference |= known[i] ^ row[i];
        }

        return difference == 0;
    }
}
