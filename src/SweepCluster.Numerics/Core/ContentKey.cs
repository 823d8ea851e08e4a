using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace SweepCluster.Numerics.Core;

/// <summary>
/// 128 bits of SHA-256 that name what was asked. Stored results are found by these keys and random streams start from
/// them, so the way they are derived must never change.
/// </summary>
internal readonly record struct ContentKey(ulong High, ulong Low)
{
    /// <summary>The key of this key followed by a label and some numbers.</summary>
    public ContentKey With(string label, params ReadOnlySpan<double> numbers)
    {
        var length = 24 + (8 * numbers.Length) + Encoding.UTF8.GetByteCount(label);
        var bytes = length <= 256 ? stackalloc byte[length] : new byte[length];
        Write(bytes);
        BinaryPrimitives.WriteInt64BigEndian(bytes[16..], numbers.Length);
        for (var i = 0; i < numbers.Length; i++)
        {
            // Adding zero turns −0 into 0.
            BinaryPrimitives.WriteDoubleBigEndian(bytes[(24 + (8 * i))..], numbers[i] + 0.0);
        }

        Encoding.UTF8.GetBytes(label, bytes[(24 + (8 * numbers.Length))..]);
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        SHA256.HashData(bytes, hash);
        return new(BinaryPrimitives.ReadUInt64BigEndian(hash), BinaryPrimitives.ReadUInt64BigEndian(hash[8..]));
    }

    /// <summary>The random stream of a method for what this key names.</summary>
    public ContentKey StreamFor(string method, long seed) => With(method).With(seed.ToString(CultureInfo.InvariantCulture));

    public Guid ToGuid()
    {
        Span<byte> bytes = stackalloc byte[16];
        Write(bytes);
        return new(bytes, bigEndian: true);
    }

    /// <summary>
    /// The seed of one numbered sample: both halves of the key, stepped by the number and scrambled. The steps are the
    /// fractions of the golden ratio and of √2, made odd.
    /// </summary>
    public (ulong High, ulong Low) Scrambled(long number) =>
        (SplitMix.At(High, (ulong)number), SplitMix.At(Low, (ulong)number, step: 0x6A09E667F3BCC909));

    private void Write(Span<byte> bytes)
    {
        BinaryPrimitives.WriteUInt64BigEndian(bytes, High);
        BinaryPrimitives.WriteUInt64BigEndian(bytes[8..], Low);
    }
}
