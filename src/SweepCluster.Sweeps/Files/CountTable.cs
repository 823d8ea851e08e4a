using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads the table that <c>data</c> names. Every fault names its row.</summary>
/// <param name="file">The name to blame.</param>
/// <param name="unit">Of t, for dates; null if the file does not say.</param>
/// <param name="series">The column that names the series; null if there is only one.</param>
internal sealed class CountTable(string file, string time, string? unit, string? series, List<SweepNote> notes)
{
    private const int RowLimit = 100_000;

    // As R, pandas, Excel and SQL write that nothing was observed.
    private static readonly string[] Missing = ["", "NA", "N/A", "NaN", "<NA>", "#N/A", "null", "None"];

    /// <param name="laws">Of the columns and the start.</param>
    /// <param name="needed">The species whose sizes a series' first row must show.</param>
    public CountSeries[] Parse(Func<string> read, CountData laws, (int Position, string Name)[] needed)
    {
        try
        {
            var wanted = laws.Observed.Select(column => column.Name).Append(time).Append(series).OfType<string>().ToHashSet();
            bool IsWanted(string header) => wanted.Contains(header, StringComparer.OrdinalIgnoreCase);
            var kind = new TableKind($"the column {time} is missing", $"{time},{laws.Observed[0].Name}") { SkipsComments = true };
            var csv = RowNames.Align(CsvText.Open(read(), IsWanted, wanted, kind), IsWanted, file, notes);
            var all = Read(csv, laws);
            Array.ForEach(all, each => CheckFirst(each, laws, needed));
            return all.Any(each => each.Rows.Skip(laws.IsFirstRowGiven ? 1 : 0).Any(row => !row.Row.Values.All(double.IsNaN)))
                ? [.. all.Select(each => new CountSeries(each.Name, [.. each.Rows.Select(row => row.Row)]))]
                : throw new SweepFileException(
                    InputCode.BadTable,
                    csv.Header.Line,
                    $"the table has no count{(laws.IsFirstRowGiven ? " after a series' first row" : "")}, so there is nothing "
                        + "to explain",
                    "Give each survey a row."
                );
        }
        catch (SweepFileException error)
        {
            throw new SweepFileException(error.Code, error.Line, error.Message, error.Fix) { SourceFile = file };
        }
    }

    private static int ColumnOf(CsvText csv, string name)
    {
        var headers = csv.Header.Cells[..csv.Width];
        var comparer = headers.Contains(name) ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        return Enumerable.Range(0, headers.Length).Where(i => comparer.Equals(headers[i], name)).ToList() switch
        {
            [var only] => only,
            [] => throw new SweepFileException(
                InputCode.BadTable,
                csv.Header.Line,
                $"the column {name} is missing",
                Spelling.Suggest(name, [.. headers.Where(each => each != "")])
            ),
            _ => throw new SweepFileException(
                InputCode.Duplicate,
                csv.Header.Line,
                $"two columns are named {name}",
                "Rename one of them."
            ),
        };
    }

