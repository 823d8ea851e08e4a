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

    private readonly Queue<(double At, double Done)> history = [];
    private Dictionary<int, double> starts = [];

    /// <summary>From 0 to 1. It never falls.</summary>
    public double Fraction { get; private set; }

    /// <summary>Null if nothing is working on the sweep.</summary>
    public double? SecondsLeft { get; private set; }

    /// <summary>For how long a unit has run that should have ended long ago; otherwise null.</summary>
    public double? SecondsOverdue { get; private set; }

    /// <param name="now">In seconds, on any clock.</param>
    public void Update(Progress progress, IReadOnlyList<RunningUnit> running, double now)
    {
        starts = running.ToDictionary(unit => unit.Number, unit => starts.GetValueOrDefault(unit.Number, now));
        if (SweepWatcher.PredictSecondsLeft(progress) is null)
        {
            history.Clear();
            Fraction = progress.Fraction;
            SecondsLeft = null;
            return;
        }

        var slowness = MeasureSlowness(progress, now);
        double Share(RunningUnit unit) => (now - starts[unit.Number]) / slowness / Math.Max(unit.Seconds, 1e-9);
        var done = progress.SecondsDone + running.Sum(unit => unit.Seconds * Slowed(Share(unit)));
        var longest = running.Select(unit => unit.Seconds * (1 - Slowed(Share(unit)))).DefaultIfEmpty().Max();
        Fraction = Math.Clamp(done / Math.Max(progress.Seconds, 1e-9), Fraction, 1);
        SecondsLeft = slowness * Math.Max(longest, (progress.Seconds - done) / progress.Threads);
        var overdue = running.Where(unit => Share(unit) > OverdueShare).Max(unit => now - (double?)starts[unit.Number]);
        SecondsOverdue = overdue > Math.Max(3, SecondsLeft.Value) ? overdue : null;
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
