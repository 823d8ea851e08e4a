using System.Runtime.CompilerServices;

namespace SweepCluster.Numerics.Linear.Elimination;

/// <summary>
/// Orders the states of a lattice by cutting it with planes. The states along a cut come after both halves, which no jump then
/// joins, so that S states in two dimensions take about S^1.5 work where a band takes S².
/// </summary>
internal sealed class NestedDissection
{
    private const int LargestLeaf = 16;

    private readonly SparsePattern pattern;
    private readonly CancellationToken cancellation;
    private readonly Direction[] directions;
    private readonly List<(int End, int Children)> parts = [];

    // For the states of the part being cut: its number, and whether they are below, above or on the cut.
    private readonly int[] partOf;
    private readonly Side[] sides;
    private readonly int[] spare;
    private int partNumber;

    public NestedDissection(SparsePattern pattern, CancellationToken cancellation)
    {
        this.pattern = pattern;
        this.cancellation = cancellation;
        Order = [.. Enumerable.Range(0, pattern.Count)];
        partOf = new int[pattern.Count];
        sides = new Side[pattern.Count];
        spare = new int[pattern.Count];

        // Where every jump is along an axis, a diagonal cut has the fewest states for its length, so it wins a tie.
        var axes = pattern.Axes;
        int[][] diagonals =
            axes.Length is 2 or 3 ? [.. Enumerable.Range(0, 1 << (axes.Length - 1)).Select(signs => Diagonal(axes, signs))]
            : axes.Length > 3 ? [Diagonal(axes, 0)]
            : [];
        directions = [.. diagonals.Concat(axes).Select(heights => new Direction(pattern, heights))];
        Dissect(0, pattern.Count);
    }

    private enum Side : byte
    {
        Below,
        Above,
        OnCut,
    }

    /// <summary>The states in the order in which they are taken out.</summary>
    public int[] Order { get; }

    /// <summary>The leaves and cuts, each after its halves, with the end of its states in the order.</summary>
    public IReadOnlyList<(int End, int Children)> Parts => parts;

    private static int[] Diagonal(int[][] axes, int signs)
    {
        var heights = new int[axes[0].Length];
        foreach (var (place, axis) in axes.Index())
        {
            var sign = place < 2 && (signs >> place & 1) == 1 ? -1 : 1;
            for (var state = 0; state < heights.Length; state++)
            {
                heights[state] += sign * axis[state];
            }
        }

        return heights;
    }

    private void Dissect(int first, int end)
    {
        cancellation.ThrowIfCancellationRequested();
        var states = Order.AsSpan(first..end);
        if (states.Length <= LargestLeaf || ChooseCut(states) is not { } cut)
        {
            parts.Add((end, 0));
            return;
        }

        Mark(states, cut);
        var counts = new int[3];
        var filled = 0;
        for (var side = Side.Below; side <= Side.OnCut; side++)
        {
            foreach (var state in states)
            {
                if (sides[state] == side)
                {
                    spare[filled++] = state;
                    counts[(int)side]++;
                }
            }
        }

        spare.AsSpan(0, filled).CopyTo(states);
        Dissect(first, first + counts[0]);
        Dissect(first + counts[0], first + counts[0] + counts[1]);
        parts.Add((end, 2));
    }

    // Each direction is cut at its mean height. The cut with the fewest states for the size of its smaller half is the best.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cut? ChooseCut(ReadOnlySpan<int> states)
    {
        Cut? best = null;
        var bestCost = double.PositiveInfinity;
        foreach (var direction in directions)
        {
            var sum = 0L;
            foreach (var state in states)
            {
                sum += direction.Heights[state];
            }

            var level = (int)Math.Floor((double)sum / states.Length);
            var below = 0;
            var reachingUp = 0;
            var reachingDown = 0;
            foreach (var state in states)
            {
                var isBelow = direction.Heights[state] <= level;
                below += isBelow ? 1 : 0;
                reachingUp += isBelow & direction.Highest[state] > level ? 1 : 0;
                reachingDown += !isBelow & direction.Lowest[state] <= level ? 1 : 0;
            }

            var cost = (Math.Min(reachingUp, reachingDown) + 0.5) / Math.Sqrt((double)below * (states.Length - below));
            if (cost < 0.98 * bestCost)
            {
                bestCost = cost;
                var takesBelow = reachingUp < reachingDown || (reachingUp == reachingDown && 2 * below >= states.Length);
                best = new(direction.Heights, level, takesBelow);
            }
        }

        return best;
    }

    // Of each jump across the cut, the end on the chosen side goes on the cut.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mark(ReadOnlySpan<int> states, Cut cut)
    {
        partNumber++;
        foreach (var state in states)
        {
            partOf[state] = partNumber;
            sides[state] = cut.Heights[state] <= cut.Level ? Side.Below : Side.Above;
        }

        foreach (var state in states)
        {
            var isBelow = cut.Heights[state] <= cut.Level;
            foreach (var to in pattern.Row(state))
            {
                if (isBelow != cut.Heights[to] <= cut.Level && partOf[to] == partNumber)
                {
                    sides[isBelow == cut.TakesBelow ? state : to] = Side.OnCut;
                }
            }
        }
    }

    private readonly record struct Cut(int[] Heights, int Level, bool TakesBelow);

    /// <summary>Each state's height in one direction, and the lowest and highest that a jump joins it to.</summary>
    private sealed class Direction
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Direction(SparsePattern pattern, int[] heights)
        {
            Heights = heights;
            Lowest = [.. heights];
            Highest = [.. heights];
            for (var state = 0; state < pattern.Count; state++)
            {
                foreach (var to in pattern.Row(state))
                {
                    var (low, high) = heights[state] < heights[to] ? (state, to) : (to, state);
                    Highest[low] = Math.Max(Highest[low], heights[high]);
                    Lowest[high] = Math.Min(Lowest[high], heights[low]);
                }
            }
        }

        public int[] Heights { get; }

        public int[] Lowest { get; }

        public int[] Highest { get; }
    }
}
