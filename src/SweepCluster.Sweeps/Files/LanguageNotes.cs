using System.Text.RegularExpressions;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Files;

/// <summary>Finds the formulas and ranges that mean one thing here, and another in the language that they come from.</summary>
internal static partial class LanguageNotes
{
    // Longer text is no formula, and is refused where it is read.
    private const int LengthLimit = 2000;

    private const string Brackets = @"\((?>[^()]+|\((?<depth>)|\)(?<-depth>))*(?(depth)(?!))\)";
    private const string Operand = $@"\s*(?>(?:[0-9.]+[eE][-+][0-9]+|[\w.]*{Brackets}|[\w.]+))\s*";
    private const string ChainedPowers = $@"\^[-+\s]*{Operand}\.?\^";

    // The keys whose values are no formulas.
    private static readonly string[] TextKeys = ["name", "points", "draws", "file", "sbml", "matrix", "tables", "$schema"];

    private static readonly (Regex Pattern, string Remark)[] Differences =
    [
        (SpreadsheetSign(), "-a^b is read as -(a^b), where Excel reads (-a)^b. Put in the brackets that you mean."),
        (
            LeftToRightPowers(),
            "a^b^c is read as a^(b^c), where Excel and MATLAB read (a^b)^c. Put in the brackets that you mean."
        ),
        (
            NotBeforeArithmetic(),
            "not(a) takes in the arithmetic after its bracket, as in Python. For the function of MATLAB or Excel, write NOT(a)."
        ),
        (NotBeforeComparison(), "NOT(a) ends at its bracket, as in Excel. To negate the comparison, put it inside the bracket."),
        (EmptySequence(), "seq_len counts down from 1, where R gives no values. List the values that you mean."),
        (LogspaceToPi(), "logspace ends at 10^pi, as in NumPy, where MATLAB ends at pi. To end at pi, write geomspace."),
    ];

    /// <summary>One note for each kind, on its first use.</summary>
    public static IEnumerable<SweepNote> Find(Node root)
    {
        var texts = Values(root).Where(each => each.Text.Length <= LengthLimit && each.Text.AsSpan().ContainsAny("^(")).ToArray();
        foreach (var (pattern, remark) in Differences)
        {
            var found = Array.FindAll(texts, each => pattern.IsMatch(each.Text));
            if (found is [var first, ..])
            {
                var place = first.Line == SweepFileException.CommandLine ? "" : $" (line {first.Line})";
                var others = found.Length > 1 ? $" and {found.Length - 1} more" : "";
                yield return new(InputCode.SuspectFormula, $"In '{first.Text}'{place}{others}, {remark}");
            }
        }
    }

    private static IEnumerable<Scalar> Values(Node node) =>
        node switch
        {
            Mapping mapping => mapping
                .Entries.Where(entry => !TextKeys.Contains(entry.Key.Text, StringComparer.OrdinalIgnoreCase))
                .SelectMany(entry => Values(entry.Value)),
            Sequence list => list.Items.SelectMany(Values),
            Scalar scalar => [scalar],
            _ => [],
        };

    // A minus is a sign where no operand stands before it.
    [GeneratedRegex($@"^(?==).*?(?<=[-+*/^(,=<>]\s*)[-\u2212]{Operand}\^")]
    private static partial Regex SpreadsheetSign();

    // The point of 2.^3 is taken for part of the number, and shows only in the text.
    [GeneratedRegex($@"^(?==|.*\.[*/^]).*?{ChainedPowers}")]
    private static partial Regex LeftToRightPowers();

    // With a space, as in not (a + b)*2 > c, it is plainly Python's, unless the bracket holds a condition.
    [GeneratedRegex($@"^(?!=).*?(?<![\w.])(?:not|(?i:not)\s+(?=\([^()]*[<>=])){Brackets}\s*\.?[-+*/^%×·÷]")]
    private static partial Regex NotBeforeArithmetic();

    [GeneratedRegex($@"^(?!=).*?(?<![\w.])(?!not)(?i:not){Brackets}[^,()&|]*?[<>=]")]
    private static partial Regex NotBeforeComparison();

    [GeneratedRegex(@"(?<![\w.])seq_len\s*\(\s*(?:0(?:\.[0-9]*)?|-\s*[0-9.]+)L?\s*\)")]
    private static partial Regex EmptySequence();

    [GeneratedRegex(@"(?<![\w.])logspace\s*\([^,]*,\s*pi\s*,")]
    private static partial Regex LogspaceToPi();
}
