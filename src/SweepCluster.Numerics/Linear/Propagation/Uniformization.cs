using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear.Propagation;

/// <summary>
/// Moves masses through a time at constant rates, as e^(Qh) = Σ Poisson(k; Λh)·(I + Q/Λ)^k. Nothing is subtracted, and the sum
/// goes on until every mass has converged, however small: a rare passage may take far more jumps than are likely.
/// </summary>
internal sealed class Uniformization(RateMatrix matrix, OperationBudget budget)
{
    /// <summary>The most jumps expected in one step, so that its first Poisson weight is well within a double.</summary>
    public const double MostJumps = 400;

    private const double Negligible = 1e-14;
    private const double CostPerJump = 60;

    private Masses? term;
    private Masses? next;

    /// <summary>The work of one jump of one column of doubles.</summary>
    public static double JumpCost(double rows, double entries) => entries + rows + CostPerJump;

    /// <summary>About how many terms are summed for a time with so many jumps expected.</summary>
    public static double CountTerms(double jumps) => jumps + (8 * Math.Sqrt(jumps * Math.Max(1, jumps / MostJumps))) + 10;

    /// <summary>Cuts a span into steps that are short enough. There are none if nothing can happen.</summary>
    /// <exception cref="NoAnswerException">They are too many.</exception>
    public IEnumerable<(double From, double Span)> Divide(double from, double span)
    {
        budget.Require(matrix.Rate * span * matrix.JumpCost);
        var parts = matrix.Rate == 0 ? 0 : Math.Max(1, Math.Ceiling(matrix.Rate * span / MostJumps));
        for (var part = 0.0; part < parts; part++)
        {
            yield return (from + (part * span / parts), span / parts);
        }
    }

    /// <param name="masses">Of the same kind at each call.</param>
    /// <param name="span">At most <see cref="MostJumps"/>/Λ.</param>
    public void Step(Masses masses, double span)
    {
        term ??= masses.CreateEmpty();
        next ??= masses.CreateEmpty();
        var jumps = new WideNumber(matrix.Rate) * new WideNumber(span);
        var mean = jumps.ToDouble();
        var weight = PortableMath.Exp(-mean);
        var cost = matrix.JumpCost * masses.RowCost;
        term.Clear();
        term.Add(new(1), masses);
        masses.Clear();
        for (var k = 1; ; k++)
        {
            masses.Add(weight, term);
            if (k > mean + 3 && weight.ToDouble() < Negligible && masses.Exceeds(weight / new WideNumber(10 * Negligible), term))
            {
                return;
            }

            budget.Spend(cost);
            next.SetJumped(matrix, term);
            var free = term;
            term = next;
            next = free;
            weight *= jumps / new WideNumber(k);
        }
    }
}
