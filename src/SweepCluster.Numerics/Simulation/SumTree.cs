using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SweepCluster.Numerics.Simulation;

/// <summary>
/// Weights under a tree of their sums, eight to a node, from which one is chosen in a time that grows with the logarithm of their
/// number. A sum is always added up afresh, so no rounding error builds up and the bits depend on the weights alone.
/// </summary>
internal sealed class SumTree
{
    private const int Branches = 8;

    // By level, from the leaves up: the weights, and their running sums within each node.
    private readonly double[][] weights;
    private readonly double[][] sums;

    // The nodes of one level whose weights have changed. One that is listed twice is only added up twice.
    private readonly int[] changed;
    private int count;

    public SumTree(int leaves)
    {
        var levels = new List<double[]>();
        var nodes = leaves;
        do
        {
            nodes = (nodes + Branches - 1) / Branches;
            levels.Add(new double[nodes * Branches]);
        } while (nodes > 1);

        sums = [.. levels.Select(level => new double[level.Length])];
        weights = [.. levels, new double[1]];
        changed = new int[leaves];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int leaf, double weight)
    {
        if (count == changed.Length)
        {
            Sum();
        }

        weights[0][leaf] = weight;
        var node = leaf / Branches;
        if (count == 0 || changed[count - 1] != node)
        {
            changed[count++] = node;
        }
    }

    /// <summary>Brings the sums up to date, and returns that of all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sum()
    {
        for (var level = 0; level < sums.Length; level++)
        {
            var parents = 0;
            for (var i = 0; i < count; i++)
            {
                var node = changed[i];
                var own = weights[level].AsSpan(node * Branches, Branches);
                var running = sums[level].AsSpan(node * Branches, Branches);
                var sum = running[0] = own[0];
                running[1] = sum += own[1];
                running[2] = sum += own[2];
                running[3] = sum += own[3];
                running[4] = sum += own[4];
                running[5] = sum += own[5];
                running[6] = sum += own[6];
                running[7] = sum += own[7];
                weights[level + 1][node] = sum;
                if (parents == 0 || changed[parents - 1] != node / Branches)
                {
                    changed[parents++] = node / Branches;
                }
            }

            count = parents;
        }

        count = 0;
        return weights[^1][0];
    }

    /// <summary>The leaf in whose share of the total a number lies. Its weight is above 0.</summary>
    /// <param name="choice">It is left as the distance from the start of that share.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(ref double choice)
    {
        var rest = choice;
        var node = 0;
        for (var level = sums.Length - 1; level >= 0; level--)
        {
            ReadOnlySpan<double> running = sums[level].AsSpan(node * Branches, Branches);

            // Rounding may have left it at the very end of the node.
            rest = rest < running[^1] ? rest : Math.BitDecrement(running[^1]);
            var all = Vector256.Create(rest);
            var passed =
                Vector256.GreaterThanOrEqual(all, Vector256.Create(running)).ExtractMostSignificantBits()
                | (Vector256.GreaterThanOrEqual(all, Vector256.Create(running[4..])).ExtractMostSignificantBits() << 4);
            var branch = BitOperations.PopCount(passed);
            rest -= running[(branch - 1) & (Branches - 1)] * (branch > 0 ? 1 : 0);
            node = (node * Branches) + branch;
        }

        choice = rest;
        return node;
    }
}
