using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>One way to the target, as a formula that rises along it.</summary>
/// <param name="EndsNearZero">Whether the progress is about 0 at the target.</param>
internal sealed record Route(Formula Progress, bool EndsNearZero);

/// <summary>
/// Takes a progress apart into the alternatives of which it is the largest. Under one formula the nearest alternative would fill
/// every level, and a likelier one that starts further away would never be split.
/// </summary>
internal sealed class Routes
{
    // Enough for every species to rise and to fall.
    private const int MostRoutes = 2 * ModelDefinition.SpeciesLimit;

    private readonly ModelDefinition definition;
    private readonly ModelState state;

    private Routes(Model model)
    {
        definition = model.Definition;
        state = new(model);
    }

    /// <summary>The routes of a default progress.</summary>
    /// <exception cref="NoAnswerException">There are too many.</exception>
    public static Route[] OfDefault(Problem problem, Formula progress)
    {
        var routes = new Routes(problem.Model);
        var pieces = routes.Split(progress.Tree, isLargest: true);

        // A formula such as X*Y can hide alternatives, so each of its species is also followed up and down.
        var sizes = pieces.Where(routes.MayHideRoutes).SelectMany(routes.SpeciesIn).Distinct().Order();
        var hidden = sizes.SelectMany(position => new Expression[] { new Variable(position), Negated(new Variable(position)) });
        return
        [
            .. pieces.Select(piece => new Route(new(progress.Text, piece), EndsNearZero: true)),
            .. hidden
                .Concat(pieces.SelectMany(routes.SidesOf))
                .Distinct()
                .Select(each => new Route(new(progress.Text, each), EndsNearZero: false)),
        ];
    }

    /// <summary>The routes of the user's progress, and those of the target if it has several, since it may favour one.</summary>
    /// <exception cref="NoAnswerException">There are too many.</exception>
    public static Route[] OfGiven(Problem problem, Formula progress)
    {
        var routes = new Routes(problem.Model);
        var pieces = routes.Split(progress.Tree, isLargest: true);
        var given = pieces
            .Concat(pieces.SelectMany(routes.SidesOf))
            .Select(piece => new Route(new(progress.Text, piece), EndsNearZero: false));
        var plain = DefaultProgress.Plain(problem);
        var hasSeveral = routes.Split(plain.Tree, isLargest: true) is not [var only] || routes.MayHideRoutes(only);
        return
        [
            .. (hasSeveral ? OfDefault(problem, plain) : []).Select(Guard).Concat(given).DistinctBy(route => route.Progress.Tree),
        ];
    }

    public static NoAnswerException TooMany() =>
        NoAnswerException.Skip(
            ReasonCode.TooMuchWork,
            "there are too many routes to the target to follow each; ask for its alternatives one at a time, or use ssa"
        );

    // The distance of a target such as N > 0 and I/N > 0.5 is no number at some states, and the user cannot mend that.
    private static Route Guard(Route route)
    {
        var plain = route.Progress;
        double Evaluate(ReadOnlySpan<double> values) => double.MaxNumber(plain.Evaluate(values), double.NegativeInfinity);
        return route with { Progress = new(plain.Text, plain.Tree) { Evaluate = Evaluate } };
    }

    private static IEnumerable<int> PositionsIn(Expression value) =>
        value.Nodes().SelectMany(node => node is Variable variable ? [variable.Position] : (node as Callback)?.Uses ?? []);

    private static Expression Negated(Expression value) => new Call(Operation.Negate, value);

    private static Expression[] Combine(Operation operation, Expression[] firsts, Expression[] seconds) =>
        firsts.Length * seconds.Length <= MostRoutes
            ? [.. firsts.SelectMany(first => seconds.Select(second => new Call(operation, first, second)))]
            : throw TooMany();

    // The formulas of which the value is always the largest, or else always the smallest.
    private Expression[] Split(Expression value, bool isLargest)
    {
        if (value is not Call call || IsConstant(value))
        {
            return [value];
        }

        var (operation, first, second) = (call.Operation, call.First, call.Second!);
        bool Scaled(Expression factor) => isLargest == (state.Evaluate(new("", factor)) >= 0);
        return operation switch
        {
            Operation.Max or Operation.Min when isLargest == (operation == Operation.Max) =>
            [
                .. Split(first, isLargest).Union(Split(second, isLargest)),
            ],
            Operation.Max or Operation.Min or Operation.Add => Combine(
                operation,
                Split(first, isLargest),
                Split(second, isLargest)
            ),
            Operation.Subtract => Combine(operation, Split(first, isLargest), Split(second, !isLargest)),
            Operation.Negate => Array.ConvertAll(Split(first, !isLargest), Negated),
            Operation.Abs when isLargest => Split(new Call(Operation.Max, first, Negated(first)), isLargest),
            Operation.Multiply when IsConstant(first) => Combine(operation, [first], Split(second, Scaled(first))),
            Operation.Multiply or Operation.Divide when IsConstant(second) => Combine(
                operation,
                Split(first, Scaled(second)),
                [second]
            ),
            _ => [value],
        };
    }

    // A difference such as B − A rises as B grows and as A dwindles. The side that scatters more would fill the lower levels,
    // whichever leads to the target.
    private Expression[] SidesOf(Expression piece)
    {
        var formula = new Formula("", piece);
        var slopes = (IsLinear(piece) ? SpeciesIn(piece) : [])
            .Distinct()
            .Order()
            .Select(position => (Position: position, Slope: SlopeOf(formula, position)));
        var sides = slopes
            .Where(each => each.Slope != 0)
            .GroupBy(
                each => each.Slope > 0,
                each => new Call(Operation.Multiply, new Number(each.Slope), new Variable(each.Position))
            )
            .Select(terms => (Expression)terms.Aggregate((sum, term) => new Call(Operation.Add, sum, term)))
            .ToArray();
        return sides.Length > 1 ? sides : [];
    }

    private double SlopeOf(Formula linear, int position)
    {
        var atZero = state.Evaluate(linear);
        state.Sizes[position - definition.FirstSpecies] = 1;
        var slope = state.Evaluate(linear) - atZero;
        state.Sizes.Clear();
        return slope;
    }

    // Of a piece that cannot be split further. Linear conditions that must all hold describe one convex region.
    private bool MayHideRoutes(Expression piece) =>
        piece switch
        {
            Call { Operation: Operation.Abs } call => !IsLinear(call.First),
            Call { Operation: Operation.Negate } call => MayHideRoutes(call.First),
            Call { Operation: Operation.Min or Operation.Max or Operation.Add or Operation.Subtract } call => MayHideRoutes(
                call.First
            ) || MayHideRoutes(call.Second!),
            _ => !IsLinear(piece),
        };

    private bool IsLinear(Expression value) =>
        IsConstant(value)
        || value switch
        {
            Call { Operation: Operation.Negate } call => IsLinear(call.First),
            Call { Operation: Operation.Add or Operation.Subtract } call => IsLinear(call.First) && IsLinear(call.Second!),
            Call { Operation: Operation.Multiply } call when IsConstant(call.First) => IsLinear(call.Second!),
            Call { Operation: Operation.Multiply or Operation.Divide } call => IsLinear(call.First) && IsConstant(call.Second!),
            _ => value is Variable,
        };

    private bool IsConstant(Expression value) => PositionsIn(value).All(position => position < definition.FirstSpecies);

    private IEnumerable<int> SpeciesIn(Expression value) =>
        PositionsIn(value).Where(position => position >= definition.FirstSpecies && position < definition.TimePosition);
}
