using System.Numerics;
using System.Runtime.CompilerServices;

namespace SweepCluster.Numerics.Linear.Elimination;

/// <summary>
/// The multifrontal elimination itself, in doubles or in wide numbers. Once state k is taken out, its row holds to the right of
/// the diagonal the probabilities of the next later state, and its column holds below the diagonal what flows into it.
/// </summary>
internal sealed class FrontFactors<T, TMath>
    where T : struct, IAdditionOperators<T, T, T>, IMultiplyOperators<T, T, T>, IDivisionOperators<T, T, T>
    where TMath : struct, IDenseMath<T>
{
    // So many states are taken out before the rest of the front is updated, so that the update is a product of matrices.
    private const int Panel = 32;

    private readonly FrontTree tree;
    private readonly CancellationToken cancellation;
    private readonly T[] pivots;

    // For each front, its pivots' rows, and then its boundary's rows as far as the pivots' columns go.
    private readonly T[][] kept;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FrontFactors(JumpMatrix matrix, FrontTree tree, CancellationToken cancellation)
    {
        this.tree = tree;
        this.cancellation = cancellation;
        pivots = new T[tree.Order.Length];
        kept = new T[tree.Fronts.Count][];
        var buffer = new T[tree.LargestFront];
        var remainders = new T[tree.MostWaiting];
        var top = 0;
        var waiting = new Stack<Front>();
        var rowOf = new int[tree.Order.Length];
        foreach (var (number, front) in tree.Fronts.Index())
        {
            var dense = buffer.AsSpan(0, front.Rows * (front.Rows + 1));
            Assemble(matrix, front, dense, rowOf);
            for (var child = 0; child < front.Children; child++)
            {
                top -= (int)waiting.Peek().Remainder;
                AddRemainder(waiting.Pop().Boundary, remainders.AsSpan(top), dense, front.Rows + 1, rowOf);
            }

            TakeOutPivots(front, dense);
            kept[number] = Keep(front, dense, remainders.AsSpan(top));
            top += (int)front.Remainder;
            waiting.Push(front);
        }
    }

    /// <summary>Turns a reward per visit, by place, into the mean reward until an exit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Expect(T[] values)
    {
        foreach (var (number, front) in tree.Fronts.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var own = values.AsSpan(front.First..front.End);
            for (var k = 0; k < own.Length; k++)
            {
                own[k] = (own[k] + TMath.Dot(PivotRow(number, k)[..k], own)) / pivots[front.First + k];
            }

            for (var i = 0; i < front.Boundary.Length; i++)
            {
                values[front.Boundary[i]] += TMath.Dot(BoundaryRow(number, i), own);
            }
        }

        var local = new T[(int)Math.Sqrt(tree.LargestFront) + 1];
        for (var number = kept.Length - 1; number >= 0; number--)
        {
            var front = tree.Fronts[number];
            for (var i = 0; i < front.Boundary.Length; i++)
            {
                local[front.Pivots + i] = values[front.Boundary[i]];
            }

            for (var k = front.Pivots - 1; k >= 0; k--)
            {
                local[k] = values[front.First + k] += TMath.Dot(PivotRow(number, k)[(k + 1)..], local.AsSpan(k + 1));
            }
        }
    }

    /// <summary>Turns the masses at time 0, by place, into the mean numbers of visits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Occupy(T[] values)
    {
        var local = new T[(int)Math.Sqrt(tree.LargestFront) + 1];
        foreach (var (number, front) in tree.Fronts.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            local.AsSpan(0, front.Rows).Clear();
            for (var k = 0; k < front.Pivots; k++)
            {
                values[front.First + k] += local[k];
                TMath.AddMultiple(local.AsSpan(k + 1), values[front.First + k], PivotRow(number, k)[(k + 1)..]);
            }

            for (var i = 0; i < front.Boundary.Length; i++)
            {
                values[front.Boundary[i]] += local[front.Pivots + i];
            }
        }

        for (var number = kept.Length - 1; number >= 0; number--)
        {
            var front = tree.Fronts[number];
            var own = values.AsSpan(front.First..front.End);
            for (var i = 0; i < front.Boundary.Length; i++)
            {
                TMath.AddMultiple(own, values[front.Boundary[i]], BoundaryRow(number, i));
            }

            for (var k = own.Length - 1; k >= 0; k--)
            {
                own[k] /= pivots[front.First + k];
                TMath.AddMultiple(own, own[k], PivotRow(number, k)[..k]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddRemainder(int[] boundary, ReadOnlySpan<T> remainder, Span<T> dense, int stride, int[] rowOf)
    {
        for (var i = 0; i < boundary.Length; i++)
        {
            var from = remainder.Slice(i * (boundary.Length + 1), boundary.Length + 1);
            var to = dense.Slice(rowOf[boundary[i]] * stride, stride);
            for (var j = 0; j < boundary.Length; j++)
            {
                to[rowOf[boundary[j]]] += from[j];
            }

            to[^1] += from[^1];
        }
    }

    private static T[] Keep(Front front, ReadOnlySpan<T> dense, Span<T> remainder)
    {
        var stride = front.Rows + 1;
        var numbers = GC.AllocateUninitializedArray<T>(dense.Length - (int)front.Remainder);
        dense[..(front.Pivots * stride)].CopyTo(numbers);
        for (var i = 0; i < front.Boundary.Length; i++)
        {
            var row = dense.Slice((front.Pivots + i) * stride, stride);
            row[..front.Pivots].CopyTo(numbers.AsSpan(front.Pivots * (stride + i)));
            row[front.Pivots..].CopyTo(remainder[(i * (stride - front.Pivots))..]);
        }

        return numbers;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assemble(JumpMatrix matrix, Front front, Span<T> dense, int[] rowOf)
    {
        var stride = front.Rows + 1;
        dense.Clear();
        for (var k = 0; k < front.Pivots; k++)
        {
            rowOf[front.First + k] = k;
            dense[(k * stride) + front.Rows] = TMath.From(matrix.Exits[tree.Order[front.First + k]]);
        }

        for (var i = 0; i < front.Boundary.Length; i++)
        {
            rowOf[front.Boundary[i]] = front.Pivots + i;
        }

        var probabilities = matrix.Probabilities;
        foreach (var (entry, from, to) in tree.Entries.AsSpan(tree.EntryStarts[front.First]..tree.EntryStarts[front.End]))
        {
            dense[(rowOf[from] * stride) + rowOf[to]] = TMath.From(probabilities[entry]);
        }
    }

    // A return to the same state lands on the diagonal, which is never read.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeOutPivots(Front front, Span<T> dense)
    {
        var stride = front.Rows + 1;
        for (var first = 0; first < front.Pivots; first += Panel)
        {
            cancellation.ThrowIfCancellationRequested();
            var end = Math.Min(first + Panel, front.Pivots);
            for (var i = first; i < front.Rows; i++)
            {
                // A row of the panel is finished here; a later row only as far as the panel's columns go.
                var row = dense.Slice(i * stride, i < end ? stride : end);
                for (var k = first; k < Math.Min(i, end); k++)
                {
                    TMath.AddMultiple(row[(k + 1)..], row[k], dense.Slice((k * stride) + k + 1, row.Length - k - 1));
                }

                if (i < end)
                {
                    pivots[front.First + i] = Normalise(row[(i + 1)..]);
                }
            }

            TMath.AddProduct(dense, stride, first, end);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Normalise(Span<T> row)
    {
        T sum = default;
        foreach (var each in row)
        {
            sum += each;
        }

        var reciprocal = TMath.From(new(1)) / sum;
        foreach (ref var each in row)
        {
            each *= reciprocal;
        }

        return sum;
    }

    // Without the exits' column.
    private ReadOnlySpan<T> PivotRow(int number, int k) =>
        kept[number].AsSpan(k * (tree.Fronts[number].Rows + 1), tree.Fronts[number].Rows);

    private ReadOnlySpan<T> BoundaryRow(int number, int i)
    {
        var front = tree.Fronts[number];
        return kept[number].AsSpan(front.Pivots * (front.Rows + 1 + i), front.Pivots);
    }
}
