using System.Text.RegularExpressions;
using SweepCluster.Numerics.Core;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using Events = YamlDotNet.Core.Events;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads YAML into nodes. Scalars stay text, so YAML's own guesses (N is false, 1e-3 a string) never apply.</summary>
internal sealed partial class YamlReader
{
    private const int DepthLimit = 32;
    private const int ValueLimit = 1_000_000;
    private const int CharacterLimit = 4 << 20;
    private const int JoinedLengthLimit = 10_000;

    private readonly Dictionary<string, (Node Node, int Values, int Characters, int Height)> anchors = [];
    private readonly Parser parser;
    private readonly string text;
    private int values;
    private int characters;
    private int deepest;
    private int flowDepth;
    private long closedAt;

    private YamlReader(string text)
    {
        this.text = text;
        parser = new(new StringReader(text));
    }

    private int Line => (int)(parser.Current?.Start.Line ?? 1);

    public static Node Read(string text)
    {
        SweepText.RefuseControlCharacters(text);
        var reader = new YamlReader(PastedText.ToYaml(text));
        try
        {
            return reader.ReadDocument();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            var lines = text.Split('\n');
            var line = Math.Clamp((int)((error as YamlException)?.Start.Line ?? reader.Line), 1, lines.Length);
            if (reader.flowDepth > 0 && Subscript().Match(Quoted().Replace(lines[line - 1], "")) is { Success: true } bare)
            {
                throw new SweepFileException(
                    InputCode.YamlSyntax,
                    line,
                    $"inside {{...}} and [...], YAML needs quotes around whatever has an index, as {bare.Value} has",
                    $"Put the whole key or formula in quotes, as in \"{bare.Value}\", or give each key a line of its own."
                );
            }

            var tabbed = Array.FindIndex(lines, each => each.TrimStart(' ').StartsWith('\t') && each.Trim().Length > 0);
            throw tabbed >= 0 && (tabbed <= line || (error is YamlException fault && IsDueToTabs(fault, text)))
                ? new SweepFileException(
                    InputCode.YamlSyntax,
                    tabbed + 1,
                    "the line is indented with a tab",
                    "Indent with spaces."
                )
                : new SweepFileException(
                    InputCode.YamlSyntax,
                    line,
                    error is YamlException ? $"this is not valid YAML: {error.Message.TrimEnd('.')}" : "this is not valid YAML",
                    "Check the indentation, brackets and quotes here and just above; "
                        + "quote a formula that has : or starts with * or !."
                );
        }
    }

    // YAML may place a tab's error many lines above the tab. Spaces in its stead remove that error, and no other.
    private static bool IsDueToTabs(YamlException fault, string text)
    {
        try
        {
            new YamlReader(PastedText.ToYaml(text.Replace("\t", "        "))).ReadDocument();
            return true;
        }
        catch (Exception error)
            when (error is YamlException or SweepFileException or InvalidOperationException or ArgumentException)
        {
            return (error as YamlException)?.Start.Line != fault.Start.Line;
        }
    }

    private static bool HasOpenParenthesis(Scalar scalar) =>
        scalar.Text.Length <= JoinedLengthLimit && scalar.Text.Count('(') > scalar.Text.Count(')');

    // Within [...] and {...}, YAML splits max(0, 5 - n) at its comma. These two join the pieces again.
    private static Sequence JoinCalls(Sequence list)
    {
        var items = new List<Node>();
        foreach (var item in list.Items)
        {
            if (items.LastOrDefault() is Scalar last && HasOpenParenthesis(last) && item is Scalar piece)
            {
                items[^1] = last with { Text = $"{last.Text}, {piece.Text}" };
            }
            else
            {
                items.Add(item);
            }
        }

        return list with { Items = items };
    }

    private static Mapping JoinCalls(Mapping mapping)
    {
        var entries = new List<(Scalar Key, Node Value)>();
        foreach (var (key, value) in mapping.Entries)
        {
            if (
                entries.LastOrDefault().Value is Scalar last
                && value.IsEmpty
                && (HasOpenParenthesis(last) || (entries[^1].Key.Text == "for" && key.Text.Contains(" in ")))
            )
            {
                entries[^1] = (entries[^1].Key, last with { Text = $"{last.Text}, {key.Text}" });
            }
            else
            {
                entries.Add((key, value));
            }
        }

        return mapping with { Entries = entries };
    }

    private Node ReadDocument()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
        {
            return new Scalar(1, "");
        }

