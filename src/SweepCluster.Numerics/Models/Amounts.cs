namespace SweepCluster.Numerics.Models;

/// <summary>Tells whole numbers of molecules from fractional amounts.</summary>
internal static class Amounts
{
    /// <summary>
    /// Programs write a count as a concentration, which misses it by rounding, or in the seventh digit by another value of
    /// Avogadro's number.
    /// </summary>
    public static bool IsWhole(double amount)
    {
        var whole = Math.Round(amount);
        var size = Math.Abs(whole);
        return Math.Abs(amount - whole) <= Math.Max(Math.Min(1e-6 * size, 1e-3), 1e-14 * size);
    }
}
