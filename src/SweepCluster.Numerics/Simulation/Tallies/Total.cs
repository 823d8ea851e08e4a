using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Simulation.Tallies;

/// <summary>A sum without any rounding: <paramref name="Whole"/> × 2^<paramref name="Exponent"/>.</summary>
internal readonly record struct Total(BigInteger Whole, long Exponent)
{
    public WideNumber Value => WideNumber.From(Whole, Exponent);

    /// <summary>The sum of so many equal terms.</summary>
    public static Total Of(WideNumber term, long count)
    {
        var builder = new TotalBuilder();
        builder.Add(term);
        var one = builder.Build();
        return one with { Whole = one.Whole * count };
    }

    public static Total operator +(Total left, Total right)
    {
        if (left.Whole.IsZero || right.Whole.IsZero)
        {
            return left.Whole.IsZero ? right : left;
        }

        var (fine, coarse) = left.Exponent < right.Exponent ? (left, right) : (right, left);
        return new(fine.Whole + (coarse.Whole << checked((int)(coarse.Exponent - fine.Exponent))), fine.Exponent);
    }
}

/// <summary>Gathers a <see cref="Total"/>, allocating only when a term is the first in its power of two.</summary>
internal sealed class TotalBuilder
{
    private const int FractionBits = 52;

    private readonly Dictionary<long, UInt128> octaves = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(WideNumber term)
    {
        if (!term.IsZero)
        {
            var (mantissa, exponent) = term.Parts;
            CollectionsMarshal.GetValueRefOrAddDefault(octaves, exponent - FractionBits, out _) += (ulong)(
                mantissa * (1L << FractionBits)
            );
        }
    }

    public Total Build() => octaves.Aggregate(default(Total), (sum, octave) => sum + new Total(octave.Value, octave.Key));
}
