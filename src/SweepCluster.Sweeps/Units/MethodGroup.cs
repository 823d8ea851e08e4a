using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Exact;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Units;

/// <summary>What a group of methods is predicted to take at one point.</summary>
/// <param name="Shared">Set if the point's samples are cut into batches.</param>
internal readonly record struct PointPrice(double Seconds, long Bytes, SamplingPlan? Shared = null)
{
    public bool IsLowerBound { get; init; }

    public long UnitCount => Shared?.BatchCount ?? 1;
}

/// <summary>The methods that share units: all the direct ones, or one sampling method or output.</summary>
/// <param name="Template">One of its units, without points.</param>
internal sealed record MethodGroup(MethodRequest[] Requests, WorkUnit Template)
{
    // Making, sending and indexing one result row.
    private const double SecondsPerRow = 5e-6;

    private GridLikelihood? Data { get; init; }

    public string PricingStage => $"pricing {Requests.FirstOrDefault()?.Method.Name ?? "the points"}";

    /// <summary>The direct group first.</summary>
    public static MethodGroup[] AllOf(SweepDefinition sweep) =>
        [
            new([.. sweep.DirectMethods], WorkUnit.Direct(0, 0, 0)) { Data = sweep.Grid.Data },
            .. sweep
                .Methods.Except(sweep.DirectMethods)
                .Select(request => new MethodGroup([request], new(request.Method.Name, 0, 0))),
        ];

    public static MethodGroup Of(SweepDefinition sweep, WorkUnit unit) =>
        AllOf(sweep).First(group => unit.IsDirect || group.Template.Method == unit.Method);

    /// <summary>A worker plans a sampled point again, which takes an exact solution.</summary>
    public static double PriceOfPlanning(Point point) =>
        point.Analysis.KnownPassage is { } passage ? StateSpace.PredictSeconds(passage) : 0;

    /// <summary>Every unit that has a point of one's own model checks the states that it can reach.</summary>
    public static double PriceOfChecking(Point point) =>
        point.Problem.Model is OwnModel && !ModelCheck.IsPlainlySafe(point.Problem)
            ? StateSpace.PredictCheckSeconds(point.Analysis.KnownPassage)
            : 0;

    /// <summary>Prices a point and adds it to a summary. That may take a search of its states, or a pilot.</summary>
    public PointPrice Price(PricedPoint priced, PlanSummary summary) =>
        Template.IsDirect ? PriceDirect(priced, summary) : PriceOther(Requests[0], priced, summary);

    /// <summary>The units of a point that shares none with its neighbours.</summary>
    public IEnumerable<WorkUnit> UnitsAt(long index, PointPrice price)
    {
        var whole = Template with
        {
            FirstPoint = index,
            EndPoint = index + 1,
            Seconds = price.Seconds,
            Bytes = price.Bytes,
            IsLowerBound = price.IsLowerBound,
        };
        return price.Shared is not { } plan
            ? [whole]
            : plan.Batches.Select(batch =>
                whole with
                {
                    Batch = (batch.First, batch.End),
                    Seconds = batch.Count * plan.SecondsPerSample,
                }
            );
    }

    private static PointPrice PriceOther(MethodRequest request, PricedPoint priced, PlanSummary summary)
    {
        var point = priced.Point;
        var plan = request.Plan(point.Analysis);
        var bytes = (long)Math.Max(priced.SolvingBytes, plan.Bytes);
        var price = plan.Price.NoSurerThan(priced.Solving.Certainty) + SecondsPerRow;
        summary.Add(request.Method, point, price, priced.IsStandIn ? null : plan.Refusal, plan.IsEstimate);
        var again = SecondsPerRow + PriceOfChecking(point) + PriceOfPlanning(point);
        PointPrice whole = plan.BatchCount <= 1 ? new(plan.Seconds + again, bytes) : new(plan.Seconds, bytes, plan);
        return whole with { IsLowerBound = price.IsLowerBound };
    }

    private PointPrice PriceDirect(PricedPoint priced, PlanSummary summary)
    {
        var point = priced.Point;
        var total = priced.Solving + PriceOfChecking(point);
        var bytes = priced.SolvingBytes;
        summary.Solving += priced.Solving;
        summary.UnsolvedPoints += priced.IsStandIn ? 1 : 0;

        // All are found before any is added, since planning may leave the point to a worker part-way.
        var quotes = new Quote[Requests.Length];
        for (var i = 0; i < quotes.Length; i++)
        {
            quotes[i] = Requests[i].Quote(point.Analysis);
        }

        // Only computing a likelihood shows its cost. The point keeps it, so it is no part of what is left to do.
        if (Data is not null && !point.IsUnsolved && Requests is [{ Method: ExactMethod }, ..])
        {
            summary.AddSeconds(MethodCatalog.Exact, Data.Of(point).Work * OperationBudget.SecondsPerUnit);
            quotes[0] = quotes[0] with { Refusal = Data.Foresee(quotes[0].Refusal, point) };
        }

        for (var i = 0; i < quotes.Length; i++)
        {
            var (request, quote) = (Requests[i], quotes[i]);
            var price = quote.Price.NoSurerThan(priced.Solving.Certainty) + SecondsPerRow;
            summary.Add(request.Method, point, price, priced.IsStandIn ? null : quote.Refusal);
            total += price;
            bytes = Math.Max(bytes, quote.Bytes);
        }

        return new(total.Seconds, (long)bytes) { IsLowerBound = total.IsLowerBound };
    }
}
