using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Simulation;

/// <summary>The sizes that a run can still take, as far as the formulas show.</summary>
internal static class SizeRanges
{
    private const double ExplosionSize = 1e7;

    /// <summary>The size past which a population has exploded: 1e7, or ten times the largest that the problem names.</summary>
    public static double ExplosionLimit(Problem problem)
    {
        var definition = problem.Model.Definition;
        var question = problem.Question;
        var exits = new[] { question.Target, question.Failure }.OfType<Exit>().Select(exit => exit.ToFormula(definition));
        var named = exits
            .Concat(definition.Interventions.SelectMany(each => each.Formulas))
            .SelectMany(formula => formula.Tree.Nodes())
            .Where(node => node.Nodes().All(part => part is not Expression.Callback && !(part is Expression.Variable variable && variable.Position >= definition.FirstSpecies)))
            .Select(node => RoundOff.Evaluate(node, problem.Model.Values))
            .Where(double.IsFinite);
        return Math.Clamp(10 * named.Append(question.Start.Max()).Max(), ExplosionSize, 2 * Model.SizeLimit);
    }

    /// <summary>
    /// False only if the target is surely out of reach until then. Each species' range starts at its size, and opens upward or
    /// downward once an event that may happen within the ranges moves it that way.
    /// </summary>
    public static bool MayReachTarget(Problem problem, ModelState state, double until = double.PositiveInfinity)
    {
        var model = problem.Model;
        var definition = model.Definition;
        if (problem.Question.Target?.ToFormula(definition).Tree is not { } target)
        {
            return false;
        }

        var box = Array.ConvertAll(state.Variables.ToArray(), Interval.At);
        box[definition.TimePosition] = new(state.Time, until);
        box[definition.EnvironmentPosition] = model.Environment is { } phases ? new(phases.Values.Min(), phases.Values.Max()) : Interval.Everything;
        var hasGrown = true;
        void Widen(int species, Interval jump)
        {
            var before = box[definition.FirstSpecies + species];
            var after = new Interval(jump.Low >= 0 ? before.Low : 0, jump.High <= 0 ? before.High : problem.Question.Ceiling(species));
            hasGrown |= after != before;
            box[definition.FirstSpecies + species] = after;
        }

        while (hasGrown && Interval.Of(target, box).IsFalse)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            hasGrown = false;
            foreach (var change in definition.Events.Where(each => !Interval.Of(each.Rate.Tree, box).IsFalse).SelectMany(each => each.Changes))
            {
                Widen(change.Species, change.Kind == JumpKind.Fixed ? Interval.Of(change.Size.Tree, box) : Interval.At(change.Kind == JumpKind.Loss ? -1 : 1));
            }

            foreach (var each in definition.Interventions)
            {
                var mayHappen = each.Condition is null ? each.Times.Any(time => time > state.Time && time <= until) : !Interval.Of(each.Condition.Tree, box).IsFalse;
                foreach (var assignment in mayHappen ? each.Assignments : [])
                {
                    Widen(assignment.Species, Interval.Everything);
                }
            }
        }

        return !Interval.Of(target, box).IsFalse;
    }
}
