using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Methods.Trajectories;

/// <summary>
/// Keeps at most so many of a path's events. The first fifth of the rows are its first events, all of them, to show the
/// fluctuations as they are. The rest are the smallest and largest size in each of equal spans of time, so that no excursion
/// is lost: half of them over the wait, and half over the escape, however brief that is. All variables keep the same events.
/// </summary>
internal sealed class PathDownsampler
{
    // The extremes of more species would leave too few spans.
    private const int MostSpeciesWatched = 4;

    private readonly RecordedVariables variables;
    private readonly List<double[]> rows = [];
    private readonly long unthinned;
    private readonly int spans;
    private readonly double escape;
    private readonly double end;

    // For each watched species, the row with its smallest size in this span and the row with its largest.
    private readonly (Row Smallest, Row Largest)[] extremes;
    private readonly Row latest;

    // The latest row is read only if it is needed. These are its time and its value of e.
    private (double Time, double Environment) moment;
    private bool isRead;
    private long keptUpTo = -1;
    private int span = -1;

    /// <param name="events">The rows that the whole path has.</param>
    public PathDownsampler(RecordedVariables variables, int mostRows, long events, double escape, double end)
    {
        this.variables = variables;
        this.escape = escape;
        this.end = end;
        unthinned = events < mostRows ? events : mostRows / 5;
        var columns = variables.Names.Length + 1;
        latest = new(columns);
        var watched = Math.Min(Math.Max(1, variables.Species), Math.Clamp(mostRows / 100, 1, MostSpeciesWatched));
        extremes = [.. Enumerable.Range(0, watched).Select(_ => (new Row(columns), new Row(columns)))];

        // There must be room for the last event and the end.
        spans = (mostRows - (mostRows / 5) - 2) / (2 * watched) / (escape < end ? 2 : 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void See(PathSimulator path)
    {
        var state = path.State;
        var time = state.Time;
        moment = (time, state.Environment);
        isRead = false;
        latest.Number++;
        if (latest.Number < unthinned)
        {
            Keep(Latest(state));
            return;
        }

        var isWaiting = time <= escape;
        var share = isWaiting ? time / Math.Max(escape, double.Epsilon) : (time - escape) / (end - escape);
        var current = Math.Min(spans - 1, double.ConvertToIntegerNative<int>(share * spans)) + (isWaiting ? 0 : spans);
        if (current != span)
        {
            CloseSpan();
            span = current;
            foreach (var (smallest, largest) in extremes)
            {
                smallest.CopyFrom(Latest(state));
                largest.CopyFrom(latest);
            }
        }

        for (var i = 0; i < extremes.Length; i++)
        {
            var (smallest, largest) = extremes[i];
            var value = variables.Read(state, i);
            if (value < smallest.Cells[i])
            {
                smallest.CopyFrom(Latest(state));
            }
            else if (value > largest.Cells[i])
            {
                largest.CopyFrom(Latest(state));
            }
        }
    }

    /// <summary>The rows that are kept, each with its variables and then its time.</summary>
    /// <param name="state">At the end.</param>
    public List<double[]> Finish(ModelState state)
    {
        CloseSpan();
        var atEnd = (state.Time, state.Environment);
        (state.Time, state.Environment) = moment;
        Keep(Latest(state));
        (state.Time, state.Environment) = atEnd;
        if (end > latest.Cells[^1])
        {
            Read(state, latest.Cells);
            rows.Add(latest.Cells);
        }

        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Read(ModelState state, double[] cells)
    {
        for (var i = 0; i < cells.Length - 1; i++)
        {
            cells[i] = variables.Read(state, i);
        }

        cells[^1] = state.Time;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Row Latest(ModelState state)
    {
        if (!isRead)
        {
            Read(state, latest.Cells);
            isRead = true;
        }

        return latest;
    }

    private void CloseSpan()
    {
        foreach (var row in extremes.SelectMany(pair => new[] { pair.Smallest, pair.Largest }).OrderBy(row => row.Number))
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

    private sealed class Row(int columns)
    {
        public long Number { get; set; } = -1;

        public double[] Cells { get; } = new double[columns];

        public void CopyFrom(Row other)
        {
            Number = other.Number;
            other.Cells.CopyTo(Cells.AsSpan());
        }
    }
}
