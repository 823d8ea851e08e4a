using System.Runtime.CompilerServices;

namespace SweepCluster.Numerics.Outputs.Trajectories;

/// <summary>
/// Keeps at most so many of a path's events. The first fifth of the rows are its first events, all of them, to show the
/// fluctuations as they are. The rest are the smallest and largest size in each of equal spans of time, so that no excursion
/// is lost: half of them over the wait, and half over the escape, however brief that is. All variables keep the same events.
/// </summary>
internal sealed class PathDownsampler
{
    // The extremes of more species would leave too few spans.
    private const int MostSpeciesWatched = 4;

    private readonly List<double[]> rows = [];
    private readonly long unthinned;
    private readonly int spans;
    private readonly double escape;
    private readonly double end;

    // For each watched species, the row with its smallest size in this span and the row with its largest.
    private readonly Row[] extremes;
    private readonly Row latest;
    private long keptUpTo = -1;
    private int span = -1;

    /// <param name="events">The rows that the whole path has.</param>
    public PathDownsampler(int species, int variables, int mostRows, long events, double escape, double end)
    {
        this.escape = escape;
        this.end = end;
        unthinned = events < mostRows ? events : mostRows / 5;
        latest = new(variables);
        var watched = Math.Min(species, Math.Clamp(mostRows / 100, 1, MostSpeciesWatched));
        extremes = [.. Enumerable.Range(0, 2 * watched).Select(_ => new Row(variables))];

        // There must be room for the last event and the end.
        spans = (mostRows - (mostRows / 5) - 2) / extremes.Length / (escape < end ? 2 : 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double time, ReadOnlySpan<double> values)
    {
        latest.Number++;
        for (var i = 0; i < values.Length; i++)
        {
            latest.Cells[i] = values[i];
        }

        latest.Cells[^1] = time;
        if (latest.Number < unthinned)
        {
            Keep(latest);
            return;
        }

        var isWaiting = time <= escape;
        var share = isWaiting ? time / escape : (time - escape) / (end - escape);
        var current = Math.Min(spans - 1, (int)(share * spans)) + (isWaiting ? 0 : spans);
        var isNewSpan = current != span;
        if (isNewSpan)
        {
            CloseSpan();
            span = current;
        }

        for (var i = 0; i < extremes.Length; i++)
        {
            var excess = values[i / 2] - extremes[i].Cells[i / 2];
            if (isNewSpan || (i % 2 == 0 ? excess < 0 : excess > 0))
            {
                extremes[i].Number = latest.Number;
                latest.Cells.CopyTo(extremes[i].Cells.AsSpan());
            }
        }
    }

    /// <summary>The rows that are kept, each with its variables and then its time.</summary>
    /// <param name="values">At the end.</param>
    public List<double[]> Finish(ReadOnlySpan<double> values)
    {
        CloseSpan();
        Keep(latest);
        if (end > latest.Cells[^1])
        {
            rows.Add([.. values, end]);
        }

        return rows;
    }

    private void CloseSpan()
    {
        foreach (var row in extremes.OrderBy(row => row.Number))
        {
            Keep(row);
        }
    }

    private void Keep(Row row)
    {
        if (row.Number > keptUpTo)
        {
            rows.Add([.. row.Cells]);
            keptUpTo = row.Number;
        }
    }

    private sealed class Row(int variables)
    {
        public long Number { get; set; } = -1;

        public double[] Cells { get; } = new double[variables + 1];
    }
}
