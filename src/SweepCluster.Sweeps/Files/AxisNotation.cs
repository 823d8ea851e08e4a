using System.Text.RegularExpressions;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Sweeps.Files;

/// <summary>
/// Rewrites the lists and ranges of R, Python and MATLAB as the sweep file's own, which <see cref="AxisParser"/> then checks.
/// Text that is a formula is left as it is.
/// </summary>
/// <param name="name">What the values are of.</param>
/// <param name="parameters">With a parameter named c, c(1 - x) is a product that lacks its *, and not a list.</param>
internal sealed partial class AxisNotation(string name, IReadOnlyCollection<string> parameters)
{
    private const int DepthLimit = 64;
    private const int PowerCountLimit = 10_000;
    private const string OwnRange = "{from: 1, to: 5, step: 1}";

    public Node Expand(Node node) => Expand(node, 0);

    /// <summary>Whether a list's only item, as in [1 -2], is two numbers to MATLAB and a difference here.</summary>
    public static bool IsSpacedDifference(Node node)
    {
        var text = node is Sequence { Items: [Scalar only] } ? only.Text : "";
        var words = SplitRow(text);
        return words?.Length > 1 && IsFormula(text, words);
    }

    private static string[]? SplitRow(string text)
    {
        var words = text.Split([' ', '\t', ';'], StringSplitOptions.RemoveEmptyEntries);
        return words.All(word => RowItem().IsMatch(word)) ? words : null;
    }

    private static bool IsFormula(string text, string[] words) =>
        !text.Contains(';') && words.Skip(1).All(word => word[0] is '-' or '+');

    // Splits at the commas outside any brackets. Null if the brackets do not match, as between those of c(1)*c(2).
    private static List<string>? SplitArguments(string text)
    {
        var arguments = new List<string>();
        var depth = 0;
        var start = 0;
        for (var i = 0; i < text.Length && depth >= 0; i++)
        {
            depth += text[i] is '(' or '[' ? 1 : 0;
            depth -= text[i] is ')' or ']' ? 1 : 0;
            if (text[i] == ',' && depth == 0)
            {
                arguments.Add(text[start..i].Trim());
                start = i + 1;
            }
        }

        arguments.Add(text[start..].Trim());
        return depth == 0 ? arguments : null;
    }

    private static Scalar Number(Node source, double value) => new(source.Line, NumberText.Exact(value));

    private static Mapping Range(Node source, params (string Key, string Text)[] fields) =>
        new(
            source.Line,
            [.. fields.Select(each => (new Scalar(source.Line, each.Key), (Node)new Scalar(source.Line, each.Text)))]
        );

    // Read from decimal, so that 10^-5 is the 1e-5 that a query asks for.
    private static double Power(double radix, double exponent) =>
        radix == 10 && double.IsInteger(exponent) && NumberText.TryParse($"1e{NumberText.Exact(exponent)}", out var exact)
            ? exact
            : Math.Pow(radix, exponent);

    [GeneratedRegex(@"^(?:(?:np|numpy)\.)?(?<function>\w*)\s*\((?<arguments>.*)\)$", RegexOptions.Singleline)]
    private static partial Regex Call();

    [GeneratedRegex(@"(?<![\w.])(?:np\.|numpy\.)?(?<function>c|seq|a?range|linspace|logspace|array)\s*\(")]
    private static partial Regex ListCall();

    [GeneratedRegex(@"^(?<radix>[0-9]+)\s*(?:\.?\^|\*\*)\s*(?<exponents>[\w.]*\(.*\))$", RegexOptions.Singleline)]
    private static partial Regex Powers();

    [GeneratedRegex(@"^(?<key>[a-z.]+)\s*=(?!=)\s*(?<value>.+)$", RegexOptions.Singleline)]
    private static partial Regex NamedArgument();

    // A leading zero, as in 10 000, marks a group of digits and not a number.
    [GeneratedRegex(@"^[-+\u2212]?(?:(?!0[0-9])[0-9.][-+0-9.eE:/]*|[Ii]nf)$")]
    private static partial Regex RowItem();

    private Node Expand(Node node, int depth)
    {
        if (node is Sequence list)
        {
            return ExpandList(list, depth);
        }

        if (node is not Scalar scalar || !scalar.Text.AsSpan().ContainsAny("([:"))
        {
            return node;
        }

        if (depth > DepthLimit)
        {
            throw node.Error(
                InputCode.OverLimit,
                $"the brackets of {name} are nested past the limit of {DepthLimit} levels",
                "Remove brackets."
            );
        }

        var text = scalar.Text;
        if (text.StartsWith('[') && text.EndsWith(']') && SplitArguments(text[1..^1]) is { } items)
        {
            return ListOf(scalar, items, depth);
        }

        if ((ExpandPowers(scalar, depth) ?? ExpandCall(scalar, depth)) is { } expanded)
        {
            return expanded;
        }

        if (ListCall().Matches(text).Any(call => !parameters.Contains(call.Groups["function"].Value)))
        {
            throw node.Error(
                InputCode.FormulaSyntax,
                $"{name}: '{text}' has a list inside a formula, or a bracket that is not closed",
                $"Give the list to a parameter of its own, as in x: [1, 2], and write a formula of that, as in {name}: 10*x."
            );
        }

        return text.Contains(':') ? ExpandColon(scalar) : scalar;
    }

