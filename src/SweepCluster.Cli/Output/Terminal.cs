using System.Diagnostics;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Spectre.Console;
using SweepCluster.Cli.Serving;

namespace SweepCluster.Cli.Output;

/// <summary>
/// Data goes to stdout and everything else to stderr. Users' text stays text: it is never markup or an escape sequence.
/// </summary>
internal static partial class Terminal
{
    private static readonly Lazy<IAnsiConsole> Tables = new(() =>
    {
        // Wide enough that no number is ever broken across lines.
        var console = Create(Console.Out, Console.IsOutputRedirected);
        console.Profile.Width = 100_000;
        return console;
    });

    private static readonly Lazy<IAnsiConsole> LazyLive = new(() => Create(Console.Error, Console.IsErrorRedirected));

    static Terminal() => Console.OutputEncoding = new UTF8Encoding(false);

    public static JsonSerializerOptions JsonOptions { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            WriteIndented = true,
        };

    /// <summary>Stderr, on which lines can be printed above a progress bar.</summary>
    public static IAnsiConsole Live => LazyLive.Value;

    public static bool CanAnimate => Call.Current is null && !Console.IsErrorRedirected && Live.Profile.Capabilities.Ansi;

    /// <summary>The columns that stdout has; no limit in a pipe or a file.</summary>
    public static int Width => WidthUnless(Console.IsOutputRedirected);

    /// <summary>Whether anything has gone to stdout.</summary>
    public static bool HasOutput { get; private set; }

    /// <summary>The <see cref="Stopwatch"/> timestamp of the latest note.</summary>
    public static long LastNoteAt { get; private set; }

    public static void Line(string text = "") => WriteOutput(Wrap(Printable(text), Width));

    public static void Json(object value)
    {
        if (Call.Current is { } call)
        {
            call.Answer(value);
            return;
        }

        WriteOutput(JsonSerializer.Serialize(value, JsonOptions));
    }

    /// <summary>A note on how far a command has come, which a caller of <c>serve</c> shows only until the next.</summary>
    public static void Progress(string text, double? fraction = null)
    {
        if (Call.Current is { } call)
        {
            LastNoteAt = Stopwatch.GetTimestamp();
            call.Show(Printable(text), fraction);
            return;
        }

        Note(text);
    }

    /// <summary>Stdout, for data that is written as bytes.</summary>
    public static Stream OpenOutput()
    {
        HasOutput = true;
        return Console.OpenStandardOutput();
    }

    public static void Note(string text)
    {
        LastNoteAt = Stopwatch.GetTimestamp();
        text = Wrap(Printable(WithoutPasswords(text)), WidthUnless(Console.IsErrorRedirected || Call.Current is not null));
        if (Call.Current is { } call)
        {
            call.Note(text);
        }
        else if (LazyLive.IsValueCreated && CanAnimate)
        {
            Live.WriteLine(text);
        }
        else
        {
            Console.Error.WriteLine(text);
        }
    }

    /// <summary>A command for the user to copy, which breaks only where a shell allows it, and only if it must.</summary>
    /// <param name="rest">What may go on a second line, because it continues a quoted word.</param>
    public static void Suggest(string command, string? rest = null)
    {
        var line = $"  {command} {rest}".TrimEnd();
        var fits = rest is null || line.Length <= WidthUnless(Console.IsErrorRedirected);
        Console.Error.WriteLine(Printable(fits ? line : $"  {command}\n    {rest}"));
    }

    /// <summary>Breaks long lines between words, and indents what is carried over.</summary>
    public static string Wrap(string text, int width)
    {
        var wrapped = new List<string>();
        foreach (var line in text.Split('\n'))
        {
            var indent = new string(' ', line.Length - line.TrimStart(' ').Length + 2);
            var rest = line;
            while (rest.Length > width && indent.Length < width / 2)
            {
                var end = rest.LastIndexOf(' ', width);
                end = end > indent.Length ? end : rest.IndexOf(' ', width);
                if (end < 0)
                {
                    break;
                }

                wrapped.Add(rest[..end]);
                rest = indent + rest[end..].TrimStart(' ');
            }

            wrapped.Add(rest);
        }

        return string.Join('\n', wrapped);
    }

    public static void Error(string text) => Note($"error: {text}");

    /// <param name="columns">Each column's header, and whether it holds numbers and so is aligned to the right.</param>
    public static void Table(
        IEnumerable<(string Header, bool IsNumeric)> columns,
        IEnumerable<IEnumerable<string>> rows,
        bool showHeaders = true
    )
    {
        var table = new Table { Border = TableBorder.None, ShowHeaders = showHeaders };
        foreach (var (header, isNumeric) in columns)
        {
            table.AddColumn(
                new TableColumn(new Text(Printable(header), new(decoration: Decoration.Bold)))
                {
                    Alignment = isNumeric ? Justify.Right : Justify.Left,
                    Padding = new(0, 0, 2, 0),
                    NoWrap = true,
                }
            );
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Printable(cell))));
        }

        HasOutput = true;
        Tables.Value.Write(table);
    }

    /// <summary>A name as one word of a shell command that we suggest.</summary>
    public static string ShellWord(string text) =>
        text.All(character => char.IsAsciiLetterOrDigit(character) || "_-./".Contains(character))
            ? text
            : $"'{text.Replace("'", @"'\''")}'";

    public static string Printable(string text) =>
        string.Concat(text.Replace('\t', ' ').Select(each => char.IsControl(each) && each != '\n' ? '\uFFFD' : each));

    public static string WithoutPasswords(string text) => Password().Replace(text, "${before}***");

    private static void WriteOutput(string line)
    {
        HasOutput = true;
        Console.Out.WriteLine(line);
    }

    // Some terminals, such as a container's, report a width of 0.
    private static int WidthUnless(bool isRedirected) =>
        !isRedirected && Console.WindowWidth >= 40 ? Console.WindowWidth : int.MaxValue;

    private static IAnsiConsole Create(TextWriter writer, bool isRedirected) =>
        AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(writer),
                Ansi = isRedirected ? AnsiSupport.No : AnsiSupport.Detect,
                Interactive = isRedirected ? InteractionSupport.No : InteractionSupport.Yes,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );

    // A last guard, for an address typed where something else belongs and then quoted back in an error.
    [GeneratedRegex(
        @"(?<before>postgres(?:ql)?://[^:/\s]*:)(?!password@)\S+(?=@)|(?<before>\b(?:password|pwd)\s*=\s*)(?!\.\.\.)[^;&\n]+",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Password();
}
