namespace SweepCluster.Numerics.Core;

internal static class Roots
{
    /// <summary>
    /// The last double between two that are not negative at which a falling function is still positive or zero. Bisecting the
    /// bit patterns, which are ordered as the numbers are, finds a root of 1e-300 as accurately as one of 1e6, in 63 steps at
    /// most.
    /// </summary>
    public static double LastPositive(Func<double, double> falling, double from, double to)
    {
        var low = BitConverter.DoubleToInt64Bits(from);
        var high = BitConverter.DoubleToInt64Bits(to);
        while (high - low > 1)
        {
            var middle = low + ((high - low) / 2);
            (low, high) = falling(BitConverter.Int64BitsToDouble(middle)) >= 0 ? (middle, high) : (low, middle);
        }

        return BitConverter.Int64BitsToDouble(low);
    }
}
