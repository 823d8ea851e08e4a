using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Files;

/// <summary>A row that is not empty, with its cells trimmed.</summary>
internal sealed record CsvRow(int Line, string[] Cells, string Text, bool HasStrayQuote = false);

/// <summary>
/// A table as a spreadsheet or a person saved it: finds its delimiter and its header, and checks its rows' widths.
/// </summary>
internal sealed partial class CsvText
{
    private const int LineLimit = 1_000_000;
    private const int LineLengthLimit = 100_000;
    private const int ColumnLimit = 200;
    private const int RowsSearched = 100;

    private readonly string text;

    private CsvText(string text, char delimiter, CsvRow header)
    {
        this.text = text;
        Delimiter = delimiter;
        Header = header;
    }

    /// <summary>A space stands for any run of spaces and tabs.</summary>
    public char Delimiter { get; }

    public CsvRow Header { get; }

    /// <summary>The columns up to the last that has a name.</summary>
    public int Width => Array.FindLastIndex(Header.Cells, cell => cell != "") + 1;

    /// <summary>The header is the row with the most names of parameters, under whichever delimiter gives the most.</summary>
    /// <param name="wanted">The names that the sweep reads, for the message if there is no header.</param>
    public static CsvText Open(string text, Func<string, bool> isParameter, IReadOnlySet<string> wanted)
    {
        SweepText.RefuseControlCharacters(text);
        RefuseOversize(text);

        text = SweepText.WithoutFences(text);
        if (CurlyQuoted().Matches(text).Any(match => isParameter(match.Groups[1].Value)))
        {
            text = text.Replace('“', '"').Replace('”', '"');
        }

        // The comma comes last, so that in a single column it is a decimal comma. Titles have spaces, so those are a last resort.
        var table = FindHeader(text, "\t;,", isParameter);
        if (table?.Header.Cells.Any(isParameter) == false)
        {
            table = FindHeader(text, "| ", isParameter) ?? table;
        }

        if (table is null || !table.Header.Cells.Any(isParameter))
        {
            var anyCase = wanted.ToHashSet(StringComparer.OrdinalIgnoreCase);
            var nearest = FindHeader(text, "\t;,| ", anyCase.Contains)?.Header;
            if (PointsParser.DescribeOtherCase(nearest?.Cells ?? [], wanted.Order(StringComparer.Ordinal)) is { } fix)
            {
                throw new SweepFileException(
                    InputCode.BadTable,
                    nearest!.Line,
                    "the header has no name as the sweep spells it",
                    fix
                );
            }

            throw new SweepFileException(
                InputCode.BadTable,
                table?.Header.Line ?? 1,
                table is null ? "the file is empty" : "no row names a parameter",
                "Start with a header such as B,r,N, with commas, semicolons, tabs or spaces between the columns."
            );
        }

        var above = Split(text, table.Delimiter).TakeWhile(row => row.Line < table.Header.Line).ToList();
        if (
            above.Find(row => row.Cells.Any(isParameter)) is { } named
            && above.Any(row => row.Line >= named.Line && row.Cells.Any(CellNumbers.IsNumber))
        )
        {
            throw new SweepFileException(
                InputCode.BadTable,
                named.Line,
                $"there are values above the header, which is on line {table.Header.Line}",
                "Keep one table in the file, and give constants under parameters in the sweep file."
            );
        }

        return table.Width <= ColumnLimit
            ? table
            : throw new SweepFileException(
                InputCode.OverLimit,
                table.Header.Line,
                $"the header is over the limit of {ColumnLimit} columns",
                "Remove some."
            );
    }

    /// <summary>The rows below the header, whatever their widths.</summary>
    public IEnumerable<CsvRow> UncheckedRows() => Split(text, Delimiter).Where(row => row.Line > Header.Line);

    /// <summary>The table with an unnamed column before those that the header names.</summary>
    public CsvText WithRowNames() => new(text, Delimiter, Header with { Cells = ["", .. Header.Cells] });

    /// <summary>The rows below the header, each with at least <see cref="Width"/> cells.</summary>
    public IEnumerable<CsvRow> Rows()
    {
        var width = Width;
        var usual = 0;
        foreach (var row in UncheckedRows())
        {
            if (row.HasStrayQuote)
            {
                throw new SweepFileException(
                    InputCode.BadTable,
                    row.Line,
                    "a quote is not closed where its cell ends",
                    "Close it, and write a quote within quotes twice."
                );
            }

            // Blank cells at the end are harmless, unless a decimal comma may have pushed the others along.
            var count = row.Cells.Length;
            usual = usual == 0 ? count : usual;
            var isShifted = Delimiter == ',' && count != usual && Math.Max(count, usual) > Header.Cells.Length;
            yield return count >= width && !isShifted && row.Cells.Skip(width).All(cell => cell == "")
                ? row
                : throw new SweepFileException(
                    InputCode.BadTable,
                    row.Line,
                    isShifted && count <= Header.Cells.Length
                        ? $"the row has {NumberText.Count(count, "cell")}, but those above it have {usual}"
                        : $"the row has {NumberText.Count(count, "cell")}, but the header has {width}",
                    Delimiter == ',' && Math.Max(count, usual) > width
                        ? "Write a decimal comma as a point, as in 0.5, and put text that has a comma in quotes."
                        : "Give it one cell for each column, or remove it."
                );
        }
    }

