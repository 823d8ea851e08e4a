using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>Masses in doubles, in one column or in <see cref="BlockColumns"/>. The bits are the same at any vector width.</summary>
internal sealed class DoubleMasses(int rows, int columns) : Masses(rows, columns)
{
    public const int BlockColumns = 16;
    public const double BlockCost = 3;

    // Arithmetic on subnormal numbers is many times slower, so masses are dropped well before that.
    private const double Smallest = 1e-290;

    private readonly double[] values = new double[rows * columns];

    public override double RowCost => Columns == 1 ? 1 : BlockCost;

    public override WideNumber this[int row, int column = 0]
    {
        get => new(values[(row * Columns) + column]);
        set => values[(row * Columns) + column] = Flush(value.ToDouble());
    }

    public static double Flush(double mass) => mass < Smallest ? 0 : mass;

    public override Masses CreateEmpty() => new DoubleMasses(Rows, Columns);

    public override void Clear() => Array.Clear(values);

    public override void SetJumped(RateMatrix matrix, Masses before)
    {
        if (Columns == 1)
        {
            JumpColumn(matrix.Ends, matrix.Sources, matrix.Entries, ((DoubleMasses)before).values, values);
        }
        else
        {
            JumpBlock(matrix.Ends, matrix.Sources, matrix.Entries, Vectors(((DoubleMasses)before).values), Vectors(values));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(WideNumber weight, Masses others)
    {
        var factor = Flush(weight.ToDouble());
        var terms = ((DoubleMasses)others).values;
        var sums = Vectors(values);
        var vectors = Vectors(terms)[..sums.Length];
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += factor * vectors[i];
        }

        for (var i = sums.Length * Vector256<double>.Count; i < values.Length; i++)
        {
            values[i] += factor * terms[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Exceeds(WideNumber weight, Masses others, int firstRows)
    {
        var factor = weight.ToDouble();
        var terms = ((DoubleMasses)others).values;
        for (var row = firstRows - 1; row >= 0; row--)
        {
            if (factor * terms[row] > values[row] + Smallest)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override WideNumber Dot(Masses others)
    {
        var factors = ((DoubleMasses)others).values;
        var sum = 0.0;
        for (var row = 0; row < values.Length; row++)
        {
            sum += values[row] * factors[row];
        }

        return new(sum);
    }

    private static Span<Vector256<double>> Vectors(double[] numbers) => MemoryMarshal.Cast<double, Vector256<double>>(numbers.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void JumpColumn(int[] ends, int[] sources, double[] entries, double[] from, double[] to)
    {
        var at = 0;
        for (var row = 0; row < to.Length; row++)
        {
            var sum = 0.0;
            for (var end = ends[row + 1]; at < end; at++)
            {
                sum += entries[at] * from[sources[at]];
            }

            to[row] = Flush(sum);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void JumpBlock(int[] ends, int[] sources, double[] entries, Span<Vector256<double>> from, Span<Vector256<double>> to)
    {
        var smallest = Vector256.Create(Smallest);
        var at = 0;
        for (var row = 0; row + 1 < ends.Length; row++)
        {
            var first = Vector256<double>.Zero;
            var second = first;
            var third = first;
            var fourth = first;
            for (var end = ends[row + 1]; at < end; at++)
            {
                var entry = Vector256.Create(entries[at]);
                var source = from.Slice(4 * sources[at], 4);
                first += entry * source[0];
                second += entry * source[1];
                third += entry * source[2];
                fourth += entry * source[3];
            }

            var sums = to.Slice(4 * row, 4);
            sums[0] = first & Vector256.GreaterThanOrEqual(first, smallest);
            sums[1] = second & Vector256.GreaterThanOrEqual(second, smallest);
            sums[2] = third & Vector256.GreaterThanOrEqual(third, smallest);
            sums[3] = fourth & Vector256.GreaterThanOrEqual(fourth, smallest);
        }
    }
}
