using MathNet.Numerics.LinearAlgebra;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>
/// A model with constant rates as a dense matrix A, which is minus the generator among the states from which a run can still end.
/// It gives what depends on the whole law at the start, or on the way to the end.
/// </summary>
internal sealed class ReferenceGenerator
{
    // Of Taylor's series, over a span with under one event.
    private const int Terms = 25;

    private readonly List<State> states;
    private readonly Matrix<double> leaving;
    private readonly Vector<double> toTarget;

    public ReferenceGenerator(ReferenceSolver reference)
    {
        var rules = reference.Rules;
        var jumps = (
            from state in reference.LawAt(0).States
            from move in rules.Moves(state, 0)
            from outcome in move.Outcomes
            where outcome.Chance > 0
            select (From: state, outcome.To, Rate: move.Rate(0) * outcome.Chance)
        ).ToList();
        states = [];
        for (var known = -1; known < states.Count;)
        {
            known = states.Count;
            states =
            [
                .. jumps.Where(jump => rules.IsOver(jump.To) || states.Contains(jump.To)).Select(jump => jump.From).Distinct(),
            ];
        }

        leaving = Matrix<double>.Build.Dense(states.Count, states.Count);
        toTarget = Vector<double>.Build.Dense(states.Count);
        foreach (var jump in jumps.Where(jump => states.Contains(jump.From)))
        {
            var (from, to) = (states.IndexOf(jump.From), states.IndexOf(jump.To));
            leaving[from, from] += jump.Rate;
            toTarget[from] += rules.IsSuccess(jump.To) ? jump.Rate : 0;
            if (to >= 0)
            {
                leaving[from, to] -= jump.Rate;
            }
        }
    }

    /// <summary>The chance of success, and the mean time to any end.</summary>
    public (double Chance, double Mean) From(Law start)
    {
        var times = TimesFrom(start);
        return (times * toTarget, times.Sum());
    }

    /// <summary>The state so long before a success, in proportion to g·(e^(−As)·w), with g the mean time in each state.</summary>
    public Law Before(double time, Law start)
    {
        // With Λ·I − A in the series no term is negative.
        var fastest = leaving.Diagonal().Maximum();
        var spans = (int)Math.Ceiling(fastest * time);
        var step = (Matrix<double>.Build.DenseDiagonal(states.Count, fastest) - leaving) * (time / Math.Max(1, spans));
        var succeeding = toTarget;
        for (var span = 0; span < spans; span++)
        {
            var term = succeeding;
            for (var k = 1; k <= Terms; k++)
            {
                term = step * term / k;
                succeeding += term;
            }

            succeeding = succeeding.Normalize(1);
        }

        return new(states, [.. TimesFrom(start).PointwiseMultiply(succeeding).Normalize(1)]);
    }

    private Vector<double> TimesFrom(Law start) =>
        leaving.Transpose().Solve(Vector<double>.Build.DenseOfEnumerable(states.Select(state => start.Chance(state.Equals))));
}
