using System.Text.RegularExpressions;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Formulas;

/// <summary>Splits a formula into numbers, names and operators, with one spelling for each operator.</summary>
internal sealed partial class Tokenizer(string text, IReadOnlyList<string> names)
{
    private const int LengthLimit = 2000;
    private const string Digits = "[0-9]+(?:_[0-9]+)*";

    private readonly string[] tokens = Split(text, names);
    private int at;

    /// <summary>Empty at the end.</summary>
    public string Next => tokens.ElementAtOrDefault(at) ?? "";

    public string AfterNext => tokens.ElementAtOrDefault(at + 1) ?? "";

    public IEnumerable<string> Remaining => tokens.Skip(at);

    public static bool IsNumber(string token) => token is [>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..];

    public static bool IsWord(string token) => token != "" && (char.IsLetter(token[0]) || token[0] == '_');

    public string Read() => tokens[at++];

    /// <summary>Reads the next token if it is this one.</summary>
    public bool Accept(string token)
    {
        var isNext = Next == token;
        at += isNext ? 1 : 0;
        return isNext;
    }

    /// <summary>The error for a next token that is not what was wanted.</summary>
    public FormulaException Unexpected(string wanted, bool afterOperand = true)
    {
        if (afterOperand && (IsNumber(Next) || IsWord(Next) || Next == "("))
        {
            var last = tokens[at - 1];
            return new(
                InputCode.FormulaSyntax,
                $"'{text}' has no operator between '{last}' and '{Next}'",
                IsNumber(last) && IsNumber(Next)
                    ? "Write a number without separators, as in 10000, and a list in brackets, as in [10, 20]."
                    : $"To multiply, write {(last == ")" ? "(...)" : last)}*{(Next == "(" ? "(...)" : Next)}."
            );
        }

        return Next switch
        {
            "" => new(InputCode.FormulaSyntax, $"'{text}' ends too soon", $"Put {wanted} there."),
            "," when afterOperand => new(
                InputCode.FormulaSyntax,
                $"'{text}' has a comma in it",
                "Write a decimal comma as a point, as in 0.5, thousands as in 10000, and a list in brackets, as in [1, 5]."
            ),
            ";" => new(
                InputCode.FormulaSyntax,
                $"'{text}' has a semicolon in it",
                "Separate arguments with commas, and write decimals with a point."
            ),
            "²" or "³" => new(InputCode.FormulaSyntax, $"'{text}' has a superscript in it", "Write a power with ^, as in n^2."),
            _ => new(InputCode.FormulaSyntax, $"'{Next}' is out of place in '{text}'", $"Put {wanted} there."),
        };
    }

    private static string[] Split(string text, IReadOnlyList<string> names)
    {
        if (text.Length > LengthLimit)
        {
            throw new FormulaException(
                InputCode.OverLimit,
                $"the formula is over the limit of {LengthLimit} characters",
                "Name its parts as parameters."
            );
        }

        if (DashedSpan().IsMatch(text))
        {
            throw new FormulaException(
                InputCode.Ambiguous,
                $"'{text}' could be a range or a difference",
                "Write a range as {from: 10, to: 50, step: 10}, and a difference with -."
            );
        }

        var percentage = Percentage().Match(text);
        if (percentage.Success)
        {
            throw new FormulaException(
                InputCode.FormulaSyntax,
                $"'{percentage.Value}' is a percentage",
                "Write it as a fraction, such as 0.05 for 5%."
            );
        }

        // R marks a whole number with L.
        var plain = NumberText.WithPlainMinus(names.Contains("L") ? text : IntegerSuffix().Replace(text, "$1"));
        plain = NumberText.WithoutNumPyTypes(plain);
        return [.. Token().Matches(plain).Select(match => CallsNot(plain, match) ? "NOT" : Normalize(match.Value, names))];
    }

    // Excel's NOT is a function, which ends at its bracket. Python's not, always in lower case, reaches past a comparison.
    private static bool CallsNot(string text, Match token)
    {
        var rest = text.AsSpan(token.Index + token.Length);
        return token.ValueSpan.Equals("not", StringComparison.OrdinalIgnoreCase)
            && (text.StartsWith('=') ? rest.TrimStart().StartsWith('(') : token.Value != "not" && rest.StartsWith('('));
    }

    private static string Normalize(string token, IReadOnlyList<string> names) =>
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

    [GeneratedRegex(
        $@"(?:{Digits}\.?(?:{Digits})?|\.{Digits})(?:[eE][+-]?[0-9]+)?|{Formula.NamePattern}"
            + @"|\*\*|[<>=!~]=|<>|&&|\|\||\.[*/^]|%/?%|//|\S"
    )]
    private static partial Regex Token();

    [GeneratedRegex(@"(?<![\w.])([0-9]+)L(?![\w.])")]
    private static partial Regex IntegerSuffix();

    [GeneratedRegex(@"^[0-9.]+\u2013[0-9.]+$")]
    private static partial Regex DashedSpan();

    [GeneratedRegex(@"(?<![\w.])[0-9.]+(?:%(?![\w(%]|/%)| %(?!\s*[\w(]|/?%))")]
    private static partial Regex Percentage();
}
