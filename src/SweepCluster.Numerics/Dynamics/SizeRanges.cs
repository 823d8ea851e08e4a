using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Dynamics;

/// <summary>The sizes that a run can still take, as far as the formulas show.</summary>
internal static class SizeRanges
{
    private const double ExplosionSize = 1e7;

    // Each part of a rate is bounded apart, so the work is up to the square of its terms. More than this in all would take longer
    // than the search that it spares.
    private const double MostProofWork = 1e6;

    /// <summary>Where runs are checked for explosion: at 1e7, or ten times the largest size that the problem names.</summary>
    public static double ExplosionLimit(Problem problem)
    {
        var definition = problem.Model.Definition;
        var question = problem.Question;
        var exits = new[] { question.Target, question.Failure }.OfType<Exit>().Select(exit => exit.ToFormula(definition));
        var named = exits
            .Concat(definition.Interventions.SelectMany(each => each.Formulas))
            .SelectMany(formula => FixedParts(formula.Tree, definition))
            .Select(node => RoundOff.Evaluate(node, problem.Model.Values))
            .Where(double.IsFinite);
        return Math.Clamp(10 * named.Append(question.Start.Max()).Max(), ExplosionSize, 2 * Model.SizeLimit);
    }

    /// <summary>
    /// True only if the formulas show that no event can be at fault at any size, which spares a search of the states: each rate
    /// is finite and not negative, each jump is a whole number, and none can lead below 0.
    /// </summary>
    public static bool AreEventsSafe(Model model)
    {
        var definition = model.Definition;
        var box = Array.ConvertAll(new ModelState(model).Variables.ToArray(), Interval.At);
        var anySize = new Interval(0, Model.SizeLimit);
        box.AsSpan(definition.FirstSpecies, definition.Species.Count).Fill(anySize);
        box.AsSpan(definition.TimePosition).Fill(Interval.Everything);

        // These operations give no NaN from finite operands, except that a divisor must keep off 0.
        bool IsFinite(Expression node)
        {
            var range = Interval.Of(node, box);
            var isConstant = node.Nodes().All(part => IsFixed(part, definition));
            var isNumber =
                isConstant
                || node is not Expression.Call call
                || call.Operation switch
                {
                    Operation.Divide => Interval.Of(call.Second!, box).IsTrue,
                    Operation.Power => call.Second is Expression.Number { Value: 2 or 3 },
                    _ => call.Operation is Operation.Add or Operation.Multiply or Operation.Min or Operation.Max,
                };
            return isNumber && double.IsFinite(range.Low) && double.IsFinite(range.High);
        }

        bool IsSafe(ModelEvent source, Change change)
        {
            if (change.Kind != JumpKind.Fixed || change.Size.Uses.Any(use => use >= definition.FirstSpecies))
            {
                return false;
            }

            var jump = change.Size.Evaluate(model.Values);
            box[definition.FirstSpecies + change.Species] = new(0, Math.Max(0, -jump - 1));
            var isSafe = jump >= 0 || Interval.Of(source.Rate.Tree, box).IsFalse;
            box[definition.FirstSpecies + change.Species] = anySize;
            return isSafe && double.IsInteger(jump) && jump <= Model.SizeLimit;
        }

        return definition.Events.Sum(each => (double)each.Rate.Terms * each.Rate.Terms) <= MostProofWork
            && definition.Events.All(each =>
                each.Rate.Tree.Nodes().All(IsFinite)
                && Interval.Of(each.Rate.Tree, box).Low >= 0
                && each.Changes.All(change => IsSafe(each, change))
            );
    }

    /// <summary>
    /// False only if the target is surely out of reach. Each species' range starts at its size, and opens upward or
    /// downward once an event that may happen within the ranges moves it that way.
    /// </summary>
    public static bool MayReachTarget(Problem problem, ModelState state, CancellationToken cancellation) =>
        MayReachTarget(problem, state, double.PositiveInfinity, areDatesOver: true, cancellation);