    // Of rows that name as many parameters, a comment gives way to the others.
    private static CsvText? FindHeader(string text, string delimiters, Func<string, bool> isParameter) =>
        delimiters
            .SelectMany(delimiter =>
                Split(text, delimiter)
                    .Take(RowsSearched)
                    .Select(row => new CsvText(text, delimiter, WithoutCommentMark(row, delimiter, isParameter)))
            )
            .MaxBy(each => (each.Header.Cells.Count(isParameter), !each.Header.Text.StartsWith('#')));

    // NumPy writes its header as a comment, and the mark stays if the columns are reordered.
    // A column may also be named #, or "# of nests".
    private static CsvRow WithoutCommentMark(CsvRow row, char delimiter, Func<string, bool> isParameter)
    {
        if (delimiter == ' ' && row.Cells[0] == "#")
        {
            return row with { Cells = row.Cells[1..] };
        }

        string Unmarked(string cell)
        {
            var name = cell.TrimStart('#', ' ');
            var isHidden = name != cell && isParameter(name) && !row.Cells.Contains(name, StringComparer.OrdinalIgnoreCase);
            return isHidden ? name : cell;
        }

        return row with
        {
            Cells = Array.ConvertAll(row.Cells, Unmarked),
        };
    }

    // Two stray quotes, such as ditto marks, make one well-formed cell of the rows between them.
    private static bool LooksLikeRows(string cell, char delimiter, int width)
    {
        var parts = cell.Contains('\n') ? cell.Split(delimiter) : [];
        return parts.Length >= width && parts.Any(CellNumbers.IsNumber);
    }

    [GeneratedRegex(@"(?<=^|[,;\t ])“([\w.]+)”(?=[,;\t ]|$)", RegexOptions.Multiline)]
    private static partial Regex CurlyQuoted();

    [GeneratedRegex(@"""(?<cell>(?:[^""\\]|""""|\\.)*)""(?![^ \t])|(?<cell>[^ \t]+)")]
    private static partial Regex SpacedCell();

    private static void RefuseOversize(string text)
    {
        var line = 0;
        foreach (var range in text.AsSpan().TrimEnd('\n').Split('\n'))
        {
            if (++line > LineLimit)
            {
                throw new SweepFileException(
                    InputCode.OverLimit,
                    line,
                    "the file is over the limit of a million lines",
                    "Split the sweep."
                );
            }

            if (range.End.Value - range.Start.Value > LineLengthLimit)
            {
                throw new SweepFileException(
                    InputCode.OverLimit,
                    line,
                    "the line is over the limit of 100,000 characters",
                    "Give each point a line."
                );
            }
        }
    }

    // The row under a Markdown table's header is a rule of dashes.
    private static IEnumerable<CsvRow> Split(string text, char delimiter) =>
        delimiter switch
        {
            ' ' => SplitAtSpaces(text),
            '|' => SplitAt(text, '|').Where(row => row.Text.AsSpan().ContainsAnyExcept("|-: \n")),
            _ => SplitAt(text, delimiter),
        };

    private static IEnumerable<CsvRow> SplitAtSpaces(string text)
    {
        foreach (var (index, line) in text.Split('\n').Index().Where(each => !string.IsNullOrWhiteSpace(each.Item)))
        {
            var cells = SpacedCell().Matches(line).Select(match => match.Groups["cell"].Value);
            yield return new(index + 1, [.. cells.Select(cell => cell.Replace("\"\"", "\"").Replace("\\\"", "\"").Trim())], line);
        }
    }

    private static IEnumerable<CsvRow> SplitAt(string text, char delimiter)
    {
        var hasStrayQuote = false;
        using var parser = new CsvParser(
            new StringReader(text),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = delimiter.ToString(),
                IgnoreBlankLines = false,
                TrimOptions = TrimOptions.Trim,
                BadDataFound = bad => hasStrayQuote |= bad.Field.TrimStart().StartsWith('"') || bad.Field.Contains('\n'),
            }
        );
        for (var line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            var written = parser.Record!;
            var cells = Array.ConvertAll(written, cell => cell.Trim());
            if (cells.Any(cell => cell != ""))
            {
                hasStrayQuote |= written.Any(cell => LooksLikeRows(cell, delimiter, cells.Length));
                yield return new(line, cells, parser.RawRecord, hasStrayQuote);
            }

            hasStrayQuote = false;
        }
    }
}
