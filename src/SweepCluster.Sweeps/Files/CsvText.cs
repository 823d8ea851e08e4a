using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Files;

/// <summary>A row that is not empty, with its cells trimmed.</summary>
internal sealed record CsvRow(int Line, string[] Cells, string Text, bool HasStrayQuote = false);

/// <summary>What differs between the tables whose header is found by its names.</summary>
/// <param name="WithoutHeader">What to say if it is not found.</param>
/// <param name="Example">Of a header.</param>
internal sealed record TableKind(string WithoutHeader, string Example)
{
    public const int UsualLineLimit = 1_000_000;

    public int LineLimit { get; init; } = UsualLineLimit;

    public int ColumnLimit { get; init; } = 200;

    /// <summary>Whether rows that start with # and a space are left out, as Stan writes them below its header.</summary>
    public bool SkipsComments { get; init; }
}

/// <summary>
/// A table as a spreadsheet or a person saved it: finds its delimiter and its header, and checks its rows' widths.
/// </summary>
internal sealed partial class CsvText
{
    private const int LineLengthLimit = 100_000;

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

    private bool SkipsComments { get; init; }

    /// <summary>The columns up to the last that has a name.</summary>
    public int Width => Array.FindLastIndex(Header.Cells, cell => cell != "") + 1;

    /// <summary>The header is the row with the most names of parameters, under whichever delimiter gives the most.</summary>
    /// <param name="wanted">The names that the sweep reads, for the message if there is no header.</param>
    /// <param name="kind">By default a table of points.</param>
    public static CsvText Open(string text, Func<string, bool> isParameter, IReadOnlySet<string> wanted, TableKind? kind = null)
    {
        kind ??= new("no row names a parameter", "B,r,N");
        SweepText.RefuseControlCharacters(text);
        RefuseOversize(text, kind.LineLimit);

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
                table is null ? "the file is empty" : kind.WithoutHeader,
                $"Start with a header such as {kind.Example}, with commas, semicolons, tabs or spaces between the columns."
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

        return table.Width <= kind.ColumnLimit
            ? new(table.text, table.Delimiter, table.Header) { SkipsComments = kind.SkipsComments }
            : throw new SweepFileException(
                InputCode.OverLimit,
                table.Header.Line,
                $"the header is over the limit of {kind.ColumnLimit} columns",
                "Remove some."
            );
    }

    /// <summary>Opens a table of data, whose first row is taken for its header even if it is all numbers.</summary>
    /// <param name="mentioned">The names in the sweep file, which tell the header from a title above it.</param>
    public static CsvText OpenTable(string text, IReadOnlySet<string> mentioned)
    {
        SweepText.RefuseControlCharacters(text);
        RefuseOversize(text);
        text = SweepText.WithoutFences(text);
        var lines = text.Split('\n', RowsSearched + 1).Take(RowsSearched);
        var sample = string.Join('\n', lines.Where(line => !line.StartsWith('#')));

        // In a single column, a comma is a decimal one and a space is part of a name.
        bool Divides(char delimiter) =>
            Split(sample, delimiter).ToList() is [var first, ..] and var rows
            && 2 * rows.Count(row => row.Cells.Length > 1) >= rows.Count
            && (
                first.Cells.Length > 1
                || first.Text.StartsWith('"')
                || rows.Skip(1).Any(row => row.Cells.Length > 1 && !IsOneCell(row))
            );
        bool IsOneCell(CsvRow row) =>
            CellNumbers.IsNumber(row.Text.Trim()) || (row.Text.Contains(' ') && !row.Text.AsSpan().ContainsAny("\t;,|"));
        var delimiter = "\t;,| ".FirstOrDefault(Divides, '\t');

        var top = Split(text, delimiter)
            .Take(RowsSearched)
            .Select(row => WithoutCommentMark(row, delimiter, mentioned.Contains))
            .ToList();
        var data = top.FindIndex(row => !row.Text.StartsWith('#') && row.Cells.Any(CellNumbers.IsNumber));
        int Filled(CsvRow row) => row.Cells.Count(cell => cell != "");
        var above = top.Take(data < 0 ? 1 : data).Where(row => row.Cells.Any(mentioned.Contains) || !row.Text.StartsWith('#'));
        var header = above.MaxBy(row => (Filled(row), row.Cells.Count(mentioned.Contains)));
        if (data >= 0 && (header is null || (Filled(header) == 1 && Filled(top[data]) > 2)))
        {
            header = top[data];
        }

        return header is null
            ? throw new SweepFileException(InputCode.BadTable, 1, "the file is empty", "Give it a header and a row for each entry.")
            : new(text, delimiter, header) { SkipsComments = true };
    }

    /// <summary>The rows below the header, whatever their widths.</summary>
    public IEnumerable<CsvRow> UncheckedRows() =>
        Split(text, Delimiter)
            .Where(row =>
                row.Line > Header.Line
                && !(SkipsComments && (row.Text.StartsWith("# ", StringComparison.Ordinal) || row.Cells is ["#"]))
            );

    /// <summary>The table with an unnamed column before those that the header names.</summary>
    public CsvText WithRowNames() =>
        new(text, Delimiter, Header with { Cells = ["", .. Header.Cells] }) { SkipsComments = SkipsComments };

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

    private static void RefuseOversize(string text, int lineLimit = TableKind.UsualLineLimit)
    {
        var line = 0;
        foreach (var range in text.AsSpan().TrimEnd('\n').Split('\n'))
        {
            if (++line > lineLimit)
            {
                throw new SweepFileException(
                    InputCode.OverLimit,
                    line,
                    $"the file is over the limit of {(lineLimit == TableKind.UsualLineLimit ? "a million" : NumberText.Rounded(lineLimit))} lines",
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
