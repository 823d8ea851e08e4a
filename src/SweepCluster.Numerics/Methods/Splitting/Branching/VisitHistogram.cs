namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>
/// The events that an unsplit run is expected to have in each cell of one route, pooled over a pilot's rounds, and the splitting
/// factors that give every cell about the same number. For single steps those are the ones of least variance for the work.
/// </summary>
internal sealed class VisitHistogram(Cells cells)
{
    // The copies get about this many times the events of the unsplit runs.
    private const double CopyEffort = 4;

    // Splitting gains nothing above this probability, and could give estimates over 1.
    private const double RareBelow = 0.2;

    private const double LargestFactor = 1e300;

    // Visits come in clusters. So many clusters are taken as possibly missed in a cell, and a round has 30 times as many.
    private const double UnseenClusters = 10;
    private const double RoundToUnseen = 30;
    private const double MostStepsPerCluster = 1000;

    // The levels become so many times as wide when the runs pass the last.
    private const double Widening = 8;

    private readonly double[] visits = new double[cells.Count];

    // The runs so far times their factors: the unsplit runs that would have been expected to make as many visits.
    private readonly double[] exposures = new double[cells.Count];

    private int cellsVisited;
    private int highestLevel;

    // The largest factor of a cell that has been visited.
    private double depth;

    public Cells Cells => cells;

    /// <summary>The mean number of steps for which a path stayed in a cell, in the last round.</summary>
    public double StepsPerCluster { get; private set; } = 1;

    /// <summary>Whether the last round visited a cell with twice the factor of any before.</summary>
    public bool HasDeepened { get; private set; }

    /// <summary>The steps that a round needs to tell these cells' factors.</summary>
    public double StepsWanted => RoundToUnseen * UnseenVisits * (cellsVisited / Math.Sqrt(cells.Columns));

    // The visits that a cell may have missed by chance, which keeps the factors cautious.
    private double UnseenVisits => UnseenClusters * StepsPerCluster;

    /// <summary>This histogram, or an empty one with wider levels if the runs have passed its last.</summary>
    public VisitHistogram WidenIfPassed() =>
        highestLevel == Cells.Levels - 1 && double.IsFinite(Widening * cells.Width)
            ? new(cells.WithWidth(Widening * cells.Width)) { StepsPerCluster = StepsPerCluster }
            : this;

    public void Add(double[] counts, double cellChanges, double[] factors, long runs)
    {
        var depthBefore = depth;
        for (var cell = 0; cell < visits.Length; cell++)
        {
            if (counts[cell] > 0)
            {
                cellsVisited += visits[cell] == 0 ? 1 : 0;
                highestLevel = Math.Max(highestLevel, cell % Cells.Levels);
                depth = Math.Max(depth, factors[cell]);
            }

            visits[cell] += counts[cell];
            exposures[cell] += runs * factors[cell];
        }

        HasDeepened = depth >= 2 * depthBefore;
        StepsPerCluster = Math.Clamp((counts.Sum() + 1) / (cellChanges + runs), 1, MostStepsPerCluster);
    }

    /// <summary>Keeps what is known when the runs become so many times as long.</summary>
    public void Lengthen(double ratio)
    {
        for (var cell = 0; cell < visits.Length; cell++)
        {
            exposures[cell] /= ratio;
        }
    }

    /// <summary>
    /// Whether any cell that matters to so small a probability would have been visited by now. One route may reach the target
    /// long before a likelier one has been followed to its end.
    /// </summary>
    public bool IsExplored(double probability) =>
        probability > RareBelow || exposures.Chunk(Cells.Levels).All(column => column[^1] * Floor(probability) >= UnseenVisits);

    /// <summary>The expected events of the copies of one run.</summary>
    public double PredictCopyEvents(double[] factors)
    {
        var sum = 0.0;
        for (var cell = 0; cell < factors.Length; cell++)
        {
            sum += factors[cell] == 1 ? 0 : (factors[cell] - 1) * Expected(cell, 0);
        }

        return sum;
    }

    /// <param name="probability">That a run succeeds, or 0 while that is unknown. No cell is worth splitting beyond it.</param>
    /// <param name="routes">Their number. Only some share the successes, so the copies grow with its square root.</param>
    public double[] FindFactors(double probability, int routes)
    {
        var factors = new double[visits.Length];
        Array.Fill(factors, 1);
        if (cellsVisited == 0 || probability > RareBelow)
        {
            return factors;
        }

        var expected = Enumerable.Range(0, visits.Length).Select(cell => Expected(cell, 0)).ToArray();
        var wanted = Math.Min(expected.Max(), CopyEffort / Math.Sqrt(routes) * expected.Sum() / cellsVisited);
        for (var first = 0; first < visits.Length; first += Cells.Levels)
        {
            // Taking the most at or above each level makes the factors rise with the progress. Past a threshold, where nearly
            // every path succeeds, copies cost events and remove no variance. If those levels have V visits in all, the least
            // variance for the work is with the factor of a level that has 2·√(probability·V).
            var floor = Floor(probability);
            var most = floor;
            var above = 0.0;
            for (var cell = first + Cells.Levels - 1; cell >= first; cell--)
            {
                above += expected[cell];
                most = Math.Max(most, Math.Max(Expected(cell, UnseenVisits), 2 * Math.Sqrt(floor) * Math.Sqrt(above)));
                factors[cell] = Math.Clamp(wanted / most, 1, LargestFactor);
            }
        }

        return factors;
    }

    // The columns share the successes.
    private double Floor(double probability) => probability / Math.Sqrt(cells.Columns);

    private double Expected(int cell, double extraVisits) =>
        exposures[cell] == 0 ? 0 : (visits[cell] + extraVisits) / exposures[cell];
}
