using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear.Elimination;

/// <summary>Which states lead to which, and where they lie. Chains with equal patterns can share an ordering.</summary>
/// <param name="RowStarts">Each state's first entry, and then the number of entries.</param>
/// <param name="Columns">The state that each entry leads to.</param>
/// <param name="Axes">For each coordinate that varies, every state's distance from the lowest.</param>
internal sealed record SparsePattern(int[] RowStarts, int[] Columns, int[][] Axes)
{
    public int Count => RowStarts.Length - 1;

    public ReadOnlySpan<int> Row(int state) => Columns.AsSpan(RowStarts[state]..RowStarts[state + 1]);

    public bool IsSameAs(SparsePattern other) =>
        RowStarts.AsSpan().SequenceEqual(other.RowStarts)
        && Columns.AsSpan().SequenceEqual(other.Columns)
        && Axes.Length == other.Axes.Length
        && Axes.Zip(other.Axes).All(pair => pair.First.AsSpan().SequenceEqual(pair.Second));
}

/// <summary>A chain as the probabilities of its next jump, in compressed rows.</summary>
internal sealed class JumpMatrix
{
    private const long EntryLimit = 40_000_000;

    private readonly List<WideNumber> probabilities;

    /// <param name="except">A state that counts as an exit, or −1.</param>
    /// <exception cref="NoAnswerException">It is too large.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public JumpMatrix(MarkovChain chain, int except)
    {
        if (chain.Transitions > EntryLimit)
        {
            throw NoAnswerException.Skip(
                ReasonCode.TooManyStates,
                $"{NumberText.Rounded(chain.Transitions)} jumps are over the limit of 4e7; use ssa or splitting"
            );
        }

        MemoryPool.Require(PredictBytes(chain));
        probabilities = new((int)chain.Transitions);
        Leaving = new WideNumber[chain.Count];
        Exits = new WideNumber[chain.Count];
        var columns = new List<int>((int)chain.Transitions);
        var rowStarts = new int[chain.Count + 1];
        var row = new List<Transition>();
        for (var state = 0; state < chain.Count; state++)
        {
            chain.ListTransitions(state, row);
            if (state == except)
            {
                row = [new(chain.Target, new(1))];
            }

            foreach (var (_, rate) in CollectionsMarshal.AsSpan(row))
            {
                Leaving[state] += rate;
            }

            foreach (var (to, rate) in CollectionsMarshal.AsSpan(row))
            {
                if (to >= chain.Count || to == except)
                {
                    Exits[state] += rate / Leaving[state];
                    continue;
                }

                columns.Add(to);
                probabilities.Add(rate / Leaving[state]);
            }

            rowStarts[state + 1] = columns.Count;
        }

        var axes = chain.Coordinates.Select(coordinate => Axis(chain, coordinate));
        Pattern = new(rowStarts, [.. columns], [.. axes.Where(axis => axis.Any(at => at > 0))]);
    }

    public SparsePattern Pattern { get; }

    /// <summary>Of each entry of the pattern.</summary>
    public ReadOnlySpan<WideNumber> Probabilities => CollectionsMarshal.AsSpan(probabilities);

    /// <summary>The rate of leaving each state.</summary>
    public WideNumber[] Leaving { get; }

    /// <summary>The probability that each state's next jump is to an exit.</summary>
    public WideNumber[] Exits { get; }

    /// <summary>The memory of a chain, its matrix and the order of its states.</summary>
    public static double PredictBytes(MarkovChain chain) => (500.0 * chain.Count) + (50.0 * chain.Transitions);

    // Only the quality of the ordering depends on these, so sizes too far apart may share a number.
    private static int[] Axis(MarkovChain chain, Func<int, long> coordinate)
    {
        long[] values = [.. chain.States.Select(coordinate)];
        var lowest = values.Length > 0 ? values.Min() : 0;
        return Array.ConvertAll(values, value => (int)Math.Min(value - lowest, 1 << 22));
    }
}
