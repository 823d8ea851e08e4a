using System.Collections.Concurrent;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Units;

/// <summary>
/// Checks and prices a sweep without keeping its units. Of the points that the planner leaves unpriced it prices a sample, for
/// a limited time, and takes the others to be like those.
/// </summary>
/// <param name="seconds">The limit, which may be infinite.</param>
public sealed class PlanSurvey(SweepDefinition sweep, double seconds = PricingLimit.UsualSeconds)
{
    private volatile StageTracker[] trackers = [];

    /// <summary>What it is doing, for any thread to read.</summary>
    public string Activity => StageTracker.Describe(trackers) ?? "checking the points";

    /// <exception cref="SweepFileException">A point is not allowed, there is none, or there are too many units.</exception>
    public PlanSummary Run(CancellationToken cancellation)
    {
        using var abandoned = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var token = abandoned.Token;
        try
        {
            // A grid is checked to its end. With one point, that counts towards the limit.
            var isOnePoint = sweep.GridSize == 1;
            var limit = new PricingLimit(isOnePoint ? seconds : double.PositiveInfinity);
            var checking = PricingLimit.Start(() => Check(token), token);
            if (!limit.Await(checking, token))
            {
                return Unchecked(limit.CpuSeconds);
            }

            PriceSamples(checking.Result, isOnePoint ? limit : new(seconds), token);
            Planner.KeepToLimit(checking.Result.Units);
            return checking.Result;
        }
        finally
        {
            abandoned.Cancel();
        }
    }

    private PlanSummary Check(CancellationToken cancellation)
    {
        var total = new PlanSummary(sweep);
        _ = Planner.Pieces(sweep, total, 0, Environment.ProcessorCount, cancellation).Count();
        return total;
    }

    private PlanSummary Unchecked(double secondsSpent)
    {
        var groups = MethodGroup.AllOf(sweep);
        var total = new PlanSummary(sweep)
        {
            Points = 1,
            Units = groups.Length,
            IsChecked = false,
        };
        Array.ForEach(groups, group => total.AddUnknown(group, 1, group.Template.IsDirect ? secondsSpent : 0));
        return total;
    }

    // Each group has a thread, so that one whose pilot is long does not leave the others without a price.
    private void PriceSamples(PlanSummary total, PricingLimit limit, CancellationToken cancellation)
    {
        var cpuBefore = limit.CpuSeconds;
        var samples = MethodGroup
            .AllOf(sweep)
            .Where(group => total.UnpricedOf(group).Count > 0)
            .Select(group => new Sample(group, total.UnpricedOf(group), new(), new()))
            .ToArray();
        trackers = Array.ConvertAll(samples, sample => sample.Tracker);
        var pricing = Array.ConvertAll(samples, sample =>
            PricingLimit.Start(() => sample.Tracker.Track(() => Price(sample, cancellation)), cancellation)
        );
        Array.ForEach(pricing, task => limit.Await(task, cancellation));

        // A thread that is still at its first point has had at least an equal share of the time.
        var secondsEach = (limit.CpuSeconds - cpuBefore) / Math.Max(1, samples.Length);
        foreach (var (group, unpriced, prices, _) in samples)
        {
            var priced = new PlanSummary(sweep);
            foreach (var (_, one) in prices.ToArray().OrderBy(each => each.Index))
            {
                priced.Add(one);
            }

            if (priced.Points == 0)
            {
                total.AddUnknown(group, unpriced.Count, secondsEach);
            }
            else
            {
                total.AddSample(group, unpriced.Count, priced);
            }
        }

        foreach (var search in sweep.Grid.Searches)
        {
            var count = search.ListIndices().Count;
            total.Searches.Add(new(search.Title, count, count * search.Seconds ?? secondsEach, search.Seconds is null));
        }
    }

    private int Price(Sample sample, CancellationToken cancellation)
    {
        using var stage = StageTracker.Enter(sample.Group.PricingStage);
        foreach (var index in sample.Unpriced.Sample)
        {
            var listed = sweep.Grid.List(index, index + 1, cancellation).Single();
            var one = new PlanSummary(sweep) { Points = 1 };
            var priced = sweep.Grid.Solved is { } solved ? SolvePricer.Price(solved, listed) : new(listed);
            var price = sample.Group.Price(priced, one);

            // The planner has counted a unit for it already.
            one.Units = price.UnitCount - 1;
            one.MaxBytes = price.Bytes;
            sample.Prices.Enqueue((index, one));
        }

        return sample.Prices.Count;
    }

    private sealed record Sample(
        MethodGroup Group,
        UnpricedPoints Unpriced,
        ConcurrentQueue<(long Index, PlanSummary Price)> Prices,
        StageTracker Tracker
    );
}
