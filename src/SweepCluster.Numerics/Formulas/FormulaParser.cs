using SweepCluster.Numerics.Core;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Formulas;

/// <summary>
/// Precedence climbing over the spellings of R, Python, MATLAB and Excel. What they read differently is refused.
/// </summary>
internal sealed partial class FormulaParser(string text, NameTable names)
{
    private const int DepthLimit = 64;

    private readonly Tokenizer tokens = new(text, names);
    private int depth;

    public FormulaParser(string text, IReadOnlyList<string> names)
        : this(text, NameTable.Of(names)) { }

    // From loosest to tightest. R's %% and %/% bind tighter than a product, and Python's % and // do not.
    private enum Binding
    {
        None,
        Conditional,
        Or,
        And,
        Not,
        Comparison,
        Sum,
        Product,
        Remainder,
        Sign,
        Power,
    }

    /// <summary>Functions that only this formula can call, by their names in lower case.</summary>
    public IReadOnlyDictionary<string, Functions.Function>? OwnFunctions { get; init; }

    /// <summary>Collects the draws, each of which becomes a variable after the names. If it is null, none is allowed.</summary>
    public List<WrittenDraw>? Draws { get; init; }

    /// <summary>The error for a name that is none of these.</summary>
    public static FormulaException UnknownName(string name, string text, IReadOnlyCollection<string> names)
    {
        var known = names.Count == 0 ? "Give a number: no parameter can be read here." : Spelling.Suggest(name, names);
        return new(
            InputCode.UnknownName,
            $"unknown name '{name}' in '{text}'",
            name == "e" ? $"For the exponential, write exp(x); e is the value of a model's environment. {known}"
                : Functions.Find(name) is not null ? $"To call the function, write {name}(...). {known}"
                : known
        )
        {
            Suggestion = Spelling.FindNearest(name, names),
        };
    }

    public Expression Parse()
    {
        // A spreadsheet's formula starts with =.
        tokens.Accept("==");
        var tree = ReadExpression(Binding.Conditional);
        return tokens.Next == "" ? tree : throw tokens.Unexpected("an operator such as * or +");
    }

    private static Binding BindingOf(string token) =>
        token switch
        {
            "if" => Binding.Conditional,
            "or" => Binding.Or,
            "and" => Binding.And,
            "<" or "<=" or ">" or ">=" or "==" or "!=" => Binding.Comparison,
            "+" or "-" => Binding.Sum,
            "*" or "/" or "%" or "//" => Binding.Product,
            "%%" or "%/%" => Binding.Remainder,
            "^" or ".^" => Binding.Power,
            _ => Binding.None,
        };

    private static Call Combine(string symbol, Expression left, Expression right) =>
        symbol switch
        {
            "or" => new(Operation.Or, left, right),
            "and" => new(Operation.And, left, right),
            "<" => new(Operation.Less, left, right),
            "<=" => new(Operation.LessOrEqual, left, right),
            ">" => new(Operation.Less, right, left),
            ">=" => new(Operation.LessOrEqual, right, left),
            "==" => new(Operation.Equal, left, right),
            "!=" => new(Operation.NotEqual, left, right),
            "+" => new(Operation.Add, left, right),
            "-" => new(Operation.Subtract, left, right),
            "*" => new(Operation.Multiply, left, right),
            "/" => new(Operation.Divide, left, right),
            "%" or "%%" => new(Operation.Mod, left, right),
            "//" or "%/%" => new(Operation.Floor, new Call(Operation.Divide, left, right)),
            _ => new(Operation.Power, left, right),
        };

