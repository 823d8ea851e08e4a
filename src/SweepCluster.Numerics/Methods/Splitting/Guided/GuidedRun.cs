using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Tables;

namespace SweepCluster.Numerics.Methods.Splitting.Guided;

/// <summary>The means, each unbiased, of a leg that ends at the base state or at the target.</summary>
internal readonly record struct LegMeans(WideNumber Time, WideNumber ToBase, WideNumber ToTarget);

/// <summary>
/// Fixed-effort splitting on a chain. The trials from a level share the probability that has arrived there, and each is
/// simulated event by event until it reaches the base state or a higher level, to which its share is added.
/// </summary>
internal sealed unsafe class GuidedRun
{
    private readonly AliasTable table;
    private readonly int[] order;
    private readonly LaneWidth width;
    private readonly CancellationToken cancellation;

    // The base state ranks with the target here, so that one comparison finds every end of a trial.
    private readonly int[] ranks;
    private readonly long[] visits;
    private readonly long[] arrivals;
    private readonly WideNumber[] weightedVisits;
    private readonly (int From, WideNumber Probability)[][] rareSources;
    private readonly List<int> visited = [];
    private readonly List<int> arrived = [];

    public GuidedRun(AliasTable table, int[] order, LaneWidth width, CancellationToken cancellation)
    {
        this.table = table;
        this.order = order;
        this.width = width;
        this.cancellation = cancellation;

        // The target and failure follow the states.
        var length = table.Target + 2;
        ranks = new int[length];
        visits = new long[length];
        arrivals = new long[length];
        var sources = order
            .Where(state => state < table.Target)
            .SelectMany(table.RareOutcomes, (from, outcome) => (from, outcome))
            .ToLookup(each => each.outcome.To, each => (each.from, each.outcome.Rate));
        weightedVisits = new WideNumber[table.Target];
        rareSources = [.. ranks.Select((_, state) => sources[state].ToArray())];
        for (var level = 0; level < order.Length; level++)
        {
            ranks[order[level]] = level;
        }

        ranks[order[0]] = ranks[table.Target] = int.MaxValue;
    }

    public long Events { get; private set; }

    /// <param name="masses">The probability of each state at the outset. It is used up.</param>
    /// <param name="startsCycle">Whether the mass at the base state starts a cycle; otherwise it has arrived.</param>
    /// <param name="trials">The trials from a state, given the probability that is there.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LegMeans Run(WideNumber[] masses, bool startsCycle, Func<int, WideNumber, double> trials, ContentKey stream)
    {
        var random = new Variates(stream, -1);
        WideNumber time = default;
        Array.Clear(weightedVisits);
        for (var level = startsCycle ? 0 : 1; level < order.Length; level++)
        {
            var mass = masses[order[level]] + RareInflow(order[level]);
            if (mass.IsZero)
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
                weightedVisits[state] += share * new WideNumber(visits[state]);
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

        return new(time, masses[order[0]] + RareInflow(order[0]), masses[table.Target] + RareInflow(table.Target));
    }

    // What the visits so far, all from lower levels, send to a state by rare outcomes.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WideNumber RareInflow(int state)
    {
        WideNumber sum = default;
        foreach (var (from, probability) in rareSources[state])
        {
            if (!weightedVisits[from].IsZero)
            {
                sum += weightedVisits[from] * probability;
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
        var from = order[level];
        var live = (int)Math.Min(count, LaneState.Capacity);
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
                        var state = lanes->State[lane];
                        var next = nexts[lane];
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
