using System.Runtime.CompilerServices;

namespace SweepCluster.Numerics.Chains;

/// <summary>What the nodes of a finished search lead to.</summary>
internal sealed class Reachability(StateSearch search)
{
    // The ends are negative, so node i's sources start at firstSources[i + Ends].
    private const int Ends = -StateSearch.Cut;

    private int[]? firstSources;
    private int[] sources = [];

    /// <summary>For each node, whether any of these ends of the search can be reached from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool[] LeadingTo(params int[] ends)
    {
        firstSources ??= ListSources();
        var leads = new bool[search.NodeCount];
        var waiting = new Stack<int>(ends);
        while (waiting.TryPop(out var node))
        {
            foreach (var from in sources.AsSpan(firstSources[node + Ends]..firstSources[node + Ends + 1]))
            {
                if (!leads[from])
                {
                    leads[from] = true;
                    waiting.Push(from);
                }
            }
        }

        return leads;
    }

    /// <summary>For each node, the landings of its edges, with lines followed to their ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] CountLandings()
    {
        var counts = new int[search.NodeCount];
        var waiting = new Stack<int>();
        for (var first = counts.Length - 1; first >= 0; first--)
        {
            if (!search.HasStops)
            {
                counts[first] = Math.Min(search.EdgesOf(first).Length, counts.Length);
                continue;
            }

            waiting.Push(first);
            while (waiting.TryPeek(out var node))
            {
                var depth = waiting.Count;
                var count = 0L;
                foreach (var edge in search.EdgesOf(node))
                {
                    var isStop = edge.To >= 0 && search.TagOf(edge.To) != 0;
                    count += isStop ? counts[edge.To] : 1;
                    if (isStop && counts[edge.To] == 0)
                    {
                        waiting.Push(edge.To);
                    }
                }

                if (waiting.Count == depth)
                {
                    counts[waiting.Pop()] = (int)Math.Min(count, counts.Length);
                }
            }
        }

        return counts;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] ListSources()
    {
        var firsts = new int[search.NodeCount + Ends + 1];
        for (var node = 0; node < search.NodeCount; node++)
        {
            foreach (var edge in search.EdgesOf(node))
            {
                firsts[edge.To + Ends]++;
            }
        }

        for (var i = 1; i < firsts.Length; i++)
        {
            firsts[i] += firsts[i - 1];
        }

        sources = new int[firsts[^1]];
        for (var node = 0; node < search.NodeCount; node++)
        {
            foreach (var edge in search.EdgesOf(node))
            {
                sources[--firsts[edge.To + Ends]] = node;
            }
        }

        return firsts;
    }
}
