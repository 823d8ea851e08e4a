using System.Text.RegularExpressions;
using SweepCluster.Numerics.Core;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Formulas;

/// <summary>Computes a number from the values of the names that it was parsed with, in their order.</summary>
internal delegate double Evaluator(ReadOnlySpan<double> values);

/// <summary>Arithmetic over named numbers. It is data: nothing in it can reach code, files or the database.</summary>
internal sealed partial class Formula(string text, Expression tree)
{
    /// <summary>Letters, digits and _, in parts joined by dots as in R.</summary>
    public const string NamePattern = @"[\p{L}_][\p{L}0-9_]*(?:\.[\p{L}0-9_]+)*";

    /// <summary>Of evaluating one.</summary>
    public const double SecondsPerTerm = 3e-9;

    // A parameter of any other name takes the place of the built-in one.
    private static readonly string[] ReservedWords = "and or not if exp ln log10 sqrt abs round floor ceil min max".Split(' ');

    public string Text => text;

    public Expression Tree => tree;

    /// <summary>Its maker may give code of its own, which must have the same bits.</summary>
    public Evaluator Evaluate { get; init; } = ScalarCompiler.Compile(tree);

    /// <summary>The positions of the names that it reads.</summary>
    public IReadOnlySet<int> Uses { get; } = ScalarCompiler.Summarise(tree).Uses;

    /// <summary>Its operations and operands, with named formulas written out.</summary>
    public long Terms { get; } = ScalarCompiler.Summarise(tree).Terms;

    /// <summary>Whether it ends in a comparison or a logical operator, and so gives 1 or 0.</summary>
    public bool IsCondition => tree is Call { IsCondition: true };

    public static Formula Constant(double value) => new(NumberText.Exact(value), new Number(value));

    /// <exception cref="FormulaException">The text is not a formula of these names.</exception>
    public static Formula Parse(string text, IReadOnlyList<string> names) => new(text, new FormulaParser(text, names).Parse());

    public static bool IsName(string text) => Name().IsMatch(text) && !IsReserved(text);

    /// <summary>Whether a word has a meaning that no parameter can take from it.</summary>
    public static bool IsReserved(string word) =>
        ReservedWords.Contains(word) || (NumberText.TryParse(word, out var number) && double.IsInfinity(number));

    /// <summary>The name with the micro sign, which keyboards have, as the Greek mu that it looks like.</summary>
    public static string Fold(string name) => name.Replace('\u00B5', '\u03BC');

    /// <summary>The formula with its first variables fixed at these values.</summary>
    public Formula WithValues(double[] values) =>
        new(text, tree.Substitute(position => position < values.Length ? new Number(values[position]) : null));

    /// <summary>Folds what the formula computes, and nothing of its spelling or of the order of the names, into a key.</summary>
    public ContentKey Digest(ContentKey key, IReadOnlyList<string> names) =>
        tree.Nodes().Aggregate(key, (sum, node) => Digest(sum, node, names));

    /// <summary>Another such key, of several formulas, for which a part that they share is hashed once.</summary>
    public static ContentKey DigestShared(ContentKey key, IEnumerable<Formula> formulas, IReadOnlyList<string> names)
    {
        var known = new Dictionary<Expression, ContentKey>(ReferenceEqualityComparer.Instance);
        ContentKey Append(ContentKey sum, Expression part)
        {
            if (!known.TryGetValue(part, out var own))
            {
                Expression?[] operands = part is Call call ? [call.First, call.Second, call.Third] : [];
                known[part] = own = operands.OfType<Expression>().Aggregate(Digest(default, part, names), Append);
            }

            return sum.With($"{own.ToGuid()}");
        }

        return formulas.Select(formula => formula.Tree).Aggregate(key, Append);
    }

    private static ContentKey Digest(ContentKey key, Expression node, IReadOnlyList<string> names) =>
        node switch
        {
            Number number => key.With("", number.Value),
            Variable variable => key.With($"${names[variable.Position]}"),
            Call call => key.With($"{call.Operation}"),
            _ => key.With("callback"),
        };

    [GeneratedRegex($@"\A{NamePattern}\z")]
    private static partial Regex Name();
}

/// <summary>What is wrong with a formula, and how to fix it.</summary>
internal sealed class FormulaException(InputCode code, string cause, string fix) : Exception(cause)
{
    public InputCode Code => code;

    public string Fix => fix;

    /// <summary>The known name that an unknown one is close to, if there is one.</summary>
    public string? Suggestion { get; init; }
}