    private Group[] Read(CsvText csv, CountData laws)
    {
        var timeColumn = ColumnOf(csv, time);
        int? seriesColumn = series is null ? null : ColumnOf(csv, series);
        var columns = Array.ConvertAll(laws.Observed, law => ColumnOf(csv, law.Name));
        var rows = csv.Rows().Take(RowLimit + 1).ToList();
        if (rows.Count > RowLimit)
        {
            throw new SweepFileException(
                InputCode.OverLimit,
                rows[^1].Line,
                "the counts are over the limit of 1e5 rows",
                "Use fewer."
            );
        }

        var clock = new TimeColumn(time, [.. rows.Select(row => (row.Line, row.Cells[timeColumn]))], unit, notes);
        double Cell(CellNumbers numbers, CsvRow row, int i) =>
            Missing.Contains(row.Cells[columns[i]], StringComparer.OrdinalIgnoreCase)
                ? double.NaN
                : numbers.Read(row.Line, laws.Observed[i].Name, row.Cells[columns[i]]);
        var (times, values) = CellNumbers.ReadTable(csv, "the counts", notes, numbers =>
            (clock.Read(numbers), rows.ConvertAll(row => columns.Select((_, i) => Cell(numbers, row, i)).ToArray()))
        );
        var groups = new OrderedDictionary<string, Group>();
        foreach (var (i, row) in rows.Index())
        {
            var name = seriesColumn is { } at ? row.Cells[at] : "";
            var place = $"{(name == "" ? "" : $"{series} {name}, ")}{time} {row.Cells[timeColumn]}";
            if (seriesColumn is not null && name == "")
            {
                throw new SweepFileException(
                    InputCode.BadValue,
                    row.Line,
                    $"{series} is blank at {place}",
                    "Name the series in every row."
                );
            }

            var count = new CountRow(
                $"line {row.Line} of {Path.GetFileName(file)} ({place})",
                row.Cells[timeColumn],
                times[i],
                values[i]
            );
            var group = groups.GetValueOrDefault(name) ?? (groups[name] = new(name, []));
            CheckValues(row.Line, place, count, laws);
            CheckOrder(row.Line, place, count, group);
            group.Rows.Add((row.Line, count));
        }

        // A series' name that is mistyped in one row makes a series of that row alone.
        if (groups.Count > 1 && groups.Values.FirstOrDefault(group => group.Rows.Count == 1) is { } single)
        {
            notes.Add(
                new(
                    InputCode.TableAssumption,
                    $"The {series} '{single.Name}' has only one row, line {single.Rows[0].Line} of {file}, and is read as a "
                        + "series of "
                        + "its own. If it belongs to another, spell them alike."
                )
            );
        }

        return [.. groups.Values];
    }

    private static void CheckValues(int line, string place, CountRow row, CountData laws)
    {
        foreach (var (column, value) in row.Values.Index().Where(each => !double.IsNaN(each.Item)))
        {
            var law = laws.Observed[column];
            var (fault, fix) = value switch
            {
                _ when Math.Abs(value) > Model.SizeLimit => ("over the limit of 1e15", "Give a smaller number."),
                < 0 when laws.IsCount(column) => (
                    "a negative count",
                    "Leave the cell empty, or write NA, where nothing was counted."
                ),
                _ when laws.IsCount(column) && !double.IsInteger(value) => (
                    "a fractional count",
                    "Give a whole number, or observe an estimate with a continuous error, as in normal(n, 5)."
                ),
                <= 0 when law.Kind.IsContinuous() && law.Kind is not (DrawKind.Normal or DrawKind.Uniform) => (
                    $"which '{law.First.Text}' never gives",
                    "Observe it with a law that allows it, such as negative_binomial or normal."
                ),
                _ => (null, ""),
            };
            if (fault is not null)
            {
                throw new SweepFileException(
                    InputCode.BadValue,
                    line,
                    $"{law.Name} is {NumberText.Exact(value)} at {place}, {fault}",
                    fix
                );
            }
        }
    }

    private void CheckOrder(int line, string place, CountRow row, Group group)
    {
        if (group.Rows is [.., var (lineBefore, before)] && before.Time >= row.Time)
        {
            var several = series is null ? " If the table has several populations, name their column under series." : "";
            throw before.Time == row.Time
                ? new SweepFileException(
                    InputCode.Duplicate,
                    line,
                    $"{place} is repeated from line {lineBefore}",
                    $"Give each time one row; repeated surveys can be columns of their own.{several}"
                )
                : new SweepFileException(
                    InputCode.BadValue,
                    line,
                    $"{place} is out of order: it comes after {before.Label} on line {lineBefore}",
                    $"Sort the rows by {time}, the earliest first.{several}"
                );
        }
    }

    private void CheckFirst(Group group, CountData laws, (int Position, string Name)[] needed)
    {
        var (line, row) = group.Rows[0];
        var sizes = laws.SizesIn(row);
        foreach (var (_, name) in needed.Where(species => sizes[species.Position] is null))
        {
            var whose = group.Name == "" ? "" : $" of {series} {group.Name}";
            throw new SweepFileException(
                InputCode.MissingKey,
                line,
                $"the first row{whose}, {time} {row.Label}, does not fix the state: it gives no exact count of {name}",
                "Start with a row that does, or give the sizes then under data, as in start: "
                    + (sizes.Length == 1 ? "poisson(18)." : $"{{{name}: poisson(18)}}.")
            );
        }
    }

    private sealed record Group(string Name, List<(int Line, CountRow Row)> Rows);
}
