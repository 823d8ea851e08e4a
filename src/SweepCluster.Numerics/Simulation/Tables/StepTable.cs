using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation.Tables;

/// <summary>The rates in the form that the kernel reads: per index, an integer threshold and a scaled mean wait.</summary>
internal sealed class StepTable
{
    private readonly RateTable rates;

    private StepTable(RateTable rates, WaitBand band, int narrow, int? wide)
    {
        this.rates = rates;
        TimeExponent = band.TimeExponent;
        Entries = new long[rates.Length + ScalarTrajectory.BlockLength];
        Array.Fill(Entries, int.MaxValue);
        for (var index = 0; index < rates.Length; index++)
        {
            var (draws, rareIsToward) = RarerStep(rates, index);
            var threshold = (rareIsToward ? (uint)draws : ~(uint)draws) ^ 0x80000000;
            Entries[index] = ((long)band.Waits[index] << 32) | threshold;
        }

        Narrow = new(this, narrow, NarrowWindow.Half);
        Wide = wide is { } first ? new(this, first, WideWindow.Half) : null;
    }

    public int Length => rates.Length;

    public int Start => rates.Start;

    public StepWindow Narrow { get; }

    public StepWindow? Wide { get; }

    /// <summary>
    /// Each index's threshold and wait. For the length of a block from the target on, they lead upward and take no time.
    /// </summary>
    public long[] Entries { get; }

    public int TimeExponent { get; }

    /// <summary>Almost always one table; see <see cref="WaitBand"/>.</summary>
    public static IEnumerable<StepTable> Bands(RateTable rates)
    {
        var narrow = StepWindow.FindNarrow(rates).First;
        var wide = StepWindow.FindWide(rates);
        double[] totals = [.. rates.Toward.Zip(rates.Away, (toward, away) => toward + away)];
        return WaitBand.Split(totals).Select(band => new StepTable(rates, band, narrow, wide));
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
