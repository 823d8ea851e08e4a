using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Files;

/// <summary>
/// R's write.table puts a name before each row and nothing above the names, so every row is one cell longer than the header.
/// A delimiter at the end of each row, or a decimal comma in each, does the same, so the cells have to show which it is.
/// </summary>
internal static class RowNames
{
    /// <summary>The table, with a column for its row names if it has them.</summary>
    public static CsvText Align(CsvText csv, Func<string, bool> isParameter, string file, List<SweepNote> notes)
    {
        var header = csv.Header.Cells;
        var rows = csv.UncheckedRows();
        var first = rows.FirstOrDefault();
        if (first is null || header[0] == "" || rows.Any(row => row.Cells.Length != header.Length + 1))
        {
            return csv;
        }

        var parameters = Enumerable.Range(0, header.Length).Where(i => isParameter(header[i])).ToList();
        var names = rows.Select(row => row.Cells[0]).ToList();
        if (names.Distinct().Count() < names.Count || !parameters.All(i => CellNumbers.IsNumber(first.Cells[i + 1])))
        {
            return csv;
        }

        // R quotes a row's number, as it does all text, and leaves numbers bare.
        var isQuotedNumber =
            names[0].All(char.IsAsciiDigit)
            && first.Text.TrimStart().StartsWith('"')
            && first.Text.Split(csv.Delimiter).Any(CellNumbers.IsNumber);
        var hasTextAsParameter = parameters.Any(i => !CellNumbers.IsNumber(first.Cells[i]) || (i == 0 && isQuotedNumber));
        var areNumbered = isQuotedNumber || CountsFrom(0, names) || CountsFrom(1, names);
        var hasOtherReading = csv.Delimiter == ',' || rows.All(row => row.Cells[^1] == "");
        if (hasTextAsParameter || (areNumbered && !hasOtherReading))
        {
            notes.Add(
                new(
                    InputCode.TableAssumption,
                    $"Each row of {file} is one cell longer than the header, so its first is read as the row's name."
                )
            );
            return csv.WithRowNames();
        }

        if (areNumbered)
        {
            throw new SweepFileException(
                InputCode.Ambiguous,
                first.Line,
                $"each row has one cell more than the header, and its first could be {header[0]} or R's row name",
                "Give every column a header and every row as many cells. In R, write the file with row.names = FALSE."
            );
        }

        return csv;
    }

    private static bool CountsFrom(int start, List<string> names) =>
        names.Index().All(each => each.Item == $"{start + each.Index}");
}
