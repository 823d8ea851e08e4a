namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>Moves masses through a time at constant rates, as e^(Qh) = Σ Poisson(k; Λh)·(I + Q/Λ)^k. Nothing is subtracted.</summary>
internal sealed class Uniformization(RateMatrix matrix, Work work)
{
    /// <summary>The most jumps expected in one step, so that its first Poisson weight is well within a double.</summary>
    public const double MostJumps = 400;

    private const double Negligible = 1e-15;
    private const double CostPerJump = 60;

    private Masses? term;
    private Masses? next;

    /// <summary>The work of one jump of one column of doubles.</summary>
    public static double JumpCost(double rows, double entries) => entries + rows + CostPerJump;

    /// <summary>About how many terms are summed for a step with so many jumps expected.</summary>
    public static double CountTerms(double jumps) => jumps + (8 * Math.Sqrt(jumps) * Math.Sqrt(Math.Max(1, jumps / MostJumps))) + 10;

    public double JumpCost(Masses masses) => JumpCost(matrix.Length, matrix.Sources.Length) * masses.RowCost;

    /// <param name="masses">Of the same kind at each call.</param>
    /// <param name="span">At most <see cref="MostJumps"/>/Λ.</param>
    /// <param name="watchesRows">Whether to sum until every row has converged, however small, and not just the weights.</param>
    public void Step(Masses masses, double span, bool watchesRows)
    {
        term ??= masses.CreateEmpty();
        next ??= masses.CreateEmpty();
        var jumps = new WideNumber(matrix.Rate) * new WideNumber(span);
        var mean = jumps.ToDouble();
        var weight = PortableMath.Exp(-mean);
        var cost = JumpCost(masses);
        term.Clear();
        term.Add(new(1), masses);
        masses.Clear();
        for (var k = 1; ; k++)
        {
            var rounded = weight.ToDouble();
            if (watchesRows || rounded > Negligible * Negligible)
            {
                masses.Add(weight, term);
            }

            var isPast = k > mean + 3 && rounded < Negligible;
            if (isPast && (!watchesRows || masses.Exceeds(weight / new WideNumber(100 * Negligible), term, matrix.MassRows)))
            {
                return;
            }

            work.Spend(cost);
            next.SetJumped(matrix, term);
            (term, next) = (next, term);
            weight *= jumps / new WideNumber(k);
        }
    }
}
