using System.Globalization;
using System.Numerics;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Grids;

/// <summary>
/// Points that fill a unit cube evenly. Each coordinate comes from the seed and the point's index by whole-number
/// arithmetic alone, so any worker finds any point, with the same bits.
/// </summary>
internal sealed record Sample(bool IsSobol, long Count, long Seed)
{
    private const int FeistelRounds = 8;

    /// <summary>A coordinate of every point, strictly between 0 and 1.</summary>
    public Func<long, double> Coordinate(int dimension)
    {
        var key = default(ContentKey).With("sample", dimension).With(Seed.ToString(CultureInfo.InvariantCulture));
        if (IsSobol)
        {
            var sobol = new Sobol(dimension);
            return index => Fraction(Scramble(sobol[(uint)index], key.High));
        }

        // A Latin hypercube: every one of Count equal slices has one point, anywhere within it.
        return index => (Permute((ulong)index, key.High) + Fraction((uint)SplitMix.At(key.Low, (ulong)index))) / Count;
    }

    private static double Fraction(uint bits) => (bits + 0.5) / (1L << 32);

    // Owen's scrambling: each digit is flipped at random, by the digits above it. That keeps the sequence's balance.
    private static uint Scramble(uint digits, ulong key)
    {
        var flips = 0u;
        for (var bit = 0; bit < 32; bit++)
        {
            flips |= (uint)(SplitMix.At(key, ((1UL << 32) | digits) >> (bit + 1)) & 1) << bit;
        }

        return digits ^ flips;
    }

    // A Feistel network permutes a power of four; repeating it until the value is below Count permutes those.
    private ulong Permute(ulong value, ulong key)
    {
        var half = Math.Max(3, (BitOperations.Log2((ulong)Count) / 2) + 1);
        var mask = (1UL << half) - 1;
        do
        {
            var left = value >> half;
            var right = value & mask;
            for (var round = 0UL; round < FeistelRounds; round++)
            {
                var mixed = left ^ (SplitMix.At(key, (round << 32) | right) & mask);
                left = right;
                right = mixed;
            }

            value = (left << half) | right;
        } while (value >= (ulong)Count);

        return value;
    }
}
