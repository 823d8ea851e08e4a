using SweepCluster.Numerics.Core;
using static SweepCluster.Numerics.Formulas.ArraySyntax;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Formulas;

/// <summary>The part of the parser that reads <see cref="ArraySyntax"/>.</summary>
internal sealed partial class FormulaParser
{
    private static readonly Dictionary<string, Operation> Reductions = new()
    {
        ["sum"] = Operation.Add,
        ["mean"] = Operation.Add,
        ["prod"] = Operation.Multiply,
        ["min"] = Operation.Min,
        ["max"] = Operation.Max,
        ["any"] = Operation.Or,
        ["all"] = Operation.And,
    };

    /// <summary>Whether it allows arrays. An unknown name is then no error yet, since an index is named after its uses.</summary>
    public bool ReadsArrays { get; init; }

    /// <summary>Reads the value of a key <c>for</c>.</summary>
    public Loop[] ParseLoops()
    {
        var loops = ReadLoops();
        return tokens.Next == "" ? loops : throw tokens.Unexpected("a comma and another index", afterOperand: false);
    }

    private Loop[] ReadLoops()
    {
        var loops = new List<Loop>();
        do
        {
            if (!Tokenizer.IsWord(tokens.Next) || tokens.AfterNext != "in")
            {
                throw new FormulaException(
                    InputCode.FormulaSyntax,
                    $"'{text}' does not say what each index runs over",
                    "Write i in site for the rows of a table, i in 1:5 for a range, or i in site, j in site for pairs."
                );
            }

            var index = tokens.Read();
            tokens.Read();
            loops.Add(new(index, ReadDomain()));
        } while (tokens.Accept(",") || tokens.Accept("for"));
        return [.. loops];
    }

    private Expression ReadDomain()
    {
        if (tokens.Accept("["))
        {
            return new ValueList(ReadList(() => ReadExpression(Binding.Conditional), "]"));
        }

        if (tokens.Next is "range" or "seq" or "c" && tokens.AfterNext == "(")
        {
            throw new FormulaException(
                InputCode.BadRange,
                $"an index cannot run over {tokens.Next}(...), as it does in '{text}'",
                "Write a range with both its ends, as in 1:5, or a list, as in [1, 3, 5]."
            );
        }

        var domain = ReadIndex();
        return domain is Slice ? domain : AsArray(domain);
    }

    private Expression[] ReadList(Func<Expression> read, string end)
    {
        List<Expression> items = [read()];
        while (tokens.Accept(","))
        {
            items.Add(read());
        }

        return tokens.Accept(end) ? [.. items] : throw tokens.Unexpected($"'{end}'");
    }

    // R leaves an index empty where Python and MATLAB write a colon.
    private Expression ReadIndex()
    {
        if (tokens.Accept(":") || tokens.Next is "," or "]")
        {
            return new Slice(null, null);
        }

        var first = ReadExpression(Binding.Or);
        return tokens.Accept(":") ? new Slice(first, ReadExpression(Binding.Or)) : first;
    }

    private Subscript ReadSubscript(string array)
    {
        if (Tokenizer.IsWord(tokens.Next) && Tokenizer.IsWord(tokens.AfterNext) && BindingOf(tokens.AfterNext) == Binding.None)
        {
            throw new FormulaException(
                InputCode.FormulaSyntax,
                $"'{text}' has no operator between '{tokens.Next}' and '{tokens.AfterNext}'",
                $"Put the name of a row in quotes if it has spaces, as in {array}[\"{tokens.Next} {tokens.AfterNext}\"]."
            );
        }

        return new(array, ReadList(ReadIndex, "]"));
    }

    // Where only an array can stand, a column t is not the time.
    private Expression AsArray(Expression written) =>
        written is Variable variable && variable.Position < names.Count ? new Word(names[variable.Position]) : written;

    // Null if the name is not that of such a function.
    private Expression? ReadArrayCall(string name)
    {
        var function = Functions.Bare(name);
        if (Reductions.TryGetValue(function, out var operation))
        {
            return ReadReduction(function, operation);
        }

        if (function is "length" or "len" or "nrow")
        {
            var array = AsArray(ReadExpression(Binding.Conditional));
            return tokens.Accept(")") ? new Length(array) : throw tokens.Unexpected("')'");
        }

        if (function != "interpolate")
        {
            return null;
        }

        var arguments = ReadList(() => ReadExpression(Binding.Conditional), ")");
        var kind = arguments.Length == 4 ? AsArray(arguments[3]) : new Word("linear");
        return
            arguments.Length is 3 or 4 && ((kind as Word)?.Name ?? (kind as Quoted)?.Text) is ("linear" or "constant") and var how
            ? new Interpolation(arguments[0], AsArray(arguments[1]), AsArray(arguments[2]), how == "constant")
            : throw new FormulaException(
                InputCode.FormulaSyntax,
                $"interpolate has the wrong arguments in '{text}'",
                "Write interpolate(t, year, rain) with two columns of a table, or interpolate(t, year, rain, constant)."
            );
    }

    private Expression ReadReduction(string function, Operation operation)
    {
        List<Expression> terms = [];
        while (terms.Count == 0 || tokens.Accept(","))
        {
            terms.Add(ReadExpression(Binding.Conditional));
        }

        var loops = terms.Count == 1 && tokens.Accept("for") ? ReadLoops() : [];
        var filter = loops.Length > 0 && (tokens.Accept("if") || tokens.Accept("where")) ? ReadExpression(Binding.Or) : null;
        if (!tokens.Accept(")"))
        {
            throw tokens.Unexpected("')'");
        }

        // The least or the greatest of several values is the ordinary function, and one of a single value is a mistake.
        var isOrdinary =
            operation is Operation.Min or Operation.Max
            && loops.Length == 0
            && (terms.Count > 1 || !terms.SelectMany(AllOf).Any(node => node is Word or Slice));
        return isOrdinary
            ? Apply(function, Functions.Find(function)!, terms)
            : new Reduction(function, operation, [.. terms], loops, filter);
    }
}
