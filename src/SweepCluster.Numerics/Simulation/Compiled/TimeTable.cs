using SweepCluster.Numerics.Formulas;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>
/// A long <c>interpolate</c> over time. Lanes would have to evaluate all of its pieces, so each lane holds only the piece that its
/// run is in, as six numbers: its two ends, and y, rise, x and width of y + rise·(at − x)/width.
/// </summary>
internal sealed class TimeTable
{
    public const int Numbers = 6;

    private readonly Call tree;
    private readonly Evaluator at;

    private TimeTable(Call tree, Expression at)
    {
        this.tree = tree;
        this.at = ScalarCompiler.Compile(at);
        At = at;
    }

    /// <summary>What it is looked up by.</summary>
    public Expression At { get; }

    /// <summary>Null unless the tree is one.</summary>
    public static TimeTable? Find(Call tree, int firstSpecies, int timePosition) =>
        tree is { Operation: Operation.If, Terms: >= TermsOfSharedTree, First: Call { First: var at } }
        && at.FindUses().Where(use => use >= firstSpecies).SequenceEqual([timePosition])
        && IsCurve(tree, at, firstSpecies)
            ? new(tree, at)
            : null;

    /// <summary>The piece, with its last four numbers as the variables from this position on.</summary>
    public Expression Piece(int first)
    {
        var share = new Call(Operation.Divide, new Call(Operation.Subtract, At, new Variable(first + 2)), new Variable(first + 3));
        var held = new Call(Operation.Min, new Number(1), new Call(Operation.Max, new Number(0), share));
        return new Call(Operation.Add, new Variable(first), new Call(Operation.Multiply, new Variable(first + 1), held));
    }

    /// <summary>Finds the numbers of the piece at a state.</summary>
    public void Look(ReadOnlySpan<double> variables, Span<double> numbers)
    {
        var place = at(variables);
        (numbers[0], numbers[1]) = (double.NegativeInfinity, double.PositiveInfinity);
        Expression piece = tree;
        while (piece is Call { Operation: Operation.If, First: Call { Second: Number { Value: var edge } } } choice)
        {
            numbers[place < edge ? 1 : 0] = edge;
            piece = place < edge ? choice.Second! : choice.Third!;
        }

        var (y, rise, _, x, width) = Line(piece) ?? (piece, new Number(0), At, 0, 1);
        (numbers[2], numbers[3]) = (RoundOff.Evaluate(y, variables), RoundOff.Evaluate(rise, variables));
        (numbers[4], numbers[5]) = (x, width);
    }

    private static bool IsCurve(Expression tree, Expression at, int firstSpecies)
    {
        bool IsFixed(Expression part) => part.FindUses().All(use => use < firstSpecies);
        return tree is Call { Operation: Operation.If } choice
            ? choice.First is Call { Operation: Operation.Less, Second: Number } test
                && test.First == at
                && IsCurve(choice.Second!, at, firstSpecies)
                && IsCurve(choice.Third!, at, firstSpecies)
            : Line(tree) is { } line ? line.At == at && IsFixed(line.Y) && IsFixed(line.Rise)
            : IsFixed(tree);
    }

    private static (Expression Y, Expression Rise, Expression At, double X, double Width)? Line(Expression piece) =>
        piece is Call(Operation.Add, var y, Call(Operation.Multiply, var rise, var held, _), _)
        && held is Call(Operation.Min, Number(1), Call(Operation.Max, Number(0), var share, _), _)
        && share is Call(Operation.Divide, Call(Operation.Subtract, var at, Number(var x), _), Number(var width), _)
            ? (y, rise, at, x, width)
            : null;
}
