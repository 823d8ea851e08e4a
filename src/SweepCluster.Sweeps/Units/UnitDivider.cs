using System.Diagnostics;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Solving;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Units;

/// <summary>
/// Prices the points of an unpriced unit in turn, by their pilots and searches. The unit keeps those that fit in about a second,
/// and computes them with what pricing has worked out. The rest become new units: first a point that is too large to keep, at its
/// price, and then the points that were not reached, still unpriced. Where it cuts depends on a clock, but no result does.
/// </summary>
internal sealed class UnitDivider(SweepDefinition sweep, WorkUnit unit, StoredPreparation stored, CancellationToken cancellation)
{
    // The new unpriced units are divided in their turn, so a few are enough.
    private const int MaxUnpricedParts = 64;

    private readonly MethodGroup group = MethodGroup.Of(sweep, unit);
    private readonly PlanSummary summary = new(sweep);
    private readonly Stopwatch clock = Stopwatch.StartNew();

    public List<Point> Kept { get; } = [];

    /// <summary>Of the kept points.</summary>
    public List<PointSolution> Solutions { get; } = [];

    /// <summary>Those that were run here.</summary>
    public List<StoredPilot> Pilots { get; } = [];

    /// <summary>One past the last grid index that the unit keeps.</summary>
    public long EndPoint { get; private set; } = unit.EndPoint;

    public IEnumerable<WorkUnit> NewUnits { get; private set; } = [];

    public double Seconds => clock.Elapsed.TotalSeconds;

    /// <exception cref="SweepFileException">A point has too many batches.</exception>
    public void Divide()
    {
        using var stage = StageTracker.Enter(group.PricingStage);
        var keptSeconds = 0.0;
        foreach (var (listed, key, known) in List())
        {
            var started = Seconds;
            var priced = Solve(listed, known);
            var price = Price(priced);

            // A unit of its own would repeat the pricing, and a solved value is stored only with its point.
            var isQuick = price.Seconds <= Math.Max(PiecePlanner.SecondsPerUnit, Seconds - started);

            // No memory is held for an unpriced unit.
            var fits = isQuick && price is { Shared: null, Bytes: <= MemoryPool.SpareBytes };
            if (unit.IsDirect && sweep.Grid.Solved is not null ? priced.IsStandIn : !fits)
            {
                EndPoint = listed.Index;
                NewUnits = group.UnitsAt(listed.Index, price).Concat(UnpricedFrom(listed.Index + 1));
                return;
            }

            Kept.Add(priced.Point);
            if (priced.Solution is { } solution)
            {
                Solutions.Add(PointSolution.Of(listed, key, sweep.Grid.Solved!, solution));
            }

            keptSeconds += price.Seconds - priced.Solving.Seconds;
            if (keptSeconds + Seconds >= PiecePlanner.SecondsPerUnit)
            {
                EndPoint = listed.Index + 1;
                NewUnits = UnpricedFrom(EndPoint);
                return;
            }
        }
    }

    // In doubling lengths, so that look-ups are few and not many points are built in vain.
    private IEnumerable<(Point Listed, Guid Key, Solution? Known)> List()
    {
        for (long first = unit.FirstPoint, length = 1; first < unit.EndPoint; first += length, length *= 2)
        {
            var points = sweep.Grid.List(first, Math.Min(unit.EndPoint, first + length), cancellation);
            if (sweep.Grid.Solved is not { } solved)
            {
                foreach (var point in points)
                {
                    yield return (point, Guid.Empty, null);
                }

                continue;
            }

            var keyed = points.Select(point => (Point: point, Key: solved.KeyOf(point))).ToArray();
            var known = stored.FindSolutions([.. keyed.Select(each => each.Key)]).ToLookup(each => each.Key);
            foreach (var (point, key) in keyed)
            {
                yield return (point, key, known[key].Select(each => each.Reusable).FirstOrDefault(each => each is not null));
            }
        }
    }

    // A direct unit leaves a long search to a priced unit. The others come after that, and need the value itself.
    private PricedPoint Solve(Point listed, Solution? known)
    {
        if (sweep.Grid.Solved is not { } solved)
        {
            return new(listed);
        }

        if (known is null && unit.IsDirect)
        {
            try
            {
                return SolvePricer.Price(solved, listed);
            }
            catch (SweepFileException)
            {
                // The search cannot begin, and gives that as its reason.
            }
        }

        var solution = known ?? solved.Solve(listed);
        return new(solved.At(listed, solution)) { Solution = solution };
    }

    private PointPrice Price(PricedPoint priced)
    {
        var isPiloted = stored.RestorePilot(group, priced.Point);
        var price = group.Price(priced, summary);
        Planner.KeepToLimit(price.UnitCount);
        if (!isPiloted && StoredPilot.Of(group, priced.Point) is { } pilot)
        {
            Pilots.Add(pilot);
        }

        return price;
    }

    // Each is as long as what took this unit its time.
    private IEnumerable<WorkUnit> UnpricedFrom(long start)
    {
        var length = Math.Max(start - unit.FirstPoint, (unit.EndPoint - start + MaxUnpricedParts - 1) / MaxUnpricedParts);
        for (var first = start; first < unit.EndPoint; first += length)
        {
            yield return unit with
            {
                FirstPoint = first,
                EndPoint = Math.Min(unit.EndPoint, first + length),
            };
        }
    }
}
