using System.Text.RegularExpressions;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Formulas;

/// <summary>
/// Precedence climbing over the spellings of R, Python, MATLAB and Excel. What they read differently is refused.
/// </summary>
internal sealed partial class FormulaParser(string text, IReadOnlyList<string> names)
{
    private const int LengthLimit = 2000;
    private const int DepthLimit = 64;
    private const string Digits = "[0-9]+(?:_[0-9]+)*";

    private string[] tokens = [];
    private int at;
    private int depth;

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

    private string Next => at < tokens.Length ? tokens[at] : "";

    public Expression Parse()
    {
        if (text.Length > LengthLimit)
        {
            throw new FormulaException(
                $"the formula is over the limit of {LengthLimit} characters",
                "Name its parts as parameters."
            );
        }

        if (DashedSpan().IsMatch(text))
        {
            throw new FormulaException(
                $"'{text}' could be a range or a difference",
                "Write a range as {from: 10, to: 50, step: 10}, and a difference with -."
            );
        }

        if (Percentage().Match(text) is { Success: true } percentage)
        {
            throw new FormulaException($"'{percentage.Value}' is a percentage", "Write it as a fraction, such as 0.05 for 5%.");
        }

        tokens = [.. Token().Matches(NumberText.WithPlainMinus(text)).Select(match => Normalize(match.Value))];

        // A spreadsheet's formula starts with =.
        Accept("==");
        var tree = ReadExpression(Binding.Conditional);
        return Next == "" ? tree : throw Unexpected("an operator such as * or +");
    }

    [GeneratedRegex(
        $@"(?:{Digits}\.?(?:{Digits})?|\.{Digits})(?:[eE][+-]?[0-9]+)?|{Formula.NamePattern}"
            + @"|\*\*|[<>=!~]=|<>|&&|\|\||\.[*/^]|%/?%|//|\S"
    )]
    private static partial Regex Token();

    [GeneratedRegex(@"^[0-9.]+\u2013[0-9.]+$")]
    private static partial Regex DashedSpan();

    [GeneratedRegex(@"(?<![\w.])[0-9.]+(?:%(?![\w(%]|/%)| %(?!\s*[\w(]|/?%))")]
    private static partial Regex Percentage();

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

    private static bool IsNumber(string token) => token is [>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..];

    private static bool IsWord(string token) => token != "" && (char.IsLetter(token[0]) || token[0] == '_');

    private string Normalize(string token) =>
        token.ToLowerInvariant() switch
        {
            _ when names.Contains(token) => token,
            "and" or "&&" or "&" => "and",
            "or" or "||" or "|" => "or",
            "not" => "not",
            "if" => "if",
            "~" => "!",
            "=" => "==",
            "<>" or "~=" or "≠" => "!=",
            "≤" => "<=",
            "≥" => ">=",
            ".*" or "×" or "·" or "⋅" => "*",
            "./" or "÷" => "/",
            "**" => "^",
            _ => token,
        };

    private Expression ReadExpression(Binding loosest)
    {
        if (++depth > DepthLimit)
        {
            throw new FormulaException(
                $"the formula is nested past the limit of {DepthLimit} levels",
                "Name its parts as parameters."
            );
        }

        var left = ReadOperand();
        var previous = Binding.None;
        while (BindingOf(Next) >= loosest)
        {
            var symbol = tokens[at++];
            var binding = BindingOf(symbol);
            if (binding == Binding.Comparison && previous == Binding.Comparison)
            {
                throw new FormulaException($"'{text}' chains two comparisons", "Join them with and, as in 1 < r and r < 5.");
            }

            var right = ReadExpression(symbol == "^" ? Binding.Power : binding + 1);
            left = symbol == "if" ? new Call(Operation.If, right, left, ReadElse()) : Combine(symbol, left, right);
            if (symbol == ".^" && BindingOf(Next) == Binding.Power)
            {
                throw new FormulaException($"'{text}' chains two powers", "Write (a^b)^c, as MATLAB reads it, or a^(b^c).");
            }

            previous = binding;
        }

        depth--;
        return left;
    }

    private Expression ReadElse() => Accept("else") ? ReadExpression(Binding.Conditional) : throw Unexpected("else");

    private Expression ReadOperand()
    {
        if (Accept("not"))
        {
            return new Call(Operation.Not, ReadExpression(Binding.Not));
        }

        if (Accept("!"))
        {
            var denied = ReadExpression(Binding.Sign);
            return BindingOf(Next) < Binding.Comparison
                ? new Call(Operation.Not, denied)
                : throw new FormulaException(
                    $"in '{text}', R would negate the result of {Next}, and MATLAB only what stands before it",
                    $"Write !(a {Next} b) or (!a) {Next} b."
                );
        }

        if (Accept("+"))
        {
            return ReadExpression(Binding.Sign);
        }

        if (Accept("-"))
        {
            var operand = ReadExpression(Binding.Sign);
            return operand is Number positive ? new Number(-positive.Value) : new Call(Operation.Negate, operand);
        }

        if (Accept("("))
        {
            var inner = ReadExpression(Binding.Conditional);
            return Accept(")") ? inner : throw Unexpected("')'");
        }

        if (NumberText.TryParse(Next, out var number))
        {
            at++;
            return new Number(number);
        }

        if (IsNumber(Next))
        {
            throw new FormulaException($"{Next} is beyond the range of a double", "Use a number between 1e-308 and 1e308.");
        }

        var isCall = at + 1 < tokens.Length && tokens[at + 1] == "(";
        if (!IsWord(Next) || (BindingOf(Next) != Binding.None && !isCall))
        {
            throw Unexpected("a number, a name or '('", afterOperand: false);
        }

        var name = tokens[at++];
        return Accept("(") ? ReadCall(name) : Resolve(name);
    }