    private Expression ReadExpression(Binding loosest)
    {
        if (++depth > DepthLimit)
        {
            throw new FormulaException(
                InputCode.OverLimit,
                $"the formula is nested past the limit of {DepthLimit} levels",
                "Name its parts as parameters."
            );
        }

        var left = ReadOperand();
        var previous = Binding.None;
        while (BindingOf(tokens.Next) >= loosest)
        {
            var symbol = tokens.Read();
            var binding = BindingOf(symbol);
            if (binding == Binding.Comparison && previous == Binding.Comparison)
            {
                throw new FormulaException(
                    InputCode.Ambiguous,
                    $"'{text}' chains two comparisons",
                    "Join them with and, as in 1 < r and r < 5."
                );
            }

            var right = ReadExpression(symbol == "^" ? Binding.Power : binding + 1);
            left = symbol == "if" ? new Call(Operation.If, right, left, ReadElse()) : Combine(symbol, left, right);
            if (symbol == ".^" && BindingOf(tokens.Next) == Binding.Power)
            {
                throw new FormulaException(
                    InputCode.Ambiguous,
                    $"'{text}' chains two powers",
                    "Write (a^b)^c, as MATLAB reads it, or a^(b^c)."
                );
            }

            previous = binding;
        }

        depth--;
        return left;
    }

    private Expression ReadElse() =>
        tokens.Accept("else") ? ReadExpression(Binding.Conditional) : throw tokens.Unexpected("else");

    private Expression ReadOperand()
    {
        if (tokens.Accept("not"))
        {
            return new Call(Operation.Not, ReadExpression(Binding.Not));
        }

        if (tokens.Accept("!"))
        {
            var denied = ReadExpression(Binding.Sign);
            return BindingOf(tokens.Next) < Binding.Comparison
                ? new Call(Operation.Not, denied)
                : throw new FormulaException(
                    InputCode.Ambiguous,
                    $"in '{text}', R would negate the result of {tokens.Next}, and MATLAB only what stands before it",
                    $"Write !(a {tokens.Next} b) or (!a) {tokens.Next} b."
                );
        }

        if (tokens.Accept("+"))
        {
            return ReadExpression(Binding.Sign);
        }

        if (tokens.Accept("-"))
        {
            var operand = ReadExpression(Binding.Sign);
            return operand is Number positive ? new Number(-positive.Value) : new Call(Operation.Negate, operand);
        }

        if (tokens.Accept("("))
        {
            var inner = ReadExpression(Binding.Conditional);
            return tokens.Accept(")") ? inner : throw tokens.Unexpected("')'");
        }

        if (NumberText.TryParse(tokens.Next, out var number))
        {
            tokens.Read();
            return new Number(number);
        }

        if (Tokenizer.IsNumber(tokens.Next))
        {
            throw new FormulaException(
                InputCode.BadValue,
                $"{tokens.Next} is beyond the range of a double",
                "Use a number between 1e-308 and 1e308."
            );
        }

        if (ReadsArrays && Tokenizer.IsQuoted(tokens.Next))
        {
            return new ArraySyntax.Quoted(tokens.Read()[1..^1]);
        }

        var isCall = tokens.AfterNext == "(";
        if (!Tokenizer.IsWord(tokens.Next) || (BindingOf(tokens.Next) != Binding.None && !isCall))
        {
            throw tokens.Unexpected("a number, a name or '('", afterOperand: false);
        }

        var name = tokens.Read();
        return tokens.Accept("(") ? ReadCall(name)
            : ReadsArrays && tokens.Accept("[") ? ReadSubscript(name)
            : Resolve(name);
    }

    private int PositionOf(string name) => names.PositionOf(name);

    private Expression Resolve(string name)
    {
        var position = PositionOf(name);
        if (position >= 0)
        {
            return new Variable(position);
        }

        // PI beside a parameter pi is more likely a mistake than the constant.
        if (Functions.Constant(name) is { } constant && !names.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            return new Number(constant);
        }

        if (Functions.Bare(name) == "nan")
        {
            throw new FormulaException(InputCode.BadValue, "NaN is not a value", "Give a number.");
        }

        return ReadsArrays ? new ArraySyntax.Word(name) : throw UnknownName(name, text, names);
    }

