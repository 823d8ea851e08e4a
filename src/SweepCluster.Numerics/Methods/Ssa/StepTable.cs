using SweepCluster.Numerics.Methods.Ssa.Lanes;

namespace SweepCluster.Numerics.Methods.Ssa;

/// <summary>The rates in the form that the kernel reads: per rung, an integer threshold and a scaled mean wait.</summary>
internal sealed class StepTable
{
    /// <summary>The rungs that a vector can look up without a gather.</summary>
    public const int WindowSize = 32;

    // Scaled waits lie between 2^-81 and 2^101, so that a block's sum is always a normal single.
    private const int OctavesPerBand = 180;
    private const int TopOctave = 100;
    private const double Draws = 4294967296;

    private readonly RateTable rates;

    private StepTable(RateTable rates, int window, int[] thresholds, int[] waits, int timeExponent) =>
        (this.rates, Window, Thresholds, Waits, TimeExponent) = (rates, window, thresholds, waits, timeExponent);

    public int Rungs => rates.Rungs;

    public int Start => rates.Start;

    /// <summary>The first rung of the window in which most events happen.</summary>
    public int Window { get; }

    /// <summary>A signed draw below the threshold steps toward the target, one above it away; see <see cref="BreakTie"/>.</summary>
    public int[] Thresholds { get; }

    /// <summary>The bits of the singles −ln 2/(λ + μ)/2^<see cref="TimeExponent"/>.</summary>
    public int[] Waits { get; }

    public int TimeExponent { get; }

    /// <summary>
    /// Almost always one table. Where the mean waits span more than singles can (r below 1e-50 or so), each table holds one
    /// band of them and zeros for the rest. All walk the same path, so a trajectory's time is the sum over the tables.
    /// </summary>
    public static IEnumerable<StepTable> Bands(RateTable rates)
    {
        var window = rates.BusiestWindow(WindowSize).First;
        var thresholds = new int[rates.Rungs + WindowSize];
        var slowest = double.MaxValue;
        for (var rung = 0; rung < rates.Rungs; rung++)
        {
            var (draws, rareIsToward) = RarerStep(rates, rung);
            var belowIt = (uint)draws;
            thresholds[rung] = (int)(rareIsToward ? belowIt : ~belowIt) ^ int.MinValue;
            slowest = Math.Min(slowest, rates.Toward[rung] + rates.Away[rung]);
        }

        var bands = new SortedDictionary<int, StepTable>();
        for (var rung = 0; rung < rates.Rungs; rung++)
        {
            var rate = rates.Toward[rung] + rates.Away[rung];
            var band = (Math.ILogB(rate) - Math.ILogB(slowest)) / OctavesPerBand;
            if (!bands.TryGetValue(band, out var table))
            {
                var timeExponent = -Math.ILogB(slowest) - (band * OctavesPerBand) - TopOctave;
                bands[band] = table = new(rates, window, thresholds, new int[thresholds.Length], timeExponent);
            }

            table.Waits[rung] = BitConverter.SingleToInt32Bits((float)(-0.69314718055994531 / Math.ScaleB(rate, table.TimeExponent)));
        }

        return bands.Values;
    }

    /// <summary>
    /// Whether to step toward the target after a draw equal to the threshold. Further draws are compared with the further
    /// digits of the probability, so none is rounded away, however small.
    /// </summary>
    public bool BreakTie(int rung, ref Generator<Lanes32> generator)
    {
        var (digits, rareIsToward) = RarerStep(rates, rung);
        while ((digits = (digits - Math.Floor(digits)) * Draws) > 0)
        {
            var draw = (uint)generator.Next().Bits;
            if (draw != (uint)digits)
            {
                return (draw < (uint)digits) == rareIsToward;
            }
        }

        return !rareIsToward;
    }

    // The smaller probability, times 2^32: the larger one has lost the digits that matter.
    private static (double Draws, bool IsToward) RarerStep(RateTable rates, int rung)
    {
        var (toward, away) = (rates.Toward[rung], rates.Away[rung]);
        return (Math.Min(toward, away) / (toward + away) * Draws, toward < away);
    }
}
