using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear.Propagation;

/// <summary>Masses in doubles, which suffice for all but the smallest answers.</summary>
internal sealed class DoubleMasses : Masses
{
    // Arithmetic on subnormal numbers is many times slower, so masses are dropped well before that.
    private const double Smallest = 1e-290;

    private readonly double[] values;

    public DoubleMasses(int rows, int columns)
        : base(rows, columns) => values = new double[PaddedLength];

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
            JumpBlock(matrix.Ends, matrix.Sources, matrix.Entries, ((DoubleMasses)before).values, values);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(WideNumber weight, Masses others)
    {
        var factor = Flush(weight.ToDouble());
        var least = Vector256.Create(Smallest / factor);
        var sums = Vectors(values);
        var terms = Vectors(((DoubleMasses)others).values)[..sums.Length];
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += factor * (terms[i] & Vector256.GreaterThanOrEqual(terms[i], least));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Exceeds(WideNumber weight, Masses others)
    {
        var factor = Flush(weight.ToDouble());
        var least = Vector256.Create(1e20 * Smallest / factor);
        var sums = Vectors(values);
        var terms = Vectors(((DoubleMasses)others).values)[..sums.Length];
        for (var i = sums.Length - 1; i >= 0; i--)
        {
            if (Vector256.GreaterThanAny(factor * (terms[i] & Vector256.GreaterThanOrEqual(terms[i], least)), sums[i]))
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void JumpColumn(int[] ends, int[] sources, double[] entries, double[] from, double[] to)
    {
        var at = 0;
        for (var row = 0; row + 1 < ends.Length; row++)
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
    private static void JumpBlock(int[] ends, int[] sources, double[] entries, double[] before, double[] after)
    {
        var from = Vectors(before);
        var to = Vectors(after);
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
