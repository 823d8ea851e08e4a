namespace SweepCluster.Numerics.Outputs.Trajectories;

/// <summary>
/// Keeps at most so many of a path's events. The first fifth of the rows are its first events, all of them, to show the
/// fluctuations as they are. The rest are the smallest and largest size in each of equal spans of time, so that no excursion
/// is lost: half of them over the wait, and half over the escape, however brief that is.
/// </summary>
/// <param name="events">The rows that the whole path has.</param>
internal sealed class PathDownsampler(int mostRows, long events, double escape, double end)
{
    private readonly List<(double Time, double Size)> rows = [];
    private readonly long unthinned = events < mostRows ? events : mostRows / 5;

    // Two rows a span, and room for the last event and the end.
    private readonly int spans = (mostRows - (mostRows / 5) - 2) / (escape < end ? 4 : 2);

    private (long Number, double Time, long Size) latest = (-1, 0, 0);
    private (long Number, double Time, long Size) smallest;
    private (long Number, double Time, long Size) largest;
    private long keptUpTo = -1;
    private int span = -1;

    public void Add(double time, long size)
    {
        latest = (latest.Number + 1, time, size);
        if (latest.Number < unthinned)
        {
            Keep(latest);
            return;
        }

        var isWaiting = time <= escape;
        var share = isWaiting ? time / escape : (time - escape) / (end - escape);
        if (Math.Min(spans - 1, (int)(share * spans)) + (isWaiting ? 0 : spans) is var current && current != span)
        {
            CloseSpan();
            (span, smallest, largest) = (current, latest, latest);
        }

        (smallest, largest) = (size < smallest.Size ? latest : smallest, size > largest.Size ? latest : largest);
    }

    public Series Finish(string label)
    {
        CloseSpan();
        Keep(latest);
        if (end > latest.Time)
        {
            rows.Add((end, latest.Size));
        }

        return new(label, [.. rows.Select(row => row.Time)], [.. rows.Select(row => row.Size)]);
    }

    private void CloseSpan()
    {
        Keep(smallest.Number < largest.Number ? smallest : largest);
        Keep(smallest.Number < largest.Number ? largest : smallest);
    }

    private void Keep((long Number, double Time, long Size) row)
    {
        if (row.Number > keptUpTo)
        {
            rows.Add((row.Time, row.Size));
            keptUpTo = row.Number;
        }
    }
}