    private Sequence ExpandList(Sequence list, int depth)
    {
        // MATLAB writes a list without commas.
        var items = list.Items;
        if (items is [Scalar only] && SplitRow(only.Text) is { Length: > 1 } words && !IsFormula(only.Text, words))
        {
            items = [.. words.Select(word => only with { Text = word })];
        }

        return list with
        {
            Items = [.. items.Select(item => Expand(item, depth))],
        };
    }

    private Sequence ListOf(Scalar source, List<string> items, int depth) =>
        ExpandList(new(source.Line, items is [""] ? [] : [.. items.Select(item => source with { Text = item })]), depth + 1);

    // 10^seq(-6, 0) and 2.^(0:5).
    private Sequence? ExpandPowers(Scalar source, int depth)
    {
        var match = Powers().Match(source.Text);
        var exponents = match.Success ? Expand(source with { Text = match.Groups["exponents"].Value }, depth + 1) : source;
        if (exponents is Scalar)
        {
            return null;
        }

        var radix = Value(source, match.Groups["radix"].Value);
        var axis = AxisParser.Parse(name, exponents, _ => null);
        return axis.Written <= PowerCountLimit
            ? new(source.Line, [.. axis.Values.Select(exponent => Number(source, Power(radix, exponent)))])
            : throw source.Error(
                InputCode.OverLimit,
                $"'{source.Text}' is over the limit of {PowerCountLimit} powers",
                "Write a range with scale: log, as in {from: 1e-6, to: 1, count: 7, scale: log}."
            );
    }

    private Node? ExpandCall(Scalar source, int depth)
    {
        var match = Call().Match(source.Text);
        var function = match.Groups["function"].Value;
        var arguments = match.Success ? SplitArguments(match.Groups["arguments"].Value) : null;
        if (arguments is null || (arguments.Count == 1 && parameters.Contains(function)))
        {
            return null;
        }

        switch (function)
        {
            case "" when arguments.Count == 1:
                var inner = Expand(source with { Text = arguments[0] }, depth + 1);
                return inner is Scalar ? null : inner;
            case "" when !source.Text.Contains(", "):
                // (0,5) may have a decimal comma.
                return null;
            case "array" when arguments is [var items, var type] && type.StartsWith("dtype", StringComparison.Ordinal):
                return ListOf(source, [items], depth);
            case "" or "c" or "list" or "array":
                return ListOf(source, arguments, depth);
            case "seq" or "seq_len":
                return ExpandSeq(source, function, arguments);
            case "range" or "arange":
                return ExpandHalfOpen(source, arguments);
            case "linspace" or "logspace" or "geomspace":
                return ExpandSpaced(source, function, arguments);
            default:
                return null;
        }
    }

    private Node ExpandColon(Scalar source)
    {
        // R reads 1:Y + 1 as (1:Y) + 1 and MATLAB as 1:(Y + 1), so an end that is a formula needs its brackets.
        bool IsEnd(string part) =>
            NumberText.TryParse(part, out _)
            || parameters.Contains(part)
            || (part is ['(', .., ')'] && SplitArguments(part[1..^1]) is [_]);
        var parts = source.Text.Split(':', StringSplitOptions.TrimEntries);
        if (parts.Length == 2 && parts.All(IsEnd) && ReadsName(source, parts))
        {
            return UnitSteps(source, parts[0], parts[1]);
        }

        if (parts.Length > 3 || !parts.All(part => NumberText.TryParse(part, out _)))
        {
            throw source.Error(
                InputCode.BadRange,
                $"{name}: '{source.Text}' has a colon, but is not a range between two plain numbers",
                $"Write 1:5 or {OwnRange}. After a key, put a space after the colon."
            );
        }

        if (parts.Length == 3)
        {
            throw source.Error(
                InputCode.Ambiguous,
                $"{name}: '{source.Text}' has its step in the middle in MATLAB, but at the end in Python",
                $"Write {{from: {parts[0]}, to: {parts[2]}, step: {parts[1]}}} "
                    + $"or {{from: {parts[0]}, to: {parts[1]}, step: {parts[2]}}}."
            );
        }

        var span = Value(source, parts[1]) - Value(source, parts[0]);
        return Math.Abs(span - Math.Round(span)) <= RoundOff.Closeness * Math.Abs(span)
            ? UnitSteps(source, parts[0], parts[1])
            : throw source.Error(
                InputCode.BadRange,
                $"{name}: '{source.Text}' goes in steps of 1, which miss its end",
                $"Give the step, as in {{from: {parts[0]}, to: {parts[1]}, step: 0.1}}."
            );
    }

