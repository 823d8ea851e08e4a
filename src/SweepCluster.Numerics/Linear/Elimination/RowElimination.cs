using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear.Elimination;

/// <summary>Elimination a row at a time, in a given order. It suits one species, whose rows stay short.</summary>
internal sealed class RowElimination : IElimination
{
    public const double SecondsPerTransition = 1e-7;

    private const long OnwardLimit = 15_000_000;

    // Past so many, the rates into earlier states are worked out again when needed, so that a group's long tail takes no memory.
    private const long MostInflowsKept = 2_000_000;

    private readonly Action<int, List<Transition>> listTransitions;
    private readonly int[] order;
    private readonly int[] places;
    private readonly WideNumber[] pivots;
    private readonly List<Transition> onward;
    private readonly List<Transition> inflows;
    private readonly List<int> onwardEnds;
    private readonly List<int> inflowEnds;

    private readonly WideNumber[] work;
    private readonly List<Transition> row = [];
    private readonly List<Transition> earlier = [];
    private readonly List<int> later = [];

    /// <param name="states">One more than the highest state.</param>
    /// <param name="order">The states to take out. From each of them an exit must be certain.</param>
    /// <param name="transitions">About how many the states have, if that is known.</param>
    /// <exception cref="NoAnswerException">The chain fills in past the limit.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowElimination(int states, Action<int, List<Transition>> listTransitions, int[] order, long transitions = 0)
    {
        this.listTransitions = listTransitions;
        this.order = order;
        places = new int[states];
        pivots = new WideNumber[states];
        work = new WideNumber[states];
        onward = new(order.Length);
        inflows = new((int)Math.Clamp(transitions - order.Length, 0, MostInflowsKept));
        onwardEnds = new(order.Length + 1) { 0 };
        inflowEnds = new(order.Length + 1) { 0 };
        Array.Fill(places, int.MaxValue);
        for (var place = 0; place < order.Length; place++)
        {
            places[order[place]] = place;
        }

        foreach (var state in order)
        {
            Reduce(state);
            var destinations = CollectionsMarshal.AsSpan(later);
            foreach (var to in destinations)
            {
                pivots[state] += to == state ? default : work[to];
            }

            foreach (var to in destinations)
            {
                if (to != state)
                {
                    onward.Add(new(to, work[to] / pivots[state]));
                }
            }

            onwardEnds.Add(
                onward.Count <= OnwardLimit
                    ? onward.Count
                    : throw NoAnswerException.Skip(
                        ReasonCode.TooManyStates,
                        "the jumps reach so far that the solution is over the limit of 1.5e7 terms; use fewer sizes"
                    )
            );
            if (inflows.Count < MostInflowsKept)
            {
                inflows.AddRange(earlier);
                inflowEnds.Add(inflows.Count);
            }
        }
    }

    /// <summary>From the largest size down, which keeps to the band even with catastrophes and leaves groups no fill.</summary>
    public static RowElimination Of(MarkovChain chain, int except = -1)
    {
        var order = chain.States.ToList();
        order.Remove(except);
        order.Reverse();
        return new(chain.Length, chain.ListTransitions, [.. order], chain.Transitions);
    }

    /// <summary>From a state, the probabilities of the first state met that is an exit or is taken out after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Transition> Onward(int state) =>
        CollectionsMarshal.AsSpan(onward)[onwardEnds[places[state]]..onwardEnds[places[state] + 1]];

    /// <summary>From each state, the mean reward until the step of <see cref="Onward"/>.</summary>
    /// <param name="reward">Per unit of time in a state.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WideNumber[] ExpectOnward(Func<int, WideNumber> reward)
    {
        var means = new WideNumber[places.Length];
        foreach (var state in order)
        {
            var sum = reward(state);
            foreach (var (to, rate) in Inflows(state))
            {
                sum += rate * means[to];
            }

            means[state] = sum / pivots[state];
        }

        return means;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WideNumber[] Expect(Func<int, WideNumber> reward)
    {
        var means = ExpectOnward(reward);
        for (var place = order.Length - 1; place >= 0; place--)
        {
            foreach (var (to, chance) in Onward(order[place]))
            {
                means[order[place]] += chance * means[to];
            }
        }

        return means;
    }

    /// <summary>The chance of each state being met before any that comes after it in the order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WideNumber[] Arrivals(WideNumber[] initial)
    {
        WideNumber[] masses = [.. initial];
        foreach (var state in order)
        {
            foreach (var (to, chance) in Onward(state))
            {
                masses[to] += masses[state] * chance;
            }
        }

        return masses;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WideNumber[] Occupy(WideNumber[] initial, WideNumber negligible = default)
    {
        var flows = Arrivals(initial);
        var times = new WideNumber[places.Length];
        for (var place = order.Length - 1; place >= 0; place--)
        {
            var time = times[order[place]] = flows[order[place]] / pivots[order[place]];
            foreach (var (to, rate) in Inflows(order[place]))
            {
                flows[to] += time * rate;
            }
        }

        return times;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Transition> Inflows(int state)
    {
        if (places[state] + 1 < inflowEnds.Count)
        {
            return CollectionsMarshal.AsSpan(inflows)[inflowEnds[places[state]]..inflowEnds[places[state] + 1]];
        }

        Reduce(state);
        return CollectionsMarshal.AsSpan(earlier);
    }

    // Passes the state's rates on through the states taken out before it. What goes into those is left in `earlier`, and what
    // comes out in `work`, at the states listed in `later`.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reduce(int state)
    {
        foreach (var to in CollectionsMarshal.AsSpan(later))
        {
            work[to] = default;
        }

        later.Clear();
        earlier.Clear();
        var own = places[state];
        var first = places[state];
        listTransitions(state, row);
        foreach (var (to, rate) in CollectionsMarshal.AsSpan(row))
        {
            first = Math.Min(first, places[to]);
            Add(to, rate, own);
        }

        foreach (var through in order.AsSpan(first..own))
        {
            if (work[through] is { IsZero: false } rate)
            {
                earlier.Add(new(through, rate));
                work[through] = default;
                foreach (var (to, chance) in Onward(through))
                {
                    Add(to, rate * chance, own);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int to, WideNumber rate, int ownPlace)
    {
        if (places[to] >= ownPlace && work[to].IsZero)
        {
            later.Add(to);
        }

        work[to] += rate;
    }
}