        var root = ReadNode(0);
        parser.Consume<DocumentEnd>();
        return parser.TryConsume<DocumentStart>(out var second) && !ReadNode(0).IsEmpty
            ? throw new SweepFileException(
                InputCode.YamlSyntax,
                (int)second.Start.Line,
                "a second document starts here",
                "Give each sweep a file of its own."
            )
            : root;
    }

    private Node ReadNode(int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            if (!anchors.TryGetValue(alias.Value.Value, out var anchored))
            {
                throw new SweepFileException(
                    InputCode.YamlSyntax,
                    (int)alias.Start.Line,
                    $"*{alias.Value} has no &{alias.Value} above it",
                    "Write the value out. To multiply a list, give it to a parameter of its own, and write a formula of that."
                );
            }

            Count(anchored.Values, anchored.Characters, depth + anchored.Height);
            return anchored.Node;
        }

        var start = parser.Consume<NodeEvent>();
        var before = (values, characters, deepest);
        var line = (int)start.Start.Line;
        if (!start.Tag.IsEmpty && start.Tag.Value.StartsWith('!'))
        {
            throw new SweepFileException(
                InputCode.YamlSyntax,
                line,
                "YAML takes a leading ! for a tag",
                "Put the formula in quotes, or write not."
            );
        }

        deepest = depth;
        Count(1, (start as Events.Scalar)?.Value.Length ?? 0, depth);
        var isFlow = start is SequenceStart { Style: SequenceStyle.Flow } or MappingStart { Style: MappingStyle.Flow };
        flowDepth += isFlow ? 1 : 0;
        Node node = start switch
        {
            Events.Scalar { Style: ScalarStyle.Plain, Value: "~" or "null" or "Null" or "NULL" } => new Scalar(line, ""),
            Events.Scalar scalar => new Scalar(line, scalar.Value.Trim()),
            SequenceStart => new Sequence(line, ReadUntil<SequenceEnd, Node>(() => ReadNode(depth + 1))),
            _ => new Mapping(line, ReadUntil<MappingEnd, (Scalar, Node)>(() => (ReadKey(depth + 1), ReadNode(depth + 1)))),
        };
        flowDepth -= isFlow ? 1 : 0;
        if (start is SequenceStart { Style: SequenceStyle.Flow } && ((Sequence)node).Items.All(item => item is Scalar))
        {
            RefuseDecimalCommas(node, text[(int)start.Start.Index..(int)closedAt]);
        }

        node = start switch
        {
            SequenceStart { Style: SequenceStyle.Flow } => JoinCalls((Sequence)node),
            MappingStart { Style: MappingStyle.Flow } => JoinCalls((Mapping)node),
            _ => node,
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor.Value] = (node, values - before.values, characters - before.characters, deepest - depth);
        }

        deepest = Math.Max(deepest, before.deepest);
        return node;
    }

    // To YAML, [0,5, 1,5] is four numbers and [0,001] two. Only the spacing, or the zeros, show what was meant.
    private static void RefuseDecimalCommas(Node list, string written)
    {
        written = Comment().Replace(written, "");
        var found = TightPair().Matches(written).FirstOrDefault(pair => pair.Groups["zeros"].Success || written.Contains(", "));
        if (found is not null)
        {
            throw list.Error(
                InputCode.Ambiguous,
                $"'{found.Value}' could be one number or two",
                "Write a decimal comma as a point, drop a thousands separator, and put a space after a list's commas."
            );
        }
    }

    [GeneratedRegex(@"\w+\[[^\[\]]*\]")]
    private static partial Regex Subscript();

    [GeneratedRegex(@"""[^""]*""|'[^']*'|\s#.*")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"\s#.*")]
    private static partial Regex Comment();

    [GeneratedRegex(@"(?<![0-9])[0-9]+,(?<zeros>0[0-9]+)|(?<=[\[\s])[-+]?[0-9]+,[0-9]+(?:[eE][-+]?[0-9]+)?(?=,?\s|$)")]
    private static partial Regex TightPair();

    private Scalar ReadKey(int depth)
    {
        var key = ReadNode(depth);
        return key as Scalar ?? throw key.Error(InputCode.WrongShape, "a key must be a plain name", "Write name: value.");
    }

    private List<TItem> ReadUntil<TEnd, TItem>(Func<TItem> read)
        where TEnd : ParsingEvent
    {
        var items = new List<TItem>();
        while (!parser.Accept<TEnd>(out _))
        {
            items.Add(read());
        }

        closedAt = parser.Consume<TEnd>().Start.Index;
        return items;
    }

    // An alias counts as all that it stands for, since whatever reads the nodes walks through it each time.
    private void Count(int moreValues, int moreCharacters, int depth)
    {
        values += moreValues;
        characters += moreCharacters;
        deepest = Math.Max(deepest, depth);
        if (depth > DepthLimit)
        {
            throw new SweepFileException(
                InputCode.OverLimit,
                Line,
                $"values are nested past the limit of {DepthLimit} levels",
                "Remove brackets."
            );
        }

        if (values > ValueLimit || characters > CharacterLimit)
        {
            var limit = values > ValueLimit ? "a million values" : "4 MB";
            throw new SweepFileException(
                InputCode.OverLimit,
                Line,
                $"with aliases expanded, the file is over the limit of {limit}",
                "Use ranges."
            );
        }
    }
}