    /// <summary>The same by a time, from the start as it is before anything happens at time 0.</summary>
    public static bool MayReachTargetBy(Problem problem, double until, CancellationToken cancellation)
    {
        var start = new ModelState(problem.Model);
        start.MoveTo(problem.Question.Start);
        return MayReachTarget(problem, start, until, areDatesOver: false, cancellation);
    }

    // The dates that may be over are those at the state's own time.
    private static bool MayReachTarget(
        Problem problem,
        ModelState state,
        double until,
        bool areDatesOver,
        CancellationToken cancellation
    )
    {
        var model = problem.Model;
        var definition = model.Definition;
        if (problem.Question.Target?.ToFormula(definition).Tree is not { } target)
        {
            return false;
        }

        var box = Array.ConvertAll(state.Variables.ToArray(), Interval.At);
        box[definition.TimePosition] = new(state.Time, until);
        var values = model.Environment?.Values;
        box[definition.EnvironmentPosition] = values is null ? Interval.Everything : new(values.Min(), values.Max());
        var hasGrown = true;

        // An event is looked at again only if a range that it reads has grown.
        var waiting = new Queue<int>(Enumerable.Range(0, definition.Events.Count));
        var isSettled = new bool[waiting.Count];
        void Widen(int species, Interval jump)
        {
            var before = box[definition.FirstSpecies + species];
            var highest = jump.High <= 0 ? before.High : problem.Question.Ceiling(species);
            var after = new Interval(jump.Low >= 0 ? before.Low : 0, highest);
            hasGrown |= after != before;
            box[definition.FirstSpecies + species] = after;
            foreach (var reader in after == before ? [] : definition.EventsReading(species))
            {
                if (isSettled[reader])
                {
                    isSettled[reader] = false;
                    waiting.Enqueue(reader);
                }
            }
        }

        while (hasGrown && Interval.Of(target, box).IsFalse)
        {
            cancellation.ThrowIfCancellationRequested();
            hasGrown = false;
            while (waiting.TryDequeue(out var place))
            {
                isSettled[place] = true;
                var source = definition.Events[place];
                foreach (var change in Interval.Of(source.Rate.Tree, box).IsFalse ? [] : source.Changes)
                {
                    var direction = Interval.At(change.Kind == JumpKind.Loss ? -1 : 1);
                    Widen(change.Species, change.Kind == JumpKind.Fixed ? Interval.Of(change.Size.Tree, box) : direction);
                }
            }

            var stepped = model.Every <= until ? UpdateBounds.RangesOf(definition.Step!.Update, problem.Question, box) : [];
            foreach (var (species, range) in stepped)
            {
                var (low, high) = box[definition.FirstSpecies + species];
                Widen(species, new(range.Low >= low ? 0 : -1, range.High <= high ? 0 : 1));
            }

            foreach (var each in definition.Interventions)
            {
                var mayHappen = each.Condition is null
                    ? each.Times.Any(time => (time > state.Time || !areDatesOver) && time <= until)
                    : !Interval.Of(each.Condition.Tree, box).IsFalse;
                foreach (var assignment in mayHappen ? each.Assignments : [])
                {
                    Widen(assignment.Species, Interval.Everything);
                }
            }
        }

        return !Interval.Of(target, box).IsFalse;
    }

    // The nodes below which nothing but the parameters is read.
    private static List<Expression> FixedParts(Expression tree, ModelDefinition definition)
    {
        var parts = new List<Expression>();
        bool Visit(Expression? node)
        {
            var isFixed = node is Expression.Call call
                ? Visit(call.First) & Visit(call.Second) & Visit(call.Third)
                : node is null || IsFixed(node, definition);
            if (isFixed && node is not null)
            {
                parts.Add(node);
            }

            return isFixed;
        }

        Visit(tree);
        return parts;
    }

    // Whether a node itself reads nothing but the parameters.
    private static bool IsFixed(Expression node, ModelDefinition definition) =>
        node is Expression.Variable variable ? variable.Position < definition.FirstSpecies : node is not Expression.Callback;
}
