using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Formulas;

/// <summary>
/// The values of a formula as a power of one variable, the size, times a range. Plain intervals cannot tell that 0.99·n − n is
/// negative unless n's range is narrow; these can over any range.
/// </summary>
/// <param name="Size">The variable's range. While it reaches below 1, nothing is taken out and the degree is 0.</param>
internal readonly record struct ScaledInterval(Interval Size, double Degree, Interval Factor)
{
    /// <summary>The range of the value itself.</summary>
    public Interval Value => FactorAt(0);

    public static ScaledInterval operator +(ScaledInterval left, ScaledInterval right) => Combine(Operation.Add, left, right);

    public static ScaledInterval operator *(ScaledInterval left, ScaledInterval right) =>
        new(left.Size, left.Degree + right.Degree, Interval.Apply(Operation.Multiply, left.Factor, right.Factor));

    public static ScaledInterval operator *(ScaledInterval left, double right) =>
        left * new ScaledInterval(left.Size, 0, Interval.At(right));

    /// <param name="box">The range of each variable.</param>
    /// <param name="position">That of the size.</param>
    public static ScaledInterval Of(Expression expression, Interval[] box, int position)
    {
        var size = box[position];
        ScaledInterval Plain() => new(size, 0, Interval.Of(expression, box));
        if (size.Low < 1)
        {
            return Plain();
        }

        if (expression is not Call call)
        {
            return expression is Variable variable && variable.Position == position ? new(size, 1, Interval.At(1)) : Plain();
        }

        if (call.Operation == Operation.If)
        {
            var condition = Interval.Of(call.First, box);
            return condition.IsTrue ? Of(call.Second!, box, position)
                : condition.IsFalse ? Of(call.Third!, box, position)
                : Combine(Operation.If, Of(call.Second!, box, position), Of(call.Third!, box, position));
        }

        var x = Of(call.First, box, position);
        var y = call.Second is null ? x : Of(call.Second, box, position);
        ScaledInterval WithDegree(double degree) => new(size, degree, Interval.Apply(call.Operation, x.Factor, y.Factor));
        return call.Operation switch
        {
            Operation.Add or Operation.Subtract or Operation.Min or Operation.Max => Combine(call.Operation, x, y),
            Operation.Negate or Operation.Abs => WithDegree(x.Degree),
            Operation.Multiply => WithDegree(x.Degree + y.Degree),
            Operation.Divide => WithDegree(x.Degree - y.Degree),
            Operation.Sqrt => WithDegree(x.Degree / 2),
            Operation.Power when y.Degree == 0 && y.Factor.IsPoint => WithDegree(x.Degree * y.Factor.Low),
            _ => new(size, 0, Interval.Apply(call.Operation, x.Value, y.Value)),
        };
    }

    /// <summary>The range of the value over this power of the size.</summary>
    public Interval FactorAt(double degree) =>
        degree == Degree
            ? Factor
            : Interval.Apply(Operation.Multiply, Factor, Interval.Apply(Operation.Power, Size, Interval.At(Degree - degree)));

    // For an operation from whose operands a common positive factor can be taken out. "If" stands for either of them.
    private static ScaledInterval Combine(Operation operation, ScaledInterval x, ScaledInterval y)
    {
        var degree =
            x.Factor.IsFalse ? y.Degree
            : y.Factor.IsFalse ? x.Degree
            : Math.Max(x.Degree, y.Degree);
        var (left, right) = (x.FactorAt(degree), y.FactorAt(degree));
        return new(x.Size, degree, operation == Operation.If ? left.Join(right) : Interval.Apply(operation, left, right));
    }
}
