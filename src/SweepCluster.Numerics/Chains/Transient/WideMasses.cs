using System.Runtime.CompilerServices;

namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>Masses of any magnitude, for the answers that doubles cannot hold.</summary>
internal sealed class WideMasses(int rows) : Masses(rows, 1)
{
    public const double Slowdown = 6;

    private readonly WideNumber[] values = new WideNumber[rows];

    public override double RowCost => Slowdown;

    public override WideNumber this[int row, int column = 0]
    {
        get => values[row];
        set => values[row] = value;
    }

    public override Masses CreateEmpty() => new WideMasses(Rows);

    public override void Clear() => Array.Clear(values);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SetJumped(RateMatrix matrix, Masses before)
    {
        var from = ((WideMasses)before).values;
        var entries = matrix.WideEntries;
        var sources = matrix.Sources;
        var ends = matrix.Ends;
        for (var row = 0; row < values.Length; row++)
        {
            var sum = default(WideNumber);
            for (var at = ends[row]; at < ends[row + 1]; at++)
            {
                if (!from[sources[at]].IsZero)
                {
                    sum += entries[at] * from[sources[at]];
                }
            }

            values[row] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(WideNumber weight, Masses others)
    {
        var terms = ((WideMasses)others).values;
        for (var row = 0; row < values.Length; row++)
        {
            if (!terms[row].IsZero)
            {
                values[row] += weight * terms[row];
            }
        }
    }

    public override bool Exceeds(WideNumber weight, Masses others, int firstRows)
    {
        var terms = ((WideMasses)others).values;
        for (var row = firstRows - 1; row >= 0; row--)
        {
            if (!terms[row].IsZero && (weight * terms[row] / values[row]).ToDouble() > 1)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override WideNumber Dot(Masses others)
    {
        var factors = ((WideMasses)others).values;
        var sum = default(WideNumber);
        for (var row = 0; row < values.Length; row++)
        {
            sum += values[row] * factors[row];
        }

        return sum;
    }
}
