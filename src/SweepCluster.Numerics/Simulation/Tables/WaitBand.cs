namespace SweepCluster.Numerics.Simulation.Tables;

/// <summary>
/// The mean waits as the kernels read them. Where they span more than singles can (r below 1e-50 or so), each band holds some
/// of them and zeros for the rest. All bands walk the same path, so a trajectory's time is the sum over the bands.
/// </summary>
/// <param name="Waits">The bits of the singles −ln 2/(total rate)/2^TimeExponent.</param>
internal sealed record WaitBand(int[] Waits, int TimeExponent)
{
    // Scaled waits lie between 2^-81 and 2^101, so that a block's sum is always a normal single.
    private const int OctavesPerBand = 180;
    private const int TopOctave = 100;

    /// <param name="totals">The rate of leaving each state; zero where there is no state.</param>
    public static IEnumerable<WaitBand> Split(double[] totals)
    {
        var bands = new SortedDictionary<int, WaitBand>();
        var slowest = Math.ILogB(totals.Where(rate => rate > 0).Min());
        for (var state = 0; state < totals.Length; state++)
        {
            if (totals[state] > 0)
            {
                var number = (Math.ILogB(totals[state]) - slowest) / OctavesPerBand;
                if (!bands.TryGetValue(number, out var band))
                {
                    band = new(new int[totals.Length], -slowest - (number * OctavesPerBand) - TopOctave);
                    bands[number] = band;
                }

                var wait = -0.69314718055994531 / Math.ScaleB(totals[state], band.TimeExponent);
                band.Waits[state] = BitConverter.SingleToInt32Bits((float)wait);
            }
        }

        return bands.Values;
    }
}
