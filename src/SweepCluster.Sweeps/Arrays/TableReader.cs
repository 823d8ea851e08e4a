using SweepCluster.Numerics.Core;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.Sweeps.Arrays;

/// <summary>Reads the file of a table, and finds out what its first row and its first column are.</summary>
/// <param name="notes">Collects how it was read, where the user could have meant otherwise.</param>
internal sealed class TableReader(string file, List<SweepNote> notes)
{
    /// <param name="mentioned">The names in the sweep file's formulas, which tell a header from a title.</param>
    public DataTable Read(Func<string> text, IReadOnlySet<string> mentioned) =>
        MatrixTable.Blaming(file, () => Read(CsvText.OpenTable(text(), mentioned)));

    // The numbers that R and pandas give to rows and columns that have no names.
    private static bool AreCounted(IEnumerable<string> names) =>
        names.Index().All(each => each.Item.TrimStart('V', 'X') == $"{each.Index + 1}")
        || names.Index().All(each => each.Item == $"{each.Index}");

    private static bool IsText(string cell) => !DataTable.IsMissing(cell) && !CellNumbers.IsNumber(cell);

    private DataTable Read(CsvText csv)
    {
        var first = csv.UncheckedRows().FirstOrDefault();
        bool IsAboveNumber(string name) =>
            first?.Cells.ElementAtOrDefault(Array.IndexOf(csv.Header.Cells, name) + 1) is { } cell && CellNumbers.IsNumber(cell);
        csv = RowNames.Align(csv, IsAboveNumber, file, notes);

        // A header of numbers names the rows, or else is the first of them.
        var header = csv.Header.Cells[..csv.Width];
        var keys = csv.Rows().Select(row => row.Cells[0]).ToList();
        var repeatsRows = header.Length > 1 && keys.Count == header.Length - 1 && keys.ToHashSet().SetEquals(header[1..]);
        var hasCorner = header[0] == "" || IsText(header[0]);
        if (!header.Any(IsText) && !(hasCorner && (repeatsRows || (AreCounted(header[1..]) && AreCounted(keys)))))
        {
            var width = Math.Max(header.Length, first?.Cells.Length == csv.Header.Cells.Length ? first.Cells.Length : 0);
            var cells = ReadRows(csv, [.. Enumerable.Repeat("", width)], csv.UncheckedRows().Prepend(csv.Header), hasHeader: false);
            return Bare(cells, cells[0].Numbers.Length);
        }

        if (header.Where(name => name != "").CountBy(name => name).FirstOrDefault(each => each.Value > 1).Key is { } twice)
        {
            throw new SweepFileException(
                InputCode.Duplicate,
                csv.Header.Line,
                $"two columns are named {twice}",
                "Rename or remove one of them."
            );
        }

        var kept = new List<string>();
        var rows = ReadRows(csv, header, csv.Rows(), hasHeader: true, kept);
        return rows.Length > 0
            ? WithNames(header, rows, [.. kept], repeatsRows && hasCorner)
            : throw new SweepFileException(
                InputCode.BadTable,
                csv.Header.Line,
                "there is no row below the header",
                "Add the rows."
            );
    }

    private DataTable Bare(DataRow[] rows, int width)
    {
        var table = new DataTable(file, [.. Enumerable.Repeat("", width)], rows)
        {
            IsMatrix = true,
            Rows = new(file, "row", rows.Length, null),
        };
        table.SetColumns(new(file, "column", width, null), [.. Enumerable.Range(0, width)]);
        return table;
    }

