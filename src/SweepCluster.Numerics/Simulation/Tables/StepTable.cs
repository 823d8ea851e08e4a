using SweepCluster.Numerics.Chains.SingleStep;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation.Tables;

/// <summary>The rates in the form that the kernel reads: per index, an integer threshold and a scaled mean wait.</summary>
internal sealed class StepTable
{
    /// <summary>The entries that a vector can look up without a gather.</summary>
    public const int HalfWindow = 16;

    /// <summary>The neighbouring states that a block can then move among.</summary>
    public const int WindowSize = (2 * HalfWindow) - 2;

    private readonly RateTable rates;

    private StepTable(RateTable rates, int window, WaitBand band)
    {
        this.rates = rates;
        Window = window;
        TimeExponent = band.TimeExponent;
        Entries = new long[rates.Length + ScalarTrajectory.BlockLength];
        Array.Fill(Entries, int.MaxValue);
        for (var index = 0; index < rates.Length; index++)
        {
            var (draws, rareIsToward) = RarerStep(rates, index);
            var threshold = (rareIsToward ? (uint)draws : ~(uint)draws) ^ 0x80000000;
            Entries[index] = ((long)band.Waits[index] << 32) | threshold;
        }

        for (var offset = 0; offset < 2 * HalfWindow; offset++)
        {
            var place = (offset % 2 * HalfWindow) + (offset / 2);
            WindowEntries[place] = Threshold(Math.Max(0, window + offset));
            WindowEntries[place + (2 * HalfWindow)] = Wait(Math.Max(0, window + offset));
        }
    }

    public int Length => rates.Length;

    public int Start => rates.Start;

    /// <summary>The first index of the window in which most events happen. It is odd if the start is, and may be −1.</summary>
    public int Window { get; }

    /// <summary>
    /// Each index's threshold and wait. For the length of a block from the target on, they lead upward and take no time.
    /// </summary>
    public long[] Entries { get; }

    /// <summary>The thresholds at the window's even offsets and at its odd ones, and then the waits likewise.</summary>
    public int[] WindowEntries { get; } = new int[4 * HalfWindow];

    public int TimeExponent { get; }

    /// <summary>Almost always one table; see <see cref="WaitBand"/>.</summary>
    public static IEnumerable<StepTable> Bands(RateTable rates)
    {
        var busiest = rates.BusiestWindow(WindowSize).First;
        var window = busiest - ((busiest ^ rates.Start) & 1);
        double[] totals = [.. rates.Toward.Zip(rates.Away, (toward, away) => toward + away)];
        return WaitBand.Split(totals).Select(band => new StepTable(rates, window, band));
    }

    /// <summary>A signed draw below it steps toward the target, one above it away; see <see cref="BreakTie"/>.</summary>
    public int Threshold(int index) => (int)Entries[index];

    /// <inheritdoc cref="WaitBand.Waits"/>
    public int Wait(int index) => (int)(Entries[index] >> 32);

    /// <summary>
    /// Whether to step toward the target after a draw equal to the threshold, by the probability's further digits.
    /// </summary>
    public bool BreakTie(int index, ref Generator<Lanes32> generator)
    {
        var (digits, rareIsToward) = RarerStep(rates, index);
        return Generator.Chance(digits - Math.Floor(digits), ref generator) == rareIsToward;
    }

    // The smaller probability, times 2^32: the larger one has lost the digits that matter.
    private static (double Draws, bool IsToward) RarerStep(RateTable rates, int index)
    {
        var toward = rates.Toward[index];
        var away = rates.Away[index];
        return (Math.Min(toward, away) / (toward + away) * Generator.Draws, toward < away);
    }
}
