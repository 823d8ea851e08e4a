using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear;

namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>Finds bounds for answers at given times, where the probability of having passed a bound limits the error.</summary>
internal static class TransientTruncation
{
    private const long FirstMargin = 64;
    private const long FewStates = 20_000;
    private const double WorkToConfirm = 5e7;

    // A bound is worth trying a nearer one if it is so many margins away, and each nearer one has this many times the last's margin.
    private const long MarginsOfFarBound = 4;
    private const long MarginGrowth = 3;

    /// <summary>Bounds that hold all the states of several species, if those are few, as with a conserved total.</summary>
    public static long[]? Complete(ProblemAnalysis analysis)
    {
        var isSearched = analysis.Problem.IsHomogeneous && analysis.Question.Start.Length > 1;
        var states = isSearched ? NoAnswerException.Catch<StateSpace?>(() => analysis.FirstStates, _ => null) : null;
        return states is { Count: <= FewStates } && !states.IsCut.Contains(true) ? states.Bounds : null;
    }

    /// <summary>The first bounds, but none far beyond the sizes that the population tends to.</summary>
    public static long[] Likely(ProblemAnalysis analysis, long[] first)
    {
        long Lowered(long bound, int species)
        {
            var start = analysis.Question.Start[species];
            if (bound == long.MaxValue || bound - start <= 2 * MarginsOfFarBound * FirstMargin)
            {
                return bound;
            }

            var drift = Drift.Follow(analysis.Problem, species, start);
            return drift.EndsUpward
                ? bound
                : Math.Min(bound, drift.LastTurn + Math.Max(MarginsOfFarBound * FirstMargin, drift.LastTurn / 2));
        }

        return [.. first.Select(Lowered)];
    }

    /// <summary>The answers within bounds that do not matter.</summary>
    /// <param name="isCut">False where too little has passed the bounds to matter.</param>
    /// <param name="agree">Whether a solution is good although more has, given one within larger bounds.</param>
    /// <exception cref="NoAnswerException">There are no such bounds.</exception>
    public static T Find<T>(
        Truncation truncation,
        long[] start,
        OperationBudget budget,
        Func<long[], T> solve,
        Func<T, bool[]> isCut,
        Func<T, T, bool> agree
    )
    {
        // In a short time the population may come nowhere near a distant ceiling or stable state.
        var first = truncation.FirstBounds;
        bool AreFar(long margin) =>
            first.Where((bound, i) => bound < long.MaxValue && bound - start[i] > MarginsOfFarBound * margin).Any();
        for (var margin = FirstMargin; AreFar(margin); margin *= MarginGrowth)
        {
            long Nearer(long bound, int species) => bound == long.MaxValue ? bound : Math.Min(bound, start[species] + margin);
            var near = solve([.. first.Select(Nearer)]);
            if (!isCut(near).Contains(true))
            {
                return near;
            }
        }

        // Equal answers prove little while much passes the bound: a rate may do something new beyond it.
        var enough = budget.Spent + WorkToConfirm;
        bool LooksFurther(T larger, int species) => isCut(larger)[species] && budget.Spent < enough;
        return truncation.Grow(solve(first), solve, isCut, agree, LooksFurther);
    }
}