    private Variable ReadDraw(string name, List<WrittenDraw> draws)
    {
        var arguments = new List<(string?, Expression)>();
        while (arguments.Count == 0 ? tokens.Next != ")" : tokens.Accept(","))
        {
            // The tokens spell = and == alike, and no argument of a draw is a comparison.
            var label = Tokenizer.IsWord(tokens.Next) && tokens.AfterNext == "==" ? tokens.Read() : null;
            _ = label is not null && tokens.Accept("==");
            arguments.Add((label, ReadExpression(Binding.Conditional)));
        }

        draws.Add(tokens.Accept(")") ? DrawNotation.Read(name, arguments, text) : throw tokens.Unexpected("')'"));
        return new(names.Count + draws.Count - 1);
    }

    private Expression ReadCall(string name)
    {
        var isHidden = PositionOf(name) >= 0 && (Draws is null || !DrawNotation.CannotBeHidden(name));
        if (DrawNotation.IsDraw(name) && !isHidden && OwnFunctions?.ContainsKey(name.ToLowerInvariant()) != true)
        {
            return Draws is not null
                ? ReadDraw(name, Draws)
                : throw new FormulaException(
                    InputCode.BadDependence,
                    $"'{text}' has a draw, {name}, which can stand only in a step, in an intervention's set, under observe or "
                        + "as a parameter's one value",
                    "For a number that is not known, give the draw to a parameter. For a rate that varies at random, give the "
                        + "model an environment, or write it as a step."
                );
        }

        if (ReadsArrays && PositionOf(name) < 0 && ReadArrayCall(name) is { } ofArrays)
        {
            return ofArrays;
        }

        var function = FindFunction(name);
        var arguments = new List<Expression>();
        while (arguments.Count == 0 ? tokens.Next != ")" : tokens.Accept(","))
        {
            arguments.Add(ReadExpression(Binding.Conditional));
        }

        if (!tokens.Accept(")"))
        {
            throw tokens.Unexpected("')'");
        }

        // R writes if (condition) a else b.
        if (name == "if" && arguments.Count == 1 && tokens.Remaining.Contains("else"))
        {
            arguments.Add(ReadExpression(Binding.Or));
            arguments.Add(ReadElse());
        }

        if (arguments.Count == 1 && name.Equals("log", StringComparison.OrdinalIgnoreCase))
        {
            throw new FormulaException(
                InputCode.Ambiguous,
                $"log in '{text}' is natural in R, Python and MATLAB, but to base 10 in Excel",
                "Write ln or log10."
            );
        }

        return Apply(name, function, arguments);
    }

    private Expression Apply(string name, Functions.Function function, List<Expression> arguments) =>
        arguments.Count >= function.FewestArguments && arguments.Count <= function.MostArguments
            ? function.Apply(arguments)
            : throw new FormulaException(
                InputCode.FormulaSyntax,
                $"{name} has {arguments.Count} {(arguments.Count == 1 ? "argument" : "arguments")} in '{text}'",
                $"Give it {function.FewestArguments}{(function.MostArguments > 3 ? " or more" : "")}."
            );

    private Functions.Function FindFunction(string name)
    {
        var function = OwnFunctions?.GetValueOrDefault(name.ToLowerInvariant()) ?? Functions.Find(name);
        if (PositionOf(name) >= 0)
        {
            throw new FormulaException(
                InputCode.FormulaSyntax,
                $"{name} is a value, not a function, in '{text}'",
                $"To multiply, write {name}*(...).{(function is null ? "" : " To call the function, rename the parameter.")}"
            );
        }

        if (Functions.HasModule(name) && Functions.Bare(name) == "round")
        {
            throw new FormulaException(
                InputCode.Ambiguous,
                $"{name} rounds halves to even, and formulas here round them up",
                "Write round."
            );
        }

        // Functions' names are so alike that the nearest is seldom the one meant, as sin is not for asin.
        return function
            ?? throw new FormulaException(
                InputCode.UnknownName,
                $"unknown function '{name}' in '{text}'",
                $"Use one of: {string.Join(", ", Functions.Names)}{(ReadsArrays ? ", sum, prod, mean, any, all, length, interpolate" : "")}."
            );
    }
}
