using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// Weights under a tree of their sums, eight to a node, from which one is chosen in a time that grows with the logarithm of their
/// number. A sum is always added up afresh, so no rounding error builds up and the bits depend on the weights alone.
/// </summary>
internal sealed unsafe class SumTree
{
    private const int Branches = 8;

    // Both are pinned. The first has the weights, level by level from the leaves up to the total, and then the sums of those before
    // each in its node.
    private readonly double[] memory;
    private readonly int[] numbers;
    private readonly double* sums;

    // Where each level begins. The last is the total.
    private readonly int* levels;

    // The nodes of one level whose weights have changed. One that is listed twice is only added up twice.
    private readonly int* changed;
    private readonly int leaves;
    private int count;

    public SumTree(int leaves)
    {
        List<int> starts = [0];
        var nodes = leaves;
        do
        {
            nodes = (nodes + Branches - 1) / Branches;
            starts.Add(starts[^1] + (nodes * Branches));
        } while (nodes > 1);

        (this.leaves, Depth) = (leaves, starts.Count - 1);
        numbers = GC.AllocateArray<int>(starts.Count + leaves, pinned: true);
        starts.CopyTo(numbers);
        levels = (int*)Unsafe.AsPointer(ref numbers[0]);
        changed = levels + starts.Count;
        memory = GC.AllocateArray<double>((2 * starts[^1]) + (2 * Branches), pinned: true);
        Leaves = (double*)(((nint)Unsafe.AsPointer(ref memory[Branches])) & -(Branches * sizeof(double)));
        sums = Leaves + starts[^1] + Branches;
    }

    /// <summary>Whoever writes one must then <see cref="Expire"/> its node.</summary>
    public double* Leaves { get; }

    /// <summary>As last added up.</summary>
    public double Total => sums[-Branches];

    public int Depth { get; }

    public static int NodeOf(int leaf) => (int)((uint)leaf / Branches);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int leaf, double weight)
    {
        Leaves[leaf] = weight;
        Expire(NodeOf(leaf));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Expire(int node)
    {
        if (count == leaves)
        {
            Sum();
        }

        if (count == 0 || changed[count - 1] != node)
        {
            changed[count++] = node;
        }
    }

    /// <summary>Brings the sums up to date, and returns that of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sum()
    {
        for (var level = 0; level < Depth; level++)
        {
            AddUp(level);
        }

        return Total;
    }

    /// <summary>One turn of <see cref="Sum"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddUp(int level)
    {
        var to = changed;
        var from = changed;
        var end = changed + count;
        for (var last = -1; from < end; from++)
        {
            AddUp(level, *from);
            var parent = NodeOf(*from);
            *to = parent;
            to += parent != last ? 1 : 0;
            last = parent;
        }

        count = level == Depth - 1 ? 0 : (int)(to - changed);
    }

    /// <summary>The leaf in whose share of the total a number lies. Its weight is above 0.</summary>
    /// <param name="choice">It is left as the distance from the start of that share.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ref double choice)
    {
        nint node = 0;
        for (var level = Depth - 1; level >= 0; level--)
        {
            Descend(level, ref node, ref choice);
        }

        return (int)node;
    }

    /// <summary>One turn of <see cref="Find"/>, from a node of a level to its branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Descend(int level, ref nint node, ref double choice)
    {
        // Rounding may have left it at the very end of the node, so a branch without weight is passed over.
        var first = levels[level] + (node * Branches);
        var all = Vector256.Create(choice);
        var passed =
            Passed(all, Vector256.Load(sums + first), Vector256.Load(Leaves + first))
            | (Passed(all, Vector256.Load(sums + first + 4), Vector256.Load(Leaves + first + 4)) << 4);
        nint branch = BitOperations.Log2(passed);
        choice -= sums[first + branch];
        node = (node * Branches) + branch;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Passed(Vector256<double> choice, Vector256<double> before, Vector256<double> weights) =>
        (
            Vector256.GreaterThanOrEqual(choice, before) & Vector256.GreaterThan(weights, Vector256<double>.Zero)
        ).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddUp(int level, nint node)
    {
        var first = levels[level] + (node * Branches);
        var own = Leaves + first;
        var before = sums + first;

        // In pairs, which shortens the chain of additions.
        var two = (before[1] = own[0]) + own[1];
        var four = two + (own[2] + own[3]);
        var six = four + (own[4] + own[5]);
        Leaves[levels[level + 1] + node] = six + (own[6] + own[7]);
        (before[2], before[3], before[4]) = (two, two + own[2], four);
        (before[5], before[6], before[7]) = (four + own[4], six, six + own[6]);
    }
}
