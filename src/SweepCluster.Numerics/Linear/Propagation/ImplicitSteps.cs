using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear.Elimination;

namespace SweepCluster.Numerics.Linear.Propagation;

/// <summary>
/// Moves masses through a time at constant rates by backward Euler steps, whose work does not grow with the time. A step is an
/// elimination with a rate of killing, so it subtracts nothing. The error is a series in one over the number of steps.
/// </summary>
internal sealed class ImplicitSteps(RateMatrix matrix, OperationBudget budget)
{
    private const int MostSteps = 4096;

    // After so many jumps the start is forgotten, as a rule, and few steps will do.
    private const double ManyJumps = 1e6;
    private const int UsualStepsIfForgotten = 16;
    private const int UsualSteps = 256;

    // Measured. Off a line, each elimination first builds its sparse matrix, and a solution with the factors takes a fifteenth of
    // the work of finding them. Every solution also passes over the transitions and the states in wide numbers.
    private const double MatrixCostPerTransition = 100;
    private const double SolutionsPerElimination = 15;
    private const double SolveCostPerTransition = 12;
    private const double SolveCostPerState = 40;

    /// <summary>Whether the chain can be eliminated at all.</summary>
    public bool IsPossible => Elimination.Refusal is null;

    private EliminationCost Elimination => matrix.Chooser.Elimination;

    /// <summary>The work for a time with so many jumps, as a rule; infinite if the chain cannot be eliminated.</summary>
    public static double UsualCost(EliminationCost elimination, MarkovChain chain, double jumps) =>
        Cost(elimination, chain, jumps > ManyJumps ? UsualStepsIfForgotten : UsualSteps);

    /// <summary>The numbers of steps to try in turn, within a budget of work.</summary>
    public IEnumerable<int> Counts(double mostWork) =>
        Enumerable
            .Range(1, int.Log2(MostSteps))
            .Select(level => 1 << level)
            .TakeWhile(steps =>
                IsPossible && Cost(Elimination, matrix.Chain, steps) <= Math.Min(mostWork, OperationBudget.Limit / 2)
            );

    /// <exception cref="NoAnswerException">It is over a limit.</exception>
    public IElimination Eliminate(WideNumber killing = default)
    {
        if (Elimination.Refusal is { } refusal)
        {
            throw new NoAnswerException(refusal);
        }

        budget.Spend(EliminationWork(Elimination, matrix.Chain));
        return IElimination.Of(matrix.WithKilling(killing));
    }

    /// <summary>The masses of the states and the ends after so many exponential times, whose means add up to the time.</summary>
    public WideNumber[] Take(WideNumber[] start, WideNumber time, int steps)
    {
        var chain = matrix.Chain;
        var killing = new WideNumber(steps) / time;
        var solver = Eliminate(killing);
        var masses = new WideNumber[matrix.MassRows];
        Array.Copy(start, masses, Math.Min(start.Length, masses.Length));
        for (var step = 0; step < steps; step++)
        {
            budget.Spend(SolveWork(Elimination, chain));
            var spent = solver.Occupy(masses[..chain.Length]);
            for (var row = 0; row < masses.Length; row++)
            {
                masses[row] = row < chain.Count ? spent[row] * killing : masses[row] + matrix.FlowInto(row, spent);
            }
        }

        return masses;
    }

    // Of 2, 4, 8 and so on up to so many steps.
    private static double Cost(EliminationCost elimination, MarkovChain chain, int mostSteps) =>
        elimination.Refusal is not null
            ? double.PositiveInfinity
            : (int.Log2(mostSteps) * EliminationWork(elimination, chain)) + (2 * mostSteps * SolveWork(elimination, chain));

    private static double EliminationWork(EliminationCost elimination, MarkovChain chain) =>
        (elimination.Seconds / OperationBudget.SecondsPerUnit)
        + (chain.IsNarrow ? 0 : MatrixCostPerTransition * chain.Transitions);

    private static double SolveWork(EliminationCost elimination, MarkovChain chain) =>
        (SolveCostPerTransition * chain.Transitions)
        + (SolveCostPerState * chain.Count)
        + (chain.IsNarrow ? 0 : elimination.Seconds / OperationBudget.SecondsPerUnit / SolutionsPerElimination);
}
