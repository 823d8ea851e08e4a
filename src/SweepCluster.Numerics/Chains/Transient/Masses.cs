namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>A probability for each row of a <see cref="RateMatrix"/>, in one column or in several that are moved together.</summary>
internal abstract class Masses(int rows, int columns)
{
    /// <summary>Doubles lose masses under 1e-290 at each step, so an answer in them must be so large for each step.</summary>
    public const double LeastTrusted = 1e-260;

    public int Rows => rows;

    public int Columns => columns;

    /// <summary>The work of a multiply-add on a whole row.</summary>
    public abstract double RowCost { get; }

    public abstract WideNumber this[int row, int column = 0] { get; set; }

    public static Masses Create(int rows, bool isWide) => isWide ? new WideMasses(rows) : new DoubleMasses(rows, 1);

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

    /// <summary>Zeros of the same kind and shape.</summary>
    public abstract Masses CreateEmpty();

    public abstract void Clear();

    /// <summary>Becomes what one uniformized jump makes of others of its kind.</summary>
    public abstract void SetJumped(RateMatrix matrix, Masses before);

    public abstract void Add(WideNumber weight, Masses others);

    /// <summary>Whether others, times a weight, are no larger in any of the first rows. For one column.</summary>
    public abstract bool Exceeds(WideNumber weight, Masses others, int firstRows);

    /// <summary>The sum of the products, row by row. For one column.</summary>
    public abstract WideNumber Dot(Masses others);
}
