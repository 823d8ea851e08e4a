using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Units;

/// <summary>Prices the points of one piece of a grid, and packs them into units of about a second.</summary>
internal sealed class PiecePlanner(SweepDefinition sweep)
{
    // Bounds the time that a unit can spend on combinations that where drops.
    private const int MaxIndices = 1_000_000;

    // Bounds a unit's transaction.
    private const int MaxPointsPerUnit = 5000;

    private const int MaxPointsPerPiece = 10 * MaxPointsPerUnit;
    private const double PlanningSecondsPerPiece = 0.25;
    private const double SecondsPerUnit = 1;

    // Pricing a point that has no passage of one species takes a search of its states, or a pilot run.
    private const double SearchShareOfPrice = 0.1;

    // Making, sending and indexing one result row.
    private const double SecondsPerRow = 5e-6;

    private readonly PlanSummary summary = new(sweep);
    private readonly List<IEnumerable<WorkUnit>> units = [];

    // Predicted and not measured, so that a sweep is always split into the same units.
    private double planningSeconds;

    private double Fullness => Math.Max((double)summary.Points / MaxPointsPerPiece, planningSeconds / PlanningSecondsPerPiece);

    /// <param name="stopWhenFull">Whether to end early once it has done a piece's share of planning.</param>
    public PlanPiece Plan(long first, long end, bool stopWhenFull, CancellationToken cancellation)
    {
        var directRequests = sweep.DirectMethods.ToArray();
        var otherRequests = sweep.Methods.Except(directRequests).ToArray();
        var direct = new Packer(this, WorkUnit.Direct(0, 0, 0));
        var others = Array.ConvertAll(otherRequests, request => new Packer(this, new(request.Method.Name, 0, 0)));
        var pricer = sweep.Grid.Solved is { } solved ? new SolvePricer(solved, first, end) : null;
        foreach (var listed in sweep.Grid.List(first, end, cancellation))
        {
            var priced = pricer?.Price(listed, summary.Seconds - summary.SolvingSeconds) ?? new(listed);
            var point = priced.Point;
            summary.Points++;
            AddDirect(directRequests, priced, direct);
            for (var i = 0; i < others.Length; i++)
            {
                planningSeconds += AddOther(otherRequests[i], priced, others[i]);
            }

            planningSeconds += PriceOfChecking(point) + (others.Length > 0 ? PriceOfPlanning(point) : 0);
            if (stopWhenFull && (Fullness >= 1 || point.Index - first >= MaxIndices))
            {
                end = point.Index + 1;
                break;
            }
        }

        Array.ForEach([direct, .. others], packer => packer.Close());
        var nextLength = (long)Math.Clamp(Math.Round((end - first) / Math.Max(Fullness, 0.01)), 1, MaxIndices);
        return new(first, end, summary, units.SelectMany(each => each), nextLength);
    }

    // A worker plans a sampled point again, which takes an exact solution.
    private static double PriceOfPlanning(Point point) =>
        point.Analysis.QuickPassage is { } passage ? StateSpace.PredictSeconds(passage) : 0;

    // Every unit that has a point of one's own model checks the states that it can reach.
    private static double PriceOfChecking(Point point) =>
        point.Problem.Model is OwnModel && !ModelCheck.IsPlainlySafe(point.Problem)
            ? StateSpace.PredictCheckSeconds(point.Analysis.QuickPassage)
            : 0;

    private void AddDirect(MethodRequest[] requests, PricedPoint priced, Packer packer)
    {
        var point = priced.Point;
        var total = PriceOfChecking(point) + priced.Solving.Seconds;
        var bytes = priced.SolvingBytes;
        summary.Solving += priced.Solving;
        summary.UnsolvedPoints += priced.IsStandIn ? 1 : 0;
        foreach (var request in requests)
        {
            var quote = request.Quote(point.Analysis);
            var price = quote.Price.NoSurerThan(priced.Solving.Certainty) + SecondsPerRow;
            summary.Add(request.Method, point, price, priced.IsStandIn ? null : quote.Refusal);
            total += price.Seconds;
            bytes = Math.Max(bytes, quote.Bytes);
        }

        CountSearch(point, total - priced.Solving.Seconds);
        packer.Add(point, total, (long)bytes);
    }

    // Returns the seconds that a pilot took.
    private double AddOther(MethodRequest request, PricedPoint priced, Packer packer)
    {
        var point = priced.Point;
        var plan = sweep.IsOnlyPriced ? request.PlanQuickly(point.Analysis) : request.Plan(point.Analysis);
        var bytes = (long)Math.Max(priced.SolvingBytes, plan.Bytes);
        summary.Add(
            request.Method,
            point,
            plan.Price.NoSurerThan(priced.Solving.Certainty) + SecondsPerRow,
            priced.IsStandIn ? null : plan.Refusal,
            plan.IsEstimate
        );
        CountSearch(point, plan.Seconds);

        // The number of samples is not known before the point is solved, so its unit draws them all. It finds the solved value
        // stored by then, unless it runs beside the direct unit.
        if (plan.BatchCount <= 1 || priced.IsStandIn)
        {
            packer.Add(point, plan.Seconds + SecondsPerRow + PriceOfChecking(point) + PriceOfPlanning(point), bytes);
            return plan.PilotSeconds;
        }

        packer.Close();
        var whole = new WorkUnit(request.Method.Name, point.Index, point.Index + 1) { Bytes = bytes };
        var batches = plan.Batches.Select(batch =>
            whole with
            {
                Batch = (batch.First, batch.End),
                Seconds = batch.Count * plan.SecondsPerSample,
            }
        );
        Add(batches, plan.BatchCount, bytes);
        return plan.PilotSeconds;
    }

    private void CountSearch(Point point, double price)
    {
        if (point.Analysis.QuickPassage is null)
        {
            planningSeconds += Math.Min(SearchShareOfPrice * price, PlanningSecondsPerPiece);
        }
    }

    private void Add(IEnumerable<WorkUnit> more, long count, long bytes)
    {
        units.Add(more);
        summary.Units += count;
        summary.MaxBytes = Math.Max(summary.MaxBytes, bytes);
    }

    /// <summary>Gathers neighbouring cheap points into units like <paramref name="template"/>.</summary>
    private sealed class Packer(PiecePlanner planner, WorkUnit template)
    {
        private long first;
        private long end;
        private int points;
        private double seconds;
        private long bytes;

        public void Add(Point point, double pointSeconds, long pointBytes)
        {
            if (seconds + pointSeconds > SecondsPerUnit || points == MaxPointsPerUnit || point.Index - first >= MaxIndices)
            {
                Close();
            }

            first = points == 0 ? point.Index : first;
            end = point.Index + 1;
            points++;
            seconds += pointSeconds;
            bytes = Math.Max(bytes, pointBytes);
        }

        public void Close()
        {
            if (points > 0)
            {
                planner.Add([template with { FirstPoint = first, EndPoint = end, Seconds = seconds, Bytes = bytes }], 1, bytes);
            }

            points = 0;
            seconds = 0;
            bytes = 0;
        }
    }
}
