using System.Text.RegularExpressions;

namespace SweepCluster.Sweeps.Files;

/// <summary>Makes YAML of text from web pages, word processors and other languages. Every line keeps its number.</summary>
internal static partial class PastedText
{
    public static string ToYaml(string text)
    {
        // No-break spaces look like spaces, and are not YAML's.
        text = SweepText.WithoutFences(text.Replace('\u00A0', ' '));
        text = CurlyQuotes().Replace(text, match => match.Groups["text"].Success ? $"\"{match.Groups["text"]}\"" : match.Value);
        text = Negation().Replace(text, "${key}\"${formula}\"");
        var withoutComments = JsonComment().Replace(text, "");
        return withoutComments.AsSpan().TrimStart().StartsWith('{') ? withoutComments : text;
    }

    // Curly quotes around a whole key or value. The first two branches skip a sweep's name and what is quoted already.
    [GeneratedRegex(
        @"(?i:\bname) *:.*|""[^""\n]*""|(?<=(?:^|[-:,\[{]) *)(?:[“”„](?<text>[^“”""\n]*)[”“]|[‘’](?<text>[^‘’""\n]*)’)",
        RegexOptions.Multiline | RegexOptions.ExplicitCapture
    )]
    private static partial Regex CurlyQuotes();

    // YAML would take the ! of where: ! (r > 1) for a tag, and leave the opposite condition.
    [GeneratedRegex(
        @"^(?<key>(?>[- ]*)(?>[\w.]+): +)(?<formula>!(?!!)[^#""'\\{}\n]*[\w)])(?= *(?: #.*)?$)",
        RegexOptions.Multiline
    )]
    private static partial Regex Negation();

    [GeneratedRegex(@"^[ \t]*//.*", RegexOptions.Multiline)]
    private static partial Regex JsonComment();
}
