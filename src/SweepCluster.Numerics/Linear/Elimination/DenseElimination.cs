using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear.Elimination;

/// <summary>
/// Elimination of a chain in discrete time whose states lead nearly everywhere, from the last state down. Time is counted in its
/// steps. The first columns are its exits, and a class of states that is never left counts as leading to one of them.
/// </summary>
internal sealed class DenseElimination : IElimination
{
    /// <summary>So many rows and their factors are 500 MB.</summary>
    public const int StateLimit = 4000;

    // The rows that are reduced together, so that each earlier row is fetched from memory once for all of them.
    private const int BlockRows = 12;

    private readonly int exits;

    // Before a state's own column, where it leads next among those left; after it, what flows through each later state.
    private readonly WideVector[] factors;
    private readonly WideNumber[] pivots;

    /// <param name="rows">By column. Those of the exits are not read.</param>
    /// <param name="never">The exit that stands for never leaving.</param>
    /// <exception cref="NoAnswerException">It is over the budget.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DenseElimination(IReadOnlyList<WideVector> rows, int exits, int never, OperationBudget budget)
    {
        this.exits = exits;
        factors = [.. rows.Select(row => row.Copy())];
        pivots = new WideNumber[rows.Count];
        for (var top = rows.Count - 1; top >= exits; top -= BlockRows)
        {
            var bottom = Math.Max(exits, top - BlockRows + 1);
            var entries = 0.0;
            for (var through = rows.Count - 1; through >= bottom; through--)
            {
                if (through <= top)
                {
                    Finish(through, never);
                }

                for (var state = Math.Min(top, through - 1); state >= bottom; state--)
                {
                    var flow = factors[state][through];
                    factors[state].Add(flow, factors[through], 0, 0, through);
                    entries += flow.IsZero ? 1 : through;
                }
            }

            budget.Spend(WideVector.EntryCost * entries);
        }
    }

    /// <summary>A state that is never left for an exit; null if there is none.</summary>
    public int? Trap { get; private set; }

    public WideNumber[] Expect(Func<int, WideNumber> reward)
    {
        var means = new WideNumber[factors.Length];
        for (var state = factors.Length - 1; state >= exits; state--)
        {
            means[state] = (reward(state) + factors[state].Sum(state + 1, factors.Length, means)) / pivots[state];
        }

        for (var state = exits; state < factors.Length; state++)
        {
            means[state] += factors[state].Sum(exits, state, means);
        }

        return means;
    }

    /// <summary>The mean number of steps from each state, and for each exit the chance of ending there.</summary>
    public WideNumber[] Occupy(WideNumber[] initial, WideNumber negligible = default)
    {
        var flows = new WideVector();
        for (var state = 0; state < initial.Length; state++)
        {
            flows[state] = initial[state];
        }

        for (var state = factors.Length - 1; state >= exits; state--)
        {
            flows.Add(flows[state], factors[state], 0, 0, state);
        }

        var times = new WideNumber[factors.Length];
        for (var state = 0; state < factors.Length; state++)
        {
            times[state] = state < exits ? flows[state] : flows[state] / pivots[state];
            flows.Add(state < exits ? default : times[state], factors[state], state + 1, state + 1, factors.Length);
        }

        return times;
    }

    private void Finish(int state, int never)
    {
        var row = factors[state];
        if (row.Sum(0, state).IsZero)
        {
            row[never] = new(1);
            Trap ??= state;
        }

        pivots[state] = row.Sum(0, state);
        row.Scale(new WideNumber(1) / pivots[state], state);
    }
}
