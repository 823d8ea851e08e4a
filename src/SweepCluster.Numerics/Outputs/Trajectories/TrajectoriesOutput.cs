using System.Globalization;
using System.Runtime.InteropServices;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Sampling;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Outputs.Trajectories;

/// <summary>
/// <c>trajectories</c>: simulated paths, of which every row is a real event. A path that is too long is run twice with the
/// same random numbers: once to find when its escape begins, and once to thin the wait and the escape each on its own scale.
/// </summary>
internal sealed class TrajectoriesOutput : IOutput
{
    public static readonly MethodOption Runs = new("runs", 3, 1, 10_000) { IsWhole = true };
    public static readonly MethodOption MaxRows = new("max_rows", 5000, 20, 1e6) { IsWhole = true };

    /// <summary>The time at which a path ends at the latest.</summary>
    public static readonly MethodOption Until = new("until", null, 1e-300, 1e300);

    /// <summary>How long a path goes on once it has reached the target.</summary>
    public static readonly MethodOption After = new("after", 0, 0, 1e300);

    private const int SizesWatched = 1_000_000;

    public string Name => "trajectories";

    public int AlgorithmVersion => 2;

    public Features Supports => Features.Homogeneous & ~(Features.SeveralSpecies | Features.Failure | Features.ConditionTarget);

    public IReadOnlyList<MethodOption> Options => [Runs, MaxRows, Until, After, Effort.MaxEvents];

    public double PredictSeconds(Problem problem, MethodSettings settings)
    {
        var events = Math.Min(PredictEvents(problem, settings), settings[Effort.MaxEvents]);
        var rows = Math.Min(events, settings[Runs] * settings[MaxRows]);
        return (3 * events * PathSimulator.SecondsPerEvent) + (rows * IOutput.SecondsPerRow);
    }

    public Series[] Compute(Problem problem, MethodSettings settings, ContentKey stream)
    {
        // A passage that is expected to fit the budget is not cut short for being long, or only short ones would be shown.
        _ = PredictEvents(problem, settings);
        var path = new PathSimulator(problem, stream)
        {
            Budget = 2 * settings[Effort.MaxEvents] * (settings.Find(Until) is null ? 30 : 1),
            StopsAtTarget = settings[After] == 0,
        };
        return [.. Enumerable.Range(1, (int)settings[Runs]).Select(run => Record(path, run, settings))];
    }

    private static double PredictEvents(Problem problem, MethodSettings settings)
    {
        if (settings[Runs] * settings[MaxRows] > IOutput.RowLimit)
        {
            throw NoAnswerException.Skip("runs times max_rows is over the limit of 2e6 rows; lower one of them");
        }

        if (settings.Find(Until) is { } until)
        {
            return settings[Runs] * PathSimulator.PredictEvents(problem, until);
        }

        var events = problem.NoMean is { } noMean
            ? throw new NoAnswerException(noMean with { Reason = $"{noMean.Reason}, or give until, a time to end at" })
            : Effort.ExactMoments(problem).Events * new WideNumber(settings[Runs]);
        Effort.KeepToBudget(events, settings[Effort.MaxEvents], $"{settings[Runs]} runs", "give until, a time to end at");
        return events.ToDouble();
    }

    // Hands over the state at time 0 and after each event, and returns the time at which the path ends.
    private static double Walk(PathSimulator path, int run, MethodSettings settings, Action<double, long> see)
    {
        var (end, hasArrived) = (settings.Find(Until) ?? double.MaxValue, false);
        for (path.Restart(run); ; path.Fire())
        {
            see(path.Time, path.Size);
            if (!hasArrived && path.IsAtTarget)
            {
                (end, hasArrived) = (Math.Min(end, path.Time + settings[After]), true);
            }

            if (path.NextTime > end)
            {
                return end < double.MaxValue ? end : path.Time;
            }
        }
    }

    private static Series Record(PathSimulator path, int run, MethodSettings settings)
    {
        // The escape begins when the path last leaves the size in which it spends most of its time.
        var (stays, events, last) = (new Dictionary<long, (double Time, double Left)>(), 0L, (Time: 0.0, Size: 0L));
        var hasArrived = false;
        var end = Walk(path, run, settings, (time, size) =>
        {
            if (events++ > 0 && !hasArrived && stays.Count < SizesWatched)
            {
                ref var stay = ref CollectionsMarshal.GetValueRefOrAddDefault(stays, last.Size, out _);
                stay = (stay.Time + (time - last.Time), time);
            }

            (last, hasArrived) = ((time, size), hasArrived || path.IsAtTarget);
        });
        var escape = hasArrived ? stays.Values.DefaultIfEmpty().MaxBy(stay => stay.Time).Left : end;
        var downsampler = new PathDownsampler((int)settings[MaxRows], events, escape, end);
        Walk(path, run, settings, downsampler.Add);
        return downsampler.Finish(run.ToString(CultureInfo.InvariantCulture));
    }
}
