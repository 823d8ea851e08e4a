using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Linear;
using SweepCluster.Numerics.Linear.Elimination;
using SweepCluster.Numerics.Linear.Propagation;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>Predicts work and memory from one search, within the bounds and on the grid of noise that are tried first.</summary>
internal sealed class TransientCost
{
    // The numbers of steps that are tried, and the pieces of a smooth period, as a rule.
    private const int StepCounts = 5;
    private const double FewestPieces = 6;

    // What the other bounds and grids that are tried add, as a rule.
    private const double SolvesPerUnboundedSpecies = 3;
    private const double SolvesOfOneUnboundedSpecies = 1.5;
    private const double SolvesOfNoise = 6;
    private const double GrowthOfMemory = 8;

    private const double BytesPerTransition = 200;
    private const double BytesPerState = 400;

    private readonly double last;
    private readonly double? period;
    private readonly bool readsTime;
    private readonly bool isSmooth;
    private readonly int dates;

    private TransientCost(Problem problem, long[] bounds, double last, bool keepsEnded)
    {
        this.last = last;
        var definition = problem.Model.Definition;
        readsTime = (problem.Features & (Features.Seasons | Features.Trend)) != 0;
        period = problem.Features.HasFlag(Features.Seasons) ? problem.Model.Period : null;
        dates = definition.Interventions.Sum(each => each.Times.Count(time => time <= last));
        isSmooth = definition.Events.Any(each => ChangesSmoothly(each.Rate.Tree, definition.TimePosition));
        var search = new StateSearch(problem, bounds, keepsEnded, new(new Interval(0, period ?? last)));
        Chain = new(problem, Chain.Complete(search), keepsAll: keepsEnded || readsTime || dates > 0);
        foreach (var state in Chain.States)
        {
            var leaving = 0.0;
            foreach (var edge in Chain.EdgesOf(state))
            {
                leaving += edge.Rate;
            }

            Rate = Math.Max(Rate, leaving);
        }
    }

    public Chain Chain { get; }

    // About Λ.
    private double Rate { get; }

    public EliminationCost Elimination => field ??= ImplicitSteps.Predict(Chain);

    /// <summary>The work of the moments or the long run.</summary>
    public double Eliminate => Elimination.Seconds / OperationBudget.SecondsPerUnit;

    private bool HasNoise { get; init; }

    private double JumpCost => Uniformization.JumpCost(Chain.Count, Chain.Count + Chain.Transitions);

    /// <summary>The memory of the matrix, of an elimination, and of dense powers up to the last time.</summary>
    public double Bytes
    {
        get
        {
            var powers = Math.Log2(2 + Math.Min(1e300, Rate * last));
            var isDense = Chain.Count <= TransitionMatrix.StateLimit && (period is not null || Squaring(last) < Uniform(last));
            var sparse = (BytesPerTransition * Chain.Transitions) + (BytesPerState * Chain.Count);
            sparse += readsTime ? 0 : Elimination.Bytes;
            return (sparse * (HasNoise || Chain.IsCut.Contains(true) ? GrowthOfMemory : 1))
                + (isDense ? Math.Min(TransitionMatrix.ByteLimit, 16.0 * Chain.Count * Chain.Count * (powers + 8)) : 0);
        }
    }

    /// <param name="truncate">Makes the truncation of the problem without its noise.</param>
    /// <param name="last">The latest time that is asked for.</param>
    /// <exception cref="NoAnswerException">The states are too many.</exception>
    public static TransientCost Of(Problem problem, Func<Problem, Truncation> truncate, double last, bool keepsEnded)
    {
        var coarse = NoiseGrid.Discretise(problem);
        var hasNoise = coarse.Model.Environment != problem.Model.Environment;
        var first = (keepsEnded ? null : TransientTruncation.Complete(problem)) ?? truncate(coarse).FirstBounds;
        var bounds = last > 0 ? TransientTruncation.Likely(coarse, first) : first;

        // The first bound of one species is for the best environment that there is, which under noise is far enough.
        if (bounds is [< long.MaxValue] && !hasNoise && coarse.Question.MaxSize is null)
        {
            bounds = [Math.Max(bounds[0], Drift.FindTail(coarse, keepsEnded ? 1e-30 : 1e-15))];
        }

        return new(coarse, bounds, last, keepsEnded) { HasNoise = hasNoise };
    }

