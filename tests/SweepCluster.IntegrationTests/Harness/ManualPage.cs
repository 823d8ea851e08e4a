using System.Text.RegularExpressions;

namespace SweepCluster.IntegrationTests.Harness;

/// <summary>A fenced block of a page.</summary>
/// <param name="File">The name after the language, or in a comment on the first line, under which later examples find it.</param>
internal sealed record Block(string Place, string Language, string? File, string Text)
{
    public bool IsShell => Language is "" or "sh" or "bash" or "shell" or "console";
}

/// <summary>One call of the program in a shell block.</summary>
/// <param name="OutputFile">Where <c>&gt;</c> sends what it prints.</param>
/// <param name="NeedsShell">Whether an argument has something for a shell to expand.</param>
internal sealed record Call(string[] Arguments, string? OutputFile, bool NeedsShell);

/// <summary>Finds the examples in README.md and docs/.</summary>
internal static partial class ManualPage
{
    public static IEnumerable<string> All =>
        Directory
            .GetFiles(Checkout.PathOf("docs"), "*.md", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Checkout.PathOf(""), path).Replace('\\', '/'))
            .Order()
            .Prepend("README.md");

    public static IEnumerable<Block> Blocks(string page)
    {
        var text = File.ReadAllText(Checkout.PathOf(page));
        return
            from match in Fence().Matches(text)
            let body = Regex.Replace(match.Groups["body"].Value, $"(?m)^{match.Groups["indent"]}", "")
            let name = match.Groups["file"].Success ? match.Groups["file"] : NameComment().Match(body).Groups["file"]
            let line = text.AsSpan(0, match.Index).Count('\n') + 1
            select new Block($"{page}:{line}", match.Groups["language"].Value, name.Success ? name.Value : null, body);
    }

    public static IEnumerable<Call> Calls(Block block)
    {
        var text =
            block.Language == "console"
                ? string.Join('\n', Prompted().Matches(block.Text).Select(line => line.Value))
                : block.Text;
        foreach (Match call in Invocation().Matches(text.Replace("\\\n", " ")))
        {
            var words = call.Groups["word"].Captures.Select(word => word.Value).ToArray();
            yield return new(
                [.. words.Select(word => Quoted().Replace(word, quoted => quoted.Value[1..^1]))],
                call.Groups["output"].Success ? call.Groups["output"].Value : null,
                words.Any(word => word.Contains('$'))
            );
        }
    }

    [GeneratedRegex(@"(?ms)^(?<indent> *)```(?<language>\w*)(?: +(?<file>\S+))? *\n(?<body>.*?)^ *```")]
    private static partial Regex Fence();

    [GeneratedRegex(@"\A# (?<file>[\w./-]+\.ya?ml)\b")]
    private static partial Regex NameComment();

    [GeneratedRegex(@"(?m)(?<=^\$ ).*(?:(?<=\\)\n.*)*")]
    private static partial Regex Prompted();

    // The program at the start of a command, after any variables; then words, up to a comment, a pipe or a redirection.
    [GeneratedRegex(
        """
            (?mx)(?:^|[;&|(])[ ]*(?:\$[ ])?(?:\w+=\S*[ ]+)*(?:sweepcluster|dotnet[ ]run[ ].*?SweepCluster\.Cli.*?[ ]--)(?![\w./:-])
            (?:[ ]+(?!\#|[0-9]>)(?<word>(?:"[^"]*"|'[^']*'|[^\s"';&|<>()])+))*
            (?:[ ]*>[ ]*(?<output>[\w.-]+))?
            """
    )]
    private static partial Regex Invocation();

    [GeneratedRegex("\"[^\"]*\"|'[^']*'")]
    private static partial Regex Quoted();
}
