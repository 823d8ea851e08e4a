using SweepCluster.Numerics.Chains.Elimination;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>Predicts seconds from one search within the first bounds, on the coarsest grid of any noise.</summary>
internal sealed class TransientCost
{
    // What the other bounds, steps and grids that are tried add, as a rule.
    private const double SolvesPerUnboundedSpecies = 3;
    private const double GridsOfNoise = 18;
    private const int StepCounts = 5;
    private const int SmoothPieces = 8;

    private readonly Chain chain;
    private readonly double rate;
    private readonly double last;
    private readonly double? period;
    private readonly bool readsTime;
    private readonly int dates;
    private readonly double repeats;

    /// <param name="last">The latest time that is asked for.</param>
    /// <exception cref="NoAnswerException">The states are too many.</exception>
    public TransientCost(Problem problem, Truncation truncation, double last, bool keepsEnded = false)
    {
        this.last = last;
        var coarse = NoiseGrid.Discretise(problem);
        readsTime = (problem.Features & (Features.Seasons | Features.Trend)) != 0;
        period = problem.Features.HasFlag(Features.Seasons) ? problem.Model.Period : null;
        dates = problem.Model.Definition.Interventions.Sum(each => each.Times.Count(time => time <= last));
        var search = new StateSearch(coarse, truncation.FirstBounds, keepsEnded, new(new Interval(0, period ?? last)));
        chain = new(coarse, Chain.Complete(search), keepsAll: true);
        foreach (var state in chain.States)
        {
            var leaving = 0.0;
            foreach (var edge in chain.EdgesOf(state))
            {
                leaving += edge.Rate;
            }

            rate = Math.Max(rate, leaving);
        }

        repeats = (1 + (SolvesPerUnboundedSpecies * chain.IsCut.Count(isCut => isCut))) * (coarse.Model.Environment == problem.Model.Environment ? 1 : GridsOfNoise);
    }

    public int States => chain.Count;

    private double JumpCost => Uniformization.JumpCost(States, States + chain.Transitions);

    private double EliminationSeconds => NoAnswerException.Catch(() => IElimination.Predict(chain).Seconds, _ => Work.Limit * Work.SecondsPerUnit);

    /// <summary>Of the moments or the long run.</summary>
    public double Eliminate() => Seconds(EliminationSeconds / Work.SecondsPerUnit);

    /// <summary>Of following the law through time.</summary>
    public double Evolve(int times)
    {
        var jumps = rate * last;
        var squaring = States <= TransitionMatrix.StateLimit ? Integrator.SquaringCost(States, JumpCost, Math.Min(jumps, 1e300)) : Work.Limit;
        if (!readsTime)
        {
            var stretches = times + dates;
            return Seconds(Math.Min(squaring, stretches * Uniformization.CountTerms(jumps / stretches) * JumpCost) + (dates * Finding));
        }

        var periods = last / period ?? 1;
        var columns = Math.Min(periods, Integrator.PeriodsWorthMatrix(States));
        return Seconds((columns * Stepping(period ?? last)) + (periods > columns ? StepCounts * squaring : 0));
    }

    /// <summary>Of the passage under rates with a period.</summary>
    public double SolvePeriod(int quantiles) =>
        States > TransitionMatrix.StateLimit
            ? Seconds(0)
            : Seconds((Stepping(period!.Value) * (Integrator.PeriodsWorthMatrix(States) + (10 * quantiles))) + (StepCounts * 3 * Math.Pow(States, 3)));

    /// <summary>Of the risks at so many times under constant rates.</summary>
    /// <param name="implicitCost">The work of the implicit steps for one time, given an elimination's seconds and the transitions.</param>
    public double SolveLaw(int times, double latest, Func<double, double, double> implicitCost)
    {
        var direct = Uniformization.CountTerms(rate > 0 ? rate * latest : 0) * JumpCost;
        return Seconds(direct < 2e7 ? direct : Math.Min(direct, 1.5 * Math.Min(times, 8) * implicitCost(EliminationSeconds, chain.Transitions)));
    }

    private double Finding => Evolution.CostPerTransitionFound * chain.Transitions;

    // One column through a span, at every number of steps that is tried.
    private double Stepping(double span) =>
        Enumerable
            .Range(0, StepCounts)
            .Select(level => SmoothPieces << level)
            .Sum(steps => steps * Uniformization.CountTerms(rate * span / steps) * JumpCost);

    private double Seconds(double work) => Math.Min(Work.Limit, repeats * (work + Finding)) * Work.SecondsPerUnit;
}
