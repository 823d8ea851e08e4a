namespace SweepCluster.Numerics.Core;

/// <summary>SplitMix64 (Steele, Lea and Flood 2014), at any position. Stored results depend on its bits.</summary>
internal static class SplitMix
{
    /// <summary>The fraction of the golden ratio, made odd. Its multiples spread evenly, so hashes use it too.</summary>
    public const ulong GoldenStep = 0x9E3779B97F4A7C15;

    /// <summary>The stepped seed, mixed so that every input bit reaches every output bit (Stafford's variant 13).</summary>
    /// <param name="step">Odd, so that each position gives another number.</param>
    public static ulong At(ulong seed, ulong position, ulong step = GoldenStep)
    {
        var bits = seed + (position * step);
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