    private DataTable WithNames(string[] header, DataRow[] rows, string[] keys, bool repeatsRows)
    {
        var isNumbered = header[0] == "" && AreCounted(keys) && !repeatsRows;
        var first = isNumbered && header.Length > 1 ? 1 : 0;
        string[] Cells(int column) =>
            column == 0 ? keys : Array.ConvertAll(rows, row => row.Texts?[column] ?? NumberText.Exact(row.Numbers[column]));
        bool HasText(int column) => rows.Any(row => row.Texts?[column] is { } text && !DataTable.IsMissing(text));

        // Where the first column numbers the rows, a later one may still name them.
        var isLabelled = HasText(first) || (repeatsRows && !AreCounted(keys));
        var names = isLabelled
            ? Cells(first)
            : Enumerable
                .Range(0, header.Length)
                .Where(HasText)
                .Take(1)
                .Select(Cells)
                .FirstOrDefault(cells => cells.Distinct().Count() == rows.Length);
        if (isLabelled && Array.IndexOf(names!, "") is >= 0 and var blank)
        {
            throw new SweepFileException(InputCode.BadTable, rows[blank].Line, "the row has no name", "Name it, or remove it.");
        }

        var table = new DataTable(file, header, rows)
        {
            IsMatrix = repeatsRows,
            Keys = Cells(first),
            Rows = new(file, "row", rows.Length, names) { IsLabelled = isLabelled },
        };
        int[] columns = [.. Enumerable.Range(0, header.Length).Skip(first + (isLabelled || repeatsRows ? 1 : 0))];
        if (repeatsRows)
        {
            var places = columns.ToDictionary(column => header[column]);
            table.SetColumns(table.Rows, Array.ConvertAll(keys, key => places[key]));
            return table;
        }

        var titles = Array.ConvertAll(columns, column => header[column]);
        var hasTitles = !AreCounted(titles);
        table.SetColumns(new(file, "column", columns.Length, hasTitles ? titles : null) { IsLabelled = hasTitles }, columns);
        return table;
    }

    private DataRow[] ReadRows(
        CsvText csv,
        string[] header,
        IEnumerable<CsvRow> source,
        bool hasHeader,
        List<string>? keys = null,
        char? thousandsMark = null
    )
    {
        var numbers = new CellNumbers(csv.Delimiter, thousandsMark);
        var rows = new List<DataRow>();
        TotalRows? totals = null;
        int[] numeric = [];
        foreach (var row in source)
        {
            if (!hasHeader && (row.Cells.Length < header.Length || row.Cells.Skip(header.Length).Any(cell => cell != "")))
            {
                throw new SweepFileException(
                    InputCode.BadTable,
                    row.Line,
                    $"the row has {NumberText.Count(row.Cells.Length, "cell")}, but the first has {header.Length}",
                    "Give each row as many."
                );
            }

            if (totals?.ShouldLeaveOut(row) == true)
            {
                continue;
            }

            rows.Add(ReadRow(row, header, numbers));
            keys?.Add(row.Cells[0]);
            if (totals is null)
            {
                numeric = [.. Enumerable.Range(0, header.Length).Where(column => rows[0].Texts?[column] is null)];
                totals = new(numeric, numbers, file, "is read as a row");
            }

            totals.Add(Array.ConvertAll(numeric, column => rows[^1].Numbers[column]));
        }

        if (numbers.FindThousands() is { } cell)
        {
            notes.Add(cell.Note(file));
            keys?.Clear();
            return ReadRows(csv, header, source, hasHeader, keys, cell.Mark);
        }

        notes.AddRange(totals?.Notes ?? []);
        return [.. rows];
    }

    private static DataRow ReadRow(CsvRow row, string[] header, CellNumbers numbers)
    {
        var values = new double[header.Length];
        string?[]? texts = null;
        for (var column = 0; column < header.Length; column++)
        {
            // Most of a large matrix is 0.
            var cell = row.Cells[column];
            values[column] =
                cell == "0" ? 0
                : CellNumbers.IsNumber(cell) ? numbers.Read(row.Line, header[column] == "" ? "a cell" : header[column], cell)
                : bool.TryParse(cell, out var truth) ? (truth ? 1 : 0)
                : double.NaN;
            if (double.IsNaN(values[column]))
            {
                (texts ??= new string?[header.Length])[column] = cell;
            }
        }

        return new(row.Line, values, texts);
    }
}
