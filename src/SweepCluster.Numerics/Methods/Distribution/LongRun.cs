using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Chains.Transient;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Elimination;
using SweepCluster.Numerics.Linear.Propagation;

namespace SweepCluster.Numerics.Methods.Distribution;

/// <summary>
/// The law that a chain with constant rates tends to. Each closed class of states gets the probability of entering it, shared
/// out by the time spent in its states between two visits to one of them, its root. One elimination gives both for all classes.
/// </summary>
internal static class LongRun
{
    private const int Transient = -1;

    /// <summary>Within a closed class the bounds reflect; on the way to one, a run that passes a bound is lost.</summary>
    /// <returns>
    /// With the law, for each bound the chance of passing it on the way, and the share of the time that is spent at it.
    /// </returns>
    /// <exception cref="NoAnswerException">It is over a limit.</exception>
    public static (StateLaw Law, WideNumber[] OnTheWay, WideNumber[] AtBounds) Find(StateLaw start)
    {
        var chain = start.Chain;
        var roots = FindRoots(start.Matrix);
        var stopped = chain.Edited(
            (state, row) =>
            {
                if (roots[state] == state)
                {
                    row.Clear();
                }

                RateMatrix.MergeEnds(chain, row, roots[state] != Transient, new(roots[state] == state ? 1 : 0));
            }
        );

        // A root is left at the rate 1, so the time spent in it is the probability of its class.
        var elimination = IElimination.Of(stopped);
        var entered = elimination.Occupy(start.Masses[..chain.Length]);
        var cycles = elimination.Occupy(LeaveRoots(chain, roots));
        int[] closed = [.. chain.States.Where(state => roots[state] != Transient)];
        var totals = new WideNumber[chain.Count];
        foreach (var state in closed)
        {
            cycles[state] = roots[state] == state ? new(1) : cycles[state];
            totals[roots[state]] += cycles[state];
        }

        var masses = new WideNumber[start.Masses.Length];
        foreach (var state in closed)
        {
            masses[state] = entered[roots[state]] * cycles[state] / totals[roots[state]];
        }

        Array.ForEach(closed, state => entered[state] = default);
        masses[chain.Cut] = start.Lost + start.Matrix.FlowInto(chain.Cut, entered);
        // Each jump past a bound stands for a stay of about the time to the next event.
        WideNumber Stay(int state)
        {
            var rate = 0.0;
            foreach (var edge in chain.EdgesOf(state))
            {
                rate += edge.Rate;
            }

            return rate > 0 ? masses[state] / new WideNumber(rate) : default;
        }

        WideNumber[] Past(WideNumber[] times) =>
            chain.IsCut.Contains(true) ? BoundLosses.Count(chain, times).Past : new WideNumber[chain.IsCut.Length];
        return (
            start with
            {
                Time = double.PositiveInfinity,
                Masses = masses,
            },
            Past(entered),
            Past([.. chain.States.Select(Stay)])
        );
    }

    private static WideNumber[] LeaveRoots(Chain chain, int[] roots)
    {
        var flows = new WideNumber[chain.Length];
        var row = new List<Transition>();
        foreach (var root in chain.States.Where(state => roots[state] == state))
        {
            chain.ListTransitions(root, row);
            row.ForEach(each => flows[each.To] += each.Rate);
        }

        return flows;
    }

    // For each state the root of its closed class. The matrix lists each state's sources, and Tarjan's search along them
    // finds the same strongly connected classes as along the jumps.
    private static int[] FindRoots(RateMatrix matrix)
    {
        var count = matrix.Chain.Count;
        var roots = new int[count];
        var order = new int[count];
        var lowest = new int[count];
        var next = matrix.Ends[..count];
        var path = new Stack<int>();
        var open = new Stack<int>();
        var seen = 0;
        void Enter(int state)
        {
            order[state] = lowest[state] = ++seen;
            path.Push(state);
            open.Push(state);
        }

        foreach (var first in matrix.Chain.States.Where(state => order[state] == 0))
        {
            Enter(first);
            while (path.TryPeek(out var state))
            {
                if (next[state] == matrix.Ends[state + 1])
                {
                    path.Pop();
                    for (var isRoot = lowest[state] == order[state]; isRoot && lowest[state] != int.MaxValue;)
                    {
                        roots[open.Peek()] = state;
                        lowest[open.Pop()] = int.MaxValue;
                    }
                }
                else if (order[matrix.Sources[next[state]]] == 0)
                {
                    Enter(matrix.Sources[next[state]]);
                }
                else
                {
                    lowest[state] = Math.Min(lowest[state], lowest[matrix.Sources[next[state]++]]);
                }
            }
        }

        var isLeft = new bool[count];
        foreach (var state in matrix.Chain.States)
        {
            foreach (var source in matrix.Sources.AsSpan(matrix.Ends[state]..matrix.Ends[state + 1]))
            {
                isLeft[roots[source]] |= roots[source] != roots[state];
            }
        }

        return Array.ConvertAll(roots, root => isLeft[root] ? Transient : root);
    }
}
