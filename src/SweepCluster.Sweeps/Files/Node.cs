using System.Text.RegularExpressions;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Sweeps.Files;

/// <summary>A value in a sweep file, with the line that it stands on.</summary>
internal abstract partial record Node(int Line)
{
    public bool IsEmpty => this is Scalar { Text: "" };

    public SweepFileException Error(InputCode code, string cause, string fix) => new(code, Line, cause, fix);

    public string AsText(string what) =>
        this is Scalar { Text: not "" } scalar
            ? scalar.Text
            : throw Error(
                IsEmpty ? InputCode.MissingKey : InputCode.WrongShape,
                IsEmpty ? $"{what} has no value" : $"{what} must be a single value",
                "Write one value after the colon."
            );

    public Mapping AsMapping(string what, string example) =>
        this as Mapping
        ?? (
            IsEmpty
                ? new(Line, [])
                : throw Error(InputCode.WrongShape, $"{what} must be keys with values", $"Write, for example, {example}")
        );

    public Formula AsFormula(string what, IReadOnlyList<string> names)
    {
        // YAML has its own spelling of NaN.
        var text = AsText(what);
        text = text.Equals(".nan", StringComparison.OrdinalIgnoreCase) ? "nan" : text;
        try
        {
            var isNumber =
                NumberText.TryParse(text, out var number)
                || (NumberText.TryParseGrouped(text, out number, out _) && !ListWithoutBrackets().IsMatch(text));
            return isNumber ? Formula.Constant(number) : Formula.Parse(text, names);
        }
        catch (FormulaException error)
        {
            throw Error(error.Code, $"{what}: {error.Message}", error.Fix);
        }
    }

    /// <summary>A number, or arithmetic on numbers such as 1/3.</summary>
    public double AsNumber(string what)
    {
        var value = AsFormula(what, []).Evaluate([]);
        return double.IsNaN(value) ? throw Error(InputCode.BadValue, $"{what} is not a number", "Give a number.") : value + 0.0;
    }

    public double AsNumber(string what, double minimum, double maximum, bool whole)
    {
        var value = AsNumber(what);
        var bounds = $"from {NumberText.Rounded(minimum, 6)} to the limit of {NumberText.Rounded(maximum, 6)}";
        return value >= minimum && value <= maximum && (!whole || double.IsInteger(value))
            ? value
            : throw Error(
                InputCode.BadValue,
                $"{what} cannot be {NumberText.Exact(value)}",
                $"Give a {(whole ? "whole " : "")}number {bounds}."
            );
    }

    /// <summary>Whether it is a formula that reads a name, and so is no number by itself.</summary>
    public bool ReadsName()
    {
        try
        {
            return this is Scalar && Words().Any() && AsFormula("", []).Uses.Count > 0;
        }
        catch (SweepFileException error)
        {
            return error.Code == InputCode.UnknownName.Text();
        }
    }

    /// <summary>Whatever could be a name in a formula among its values, found without parsing any.</summary>
    public IEnumerable<string> Words() =>
        this switch
        {
            Mapping mapping => mapping.Entries.SelectMany(entry => entry.Value.Words()),
            Sequence list => list.Items.SelectMany(item => item.Words()),
            Scalar { Text.Length: <= 10_000 } scalar => Word().Matches(scalar.Text).Select(match => match.Value),
            _ => [],
        };

    /// <summary>Folds what the node says, and nothing of how it is laid out, into a key.</summary>
    public abstract ContentKey Digest(ContentKey key);

    [GeneratedRegex($@"(?<![\p{{L}}0-9_.])(?>{Formula.NamePattern})(?!\s*\()")]
    private static partial Regex Word();

    // 100,200,300 could be three numbers, and 1,000,000 could not.
    [GeneratedRegex(@"^[-+]?[0-9]+(?:[, ][1-9][0-9]{2})+(?:\.[0-9]+)?$")]
    private static partial Regex ListWithoutBrackets();
}

internal sealed record Scalar(int Line, string Text) : Node(Line)
{
    /// <summary>The known word that this is, in any case.</summary>
    public string OneOf(InputCode code, string what, IReadOnlyCollection<string> known) =>
        known.FirstOrDefault(word => word.Equals(Text, StringComparison.OrdinalIgnoreCase))
        ?? throw Error(
            code,
            $"unknown {what} '{Text}'",
            NumberText.TryParse(Text, out _) ? "Write a decimal comma as a point, as in 0.5, and thousands as in 10000."
                : Text.Contains(':') ? "Put a space after the colon."
                : Spelling.Suggest(Text, known)
        );

    // Past 2^53 a double drops digits, which would make two different seeds look alike.
    public override ContentKey Digest(ContentKey key) =>
        NumberText.TryParse(Text, out var number) && Math.Abs(number) is < 9e15 or > 1e19 ? key.With("", number) : key.With(Text);
}

internal sealed record Sequence(int Line, IReadOnlyList<Node> Items) : Node(Line)
{
    public override ContentKey Digest(ContentKey key) =>
        Items.Aggregate(key.With("[", Items.Count), (sum, item) => item.Digest(sum));
}

internal sealed record Mapping(int Line, IReadOnlyList<(Scalar Key, Node Value)> Entries) : Node(Line)
{
    /// <summary>The value of a key in any case, or null.</summary>
    public Node? this[string key] =>
        Entries.FirstOrDefault(entry => entry.Key.Text.Equals(key, StringComparison.OrdinalIgnoreCase)).Value;

    /// <summary>The values by their keys' proper spelling. Refuses a key that is unknown or repeated.</summary>
    public Dictionary<string, Node> Fields(string what, params IReadOnlyCollection<string> known)
    {
        var fields = new Dictionary<string, Node>();
        foreach (var (key, value) in Entries)
        {
            if (!fields.TryAdd(key.OneOf(InputCode.UnknownKey, what, known), value))
            {
                throw key.Error(InputCode.Duplicate, $"'{key.Text}' is given twice", "Keep one of them.");
            }
        }

        return fields;
    }

    public override ContentKey Digest(ContentKey key) =>
        Entries.Aggregate(key.With("{", Entries.Count), (sum, entry) => entry.Value.Digest(entry.Key.Digest(sum)));
}
