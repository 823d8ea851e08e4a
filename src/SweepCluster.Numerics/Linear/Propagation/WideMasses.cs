using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear.Propagation;

/// <summary>
/// Masses of any magnitude, for the answers that doubles cannot hold. Each is a mantissa in [1, 2) and a power of two, kept in
/// separate arrays so that vectors can work on them.
/// </summary>
internal sealed class WideMasses : Masses
{
    public const double Slowdown = 4;

    private const double PowerOfZero = -1e18;

    // A term so many powers of two below another adds nothing to it, and its scale is still a normal double.
    private const double LargestGap = 1000;

    // A whole number added to this one stands in the low bits of the sum.
    private const double TwoTo52 = 1L << 52;

    private readonly double[] mantissas;
    private readonly double[] powers;

    public WideMasses(int rows, int columns)
        : base(rows, columns)
    {
        mantissas = new double[PaddedLength];
        powers = new double[PaddedLength];
        Array.Fill(powers, PowerOfZero);
    }

    public override double RowCost => Slowdown * base.RowCost;

    public override WideNumber this[int row, int column = 0]
    {
        get
        {
            var at = (row * Columns) + column;
            return mantissas[at] == 0 ? default : new(mantissas[at], (long)powers[at]);
        }
        set => (mantissas[(row * Columns) + column], powers[(row * Columns) + column]) = Split(value);
    }

    public static (double Mantissa, double Power) Split(WideNumber number) => number.IsZero ? (0, PowerOfZero) : number.Parts;

    public override Masses CreateEmpty() => new WideMasses(Rows, Columns);

    public override void Clear()
    {
        Array.Clear(mantissas);
        Array.Fill(powers, PowerOfZero);
    }

    public override void SetJumped(RateMatrix matrix, Masses before)
    {
        if (Columns == 1)
        {
            JumpColumn(matrix.Ends, matrix.Sources, matrix.WideEntries, (WideMasses)before);
        }
        else
        {
            JumpBlock(matrix.Ends, matrix.Sources, matrix.WideEntries, (WideMasses)before);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(WideNumber weight, Masses others)
    {
        var (factor, shift) = Split(weight);
        var factors = Vector256.Create(factor);
        var shifts = Vector256.Create(shift);
        var terms = Vectors(((WideMasses)others).mantissas);
        var termPowers = Vectors(((WideMasses)others).powers);
        var sums = Vectors(mantissas);
        var sumPowers = Vectors(powers);
        for (var i = 0; i < sums.Length; i++)
        {
            var power = termPowers[i] + shifts;
            var top = Vector256.MaxNative(power, sumPowers[i]);
            var sum = (sums[i] * TwoTo(sumPowers[i] - top)) + (factors * terms[i] * TwoTo(power - top));
            Normalise(sum, top, out sums[i], out sumPowers[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Exceeds(WideNumber weight, Masses others)
    {
        var (factor, shift) = Split(weight);
        var terms = Vectors(((WideMasses)others).mantissas);
        var termPowers = Vectors(((WideMasses)others).powers);
        var sums = Vectors(mantissas);
        var sumPowers = Vectors(powers);
        for (var i = sums.Length - 1; i >= 0; i--)
        {
            var gap = Vector256.MinNative(termPowers[i] + Vector256.Create(shift) - sumPowers[i], Vector256.Create(LargestGap));
            if (Vector256.GreaterThanAny(factor * terms[i] * TwoTo(gap), sums[i]))
            {
                return false;
            }
        }

        return true;
    }

    public override WideNumber Dot(Masses others) => Enumerable.Range(0, Rows).Sum(row => this[row] * others[row]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> TwoTo(Vector256<double> power)
    {
        var biased = Vector256.MaxNative(power, Vector256.Create(-LargestGap)) + Vector256.Create(TwoTo52 + 1023);
        return (biased.AsUInt64() << 52).AsDouble();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Normalise(
        Vector256<double> sum,
        Vector256<double> scale,
        out Vector256<double> mantissa,
        out Vector256<double> power
    )
    {
        var isPositive = Vector256.GreaterThan(sum, Vector256<double>.Zero);
        var own = ((sum.AsUInt64() >> 52).AsDouble() | Vector256.Create(TwoTo52)) - Vector256.Create(TwoTo52 + 1023);
        mantissa = ((sum & Vector256.Create((1UL << 52) - 1).AsDouble()) | Vector256<double>.One) & isPositive;
        power = Vector256.ConditionalSelect(isPositive, scale + own, Vector256.Create(PowerOfZero));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JumpColumn(int[] ends, int[] sources, (double Mantissa, double Power)[] entries, WideMasses from)
    {
        var fromMantissas = from.mantissas;
        var fromPowers = from.powers;
        for (var row = 0; row < Rows; row++)
        {
            var top = PowerOfZero;
            for (var at = ends[row]; at < ends[row + 1]; at++)
            {
                top = double.MaxNative(top, entries[at].Power + fromPowers[sources[at]]);
            }

            var sum = 0.0;
            for (var at = ends[row]; at < ends[row + 1]; at++)
            {
                var gap = double.MaxNative(entries[at].Power + fromPowers[sources[at]] - top, -LargestGap);
                var scale = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(gap + (TwoTo52 + 1023)) << 52);
                sum += entries[at].Mantissa * fromMantissas[sources[at]] * scale;
            }

            mantissas[row] = sum;
            powers[row] = top;
        }

        var sums = Vectors(mantissas);
        var sumPowers = Vectors(powers);
        for (var i = 0; i < sums.Length; i++)
        {
            Normalise(sums[i], sumPowers[i], out sums[i], out sumPowers[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JumpBlock(int[] ends, int[] sources, (double Mantissa, double Power)[] entries, WideMasses from)
    {
        var fromMantissas = Vectors(from.mantissas);
        var fromPowers = Vectors(from.powers);
        var sums = Vectors(mantissas);
        var sumPowers = Vectors(powers);
        for (var row = 0; row < Rows; row++)
        {
            var rowSources = sources.AsSpan(ends[row]..ends[row + 1]);
            var rowEntries = entries.AsSpan(ends[row], rowSources.Length);
            for (var part = 0; part < 4; part += 2)
            {
                var firstTop = Vector256.Create(PowerOfZero);
                var secondTop = firstTop;
                for (var i = 0; i < rowSources.Length; i++)
                {
                    var shift = Vector256.Create(rowEntries[i].Power);
                    var pair = fromPowers.Slice((4 * rowSources[i]) + part, 2);
                    firstTop = Vector256.MaxNative(firstTop, shift + pair[0]);
                    secondTop = Vector256.MaxNative(secondTop, shift + pair[1]);
                }

                var first = Vector256<double>.Zero;
                var second = first;
                for (var i = 0; i < rowSources.Length; i++)
                {
                    var shift = Vector256.Create(rowEntries[i].Power);
                    var factor = Vector256.Create(rowEntries[i].Mantissa);
                    var pair = fromPowers.Slice((4 * rowSources[i]) + part, 2);
                    var terms = fromMantissas.Slice((4 * rowSources[i]) + part, 2);
                    first += factor * terms[0] * TwoTo(shift + pair[0] - firstTop);
                    second += factor * terms[1] * TwoTo(shift + pair[1] - secondTop);
                }

                var to = (4 * row) + part;
                Normalise(first, firstTop, out sums[to], out sumPowers[to]);
                Normalise(second, secondTop, out sums[to + 1], out sumPowers[to + 1]);
            }
        }
    }
}
