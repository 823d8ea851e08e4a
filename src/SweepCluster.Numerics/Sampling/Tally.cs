using System.Numerics;

namespace SweepCluster.Numerics.Sampling;

/// <summary>
/// Σt and Σt² over some samples, without any rounding. Tallies therefore add up to the same bits in any order and
/// grouping, which is what lets a point be split among workers or extended later.
/// </summary>
/// <param name="Exponent">Σt = <paramref name="Sum"/> × 2^Exponent, and Σt² = <paramref name="SumOfSquares"/> × 4^Exponent.</param>
internal sealed record Tally(long Samples, long Events, long Exponent, BigInteger Sum, BigInteger SumOfSquares)
{
    public static Tally Empty { get; } = new(0, 0, 0, 0, 0);

    public static Tally operator +(Tally left, Tally right)
    {
        var (fine, coarse) = right.Sum.IsZero || (!left.Sum.IsZero && left.Exponent < right.Exponent) ? (left, right) : (right, left);
        var shift = coarse.Sum.IsZero ? 0 : checked((int)(coarse.Exponent - fine.Exponent));
        return new(
            left.Samples + right.Samples,
            left.Events + right.Events,
            fine.Exponent,
            fine.Sum + (coarse.Sum << shift),
            fine.SumOfSquares + (coarse.SumOfSquares << (2 * shift)));
    }

    public static Tally FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        BigInteger ReadBig() => new(reader.ReadBytes(reader.ReadInt32()));
        return new(reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64(), ReadBig(), ReadBig());
    }

    /// <summary>The stored form. Changing it means raising the algorithm version of every sampling method.</summary>
    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Samples);
        writer.Write(Events);
        writer.Write(Exponent);
        foreach (var big in (ReadOnlySpan<BigInteger>)[Sum, SumOfSquares])
        {
            writer.Write(big.GetByteCount());
            writer.Write(big.ToByteArray());
        }

        return stream.ToArray();
    }

    /// <summary>The sample mean, with the cv and standard error from the unbiased sample variance. Needs two samples.</summary>
    public Estimate ToEstimate()
    {
        var mean = WideNumber.From(Sum, Exponent) / new WideNumber(Samples);
        var scatter = WideNumber.From((Samples * SumOfSquares) - (Sum * Sum), 2 * Exponent);
        var cv = ((scatter / new WideNumber(Samples * (Samples - 1.0))).Sqrt() / mean).ToDouble();
        return Estimate.Ok(mean.Log10, cv, cv / Math.Sqrt(Samples), Samples, Events);
    }
}
