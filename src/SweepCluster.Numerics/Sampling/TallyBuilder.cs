using System.Numerics;
using System.Runtime.InteropServices;

namespace SweepCluster.Numerics.Sampling;

/// <summary>Gathers samples into a <see cref="Tally"/>, allocating only when a sample is the first in its power of two.</summary>
internal sealed class TallyBuilder
{
    private const int FractionBits = 52;

    private readonly Dictionary<long, Octave> octaves = [];

    public void Add(WideNumber sample)
    {
        var (mantissa, exponent) = sample.Parts;
        var whole = (ulong)(mantissa * (1L << FractionBits));
        ref var octave = ref CollectionsMarshal.GetValueRefOrAddDefault(octaves, exponent - FractionBits, out _);
        octave.Samples++;
        octave.Sum += whole;
        octave.SquaresHigh += Math.BigMul(whole, whole, out var low);
        octave.SquaresLow += low;
    }

    public Tally Build(long events) => octaves.Aggregate(
        Tally.Empty with { Events = events },
        (tally, each) => tally + new Tally(
            each.Value.Samples, 0, each.Key, each.Value.Sum, ((BigInteger)each.Value.SquaresHigh << 64) + each.Value.SquaresLow));

    private struct Octave
    {
        public long Samples;
        public UInt128 Sum;
        public UInt128 SquaresHigh;
        public UInt128 SquaresLow;
    }
}
