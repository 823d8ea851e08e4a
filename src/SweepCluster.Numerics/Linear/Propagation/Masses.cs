using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear.Propagation;

/// <summary>
/// A probability for each row of a <see cref="RateMatrix"/>, in one column or in <see cref="BlockColumns"/> that are moved
/// together. The bits are the same on any processor.
/// </summary>
internal abstract class Masses(int rows, int columns)
{
    /// <summary>Doubles lose masses under 1e-290 at each step, so an answer in them must be so large for each step.</summary>
    public const double LeastTrusted = 1e-260;

    public const int BlockColumns = 16;

    /// <summary>The work on a block, over that on one column.</summary>
    public const double BlockCost = 3;

    public int Rows => rows;

    public int Columns => columns;

    /// <summary>The work of a multiply-add on a whole row.</summary>
    public virtual double RowCost => columns == 1 ? 1 : BlockCost;

    /// <summary>The number of masses, rounded up to whole vectors.</summary>
    protected int PaddedLength => ((rows * columns) + 3) / 4 * 4;

    public abstract WideNumber this[int row, int column = 0] { get; set; }

    public static Masses Create(int rows, bool isWide, int columns = 1) =>
        isWide ? new WideMasses(rows, columns) : new DoubleMasses(rows, columns);

    public static Masses Of(WideNumber[] values, int rows, bool isWide)
    {
        var masses = Create(rows, isWide);
        for (var row = 0; row < Math.Min(rows, values.Length); row++)
        {
            masses[row] = values[row];
        }

        return masses;
    }

    public WideNumber[] ToArray() => [.. Enumerable.Range(0, rows).Select(row => this[row])];

    /// <summary>The sum of the first rows. For one column.</summary>
    public WideNumber Total(int firstRows)
    {
        var total = default(WideNumber);
        for (var row = 0; row < firstRows; row++)
        {
            total += this[row];
        }

        return total;
    }

    /// <summary>Zeros of the same kind and shape.</summary>
    public abstract Masses CreateEmpty();

    public abstract void Clear();

    /// <summary>Becomes what one uniformized jump makes of others of its kind.</summary>
    public abstract void SetJumped(RateMatrix matrix, Masses before);

    public abstract void Add(WideNumber weight, Masses others);

    /// <summary>Whether others, times a weight, are nowhere larger.</summary>
    public abstract bool Exceeds(WideNumber weight, Masses others);

    /// <summary>The sum of the products, row by row. For one column.</summary>
    public abstract WideNumber Dot(Masses others);

    protected static Span<Vector256<double>> Vectors(double[] numbers) =>
        MemoryMarshal.Cast<double, Vector256<double>>(numbers.AsSpan());
}