    /// <summary>Of a solution within all the bounds and on all the grids that are tried.</summary>
    /// <param name="work">Of one solution, given whether its steps in time are refined.</param>
    public double Seconds(Func<bool, double> work)
    {
        var finding = Evolution.CostPerTransitionFound * Chain.Transitions;
        var perSpecies = Chain.Species > 1 ? SolvesPerUnboundedSpecies : SolvesOfOneUnboundedSpecies;
        var otherBounds = Chain.IsCut.Count(isCut => isCut) * (HasNoise ? perSpecies / 3 : perSpecies);
        var onOneGrid = finding + work(true) + (otherBounds == 0 ? 0 : otherBounds * (finding + work(false)));
        return Math.Min(OperationBudget.Limit, onOneGrid * (HasNoise ? SolvesOfNoise : 1)) * OperationBudget.SecondsPerUnit;
    }

    /// <summary>Of following one vector for a time at constant rates.</summary>
    public double Uniform(double time) => Uniformization.CountTerms(Rate > 0 ? Rate * time : 0) * JumpCost;

    public double ImplicitStepsTo(double time) => ImplicitSteps.UsualCost(Elimination, Chain, Rate > 0 ? Rate * time : 0);

    /// <summary>Of following the law through so many times, with the coarsest steps alone or with all that are tried.</summary>
    public double Evolve(int times, bool isRefined)
    {
        var stretches = times + dates;
        var intervening = Evolution.CostPerTransitionFound * (double)Chain.Count * dates * Refinements(isRefined);
        if (!readsTime)
        {
            var byImplicitSteps = times * (dates > 0 ? OperationBudget.Limit : 4 * ImplicitStepsTo(last));
            return Math.Min(Math.Min(Squaring(last), byImplicitSteps), stretches * Uniform(last / stretches)) + intervening;
        }

        var periods = Math.Max(1, last / period ?? 1);
        var columns = Integrator.PeriodsWorthMatrix(Chain.Count);
        if (periods <= columns || Chain.Count > TransitionMatrix.StateLimit)
        {
            return (periods * Stepping(last / periods, stretches / periods, 1, isRefined)) + intervening;
        }

        var squarings = Math.Log2(1 + (periods / Chain.Count)) + 1;
        return Stepping(period!.Value, 0, columns, isRefined)
            + (Refinements(isRefined) * squarings * TransitionMatrix.SquareCost(Chain.Count))
            + intervening;
    }

    /// <summary>Of the passage under rates with a period.</summary>
    public double SolvePeriod(int quantiles, bool isRefined) =>
        Chain.Count > TransitionMatrix.StateLimit
            ? 0
            : Stepping(period!.Value, 0, Integrator.PeriodsWorthMatrix(Chain.Count) + (8 * quantiles), isRefined)
                + (Refinements(isRefined) * (Math.Pow(Chain.Count, 3) + (300.0 * Chain.Count * Chain.Count)))
                + (quantiles > 0 ? Refinements(isRefined) * 30 * TransitionMatrix.SquareCost(Chain.Count) : 0);

    // Whether t is read anywhere but in a comparison or a rounding.
    private static bool ChangesSmoothly(Expression tree, int time) =>
        tree switch
        {
            Expression.Variable variable => variable.Position == time,
            Expression.Call { IsCondition: true } or Expression.Call { Kind: OperationKind.Rounding } => false,
            Expression.Call call => new[] { call.First, call.Second, call.Third }
                .OfType<Expression>()
                .Any(each => ChangesSmoothly(each, time)),
            _ => false,
        };

    private double Squaring(double time) => Integrator.SquaringCost(Chain.Count, JumpCost, Rate * time);

    private int Refinements(bool isRefined) => isRefined && isSmooth ? StepCounts : 1;

    // So many columns through a span, at every number of steps that is tried.
    private double Stepping(double span, double cuts, double columns, bool isRefined)
    {
        var pieces = cuts + (isSmooth ? Math.Clamp(Rate * span / 180, FewestPieces, 200) : 2);
        var move = RateMatrix.MoveCost(Chain.Count, Chain.Count + Chain.Transitions);
        double Step(double length) => columns > 1 ? columns * Uniform(length) : Math.Min(Uniform(length), Squaring(length));
        var counts = Enumerable.Range(0, Refinements(isRefined)).Select(refinement => pieces * (1 << refinement));
        return counts.Sum(steps => steps * (Step(span / steps) + move));
    }
}
