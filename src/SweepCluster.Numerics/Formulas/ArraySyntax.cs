namespace SweepCluster.Numerics.Formulas;

/// <summary>The parts of a formula that speak of arrays. A sweep file's reader writes them out, so no model has any.</summary>
internal abstract record ArraySyntax : Expression
{
    /// <summary>The parts directly below a node of any kind.</summary>
    public static IEnumerable<Expression> PartsOf(Expression node)
    {
        Expression?[] parts = node switch
        {
            Call call => [call.First, call.Second, call.Third],
            Subscript subscript => [.. subscript.Indices],
            Slice slice => [slice.From, slice.To],
            ValueList list => [.. list.Items],
            Reduction reduction => [.. reduction.Loops.Select(loop => loop.Domain), reduction.Filter, .. reduction.Operands],
            Interpolation interpolation => [interpolation.At, interpolation.Xs, interpolation.Ys],
            Length length => [length.Array],
            _ => [],
        };
        return parts.OfType<Expression>();
    }

    /// <summary>A node and all below it.</summary>
    public static IEnumerable<Expression> AllOf(Expression tree)
    {
        var waiting = new Stack<Expression>([tree]);
        while (waiting.TryPop(out var node))
        {
            yield return node;
            PartsOf(node).Reverse().ToList().ForEach(waiting.Push);
        }
    }

    /// <summary>A name that is no variable: an index, a table, a whole array or the name of a row.</summary>
    internal sealed record Word(string Name) : ArraySyntax;

    /// <summary>A name in quotes.</summary>
    internal sealed record Quoted(string Text) : ArraySyntax;

    internal sealed record Subscript(string Array, Expression[] Indices) : ArraySyntax;

    /// <summary>The whole numbers from one end to the other; without ends, all that an array has.</summary>
    internal sealed record Slice(Expression? From, Expression? To) : ArraySyntax;

    internal sealed record ValueList(Expression[] Items) : ArraySyntax;

    /// <summary>As in i in site.</summary>
    internal sealed record Loop(string Index, Expression Domain);

    /// <summary>A sum or the like. Without loops, it runs over the elements of the arrays in its terms.</summary>
    /// <param name="Function">As it was called, in lower case.</param>
    internal sealed record Reduction(string Function, Operation Operation, Expression[] Operands, Loop[] Loops, Expression? Filter)
        : ArraySyntax;

    /// <param name="IsConstant">Whether each value holds until the next, and is not joined to it by a line.</param>
    internal sealed record Interpolation(Expression At, Expression Xs, Expression Ys, bool IsConstant) : ArraySyntax;

    internal sealed record Length(Expression Array) : ArraySyntax;
}
