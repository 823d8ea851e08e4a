using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

internal readonly record struct Transition(int To, WideNumber Rate);

/// <summary>
/// Any model as a finite Markov chain, with its formulas evaluated into tables. States are numbered by size and then by the
/// environment's phase, and one more, <see cref="Target"/>, stands for every size that ends the passage. Only states that can
/// be reached are ever evaluated. It is not safe for several threads.
/// </summary>
internal sealed class Chain
{
    private const long EntryLimit = 20_000_000;

    private readonly IModel model;
    private readonly ModelEvent[] events;
    private readonly long lowest;
    private readonly int sizes;

    // Per state and event. A group's landing is the state of the next size up.
    private readonly double[] rates;
    private readonly int[] landings;
    private readonly (WideNumber[] Exactly, WideNumber[] AtLeast)?[] laws;
    private int[]? slots;

    /// <param name="bound">On the way down, the size at which a jump past it ends. On the way up, the lowest size to search.</param>
    /// <param name="isScouting">Whether the ceiling is only where the search stops, so that a jump past it is dropped.</param>
    /// <exception cref="ModelException">An event makes no sense at a state that can be reached.</exception>
    public Chain(IModel model, long start, long target, long bound, bool isScouting = false)
    {
        (this.model, events, IsUpward) = (model, [.. model.Events], target > start);
        (lowest, sizes) = IsUpward ? (bound, (int)(target - bound)) : (target + 1, (int)(bound - target));
        Phases = model.Environment is null ? 1 : 2;
        (rates, landings) = (new double[Target * events.Length], new int[Target * events.Length]);
        laws = new (WideNumber[], WideNumber[])?[events.Length];
        Starts =
        [
            .. from phase in Enumerable.Range(0, Phases)
            let share = model.Environment?.ShareOf(phase) ?? 1
            where share > 0
            select ((int)((start - lowest) * Phases) + phase, share),
        ];
        Reached = Explore(isScouting);
    }

    public bool IsUpward { get; }

    public int Phases { get; }

    /// <summary>The absorbing state, and so also the number of the others.</summary>
    public int Target => sizes * Phases;

    public (int State, double Share)[] Starts { get; }

    /// <summary>The states that can be reached before the target, in rising order.</summary>
    public int[] Reached { get; }

    public bool IsSingleStep { get; private set; }

    /// <summary>Whether a jump leads past the bound.</summary>
    public bool PassesBound { get; private set; }

    public long Transitions { get; private set; }

    /// <exception cref="NoAnswerException">It is too large.</exception>
    public static Chain Of(Passage passage) =>
        Refusal(passage.Model, passage.Target, passage.Wall) is { } refusal
            ? throw new NoAnswerException(refusal)
            : new(passage.Model, passage.Start, passage.Target, passage.Wall);

    public static Estimate? Refusal(IModel model, long target, long bound)
    {
        var states = Math.Abs(target - bound) * (model.Environment is null ? 1.0 : 2);
        return states * model.Events.Count <= EntryLimit
            ? null
            : Estimate.Skipped(
                $"{NumberText.Rounded(states)} states times {model.Events.Count} events are over the limit of 2e7; use fewer sizes"
            );
    }

    /// <summary>Equal for chains with the same rates and fixed jumps.</summary>
    public ContentKey Fingerprint(ContentKey key) =>
        key.With("rates", rates).With("landings", Array.ConvertAll(landings, landing => (double)landing));

    public long SizeOf(int state) => lowest + (state / Phases);

