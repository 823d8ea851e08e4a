using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Units;

/// <summary>Splits a grid into work units by predicted cost, in one pass and constant memory.</summary>
internal static class Planner
{
    private const int UnitLimit = 10_000_000;
    private const double SecondsPerUnit = 1;

    // Making, sending and indexing one result row.
    private const double SecondsPerRow = 5e-6;

    private const double SecondsPerStateChecked = 2.5e-7;

    // These bound a unit's transaction, and the time that it can spend on combinations that where drops.
    private const int MostPoints = 5000;
    private const int MostIndices = 1_000_000;

    /// <summary>The units. Enumerating them checks every point and fills in <paramref name="summary"/>.</summary>
    /// <exception cref="SweepFileException">A point is not allowed, there is none, or there are too many units.</exception>
    public static IEnumerable<WorkUnit> Split(SweepDefinition sweep, PlanSummary summary, CancellationToken cancellation) =>
        Units(sweep, summary, cancellation)
            .Select(unit =>
                ++summary.Units <= UnitLimit
                    ? unit
                    : throw new SweepFileException(
                        null,
                        "the sweep is over the limit of 1e7 work units",
                        "Lower max_events or samples, or split it."
                    )
            );

    /// <summary>Checks and prices a sweep without keeping its units.</summary>
    public static PlanSummary Survey(SweepDefinition sweep, CancellationToken cancellation)
    {
        var summary = new PlanSummary(sweep);
        _ = Split(sweep, summary, cancellation).Count();
        return summary;
    }

    private static IEnumerable<WorkUnit> Units(SweepDefinition sweep, PlanSummary summary, CancellationToken cancellation)
    {
        var ready = new List<WorkUnit>();
        var exact = new Packer(null, ready);
        var direct = sweep.DirectMethods.ToArray();
        var samplers = sweep
            .Methods.Except(direct)
            .Select(request => (request, Packer: new Packer(request.Method.Name, ready)))
            .ToArray();
        foreach (var point in sweep.Grid.Points(0, sweep.Grid.Size, cancellation))
        {
            summary.Points++;
            exact.Add(point, PriceOfChecking(point) + direct.Sum(request => PriceDirect(request, point, summary)));
            foreach (var (request, packer) in samplers)
            {
                var plan = request.Plan(point.Problem);
                summary.Add(request.Method, point, plan.Seconds + SecondsPerRow, plan.Refusal);
                if (plan.BatchCount <= 1)
                {
                    packer.Add(point, plan.Seconds + SecondsPerRow + PriceOfChecking(point) + PriceOfPlanning(point));
                    continue;
                }

                packer.Close();
                foreach (var batch in plan.Batches)
                {
                    yield return new(
                        request.Method.Name,
                        point.Index,
                        point.Index + 1,
                        batch,
                        batch.Count * plan.SecondsPerSample
                    );
                }
            }

            foreach (var unit in ready)
            {
                yield return unit;
            }

            ready.Clear();
        }

        Array.ForEach([exact, .. samplers.Select(sampler => sampler.Packer)], packer => packer.Close());
        foreach (var unit in summary.Points > 0 ? ready : throw sweep.Grid.NoPointsError())
        {
            yield return unit;
        }
    }

    private static double PriceDirect(MethodRequest request, Point point, PlanSummary summary)
    {
        var method = (IDirectMethod)request.Method;
        var refusal = request.FindRefusal(point.Problem);
        var seconds = SecondsPerRow + (refusal is null ? method.PredictSeconds(point.Problem, request.Settings) : 0);
        summary.Add(method, point, seconds, refusal);
        return seconds;
    }

    // A worker plans a sampled point again, which takes an exact solution.
    private static double PriceOfPlanning(Point point) =>
        point.Problem.Passage is { } passage ? StateSpace.PredictSeconds(passage) : 0;

    // Every unit that has a point of one's own model checks the states that it can reach.
    private static double PriceOfChecking(Point point) =>
        point.Problem is { Model: OwnModel, Passage: var passage } ? SecondsPerStateChecked * (passage?.Length ?? 10_000) : 0;

    /// <summary>Gathers neighbouring cheap points into units.</summary>
    private sealed class Packer(string? method, List<WorkUnit> ready)
    {
        private long first;
        private long end;
        private int points;
        private double seconds;

        public void Add(Point point, double cost)
        {
            if (seconds + cost > SecondsPerUnit || points == MostPoints || point.Index - first >= MostIndices)
            {
                Close();
            }

            first = points++ == 0 ? point.Index : first;
            end = point.Index + 1;
            seconds += cost;
        }

        public void Close()
        {
            if (points > 0)
            {
                ready.Add(method is null ? WorkUnit.Direct(first, end, seconds) : new(method, first, end, null, seconds));
            }

            (points, seconds) = (0, 0);
        }
    }
}
