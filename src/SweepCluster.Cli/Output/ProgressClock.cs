using SweepCluster.Storage;

namespace SweepCluster.Cli.Output;

/// <summary>
/// Estimates how far one sweep has come between the ends of its units. A unit in hand counts for the time that it has been seen
/// running, but never for all of its predicted time.
/// </summary>
internal sealed class ProgressClock
{
    private const double SecondsRemembered = 60;

    // A unit's progress is its share of the predicted time up to here, and then slows down.
    private const double SteadyShare = 0.8;

    // Past this multiple of its predicted time, nothing is known of when a unit ends.
    private const double OverdueShare = 2;

    // Of the price that is left. Where units in hand that are priced "at least" make up more, nothing is known of the end.
    private const double MostUnsureShare = 0.5;

    // A bar that is this full for so long has a wrong price behind it.
    private const double NearlyDone = 0.99;
    private const double MostSecondsNearlyDone = 5;

    private readonly Queue<(double At, double Done)> history = [];
    private Dictionary<int, double> starts = [];

    private double fraction;
    private double? nearlyDoneSince;
    private bool wasAllPriced;

    /// <summary>From 0 to 1, or null where it is not known. It falls only while points are being priced.</summary>
    public double? Fraction { get; private set; }

    /// <summary>Null if nothing is working on the sweep, or the fraction is not known.</summary>
    public double? SecondsLeft { get; private set; }

    /// <param name="now">In seconds, on any clock.</param>
    public void Update(Progress progress, IReadOnlyList<RunningUnit> running, double now)
    {
        starts = running.ToDictionary(unit => unit.Number, unit => starts.GetValueOrDefault(unit.Number, now));
        if (SweepWatcher.PredictSecondsLeft(progress) is null)
        {
            history.Clear();
            fraction = progress.Fraction;
            Fraction = progress is { IsActive: true, HasPrice: false } ? null : fraction;
            SecondsLeft = null;
            return;
        }

        var slowness = MeasureSlowness(progress, now);
        double Share(RunningUnit unit) => (now - starts[unit.Number]) / slowness / Math.Max(unit.Seconds, 1e-9);
        var done = progress.SecondsDone + running.Sum(unit => unit.Seconds * Slowed(Share(unit)));
        var longest = running.Select(unit => unit.Seconds * (1 - Slowed(Share(unit)))).DefaultIfEmpty().Max();
        fraction = Math.Clamp(done / Math.Max(progress.Seconds, 1e-9), wasAllPriced ? fraction : 0, 1);
        wasAllPriced = progress.UnitsUnpriced == 0;
        nearlyDoneSince = fraction >= NearlyDone ? nearlyDoneSince ?? now : null;
        var left = slowness * Math.Max(longest, (progress.Seconds - done) / progress.Threads);
        var overdue = running.Where(unit => Share(unit) > OverdueShare).Max(unit => now - (double?)starts[unit.Number]);

        // The last hundredth of a long sweep rightly takes long, and has the time left to show for it.
        var isStuck = now - nearlyDoneSince > MostSecondsNearlyDone && left < MostSecondsNearlyDone;
        var unsure = running.Where(unit => unit.IsLowerBound).Sum(unit => unit.Seconds);
        var isOpenEnded = unsure > MostUnsureShare * (progress.Seconds - progress.SecondsDone);
        var isKnown = !isStuck && !isOpenEnded && !(overdue > Math.Max(3, left));
        Fraction = isKnown ? fraction : null;
        SecondsLeft = isKnown ? left : null;
    }

    // Smooth where it starts to slow down, and short of 1 for ever.
    private static double Slowed(double share) =>
        share < SteadyShare ? share : 1 - (Math.Pow(1 - SteadyShare, 2) / (share + 1 - (2 * SteadyShare)));

    // Real time over predicted time, since no machine runs at quite the predicted speed. It is measured between the ends of
    // units in the last minute, once a unit or so per thread is done.
    private double MeasureSlowness(Progress progress, double now)
    {
        if (history.Count == 0 || history.Last().Done != progress.SecondsDone)
        {
            history.Enqueue((now, progress.SecondsDone));
        }

        while (history.Count > 2 && now - history.Peek().At > SecondsRemembered)
        {
            history.Dequeue();
        }

        var elapsed = history.Last().At - history.Peek().At;
        var gained = progress.SecondsDone - history.Peek().Done;
        return elapsed > 3 && gained > progress.Threads ? elapsed * Math.Min(progress.Threads, progress.Units) / gained : 1;
    }
}