    /// <summary>The ways out of a state, each destination once. An event that changes nothing is left out.</summary>
    public void ListTransitions(int state, List<Transition> row)
    {
        var slotOf = slots ??= new int[Target + 1];
        void Add(int to, WideNumber rate)
        {
            if (slotOf[to] < row.Count && row[slotOf[to]].To == to)
            {
                row[slotOf[to]] = new(to, row[slotOf[to]].Rate + rate);
            }
            else if (to != state && !rate.IsZero)
            {
                slotOf[to] = row.Count;
                row.Add(new(to, rate));
            }
        }

        row.Clear();
        for (var i = 0; i < events.Length; i++)
        {
            var rate = new WideNumber(rates[(state * events.Length) + i]);
            if (events[i].Jump is not GroupJump group || rate.IsZero)
            {
                Add(landings[(state * events.Length) + i], rate);
                continue;
            }

            var (exactly, atLeast) = laws[i] ??= group.Law(sizes);
            var room = sizes - (state / Phases) - (IsUpward ? 0 : 1);
            for (var k = 1; k < room; k++)
            {
                Add(state + (k * Phases), rate * exactly[k]);
            }

            Add(IsUpward ? Target : state + (room * Phases), rate * atLeast[room]);
        }

        if (model.Environment is { } environment)
        {
            Add(state ^ 1, new(environment.LeaveRates[state & 1]));
        }
    }

    /// <summary>A state that can be reached and from which the target cannot, if there is one.</summary>
    public int? FindTrap()
    {
        var (leadsOn, highest) = (new bool[Target + 1], new[] { -1, -1 });
        leadsOn[Target] = true;
        bool Leads(int state)
        {
            for (var (i, entry) = (0, state * events.Length); i < events.Length; i++, entry++)
            {
                if (
                    rates[entry] > 0
                    && (events[i].Jump is GroupJump ? IsUpward || highest[state % Phases] > state : leadsOn[landings[entry]])
                )
                {
                    return true;
                }
            }

            return model.Environment?.LeaveRates[state & 1] > 0 && leadsOn[state ^ 1];
        }

        // Sweeps in turn from the target's end and back. Most chains are settled by the first.
        var open = new List<int>(Reached);
        int settled;
        for (var isFalling = IsUpward; ; isFalling = !isFalling)
        {
            foreach (var state in isFalling ? Enumerable.Reverse(open) : open)
            {
                leadsOn[state] = Leads(state);
                highest[state % Phases] = Math.Max(highest[state % Phases], leadsOn[state] ? state : -1);
            }

            if ((settled = open.RemoveAll(state => leadsOn[state])) == 0 || open.Count == 0)
            {
                return settled == 0 && open.Count > 0 ? open[0] : null;
            }
        }
    }

    private int[] Explore(bool isScouting)
    {
        var (isSeen, waiting, groupsFrom) = (new bool[Target], new Queue<int>(), new[] { Target, Target });
        void Visit(int state)
        {
            if (state < Target && !isSeen[state])
            {
                isSeen[state] = true;
                waiting.Enqueue(state);
            }
        }

        IsSingleStep = Phases == 1;
        Array.ForEach(Starts, start => Visit(start.State));
        while (waiting.TryDequeue(out var state))
        {
            var (size, phase) = (SizeOf(state), state % Phases);
            for (var (i, entry) = (0, state * events.Length); i < events.Length; i++, entry++)
            {
                (rates[entry], var jump) = events[i].At(size, model.Environment?.Values[phase]);
                if (rates[entry] > 0 && events[i].Jump is GroupJump)
                {
                    for (var above = state + Phases; above < groupsFrom[phase]; above += Phases)
                    {
                        Visit(above);
                    }

                    groupsFrom[phase] = Math.Min(groupsFrom[phase], state + Phases);
                    IsSingleStep = false;
                    PassesBound |= !IsUpward;
                    Transitions += sizes - (state / Phases);
                }

                var offset = size + jump - lowest;
                var isPastBound = IsUpward ? offset < 0 : offset >= sizes;
                PassesBound |= isPastBound;
                IsSingleStep &= Math.Abs(jump) <= 1;
                Transitions += Math.Abs(Math.Sign(jump));
                landings[entry] =
                    isPastBound && isScouting ? state
                    : offset < 0 || (offset >= sizes && IsUpward) ? Target
                    : ((int)Math.Min(offset, sizes - 1) * Phases) + phase;
                Visit(landings[entry]);
            }

            if (model.Environment?.LeaveRates[phase] > 0)
            {
                Transitions++;
                Visit(state ^ 1);
            }
        }

        return [.. Enumerable.Range(0, Target).Where(state => isSeen[state])];
    }
}
