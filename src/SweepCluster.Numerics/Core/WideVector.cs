using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SweepCluster.Numerics.Core;

/// <summary>
/// A row of wide numbers that grows as it is written to, and is 0 beyond its length. Multiples of one are added to another with
/// vector instructions, which give the same bits at any width.
/// </summary>
internal sealed class WideVector
{
    /// <summary>The work of a multiply-add of one entry, in nanoseconds.</summary>
    public const double EntryCost = 0.7;

    private const long ExponentOfZero = -(1L << 60);

    // A term so many octaves below another is far below its last bit, and is still a normal double.
    private const long WidestGap = 1000;

    // A mantissa is 0 or at least 1. Sums let it grow, until the row is scaled.
    private double[] mantissas = [];
    private long[] exponents = [];

    public int Length { get; private set; }

    public WideNumber this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => index < Length && mantissas[index] != 0 ? new(mantissas[index], exponents[index]) : default;
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        set
        {
            Reserve(index + 1);
            (mantissas[index], exponents[index]) = value.IsZero ? (0, ExponentOfZero) : value.Parts;
        }
    }

    /// <summary>With one entry that is not 0.</summary>
    public static WideVector Of(WideNumber value, int index = 0) => new() { [index] = value };

    public WideVector Copy() =>
        new()
        {
            mantissas = mantissas[..Length],
            exponents = exponents[..Length],
            Length = Length,
        };

    /// <summary>The whole part of an entry's logarithm to the base 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double OctaveOf(int index) =>
        mantissas[index] == 0 ? double.NegativeInfinity : exponents[index] + PowerOf(mantissas[index]);

    /// <summary>Makes it so many terms, of which the one after the k-th is that times scale·(start + slope·k)/(k + 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetSeries(WideNumber first, int count, double scale, double start, double slope)
    {
        // The running term is brought back to 1 only when it has strayed so many octaves, which keeps that out of its way.
        const int MostStray = 300;
        const long FractionBits = (1L << 52) - 1;
        Truncate(first.IsZero ? 0 : count);
        Reserve(count);
        var (term, power) = first.Parts;
        var (factor, rise) = new WideNumber(scale).Parts;
        for (var k = 0; k < count && !first.IsZero; k++)
        {
            var stray = PowerOf(term);
            var mantissa = BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(term) & FractionBits) | (1023L << 52));
            (mantissas[k], exponents[k]) = term == 0 ? (0, ExponentOfZero) : (mantissa, power + stray);
            if (stray is < -MostStray or > MostStray && term != 0)
            {
                (term, power) = (mantissa, power + stray);
            }

            term *= factor * (start + (slope * k)) / (k + 1);
            power += rise;
        }
    }

    /// <summary>Adds a multiple of another row, moved along by an offset.</summary>
    public void Add(WideNumber weight, WideVector other, int offset = 0) => Add(weight, other, 0, offset, other.Length);

    /// <summary>Adds a multiple of so many entries of another row, as far as it has them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(WideNumber weight, WideVector other, int from, int to, int count)
    {
        count = Math.Min(count, other.Length - from);
        if (weight.IsZero || count <= 0)
        {
            return;
        }

        Reserve(to + count);
        var (factor, power) = weight.Parts;
        var theirs = MemoryMarshal.Cast<double, Vector<double>>(other.mantissas.AsSpan(from, count));
        var theirPowers = MemoryMarshal.Cast<long, Vector<long>>(other.exponents.AsSpan(from, count));
        var own = MemoryMarshal.Cast<double, Vector<double>>(mantissas.AsSpan(to, count));
        var ownPowers = MemoryMarshal.Cast<long, Vector<long>>(exponents.AsSpan(to, count));
        var (factors, powers) = (new Vector<double>(factor), new Vector<long>(power));
        for (var i = 0; i < own.Length; i++)
        {
            var term = theirs[i] * factors;
            var exponent = theirPowers[i] + powers;
            var isOwnHigher = Vector.GreaterThan(ownPowers[i], exponent);
            var gap = Vector.Min(((exponent - ownPowers[i]) ^ isOwnHigher) - isOwnHigher, new(WidestGap));
            var scale = Vector.AsVectorDouble((new Vector<long>(1023) - gap) << 52);
            own[i] =
                Vector.ConditionalSelect(isOwnHigher, own[i], term)
                + (Vector.ConditionalSelect(isOwnHigher, term, own[i]) * scale);
            ownPowers[i] = Vector.ConditionalSelect(isOwnHigher, ownPowers[i], exponent);
        }

        for (var i = own.Length * Vector<double>.Count; i < count; i++)
        {
            var term = other.mantissas[from + i] * factor;
            var exponent = other.exponents[from + i] + power;
            var gap = exponents[to + i] - exponent;
            var scale = BitConverter.Int64BitsToDouble((1023 - Math.Min(Math.Abs(gap), WidestGap)) << 52);
            mantissas[to + i] = gap > 0 ? mantissas[to + i] + (term * scale) : term + (mantissas[to + i] * scale);
            exponents[to + i] = Math.Max(exponents[to + i], exponent);
        }
    }

    /// <summary>Multiplies the entries before an index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scale(WideNumber factor, int end)
    {
        for (var i = 0; i < Math.Min(end, Length); i++)
        {
            this[i] *= factor;
        }
    }

    /// <summary>Of the entries from an index up to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WideNumber Sum(int from, int end)
    {
        end = Math.Min(end, Length);
        var highest = ExponentOfZero;
        for (var i = from; i < end; i++)
        {
            highest = Math.Max(highest, exponents[i]);
        }

        var sum = 0.0;
        for (var i = from; i < end; i++)
        {
            sum += mantissas[i] * BitConverter.Int64BitsToDouble((1023 - Math.Min(highest - exponents[i], WidestGap)) << 52);
        }

        return sum == 0 ? default : new(sum, highest);
    }

    /// <summary>The same with each times its weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WideNumber Sum(int from, int end, WideNumber[] weights)
    {
        var sum = default(WideNumber);
        for (var i = from; i < Math.Min(end, Length); i++)
        {
            sum += this[i] * weights[i];
        }

        return sum;
    }

    /// <summary>Adds all the entries after one to it, and ends there.</summary>
    public void FoldAt(int last)
    {
        if (Length > last + 1)
        {
            this[last] = Sum(last, Length);
            Truncate(last + 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long PowerOf(double positive) => (BitConverter.DoubleToInt64Bits(positive) >> 52) - 1023;

    private void Truncate(int length)
    {
        if (length < Length)
        {
            mantissas.AsSpan(length..Length).Clear();
            exponents.AsSpan(length..Length).Fill(ExponentOfZero);
            Length = length;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int length)
    {
        if (length > mantissas.Length)
        {
            Grow(Math.Max(length, mantissas.Length + (mantissas.Length / 2)));
        }

        Length = Math.Max(Length, length);
    }

    private void Grow(int capacity)
    {
        var known = mantissas.Length;
        Array.Resize(ref mantissas, capacity);
        Array.Resize(ref exponents, capacity);
        exponents.AsSpan(known).Fill(ExponentOfZero);
    }
}
