using System.Collections.Concurrent;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Units;

/// <summary>Computes a sweep of one point in place, by the units that a worker would run, and so to the same numbers.</summary>
public sealed class SinglePoint(SweepDefinition sweep, CancellationToken cancellation)
{
    private readonly List<Point> firstTwo = [.. sweep.Grid.ListAsWritten(0, sweep.Grid.Size, cancellation).Take(2)];

    private readonly ConcurrentQueue<StageTracker> trackers = new();

    /// <summary>What it is doing, for any thread to read.</summary>
    public string Activity => StageTracker.Describe(trackers) ?? "computing";

    public bool HasSeveralPoints => firstTwo.Count > 1;

    /// <summary>The parameters that have several values, each with its first.</summary>
    public IEnumerable<(string Name, double Value)> Varied =>
        from each in sweep.Grid.Parameters.All.Zip(firstTwo[0].Values)
        where each.First.Axis?.Count > 1
        select (each.First.Name, each.Second);

    /// <summary>As "B = 2, N = 50".</summary>
    public string Describe(Point point) => sweep.Grid.Parameters.Describe(point.Values);

    /// <summary>Returns the point, at its solved value if it has one, and what each unit gave there.</summary>
    /// <param name="findReasonToSkip">
    /// Takes what gives the seconds of a sampling method or an output. That gives null if the price itself takes
    /// over <see cref="PricingLimit.UsualSeconds"/>, and the method must then be skipped.
    /// </param>
    /// <exception cref="SweepFileException">There is no point, or it is not allowed.</exception>
    public async Task<(Point Point, UnitOutput[] Outputs)> ComputeAsync(Func<Func<double?>, string?> findReasonToSkip)
    {
        sweep.Grid.CheckStarts(cancellation);
        var point = firstTwo.SingleOrDefault() ?? throw sweep.Grid.NoPointsError();
        var index = point.Index;
        point =
            sweep.Grid.Searches.Count == 0 ? point : Track(null, () => sweep.Grid.List(index, index + 1, cancellation).Single());
        PointSolution[] solutions = [];
        if (sweep.Grid.Solved is { } solved)
        {
            // Pricing refuses a model that exact cannot do.
            _ = solved.PredictSeconds(point);
            var solution = Track($"solving for {solved.Name}", () => solved.Solve(point));
            solutions = [PointSolution.Of(point, solved.KeyOf(point), solved, solution)];
            point = solved.At(point, solution);
        }

        // Each thread has a job, and so a problem, of its own.
        UnitOutput Compute(MethodRequest? request)
        {
            var unit = request is null ? WorkUnit.Direct(index, index + 1, 0) : new(request.Method.Name, index, index + 1);
            using var abandoned = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            var job = new UnitJob(sweep, unit, abandoned.Token);
            job.SolveParameter(solutions);
            var analysis = job.Points[0].Analysis;
            double? Price()
            {
                var limit = new PricingLimit(PricingLimit.UsualSeconds);
                var pricing = PricingLimit.Start(
                    () => Track($"pricing {unit.Method}", () => request.Plan(analysis)),
                    cancellation
                );
                return limit.Await(pricing, cancellation) ? pricing.Result.Seconds : null;
            }

            if (request is null || findReasonToSkip(Price) is not { } reason)
            {
                return Track(null, () => job.Run(PriorWork.None));
            }

            abandoned.Cancel();
            return new() { Results = [new(index, unit.Method, Estimate.Skipped(ReasonCode.NotForPoint, reason), "")] };
        }

        // One unit has all the direct methods.
        var requests = sweep.Methods.Except(sweep.DirectMethods).Prepend(null);
        var outputs = requests.Select(request => PricingLimit.Start(() => Compute(request), cancellation));
        return (point, await Task.WhenAll(outputs).WaitAsync(cancellation));
    }

    private T Track<T>(string? stage, Func<T> work)
    {
        var tracker = new StageTracker();
        trackers.Enqueue(tracker);
        return tracker.Track(() =>
        {
            using var scope = stage is null ? default : StageTracker.Enter(stage);
            return work();
        });
    }
}
