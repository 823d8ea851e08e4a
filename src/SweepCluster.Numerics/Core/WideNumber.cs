using System.Numerics;
using System.Runtime.CompilerServices;

namespace SweepCluster.Numerics.Core;

/// <summary>
/// A non-negative number with a double's 53 bits and an exponent that does not overflow. Rescaling is by powers of two,
/// so arithmetic rounds exactly as doubles do wherever doubles suffice.
/// </summary>
internal readonly struct WideNumber
    : IAdditionOperators<WideNumber, WideNumber, WideNumber>,
        IMultiplyOperators<WideNumber, WideNumber, WideNumber>,
        IDivisionOperators<WideNumber, WideNumber, WideNumber>,
        IComparable<WideNumber>
{
    // The product or quotient of two factors in this range is still a normal double.
    private const double Smallest = 1e-140;
    private const double Largest = 1e140;
    private const double Log10Of2 = 0.30102999566398119521;

    private readonly double factor;
    private readonly long exponent;

    /// <summary>The number <paramref name="factor"/> × 2^<paramref name="exponent"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideNumber(double factor, long exponent = 0) =>
        (this.factor, this.exponent) = factor is >= Smallest and <= Largest ? (factor, exponent) : Split(factor, exponent);

    public bool IsZero => factor == 0;

    public bool IsFinite => double.IsFinite(factor);

    /// <summary>The same number as a mantissa in [1, 2) and a power of two; (0, 0) for zero.</summary>
    public (double Mantissa, long Exponent) Parts => Split(factor, exponent);

    /// <summary>Sorts as the numbers do.</summary>
    public (long, double) Order => IsZero ? (long.MinValue, 0) : (Parts.Exponent, Parts.Mantissa);

    public double Log10
    {
        get
        {
            var (mantissa, power) = Parts;
            return Math.Log10(mantissa) + (power * Log10Of2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideNumber operator +(WideNumber left, WideNumber right) =>
        left.exponent == right.exponent ? new(left.factor + right.factor, left.exponent) : AddUnaligned(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideNumber operator *(WideNumber left, WideNumber right) =>
        new(left.factor * right.factor, left.exponent + right.exponent);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideNumber operator /(WideNumber left, WideNumber right) =>
        new(left.factor / right.factor, left.exponent - right.exponent);

    /// <summary>The leading bits of <paramref name="value"/> × 2^<paramref name="exponent"/>.</summary>
    public static WideNumber From(BigInteger value, long exponent)
    {
        var excess = (int)Math.Max(0, value.GetBitLength() - 63);
        return new((long)(value >> excess), exponent + excess);
    }

    public int CompareTo(WideNumber other) =>
        exponent == other.exponent ? factor.CompareTo(other.factor) : Order.CompareTo(other.Order);

    /// <summary>Whether another number differs from this one by less than this fraction of it.</summary>
    public bool IsWithin(double tolerance, WideNumber other) =>
        IsZero ? other.IsZero : Math.Abs((other / this).ToDouble() - 1) < tolerance;

    public WideNumber Sqrt() => new(Math.Sqrt((exponent & 1) == 0 ? factor : 2 * factor), exponent >> 1);

    /// <summary>The nearest double: infinity or zero beyond a double's range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ToDouble() => exponent == 0 ? factor : Math.ScaleB(factor, (int)Math.Clamp(exponent, -4096, 4096));

    /// <summary>The difference, or zero if <paramref name="other"/> is the larger.</summary>
    public WideNumber Less(WideNumber other) => IsZero ? this : this * new WideNumber(Math.Max(0, 1 - (other / this).ToDouble()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static WideNumber AddUnaligned(WideNumber left, WideNumber right)
    {
        if (left.IsZero || right.IsZero)
        {
            return left.IsZero ? right : left;
        }

        var (high, low) = left.exponent > right.exponent ? (left, right) : (right, left);

        // Factors differ by less than 2^931, so past this gap the lower term is below the last bit, unless it is infinite.
        var gap = high.exponent - low.exponent;
        return gap > 1000
            ? low.IsFinite
                ? high
                : low
            : new(high.factor + (low.factor * BitConverter.Int64BitsToDouble((1023 - gap) << 52)), high.exponent);
    }

    private static (double, long) Split(double factor, long exponent)
    {
        if (double.IsNormal(factor))
        {
            var bits = BitConverter.DoubleToInt64Bits(factor);
            var octave = ((bits >> 52) & 0x7FF) - 1023;
            return (BitConverter.Int64BitsToDouble(bits - (octave << 52)), exponent + octave);
        }

        if (factor == 0 || !double.IsFinite(factor))
        {
            return (factor, 0);
        }

        var power = Math.ILogB(factor);
        return (Math.ScaleB(factor, -power), exponent + power);
    }
}

internal static class WideSums
{
    public static WideNumber Sum<T>(this IEnumerable<T> items, Func<T, WideNumber> term) =>
        items.Aggregate(default(WideNumber), (sum, item) => sum + term(item));

    public static WideNumber Sum(this WideNumber[] terms)
    {
        var sum = default(WideNumber);
        foreach (var term in terms)
        {
            sum += term;
        }

        return sum;
    }
}
