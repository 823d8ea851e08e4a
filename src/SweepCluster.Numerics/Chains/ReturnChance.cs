using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

/// <summary>
/// Bounds the chance that a growing population still succeeds after one species has passed its upper bound. To succeed it must
/// fall back to half way from the start. If exp(−θ·size) falls on average at every state above that, at all times and in all
/// environments, the chance of falling so far is at most exp(−θ·distance).
/// </summary>
internal sealed class ReturnChance(Problem problem, NaturalBounds natural, int species)
{
    private const double LargestTheta = 2;

    // Of the halvings of a range of sizes over which intervals do not decide.
    private const int MostSplits = 6;

    private readonly ModelDefinition definition = problem.Model.Definition;
    private readonly Drift drift = new(problem);
    private readonly int position = problem.Model.Definition.FirstSpecies + species;

    /// <summary>Whether a run beyond the bound can succeed only by way of the sizes just within it.</summary>
    public bool PassesBound(long bound, double horizon) => FindWayBack(bound, horizon) is { } above && FallsShortly(above, bound);

    /// <summary>Its log10, by a time that may be infinite; 0 if nothing can be shown.</summary>
    public double Log10Past(long bound, double horizon)
    {
        if (FindWayBack(bound, horizon) is not { } above)
        {
            return 0;
        }

        // Within a finite time it is enough that the population grows up to twice the bound, if it gets back from there only in
        // short jumps. Each of those is then one more try at falling all the way.
        var level = above[position].Low;
        var isShort = double.IsFinite(horizon) && FallsShortly(above, bound);
        var near = natural.With(above, species, new(level, 3.0 * bound));
        var tries = isShort ? horizon * Falls(above).Sum(each => Interval.Of(each.Rate, near).High) : double.PositiveInfinity;
        for (var theta = LargestTheta; theta * (bound - level) > 1; theta /= 2)
        {
            var once = -theta * (bound - level) / Math.Log(10);
            if (Grows(above, theta, MostSplits))
            {
                return once;
            }

            if (double.IsFinite(tries) && Grows(near, theta, MostSplits))
            {
                return Math.Min(0, once + Math.Log10(1 + (tries * PortableMath.Exp(-theta * level).ToDouble())));
            }
        }

        return 0;
    }

    // The states from half way to the bound on; null if the target or an intervention gives a short cut from there.
    private Interval[]? FindWayBack(long bound, double horizon)
    {
        var above = natural.With(natural.Ranges, species, new((problem.Question.Start[species] + bound) / 2.0, Model.SizeLimit));
        above[definition.TimePosition] = new(0, horizon);
        var isOpen = problem.Question.Target is { } target && Interval.Of(target.ToFormula(definition).Tree, above).IsFalse;
        return isOpen && !MayBeSetBack(above) ? above : null;
    }

    private IEnumerable<(Expression Rate, Change Change)> Falls(Interval[] box) =>
        drift.ChangesOf(species).Where(each => !Interval.Of(each.Rate, box).IsFalse && Least(each.Change, box) < 0);

    private bool FallsShortly(Interval[] above, long bound) =>
        Falls(above).All(each => Least(each.Change, above) >= above[position].Low - bound);

    private double Least(Change change, Interval[] box) =>
        change.Kind == JumpKind.Loss ? -box[position].High
        : change.Kind.IsGroup() ? change.Kind.Least()
        : Interval.Of(change.Size.Tree, box).Low;

    private bool MayBeSetBack(Interval[] box)
    {
        var changes =
            from each in definition.Interventions
            where each.Condition is null || !Interval.Of(each.Condition.Tree, box).IsFalse
            from assignment in each.Assignments
            where assignment.Species == species
            select new Expression.Call(Operation.Subtract, assignment.Size.Tree, new Expression.Variable(position));
        return changes.Any(change => ScaledInterval.Of(change, box, position).Factor.Low < 0);
    }

    // Whether the sum of rate·(E[exp(−θ·jump)] − 1) is nowhere above 0.
    private bool Grows(Interval[] box, double theta, int splits)
    {
        var sum = new ScaledInterval(box[position], 0, default);
        foreach (var (formula, change) in drift.ChangesOf(species))
        {
            var gain = change.Kind.IsGroup()
                ? new Jump(change.Kind, change.Size.Evaluate(problem.Model.Values)).Generating(-theta).Excess
                : Arithmetic.Apply(Operation.Exp, -theta * Least(change, box), 0) - 1;
            sum += (drift.BoundRate(formula, box, species) ?? sum with { Factor = Interval.Everything }) * gain;
        }

        var (low, high) = box[position];
        var middle = Math.Sqrt(low * high);
        return sum.Factor.High <= 0
            || (
                splits > 0
                && Grows(natural.With(box, species, new(low, middle)), theta, splits - 1)
                && Grows(natural.With(box, species, new(middle, high)), theta, splits - 1)
            );
    }
}