    private Node UnitSteps(Scalar source, string from, string to, RangeEnd end = RangeEnd.Above) =>
        ReadsName(source, from, to)
            ? new FormulaRange(Range(source, ("from", from), ("to", to), ("step", "1")), end)
            : Range(source, ("from", from), ("to", to), ("step", Value(source, to) < Value(source, from) ? "-1" : "1"));

    private Node ExpandSeq(Scalar source, string function, List<string> arguments)
    {
        const string Example = "seq(1, 5, by = 0.5) or seq(1, 5, length.out = 9)";
        if (arguments.Count == 1 && !NamedArgument().IsMatch(arguments[0]))
        {
            return UnitSteps(source, "1", arguments[0], function == "seq_len" ? RangeEnd.Included : RangeEnd.Above);
        }

        var given = Bind(source, arguments, Example, "from", "to", "by", "length.out");
        return given switch
        {
            [{ } from, { } to, null, null] => UnitSteps(source, from, to),
            [{ } from, { } to, { } step, null] => Range(source, ("from", from), ("to", to), ("step", step)),
            [{ } from, { } to, null, { } count] => Range(source, ("from", from), ("to", to), ("count", count)),
            _ => throw source.Error(
                InputCode.BadRange,
                $"{name}: '{source.Text}' needs both ends, and by or length.out",
                $"Write {Example}."
            ),
        };
    }

    // Python's ranges stop before their end.
    private Node ExpandHalfOpen(Scalar source, List<string> arguments)
    {
        const string Example = "range(10, 60, 10)";
        var given = Bind(source, arguments.Count == 1 ? ["0", arguments[0]] : arguments, Example, "start", "stop", "step");
        var start = given[0] ?? "0";
        var stop = given[1] ?? throw source.Error(InputCode.BadRange, $"{name}: '{source.Text}' has no end", $"Write {Example}.");
        var step = given[2] ?? "1";
        var range = Range(source, ("from", start), ("to", stop), ("step", step));
        if (FormulaRange.HasFormulas(range))
        {
            return new FormulaRange(range, RangeEnd.Excluded);
        }

        var closed = AxisParser.Parse(name, range, _ => null);
        var count = closed[closed.Count - 1] == Value(source, stop) ? closed.Count - 1 : closed.Count;
        return count > 0
            ? Range(source, ("from", start), ("to", NumberText.Exact(closed[count - 1])), ("step", step))
            : throw source.Error(
                InputCode.BadRange,
                $"{name}: '{source.Text}' is empty, since it stops before its end",
                $"Write {Example}."
            );
    }

    private Mapping ExpandSpaced(Scalar source, string function, List<string> arguments)
    {
        var example = $"{function}(1, 5, 9)";
        if (Bind(source, arguments, example, "start", "stop", "num") is not [{ } from, { } to, { } count])
        {
            throw source.Error(
                InputCode.BadRange,
                $"{name}: '{source.Text}' needs two ends and the number of values",
                $"Write {example}."
            );
        }

        if (function == "logspace")
        {
            string Raised(string end) => ReadsName(source, end) ? $"10^({end})" : NumberText.Exact(Power(10, Value(source, end)));
            (from, to) = (Raised(from), Raised(to));
        }

        return Range(source, ("from", from), ("to", to), ("count", count), ("scale", function == "linspace" ? "linear" : "log"));
    }

    // The arguments in the order of the keys. As in R, a key may be cut short, and those without one fill the gaps.
    private string?[] Bind(Scalar source, List<string> arguments, string example, params string[] keys)
    {
        var given = new string?[keys.Length];
        foreach (var argument in arguments.OrderByDescending(NamedArgument().IsMatch))
        {
            var named = NamedArgument().Match(argument);
            var position = named.Success
                ? Array.FindIndex(keys, key => key.StartsWith(named.Groups["key"].Value, StringComparison.Ordinal))
                : Array.IndexOf(given, null);
            if (position < 0 || given[position] is not null)
            {
                throw source.Error(
                    InputCode.BadRange,
                    $"{name}: '{source.Text}' cannot take the argument '{argument}'",
                    $"Write {example}."
                );
            }

            given[position] = named.Success ? named.Groups["value"].Value : argument;
        }

        return given;
    }

    private static bool ReadsName(Scalar source, params string[] parts) =>
        parts.Any(part => (source with { Text = part }).ReadsName());

    private double Value(Scalar source, string text) => (source with { Text = text }).AsNumber(name);
}
