using MathNet.Numerics;
using SweepCluster.Numerics.Formulas;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>Makes a node of a tree.</summary>
internal delegate Expression MakeCall(Operation operation, Expression first, Expression? second = null, Expression? third = null);

/// <summary>MathML's operators in terms of those that formulas have.</summary>
internal sealed class MathOperators(MakeCall make)
{
    private static readonly Number Zero = new(0);
    private static readonly Number One = new(1);

    private static readonly Dictionary<string, Operation> Functions = new()
    {
        ["minus"] = Operation.Negate,
        ["abs"] = Operation.Abs,
        ["exp"] = Operation.Exp,
        ["ln"] = Operation.Ln,
        ["log"] = Operation.Log10,
        ["root"] = Operation.Sqrt,
        ["floor"] = Operation.Floor,
        ["ceiling"] = Operation.Ceiling,
        ["sin"] = Operation.Sin,
        ["cos"] = Operation.Cos,
        ["tan"] = Operation.Tan,
        ["sinh"] = Operation.Sinh,
        ["cosh"] = Operation.Cosh,
        ["tanh"] = Operation.Tanh,
        ["arctan"] = Operation.Atan,
        ["not"] = Operation.Not,
    };

    private static readonly Dictionary<string, Operation> Reciprocals = new()
    {
        ["sec"] = Operation.Cos,
        ["csc"] = Operation.Sin,
        ["cot"] = Operation.Tan,
        ["sech"] = Operation.Cosh,
        ["csch"] = Operation.Sinh,
        ["coth"] = Operation.Tanh,
    };

    /// <summary>Null if there is no such operator, or none that takes so many operands.</summary>
    public Expression? Apply(string name, IReadOnlyList<Expression> operands) =>
        ApplyToAny(name, operands)
        ?? operands switch
        {
            [var x] => ApplyToOne(name, x),
            [var x, var y] => ApplyToTwo(name, x, y),
            _ => null,
        };

    /// <summary>A root of a given degree, or a logarithm to a given base.</summary>
    public Expression Qualified(string name, Expression qualifier, Expression x) =>
        (name, qualifier) switch
        {
            ("root", Number { Value: 2 }) => make(Operation.Sqrt, x),
            ("root", _) => make(Operation.Power, x, make(Operation.Divide, One, qualifier)),
            (_, Number { Value: 10 }) => make(Operation.Log10, x),
            (_, Number { Value: 2 }) => make(Operation.Log2, x),
            _ => make(Operation.Divide, make(Operation.Ln, x), make(Operation.Ln, qualifier)),
        };

    private Expression? ApplyToAny(string name, IReadOnlyList<Expression> operands)
    {
        Expression Join(Operation operation, IEnumerable<Expression> items, Expression ofNone) =>
            items.DefaultIfEmpty(ofNone).Aggregate((left, right) => make(operation, left, right));
        Expression? Compare(Operation operation, bool isReversed)
        {
            var pairs = operands.Zip(operands.Skip(1), (x, y) => isReversed ? make(operation, y, x) : make(operation, x, y));
            return operands.Count < 2 ? null : Join(Operation.And, pairs, One);
        }

        return name switch
        {
            "plus" => Join(Operation.Add, operands, Zero),
            "times" => Join(Operation.Multiply, operands, One),
            "and" => Join(Operation.And, operands, One),
            "or" => Join(Operation.Or, operands, Zero),
            "xor" => Join(Operation.NotEqual, operands.Select(each => make(Operation.NotEqual, each, Zero)), Zero),
            "min" when operands.Count > 0 => Join(Operation.Min, operands, Zero),
            "max" when operands.Count > 0 => Join(Operation.Max, operands, Zero),
            "eq" => Compare(Operation.Equal, false),
            "lt" => Compare(Operation.Less, false),
            "leq" => Compare(Operation.LessOrEqual, false),
            "gt" => Compare(Operation.Less, true),
            "geq" => Compare(Operation.LessOrEqual, true),
            _ => null,
        };
    }

    private Expression? ApplyToOne(string name, Expression x)
    {
        if (Functions.TryGetValue(name, out var function))
        {
            return make(function, x);
        }

        if (Reciprocals.TryGetValue(name, out var inverse))
        {
            return make(Operation.Divide, One, make(inverse, x));
        }

        return name switch
        {
            "arcsin" => Arcsine(x),
            "arccos" => make(Operation.Subtract, new Number(Math.PI / 2), Arcsine(x)),
            "factorial" when x is Number count && count.Value is >= 0 and <= 170 && double.IsInteger(count.Value) =>
                new Number(SpecialFunctions.Factorial((int)count.Value)),
            _ => null,
        };
    }

    private Expression? ApplyToTwo(string name, Expression x, Expression y) =>
        name switch
        {
            "minus" => make(Operation.Subtract, x, y),
            "divide" => make(Operation.Divide, x, y),
            "power" => make(Operation.Power, x, y),
            "neq" => make(Operation.NotEqual, x, y),
            "implies" => make(Operation.Or, make(Operation.Not, x), y),
            "quotient" => Quotient(x, y),
            "rem" => make(Operation.Subtract, x, make(Operation.Multiply, y, Quotient(x, y))),
            _ => null,
        };

    private Expression Arcsine(Expression x)
    {
        var cosine = make(Operation.Sqrt, make(Operation.Subtract, One, make(Operation.Multiply, x, x)));
        return make(Operation.Atan, make(Operation.Divide, x, cosine));
    }

    // Rounded towards 0.
    private Expression Quotient(Expression x, Expression y)
    {
        var ratio = make(Operation.Divide, x, y);
        return make(Operation.Multiply, make(Operation.Sign, ratio), make(Operation.Floor, make(Operation.Abs, ratio)));
    }
}
