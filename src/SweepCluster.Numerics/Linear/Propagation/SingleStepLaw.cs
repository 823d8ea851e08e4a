using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Linear.Propagation;

/// <summary>A chain of single steps can be left only at its two ends, and <see cref="PassageLaw"/> times each of them.</summary>
internal sealed class SingleStepLaw
{
    // Past this time the argument of the transform is no longer a normal double.
    private const double LatestTime = 1e280;

    private readonly List<(bool IsTarget, PassageLaw Law)> ends = [];
    private readonly int states;
    private readonly OperationBudget budget;

    private SingleStepLaw(MarkovChain chain, bool reflects, OperationBudget budget)
    {
        this.budget = budget;
        states = chain.Count;
        var up = new double[states];
        var down = new double[states];
        int? top = null;
        int? bottom = null;
        var withCut = chain.Edited((_, row) => row.RemoveAll(each => reflects && each.To == chain.Cut));
        var row = new List<Transition>();
        foreach (var state in chain.States)
        {
            withCut.ListTransitions(state, row);
            foreach (var (to, rate) in row)
            {
                var isUp = to < states ? to > state : state > 0;
                (isUp ? up : down)[state] = rate.ToDouble();
                top = to >= states && isUp ? to : top;
                bottom = to >= states && !isUp ? to : bottom;
            }
        }

        void AddEnd(int? end, RateTable rates)
        {
            if (end == chain.Target || end == chain.Cut || (end == chain.Failure && chain.FailureHidesCut))
            {
                ends.Add((end == chain.Target, new(rates, chain.Cancellation)));
            }
        }

        var start = chain.Starts[0].State;
        AddEnd(top, new(up, down, start));
        AddEnd(bottom, new([.. down.Reverse()], [.. up.Reverse()], states - 1 - start));
    }

    public static bool Suits(MarkovChain chain) =>
        chain.IsSingleStep && chain.Count is > 1 and <= PassageLaw.StateLimit && chain.Starts[0].State < chain.Count;

    /// <summary>The work of one time at one end.</summary>
    public static double CostPerEnd(int states) => states * PassageLaw.SecondsPerState / OperationBudget.SecondsPerUnit;

    /// <summary>Null unless the chain suits it.</summary>
    public static SingleStepLaw? Of(MarkovChain chain, bool reflects, OperationBudget budget) =>
        Suits(chain) ? new(chain, reflects, budget) : null;

    /// <summary>The chances without the tail; null if six digits cannot be reached this way.</summary>
    public PassageChances? At(WideNumber time)
    {
        var rounded = time.ToDouble();
        if (rounded is > LatestTime or < 1 / LatestTime)
        {
            return null;
        }

        var chances = default(PassageChances);
        foreach (var (isTarget, law) in ends)
        {
            budget.Spend(CostPerEnd(states));
            if (NoAnswerException.Catch<double?>(() => law.Log10Within(rounded), _ => null) is not { } log)
            {
                return null;
            }

            var certain = new PassageChances(new(isTarget ? 1 : 0), new(isTarget ? 0 : 1), default);
            chances = chances.Plus(TransientResults.PowerOfTen(log), certain);
        }

        return chances;
    }
}
