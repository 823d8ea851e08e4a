using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Tables;

namespace SweepCluster.Numerics.Methods.Splitting;

/// <summary>The means, each unbiased, of a way that ends at home or at the target.</summary>
internal readonly record struct LegMeans(WideNumber Time, WideNumber ToRegeneration, WideNumber ToTarget);

/// <summary>
/// Carries probability up the design. The trials from a level share the probability that has arrived there, and each is
/// simulated event by event until it comes home or meets a higher level, to which it hands its share.
/// </summary>
internal sealed unsafe class SplittingRun
{
    private readonly AliasTable table;
    private readonly int[] order;
    private readonly LaneWidth width;
    private readonly CancellationToken cancellation;

    // RegenerationState ranks with the target here, so that one comparison finds every end of a trial.
    private readonly int[] ranks;
    private readonly long[] visits;
    private readonly long[] arrivals;
    private readonly WideNumber[] presence;
    private readonly (int From, WideNumber Probability)[][] rareSources;
    private readonly List<int> visited = [];
    private readonly List<int> arrived = [];

    public SplittingRun(AliasTable table, int[] order, LaneWidth width, CancellationToken cancellation)
    {
        (this.table, this.order, this.width, this.cancellation) = (table, order, width, cancellation);
        (ranks, visits, arrivals) = (new int[table.Target + 1], new long[table.Target + 1], new long[table.Target + 1]);
        var sources = order
            .SelectMany(table.RareOutcomes, (from, outcome) => (from, outcome))
            .ToLookup(each => each.outcome.To, each => (each.from, each.outcome.Rate));
        (presence, rareSources) = (new WideNumber[table.Target], [.. ranks.Select((_, state) => sources[state].ToArray())]);
        for (var level = 0; level < order.Length; level++)
        {
            ranks[order[level]] = level;
        }

        ranks[order[0]] = ranks[table.Target] = int.MaxValue;
    }

    public long Events { get; private set; }

    /// <param name="masses">The probability of each state at the outset. It is used up.</param>
    /// <param name="startsCycle">Whether what is at home sets out on a cycle; otherwise it has arrived.</param>
    /// <param name="trials">The trials from a state, given the probability that is there.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LegMeans Run(WideNumber[] masses, bool startsCycle, Func<int, WideNumber, double> trials, ContentKey stream)
    {
        var (random, time) = (new Variates(stream, -1), default(WideNumber));
        Array.Clear(presence);
        for (var level = startsCycle ? 0 : 1; level < order.Length; level++)
        {
            if (masses[order[level]] + Credit(order[level]) is not { IsZero: false } mass)
            {
                continue;
            }

            var count = (long)Math.Max(1, Math.Ceiling(trials(order[level], mass)));
            var share = mass / new WideNumber(count);
            masses[order[level]] = default;
            Simulate(level, count, stream);
            foreach (var state in visited)
            {
                // Together the waits at a state are one Gamma draw.
                time += share * new WideNumber(random.Gamma(visits[state])) / new WideNumber(table.Leaving[state]);
                presence[state] += share * new WideNumber(visits[state]);
                Events += visits[state];
                visits[state] = 0;
            }

            foreach (var state in arrived)
            {
                masses[state] += share * new WideNumber(arrivals[state]);
                arrivals[state] = 0;
            }

            visited.Clear();
            arrived.Clear();
        }

        return new(time, masses[order[0]] + Credit(order[0]), masses[table.Target] + Credit(table.Target));
    }

    // What the visits so far, all from lower levels, send to a state by rare outcomes.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideNumber Credit(int state)
    {
        WideNumber sum = default;
        foreach (var (from, probability) in rareSources[state])
        {
            if (!presence[from].IsZero)
            {
                sum += presence[from] * probability;
            }
        }

        return sum;
    }

    private void Simulate(int level, long count, ContentKey stream)
    {
        switch (width)
        {
            case LaneWidth.Bits512:
                Simulate<Lanes512>(level, count, stream);
                break;
            case LaneWidth.Bits256:
                Simulate<Lanes256>(level, count, stream);
                break;
            case LaneWidth.Bits128:
                Simulate<Lanes128>(level, count, stream);
                break;
            default:
                Simulate<Lanes32>(level, count, stream);
                break;
        }
    }

    // Every width runs the same lanes, each with its own generator, so the counts do not depend on it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Simulate<T>(int level, long count, ContentKey stream)
        where T : struct, ILanes<T>
    {
        var lanes = stackalloc LaneState[1];
        var draws = stackalloc int[LaneState.Capacity];
        var nexts = stackalloc int[LaneState.Capacity];
        var (from, live) = (order[level], (int)Math.Min(count, LaneState.Capacity));
        for (var lane = 0; lane < live; lane++)
        {
            (*lanes)[lane] = new(Generator.For(stream, ((long)level * LaneState.Capacity) + lane), from);
        }

        count -= live;
        fixed (
            int* cells = table.Cells,
                rankOf = ranks
        )
        {
            fixed (long* visitsOf = visits)
            {
                while (live > 0)
                {
                    cancellation.ThrowIfCancellationRequested();
                    for (var lane = 0; lane < live; lane += T.Count)
                    {
                        var generator = LaneState.LoadGenerator<T>(lanes, lane);
                        var draw = generator.Next();
                        var state = T.Load(lanes->State + lane);
                        var next = state + AliasTable.Change(cells, table.ColumnBits, state, draw, out var certainty);
                        LaneState.StoreGenerator(generator, lanes, lane);
                        T.Store(draw, draws + lane);
                        T.Store(T.IfLess(T.All(0), certainty, next, T.All(table.Target)), nexts + lane);
                    }

                    for (var lane = live - 1; lane >= 0; lane--)
                    {
                        var (state, next) = (lanes->State[lane], nexts[lane]);
                        if (visitsOf[state]++ == 0)
                        {
                            visited.Add(state);
                        }

                        if (rankOf[next] <= level || !Ends(lanes, lane, draws[lane], ref nexts[lane], level))
                        {
                            lanes->State[lane] = nexts[lane];
                        }
                        else if (count-- > 0)
                        {
                            lanes->State[lane] = from;
                        }
                        else
                        {
                            (*lanes)[lane] = (*lanes)[--live];
                        }
                    }
                }
            }
        }
    }

    // The kernel names the target where it cannot tell the outcome.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Ends(LaneState* lanes, int lane, int draw, ref int next, int level)
    {
        var isRare = false;
        if (next == table.Target)
        {
            var scalar = (*lanes)[lane];
            (next, isRare) = table.Resolve(scalar.State, draw, ref scalar.Generator);
            (*lanes)[lane] = scalar;
        }

        if (ranks[next] > level && !isRare && arrivals[next]++ == 0)
        {
            arrived.Add(next);
        }

        return ranks[next] > level;
    }
}
