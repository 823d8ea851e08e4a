using System.Text.RegularExpressions;

namespace SweepCluster.Numerics.Formulas;

/// <summary>Precedence climbing. From loosest to tightest: or, and, not, comparisons, + −, * /, a sign, powers.</summary>
internal sealed partial class FormulaParser(string text, IReadOnlyList<string> names)
{
    private const int LengthLimit = 2000;
    private const int DepthLimit = 64;

    private readonly HashSet<int> uses = [];
    private Queue<string> tokens = [];
    private int depth;

    private enum Binding
    {
        None,
        Or,
        And,
        Not,
        Comparison,
        Sum,
        Product,
        Sign,
        Power,
    }

    private string Next => tokens.TryPeek(out var token) ? token : "";

    public Formula Parse()
    {
        if (text.Length > LengthLimit)
        {
            throw new FormulaException(
                $"the formula is over the limit of {LengthLimit} characters",
                "Name its parts as parameters."
            );
        }

        tokens = new(Token().Matches(text).Select(match => match.Value));
        var (evaluate, isCondition) = Expression(Binding.Or);
        return Next switch
        {
            "" => new(text, evaluate, uses, isCondition),
            "," => throw new FormulaException(
                $"'{text}' has a comma in it",
                "Write a decimal comma as a point, as in 0.5, and a list in brackets, as in [1, 5]."
            ),
            _ => throw Unexpected("an operator such as * or +"),
        };
    }

    [GeneratedRegex(@"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[\p{L}_][\p{L}0-9_]*|\*\*|[<>=!]=|<>|\S")]
    private static partial Regex Token();

    private static Binding BindingOf(string token) =>
        token switch
        {
            "or" => Binding.Or,
            "and" => Binding.And,
            "<" or "<=" or ">" or ">=" or "==" or "=" or "!=" or "<>" => Binding.Comparison,
            "+" or "-" => Binding.Sum,
            "*" or "/" => Binding.Product,
            "^" or "**" => Binding.Power,
            _ => Binding.None,
        };

    private (Evaluator Evaluate, bool IsCondition) Expression(Binding loosest)
    {
        if (++depth > DepthLimit)
        {
            throw new FormulaException(
                $"the formula is nested past the limit of {DepthLimit} levels",
                "Name its parts as parameters."
            );
        }

        var (left, isCondition) = Operand();
        for (var previous = Binding.None; BindingOf(Next) is var binding && binding >= loosest; previous = binding)
        {
            if (binding == Binding.Comparison && previous == Binding.Comparison)
            {
                throw new FormulaException($"'{text}' chains two comparisons", "Join them with and, as in 1 < r and r < 5.");
            }

            var symbol = tokens.Dequeue();
            left = Functions.Binary(symbol, left, Expression(binding == Binding.Power ? Binding.Power : binding + 1).Evaluate);
            isCondition = binding <= Binding.Comparison;
        }

        depth--;
        return (left, isCondition);
    }

    private (Evaluator Evaluate, bool IsCondition) Operand()
    {
        if (Accept("not"))
        {
            return (Functions.Not(Expression(Binding.Not).Evaluate), true);
        }

        if (Next is "-" or "+")
        {
            var sign = tokens.Dequeue() == "-" ? -1 : 1;
            var operand = Expression(Binding.Sign).Evaluate;
            return (values => sign * operand(values), false);
        }

        if (Accept("("))
        {
            var inner = Expression(Binding.Or);
            return Accept(")") ? inner : throw Unexpected("')'");
        }

        if (NumberText.TryParse(Next, out var number))
        {
            tokens.Dequeue();
            return (_ => number, false);
        }

        if (Next is [>= '0' and <= '9', ..] or ['.', _, ..])
        {
            throw new FormulaException($"{Next} is beyond the range of a double", "Use a number between 1e-308 and 1e308.");
        }

        if (Next == "" || !Formula.IsNameCharacter(Next[0]) || BindingOf(Next) != Binding.None)
        {
            throw Unexpected("a number, a name or '('");
        }

        var name = tokens.Dequeue();
        return (Accept("(") ? Call(name) : Variable(name), false);
    }

    private Evaluator Variable(string name)
    {
        for (var position = 0; position < names.Count; position++)
        {
            if (names[position] == name)
            {
                uses.Add(position);
                return values => values[position];
            }
        }

        throw name.Equals("nan", StringComparison.OrdinalIgnoreCase)
            ? new FormulaException("NaN is not a value", "Give a number.")
            : new FormulaException($"unknown name '{name}' in '{text}'", Spelling.Suggest(name, names));
    }

    private Evaluator Call(string name)
    {
        if (!Functions.All.TryGetValue(name, out var function))
        {
            throw new FormulaException(
                $"unknown function '{name}' in '{text}'",
                names.Contains(name) ? $"To multiply, write {name}*(...)."
                    : name == "log" ? "Write ln or log10."
                    : Spelling.Suggest(name, [.. Functions.All.Keys])
            );
        }

        var arguments = new List<Evaluator>();
        do
        {
            arguments.Add(Expression(Binding.Or).Evaluate);
        } while (Accept(","));

        if (!Accept(")"))
        {
            throw Unexpected("')'");
        }

        return arguments.Count >= function.FewestArguments && arguments.Count <= function.MostArguments
            ? function.Apply([.. arguments])
            : throw new FormulaException(
                $"{name} has {arguments.Count} arguments in '{text}'",
                $"Give it {function.FewestArguments}{(function.MostArguments > function.FewestArguments ? " or more" : "")}."
            );
    }

    private bool Accept(string token) => Next == token && tokens.TryDequeue(out _);

    private FormulaException Unexpected(string wanted) =>
        new(Next == "" ? $"'{text}' ends too soon" : $"'{Next}' is out of place in '{text}'", $"Put {wanted} there.");
}