    private int PositionOf(string name)
    {
        var all = names.ToList();
        return all.Contains(name) ? all.IndexOf(name) : all.FindIndex(each => Formula.Fold(each) == Formula.Fold(name));
    }

    private Expression Resolve(string name)
    {
        var position = PositionOf(name);
        if (position >= 0)
        {
            return new Variable(position);
        }

        // PI beside a parameter pi is more likely a slip than the constant.
        if (Functions.Constant(name) is { } constant && !names.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            return new Number(constant);
        }

        if (Functions.Bare(name) == "nan")
        {
            throw new FormulaException("NaN is not a value", "Give a number.");
        }

        var known = names.Count == 0 ? "Give a number." : Spelling.Suggest(name, names);
        throw new FormulaException(
            $"unknown name '{name}' in '{text}'",
            name == "e" ? $"For the exponential, write exp(x); e is the value of a model's environment. {known}"
                : Functions.Find(name) is not null ? $"To call the function, write {name}(...). {known}"
                : known
        );
    }

    private Expression ReadCall(string name)
    {
        var function = FindFunction(name);
        var arguments = new List<Expression>();
        while (arguments.Count == 0 ? Next != ")" : Accept(","))
        {
            arguments.Add(ReadExpression(Binding.Conditional));
        }

        if (!Accept(")"))
        {
            throw Unexpected("')'");
        }

        // R writes if (condition) a else b.
        if (name == "if" && arguments.Count == 1 && tokens.Skip(at).Contains("else"))
        {
            arguments.Add(ReadExpression(Binding.Or));
            arguments.Add(ReadElse());
        }

        if (arguments.Count == 1 && name.Equals("log", StringComparison.OrdinalIgnoreCase))
        {
            throw new FormulaException(
                $"log in '{text}' is natural in R, Python and MATLAB, but to base 10 in Excel",
                "Write ln or log10."
            );
        }

        return arguments.Count >= function.FewestArguments && arguments.Count <= function.MostArguments
            ? function.Apply(arguments)
            : throw new FormulaException(
                $"{name} has {arguments.Count} {(arguments.Count == 1 ? "argument" : "arguments")} in '{text}'",
                $"Give it {function.FewestArguments}{(function.MostArguments > 3 ? " or more" : "")}."
            );
    }

    private Functions.Function FindFunction(string name)
    {
        var function = Functions.Find(name);
        if (PositionOf(name) >= 0)
        {
            throw new FormulaException(
                $"{name} is a value, not a function, in '{text}'",
                $"To multiply, write {name}*(...).{(function is null ? "" : " To call the function, rename the parameter.")}"
            );
        }

        if (Functions.HasModule(name) && Functions.Bare(name) == "round")
        {
            throw new FormulaException($"{name} rounds halves to even, and formulas here round them up", "Write round.");
        }

        // Functions' names are so alike that the nearest is seldom the one meant, as sin is not for asin.
        return function
            ?? throw new FormulaException(
                $"unknown function '{name}' in '{text}'",
                $"Use one of: {string.Join(", ", Functions.Names)}."
            );
    }

    private bool Accept(string token)
    {
        var isNext = Next == token;
        at += isNext ? 1 : 0;
        return isNext;
    }

    private FormulaException Unexpected(string wanted, bool afterOperand = true)
    {
        if (afterOperand && (IsNumber(Next) || IsWord(Next) || Next == "("))
        {
            var last = tokens[at - 1];
            return new(
                $"'{text}' has no operator between '{last}' and '{Next}'",
                IsNumber(last) && IsNumber(Next)
                    ? "Write a number without separators, as in 10000, and a list in brackets, as in [10, 20]."
                    : $"To multiply, write {(last == ")" ? "(...)" : last)}*{(Next == "(" ? "(...)" : Next)}."
            );
        }

        return Next switch
        {
            "" => new($"'{text}' ends too soon", $"Put {wanted} there."),
            "," when afterOperand => new(
                $"'{text}' has a comma in it",
                "Write a decimal comma as a point, as in 0.5, thousands as in 10000, and a list in brackets, as in [1, 5]."
            ),
            ";" => new($"'{text}' has a semicolon in it", "Separate arguments with commas, and write decimals with a point."),
            "²" or "³" => new($"'{text}' has a superscript in it", "Write a power with ^, as in n^2."),
            _ => new($"'{Next}' is out of place in '{text}'", $"Put {wanted} there."),
        };
    }
}
