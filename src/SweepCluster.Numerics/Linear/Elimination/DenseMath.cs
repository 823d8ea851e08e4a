using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear.Elimination;

/// <summary>The loops of a dense elimination, for one kind of number.</summary>
internal interface IDenseMath<T>
{
    static abstract T From(WideNumber value);

    /// <summary>Over the length of <paramref name="left"/>.</summary>
    static abstract T Dot(ReadOnlySpan<T> left, ReadOnlySpan<T> right);

    /// <summary>Over the length of <paramref name="terms"/>.</summary>
    static abstract void AddMultiple(Span<T> sums, T factor, ReadOnlySpan<T> terms);

    /// <summary>a[i, j] += Σ a[i, k]·a[k, j], for k from first to end, and i and j from end on.</summary>
    static abstract void AddProduct(Span<T> matrix, int stride, int first, int end);
}

/// <summary>
/// Always four lanes, with fused multiplications in a fixed order, so that every processor gives the same bits.
/// </summary>
internal readonly unsafe struct DoubleMath : IDenseMath<double>
{
    public static double From(WideNumber value) => value.ToDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var lefts = MemoryMarshal.Cast<double, Vector256<double>>(left);
        var rights = MemoryMarshal.Cast<double, Vector256<double>>(right);
        var lanes = Vector256<double>.Zero;
        for (var i = 0; i < lefts.Length; i++)
        {
            lanes = Vector256.FusedMultiplyAdd(lefts[i], rights[i], lanes);
        }

        var sum = lanes[0] + lanes[1] + (lanes[2] + lanes[3]);
        for (var i = 4 * lefts.Length; i < left.Length; i++)
        {
            sum = Math.FusedMultiplyAdd(left[i], right[i], sum);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddMultiple(Span<double> sums, double factor, ReadOnlySpan<double> terms)
    {
        if (factor == 0)
        {
            return;
        }

        var from = MemoryMarshal.Cast<double, Vector256<double>>(terms);
        var to = MemoryMarshal.Cast<double, Vector256<double>>(sums);
        for (var i = 0; i < from.Length; i++)
        {
            to[i] = Vector256.FusedMultiplyAdd(Vector256.Create(factor), from[i], to[i]);
        }

        for (var i = 4 * from.Length; i < terms.Length; i++)
        {
            sums[i] = Math.FusedMultiplyAdd(factor, terms[i], sums[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(Span<double> matrix, int stride, int first, int end)
    {
        var rows = matrix.Length / stride;
        var blockRows = end + ((rows - end) / 4 * 4);
        var blockColumns = end + ((stride - end) / 8 * 8);
        fixed (double* a = matrix)
        {
            // So many columns of the panel's rows stay in the second-level cache.
            for (var from = end; from < blockColumns; from += 512)
            {
                for (var i = end; i < blockRows; i += 4)
                {
                    for (var j = from; j < Math.Min(from + 512, blockColumns); j += 8)
                    {
                        AddBlock(a + (i * stride) + j, a + (i * stride) + first, a + (first * stride) + j, stride, end - first);
                    }
                }
            }
        }

        for (var i = end; i < rows; i++)
        {
            var from = i < blockRows ? blockColumns : end;
            var row = matrix.Slice(i * stride, stride);
            for (var k = first; k < end && from < stride; k++)
            {
                AddMultiple(row[from..], row[k], matrix.Slice((k * stride) + from, stride - from));
            }
        }
    }

    // Four rows by eight columns, in registers.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddBlock(double* sums, double* left, double* right, nint stride, int depth)
    {
        var first = new Octet(sums);
        var second = new Octet(sums + stride);
        var third = new Octet(sums + (2 * stride));
        var fourth = new Octet(sums + (3 * stride));
        for (var k = 0; k < depth; k++, left++, right += stride)
        {
            var terms = new Octet(right);
            first.Add(left[0], terms);
            second.Add(left[stride], terms);
            third.Add(left[2 * stride], terms);
            fourth.Add(left[3 * stride], terms);
        }

        first.Store(sums);
        second.Store(sums + stride);
        third.Store(sums + (2 * stride));
        fourth.Store(sums + (3 * stride));
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Octet(double* source)
    {
        private Vector256<double> low = Vector256.Load(source);
        private Vector256<double> high = Vector256.Load(source + 4);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double factor, Octet terms)
        {
            var factors = Vector256.Create(factor);
            low = Vector256.FusedMultiplyAdd(factors, terms.low, low);
            high = Vector256.FusedMultiplyAdd(factors, terms.high, high);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(double* destination)
        {
            low.Store(destination);
            high.Store(destination + 4);
        }
    }
}

/// <summary>
/// For passages beyond a double. The product, which is most of the work, is still taken in doubles where it can be.
/// </summary>
internal readonly struct WideMath : IDenseMath<WideNumber>
{
    public static WideNumber From(WideNumber value) => value;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static WideNumber Dot(ReadOnlySpan<WideNumber> left, ReadOnlySpan<WideNumber> right)
    {
        WideNumber sum = default;
        for (var i = 0; i < left.Length; i++)
        {
            sum += left[i].IsZero ? default : left[i] * right[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddMultiple(Span<WideNumber> sums, WideNumber factor, ReadOnlySpan<WideNumber> terms)
    {
        for (var i = 0; i < terms.Length && !factor.IsZero; i++)
        {
            if (!terms[i].IsZero)
            {
                sums[i] += factor * terms[i];
            }
        }
    }

    // Each row of the left factor and each column of the right one is scaled by its largest term. A scaled sum so small that
    // underflow may have touched it is taken again in wide numbers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(Span<WideNumber> matrix, int stride, int first, int end)
    {
        var depth = end - first;
        var width = stride - end;
        var rented = ArrayPool<double>.Shared.Rent((depth + 1) * width);
        var sums = rented.AsSpan(depth * width, width);
        var scales = new WideNumber[width];
        for (var j = 0; j < width; j++)
        {
            scales[j] = Largest(matrix[((first * stride) + end + j)..], stride, depth);
            for (var k = 0; k < depth; k++)
            {
                rented[(k * width) + j] = scales[j].IsZero
                    ? 0
                    : (matrix[((first + k) * stride) + end + j] / scales[j]).ToDouble();
            }
        }

        for (var i = end; i < matrix.Length / stride; i++)
        {
            var row = matrix.Slice(i * stride, stride);
            var scale = Largest(row[first..], 1, depth);
            if (scale.IsZero)
            {
                continue;
            }

            sums.Clear();
            for (var k = 0; k < depth; k++)
            {
                DoubleMath.AddMultiple(sums, (row[first + k] / scale).ToDouble(), rented.AsSpan(k * width, width));
            }

            for (var j = 0; j < width; j++)
            {
                if (sums[j] > 1e-280)
                {
                    row[end + j] += new WideNumber(sums[j]) * scale * scales[j];
                    continue;
                }

                for (var k = first; k < end && !scales[j].IsZero; k++)
                {
                    row[end + j] += row[k] * matrix[(k * stride) + end + j];
                }
            }
        }

        ArrayPool<double>.Shared.Return(rented);
    }

    private static WideNumber Largest(ReadOnlySpan<WideNumber> terms, int step, int count)
    {
        WideNumber largest = default;
        for (var k = 0; k < count; k++)
        {
            largest = terms[k * step].CompareTo(largest) > 0 ? terms[k * step] : largest;
        }

        return largest;
    }
}
