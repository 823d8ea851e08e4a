using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Units;

/// <summary>
/// Checks the points of one piece of a grid, and packs them into units of about a second. It prices only what needs no pilot and
/// no further search. The other points go into unpriced units, which workers <see cref="UnitDivider">divide</see>.
/// </summary>
internal sealed class PiecePlanner(SweepDefinition sweep)
{
    public const double SecondsPerUnit = 1;

    // Bounds the time that a unit can spend on combinations that where drops.
    private const int MaxIndices = 1_000_000;

    // Bounds a unit's transaction.
    private const int MaxPointsPerUnit = 5000;

    private const int MaxPointsPerPiece = 10 * MaxPointsPerUnit;
    private const double PlanningSecondsPerPiece = 0.25;

    // What the searches and exact solutions for a point's prices may take here.
    private const double MaxPricingSeconds = 0.005;

    // So many threads have work from the start, however long the first pilots take.
    private const int UnpricedUnitsPerGrid = 256;

    private readonly long pointsPerUnpricedUnit = Math.Clamp(sweep.Grid.Size / UnpricedUnitsPerGrid, 1, MaxPointsPerUnit);
    private readonly PlanSummary summary = new(sweep);
    private readonly List<IEnumerable<WorkUnit>> units = [];

    // Predicted and not measured, so that a sweep is always split into the same units.
    private double planningSeconds;

    private double Fullness => Math.Max((double)summary.Points / MaxPointsPerPiece, planningSeconds / PlanningSecondsPerPiece);

    private bool HasSolvedParameter => sweep.Grid.Solved is not null;

    /// <param name="stopWhenFull">Whether to end early once it has done a piece's share of planning.</param>
    public PlanPiece Plan(long first, long end, bool stopWhenFull, CancellationToken cancellation) =>
        new StageTracker { DefersPilots = true }.Track(() => PlanPoints(first, end, stopWhenFull, cancellation));

    // The check of one's own model has sought it already.
    private static bool HasPassage(Point point) =>
        (point.Problem.Model is OwnModel ? point.Analysis.KnownPassage : point.Analysis.QuickPassage) is not null;

    private static bool IsQuickToPrice(MethodGroup group, Point point) =>
        !HasPassage(point)
            ? point.Analysis.NoAnswer is not null && group.Requests is not [{ Method: IOutput }]
            : group.Template.IsDirect || MethodGroup.PriceOfPlanning(point) <= MaxPricingSeconds;

    private PlanPiece PlanPoints(long first, long end, bool stopWhenFull, CancellationToken cancellation)
    {
        var groups = MethodGroup.AllOf(sweep);
        var packers = Array.ConvertAll(groups, group => new Packer(this, group.Template));
        if (first == 0 && SearchUnit.AllOf(sweep.Grid) is [_, ..] searches)
        {
            Add(searches, searches.Count, 0);
        }

        foreach (var point in sweep.Grid.ListAsWritten(first, end, cancellation))
        {
            var meter = point.Analysis.Meter;
            meter.Allowance = meter.Spent + MaxPricingSeconds;
            CheckSearch(point, isFirst: first + summary.Points == 0);
            summary.Points++;
            for (var i = 0; i < groups.Length; i++)
            {
                Add(groups[i], point, packers[i]);
            }

            var known = MethodGroup.PriceOfChecking(point) + (groups.Length > 1 ? MethodGroup.PriceOfPlanning(point) : 0);
            planningSeconds += Math.Max(known, meter.Spent);
            if (stopWhenFull && (Fullness >= 1 || point.Index - first >= MaxIndices))
            {
                end = point.Index + 1;
                break;
            }
        }

        Array.ForEach(packers, packer => packer.Close());
        var nextLength = (long)Math.Clamp(Math.Round((end - first) / Math.Max(Fullness, 0.01)), 1, MaxIndices);
        return new(first, end, summary, units.SelectMany(each => each), nextLength);
    }

    // A search for a parameter that cannot begin is bad input. Where that is not quickly seen, it is the point's reason.
    private void CheckSearch(Point point, bool isFirst)
    {
        try
        {
            if (sweep.Grid is { Solved: { } solved, Fitted: null } && (isFirst || HasPassage(point)))
            {
                point.Analysis.Meter.Allowance += isFirst ? double.PositiveInfinity : 0;
                _ = solved.PredictSeconds(point);
            }
        }
        catch (WorkDeferredException)
        {
            // Its unit will find out.
        }
    }

    private void Add(MethodGroup group, Point point, Packer packer)
    {
        if (TryPrice(group, point) is not { } price)
        {
            summary.LeaveUnpriced(group, point.Index);
            packer.AddUnpriced(point);
        }
        else if (price.Shared is null)
        {
            packer.Add(point, price);
        }
        else
        {
            packer.Close();
            Add(group.UnitsAt(point.Index, price), price.UnitCount, price.Bytes);
        }
    }

    private PointPrice? TryPrice(MethodGroup group, Point point)
    {
        try
        {
            return !HasSolvedParameter && sweep.Grid is { Searches: [], Data: null } && IsQuickToPrice(group, point)
                ? group.Price(new(point), summary)
                : null;
        }
        catch (WorkDeferredException)
        {
            return null;
        }
    }

    private void Add(IEnumerable<WorkUnit> more, long count, long bytes)
    {
        units.Add(more);
        summary.Units += count;
        summary.MaxBytes = Math.Max(summary.MaxBytes, bytes);
    }

    /// <summary>Gathers neighbouring points that are cheap, or unpriced, into units like <paramref name="template"/>.</summary>
    private sealed class Packer(PiecePlanner planner, WorkUnit template)
    {
        private long first;
        private long end;
        private int points;
        private double seconds;
        private long bytes;
        private bool isPriced;
        private bool isLowerBound;

        public void Add(Point point, PointPrice price)
        {
            Extend(point, isPriced && seconds + price.Seconds <= SecondsPerUnit && points < MaxPointsPerUnit);
            isPriced = true;
            isLowerBound |= price.IsLowerBound;
            seconds += price.Seconds;
            bytes = Math.Max(bytes, price.Bytes);
        }

        public void AddUnpriced(Point point)
        {
            Extend(point, !isPriced && points < planner.pointsPerUnpricedUnit);
            isPriced = false;
            seconds = SecondsPerUnit;
        }

        public void Close()
        {
            if (points > 0)
            {
                var unit = template with
                {
                    FirstPoint = first,
                    EndPoint = end,
                    Seconds = seconds,
                    Bytes = bytes,
                    IsPriced = isPriced,
                    IsLowerBound = isLowerBound,
                    AwaitsSolutions = planner.HasSolvedParameter && !template.IsDirect,
                };
                planner.Add([unit], 1, bytes);
            }

            points = 0;
            seconds = 0;
            bytes = 0;
            isLowerBound = false;
        }

        private void Extend(Point point, bool hasRoom)
        {
            if (!hasRoom || point.Index - first >= MaxIndices)
            {
                Close();
            }

            first = points == 0 ? point.Index : first;
            end = point.Index + 1;
            points++;
        }
    }
}
