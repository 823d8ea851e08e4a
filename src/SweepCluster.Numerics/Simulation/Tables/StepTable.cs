using SweepCluster.Numerics.Chains.SingleStep;
using SweepCluster.Numerics.Simulation.Lanes;

namespace SweepCluster.Numerics.Simulation.Tables;

/// <summary>The rates in the form that the kernel reads: per index, an integer threshold and a scaled mean wait.</summary>
internal sealed class StepTable
{
    /// <summary>The states that a vector can look up without a gather.</summary>
    public const int WindowSize = 32;

    private readonly RateTable rates;

    private StepTable(RateTable rates, int window, int[] thresholds, int[] waits, int timeExponent) =>
        (this.rates, Window, Thresholds, Waits, TimeExponent) = (rates, window, thresholds, waits, timeExponent);

    public int Length => rates.Length;

    public int Start => rates.Start;

    /// <summary>The first index of the window in which most events happen.</summary>
    public int Window { get; }

    /// <summary>
    /// A signed draw below the threshold steps toward the target, one above it away; see <see cref="BreakTie"/>.
    /// </summary>
    public int[] Thresholds { get; }

    /// <inheritdoc cref="WaitBand.Waits"/>
    public int[] Waits { get; }

    public int TimeExponent { get; }

    /// <summary>Almost always one table; see <see cref="WaitBand"/>.</summary>
    public static IEnumerable<StepTable> Bands(RateTable rates)
    {
        var window = rates.BusiestWindow(WindowSize).First;
        var (thresholds, totals) = (new int[rates.Length + WindowSize], new double[rates.Length + WindowSize]);
        for (var index = 0; index < rates.Length; index++)
        {
            var (draws, rareIsToward) = RarerStep(rates, index);
            var belowIt = (uint)draws;
            thresholds[index] = (int)(rareIsToward ? belowIt : ~belowIt) ^ int.MinValue;
            totals[index] = rates.Toward[index] + rates.Away[index];
        }

        return WaitBand.Split(totals).Select(band => new StepTable(rates, window, thresholds, band.Waits, band.TimeExponent));
    }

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
        var (toward, away) = (rates.Toward[index], rates.Away[index]);
        return (Math.Min(toward, away) / (toward + away) * Generator.Draws, toward < away);
    }
}
