using System.Text.RegularExpressions;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Sweeps.Files;

/// <summary>A square table of stages, from the column's to the row's, as its file has it.</summary>
/// <param name="Cells">By row and then by column, both in the order of the stages.</param>
internal sealed partial record MatrixTable(string File, string[] Stages, Scalar[][] Cells)
{
    private const int StageLimit = ModelDefinition.SpeciesOfSmallModel;

    private const string Shape = "Give a header with the stages' names, as in stage,J,A, and a row for each stage.";

    public static MatrixTable Read(string file, Func<string> text) => Blaming(file, () => Parse(file, text()));

    /// <summary>Lays the faults of some reading to a file.</summary>
    public static T Blaming<T>(string file, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (SweepFileException error) when (error.SourceFile is null)
        {
            throw new SweepFileException(error.Code, error.Line, error.Message, error.Fix) { SourceFile = file };
        }
    }

    /// <summary>The same with its stages in the order of another's.</summary>
    public MatrixTable OrderedAs(MatrixTable other)
    {
        var places = Array.ConvertAll(other.Stages, stage => Array.IndexOf(Stages, stage));
        return Stages.Length == places.Length && !places.Contains(-1)
            ? new(File, other.Stages, [.. places.Select(row => Array.ConvertAll(places, column => Cells[row][column]))])
            : throw new SweepFileException(
                InputCode.BadTable,
                null,
                $"its stages, {string.Join(", ", Stages)}, are not those of {other.File}",
                $"Give both the stages {string.Join(", ", other.Stages)}."
            )
            {
                SourceFile = File,
            };
    }

    public string NameCell(int row, int column) => $"the cell from {Stages[column]} to {Stages[row]}";

    private static MatrixTable Parse(string file, string text)
    {
        var names = FindStages(text);
        var table =
            names.Count > 0 ? CsvText.Open(text, names.Contains, names) : throw Fault(1, "the stages have no names", Shape);
        var rows = table.UncheckedRows().Where(row => !row.Text.StartsWith('#')).ToArray();
        var header = table.Header.Cells[..table.Width];

        // R leaves out the cell above the rows' names.
        var isNamed = rows.Length > 0 && (header[0] == "" || rows.Any(row => header.Contains(row.Cells[0])));
        var stages = isNamed && rows[0].Cells.Length <= table.Header.Cells.Length ? header[1..] : header;
        if (rows.Length != stages.Length)
        {
            throw Fault(
                table.Header.Line,
                $"the matrix is not square: it has {rows.Length} rows and {stages.Length} columns",
                $"{Shape} A row may start with its stage's name, spelt as in the header."
            );
        }

        if (stages.FirstOrDefault(stage => !Formula.IsName(stage) || stages.Count(stage.Equals) > 1) is { } bad)
        {
            throw Fault(
                table.Header.Line,
                $"'{bad}' cannot name a stage",
                "Give each a name of its own, of letters, digits and _."
            );
        }

        var cells = new Scalar[stages.Length][];
        foreach (var (index, row) in rows.Index())
        {
            // R numbers the rows that have no names.
            var place = isNamed && row.Cells[0] != $"{index + 1}" ? Array.IndexOf(stages, row.Cells[0]) : index;
            var values = row.Cells[(isNamed ? 1 : 0)..];
            if (place < 0 || cells[place] is not null)
            {
                var cause = place < 0 ? $"the row '{row.Cells[0]}' is no stage of the header" : $"{row.Cells[0]} has two rows";
                throw Fault(row.Line, cause, place < 0 ? Spelling.Suggest(row.Cells[0], stages) : "Keep one of them.");
            }

            if (values.Length < stages.Length || values.Skip(stages.Length).Any(cell => cell != ""))
            {
                throw Fault(
                    row.Line,
                    $"the matrix is not square: the row has {values.Length} values for {stages.Length} stages",
                    "Give it one for each stage, with a point for decimals, and put a formula that has a comma in quotes."
                );
            }

            cells[place] = [.. values.Take(stages.Length).Select(cell => new Scalar(row.Line, Plain(cell)))];
        }

        return stages.Length <= StageLimit
            ? new(file, stages, cells)
            : throw Fault(table.Header.Line, $"the stages are over the limit of {StageLimit}", "Use fewer.");
    }

    // The names that start a row and stand in an earlier line, which tell the header from a title; or else those of the first line.
    private static HashSet<string> FindStages(string text)
    {
        var lines = text.Split('\n').Where(line => line.Trim() is [not ('#' or '`'), ..]);
        string[][] names = [.. lines.Select(line => Name().Matches(line).Select(match => match.Value).ToArray())];
        var earlier = new HashSet<string>();
        var repeated = new HashSet<string>();
        foreach (var line in names)
        {
            repeated.UnionWith(line.Take(1).Where(earlier.Contains));
            earlier.UnionWith(line);
        }

        var header = Array.Find(names, line => repeated.Count > 1 && repeated.IsSubsetOf(line));
        return [.. header ?? names.FirstOrDefault([])];
    }

    // Journals leave a 0 blank.
    private static string Plain(string cell) =>
        cell == "" ? "0"
        : DecimalComma().IsMatch(cell) ? cell.Replace(',', '.')
        : cell;

    private static SweepFileException Fault(int line, string cause, string fix) => new(InputCode.BadTable, line, cause, fix);

    [GeneratedRegex($@"(?<![\w.]){Formula.NamePattern}")]
    private static partial Regex Name();

    [GeneratedRegex(@"^[0-9]*,[0-9]+(?:[eE][-+]?[0-9]+)?$")]
    private static partial Regex DecimalComma();
}
