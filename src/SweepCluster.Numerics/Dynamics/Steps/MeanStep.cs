using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Dynamics.Steps;

/// <summary>A model's step as an event with the same drift, which has each draw at its mean.</summary>
/// <param name="Events">That event; none if there is no step, or if its formulas are too long when written out.</param>
/// <param name="IsExact">Whether its jumps are the true means, as where draws are only added and multiplied.</param>
internal sealed record MeanStep(ModelEvent[] Events, bool IsExact)
{
    private const int MostTerms = 2000;

    public static MeanStep Of(ModelDefinition definition)
    {
        if (definition.Step is not { Update: var update } step)
        {
            return new([], IsExact: true);
        }

        var means = new List<Mean>();
        Mean Of(Expression tree) =>
            tree switch
            {
                Variable { Position: var at } when at >= update.First => means[at - update.First],
                Call call => Combine(
                    call.Operation,
                    [.. new[] { call.First, call.Second, call.Third }.OfType<Expression>().Select(Of)]
                ),
                _ => new(tree, [], IsExact: true, Terms: 1) { Variance = new Number(0) },
            };

        foreach (var setting in update.Settings)
        {
            var (x, y) = (setting.First.Tree, setting.Second?.Tree);
            static Call Half(Expression tree) => new(Operation.Multiply, new Number(0.5), tree);
            var tree = setting.Kind switch
            {
                DrawKind.Binomial or DrawKind.Gamma => new Call(Operation.Multiply, x, y),
                DrawKind.Uniform => Half(new Call(Operation.Add, x, y)),
                DrawKind.LogNormal => new Call(
                    Operation.Exp,
                    new Call(Operation.Add, x, Half(new Call(Operation.Multiply, y!, y)))
                ),
                DrawKind.Beta => new Call(Operation.Divide, x, new Call(Operation.Add, x, y)),
                _ => x,
            };
            var mean = Of(setting.Guard is null ? tree : new Call(Operation.If, setting.Guard.Tree, tree, new Number(0)));
            if (mean.Terms > MostTerms)
            {
                return new([], IsExact: false);
            }

            var isNormal =
                setting is { Kind: DrawKind.Normal, Guard: null } && mean.Draws.Count + (y is null ? 0 : Of(y).Draws.Count) == 0;
            var variance = isNormal ? Product(Of(y!).Tree, Of(y!).Tree) : null;
            means.Add(setting.Kind.IsRandom() ? mean with { Draws = [.. mean.Draws, means.Count], Variance = variance } : mean);
        }

        Change[] changes =
        [
            .. from each in update.Results
            let size = new Variable(definition.FirstSpecies + each.Species)
            select new Change(
                each.Species,
                JumpKind.Fixed,
                new("", new Call(Operation.Subtract, means[each.Place - update.First].Tree, size))
            ),
        ];
        var rate = new Formula("", new Call(Operation.Divide, new Number(1), step.Every.Tree));
        return new(
            [new(step.Line, "the step", rate, changes)],
            update.Results.All(each => means[each.Place - update.First].IsExact)
        );
    }

    private static Mean Combine(Operation operation, Mean[] operands)
    {
        if (operation == Operation.Exp && operands is [{ Draws.Count: > 0, Variance: { } spread } normal])
        {
            var tree = new Call(Operation.Exp, new Call(Operation.Add, normal.Tree, Product(new Number(0.5), spread)));
            return normal with { Tree = tree, Variance = null };
        }

        var variance = (operation, operands) switch
        {
            _ when operands.All(each => each.Draws.Count == 0) => new Number(0),
            (Operation.Negate, [var only]) => only.Variance,
            (Operation.Add or Operation.Subtract, [{ Variance: { } x } left, { Variance: { } y } right])
                when !left.Draws.Overlaps(right.Draws) => new Call(Operation.Add, x, y),
            (Operation.Multiply, [{ Draws.Count: 0 } factor, { Variance: { } x }]) => Product(
                Product(factor.Tree, factor.Tree),
                x
            ),
            (Operation.Multiply, [{ Variance: { } x }, { Draws.Count: 0 } factor]) => Product(
                Product(factor.Tree, factor.Tree),
                x
            ),
            _ => null,
        };
        var isLinear = operation switch
        {
            Operation.Add or Operation.Subtract or Operation.Negate => true,
            Operation.Multiply => !operands[0].Draws.Overlaps(operands[1].Draws),
            Operation.Divide => operands[1].Draws.Count == 0,
            Operation.If => operands[0].Draws.Count == 0,
            _ => operands.All(each => each.Draws.Count == 0),
        };
        return new(
            new Call(operation, operands[0].Tree, operands.ElementAtOrDefault(1)?.Tree, operands.ElementAtOrDefault(2)?.Tree),
            [.. operands.SelectMany(each => each.Draws)],
            isLinear && operands.All(each => each.IsExact),
            1 + operands.Sum(each => each.Terms)
        )
        {
            Variance = variance,
        };
    }

    private static Call Product(Expression left, Expression right) => new(Operation.Multiply, left, right);

    /// <param name="Draws">The settings that it varies with.</param>
    private sealed record Mean(Expression Tree, HashSet<int> Draws, bool IsExact, int Terms)
    {
        /// <summary>If its law is normal, so that the mean of its exponential is known; otherwise null.</summary>
        public Expression? Variance { get; init; }
    }
}
