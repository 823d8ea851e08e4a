using System.Text.RegularExpressions;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Sweeps.Grids;
using static SweepCluster.Sweeps.Files.ModelParameters;

namespace SweepCluster.Sweeps.Files;

/// <summary>
/// Reads the file that <c>points</c> names. A column that the sweep reads is a parameter, and any other a label.
/// </summary>
/// <param name="anyCase">The names that a header may give in another case, if none gives them as they are.</param>
/// <param name="notes">Collects how the table was read, where the user could have meant otherwise.</param>
internal sealed class PointsParser(
    ModelParameters model,
    IReadOnlySet<string> mentioned,
    IReadOnlyList<string> anyCase,
    IReadOnlySet<string> overridden,
    List<SweepNote> notes
)
{
    public const int MegabyteLimit = 16;

    private const string File = "the points file";

    // A large model has thousands of these, and every cell near the top of the file is tried as one.
    private readonly HashSet<string> sizeColumns = [.. model.SizeKeys];
    private readonly ILookup<string, string> sizeKeys = model.SizeKeys.ToLookup(Letters, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a table has a key such as start.k, for a model that must know that before it can name its species.</summary>
    public static bool Mentions(string table, string key) =>
        Regex.IsMatch(table, $@"\b{Regex.Escape(key).Replace(@"\.", "[._ -]?")}\b", RegexOptions.IgnoreCase);

    /// <summary>The fix for a header that is one of these names but for its case; null if none is.</summary>
    public static string? DescribeOtherCase(IEnumerable<string> headers, IEnumerable<string> names) =>
        headers
            .Join(names, header => header, name => name, (header, name) => (header, name), StringComparer.OrdinalIgnoreCase)
            .Select(each =>
                $"Names differ by letter case: the table has {each.header}, and the sweep reads {each.name}. Make them the same."
            )
            .FirstOrDefault();

    /// <param name="file">The name to blame.</param>
    public PointTable Parse(string file, Func<string> read)
    {
        try
        {
            bool NamesParameter(string header) => IsParameter(Spell(header)) || InOtherCase(header) is not null;
            var csv = RowNames.Align(CsvText.Open(read(), NamesParameter, mentioned), NamesParameter, File, notes);
            return Parse(csv, new CellNumbers(csv.Delimiter));
        }
        catch (SweepFileException error)
        {
            throw new SweepFileException(error.Code, error.Line, error.Message, error.Fix) { SourceFile = file };
        }
    }

    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit));

    private string Spell(string header)
    {
        if (sizeColumns.Contains(header) || mentioned.Contains(header))
        {
            return model.Spell(header);
        }

        // Start J and start_J mean start.J. Where species differ only by case, the header's last letters decide.
        bool Matches(string key) =>
            key.Equals(header, StringComparison.OrdinalIgnoreCase)
            || (key.Contains('.') && Letters(key).Equals(Letters(header), StringComparison.OrdinalIgnoreCase));
        bool HasSpecies(string key) => Letters(header).EndsWith(Letters(key.Split('.', 2)[^1]), StringComparison.Ordinal);
        return sizeKeys[Letters(header)].Where(Matches).OrderByDescending(HasSpecies).FirstOrDefault() ?? model.Spell(header);
    }

    private bool IsParameter(string name) =>
        model.Names.Contains(name) || sizeColumns.Contains(name)
        || (mentioned.Contains(Formula.Fold(name)) && Formula.IsName(name));

    private string? InOtherCase(string header) =>
        anyCase.FirstOrDefault(name => name.Equals(header, StringComparison.OrdinalIgnoreCase));

    private PointTable Parse(CsvText csv, CellNumbers numbers)
    {
        var names = Names(csv);
        var kept = Enumerable.Range(0, names.Length).Where(i => names[i] != "" && !overridden.Contains(names[i])).ToArray();
        int[] numeric = [.. kept.Where(i => IsParameter(names[i]))];
        int[] textual = [.. kept.Except(numeric)];
        var columns = Array.ConvertAll(numeric, _ => new List<double>());
        var labels = Array.ConvertAll(textual, _ => new List<string>());
        var content = numeric.Concat(textual).Aggregate(default(ContentKey), (key, i) => key.With(names[i]));
        var seen = new HashSet<ContentKey>();
        var rowsWithValues = new Dictionary<ContentKey, int>();
        var replicates = new List<int>();
        var repeats = 0;
        var totals = new TotalRows(numeric, numbers, File, "is computed as a point");

        // It waits for the whole table, which may show that the size 1,200 is whole after all.
        SweepFileException? fault = null;
        foreach (var row in csv.Rows())
        {
            if (totals.ShouldLeaveOut(row))
            {
                continue;
            }

            RefuseUnnamed(names, row);
            var values = Array.ConvertAll(numeric, i => numbers.Read(row.Line, names[i], row.Cells[i]));
            for (var i = 0; i < numeric.Length; i++)
            {
                fault ??= FindFault(row.Line, names[numeric[i]], row.Cells[numeric[i]], values[i]);
            }

            totals.Add(values);
            var key = default(ContentKey).With(string.Join('\0', textual.Select(i => row.Cells[i])), values);
            if (!seen.Add(key))
            {
                repeats++;
                continue;
            }

            content = content.With(key.ToGuid().ToString());
            var valuesKey = textual.Length == 0 ? key : default(ContentKey).With("", values);
            replicates.Add(rowsWithValues.GetValueOrDefault(valuesKey));
            rowsWithValues[valuesKey] = replicates[^1] + 1;
            for (var i = 0; i < numeric.Length; i++)
            {
                columns[i].Add(values[i]);
            }

            for (var i = 0; i < textual.Length; i++)
            {
                labels[i].Add(row.Cells[textual[i]]);
            }
        }

        if (numbers.FindThousands() is { } cell)
        {
            notes.Add(cell.Note(File));
            return Parse(csv, new CellNumbers(csv.Delimiter, cell.Mark));
        }

        if (fault is not null)
        {
            throw fault;
        }

        notes.AddRange(totals.Notes);
        NoteLabelsAndRepeats([.. textual.Select(i => names[i])], repeats);
        return seen.Count > 0
            ? new(
                seen.Count,
                [.. numeric.Select((column, i) => (names[column], Axis.Column(columns[i])))],
                [.. textual.Select((column, i) => (names[column], labels[i]))],
                replicates,
                content
            )
            : throw new SweepFileException(
                InputCode.NoPoints,
                csv.Header.Line,
                "there is no row below the header",
                "Give each point a row."
            );
    }

    // A misspelt header makes a label of a parameter, which the user must get to see.
    private void NoteLabelsAndRepeats(string[] labels, int repeats)
    {
        if (labels.Length > 0)
        {
            notes.Add(
                new(InputCode.LabelColumns, $"Columns kept as labels, which change no result: {string.Join(", ", labels)}.")
            );
        }

        if (labels.Contains("failure"))
        {
            notes.Add(
                new(
                    InputCode.LabelColumns,
                    "To end each passage at the size in the column failure, add the line failure: failure."
                )
            );
        }

        if (repeats > 0)
        {
            notes.Add(
                new(InputCode.RowsLeftOut, $"Left out {repeats} repeated {(repeats == 1 ? "row" : "rows")} of the points file.")
            );
        }
    }

    private string[] Names(CsvText csv)
    {
        var names = csv.Header.Cells[..csv.Width].Select(Spell).ToArray();
        var exact = names.Select(Formula.Fold).ToHashSet();
        for (var i = 0; i < names.Length; i++)
        {
            if (!IsParameter(names[i]) && InOtherCase(names[i]) is { } meant && !exact.Contains(meant))
            {
                names[i] = meant;
            }
        }

        // R and pandas write their row names first, under no header.
        names[0] =
            names[0] == "" && !names.Contains("row") && !IsParameter("row") && csv.Rows().Any(row => row.Cells[0] != "")
                ? "row"
                : names[0];
        if (names.Where(name => name != "").CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new SweepFileException(
                InputCode.Duplicate,
                csv.Header.Line,
                $"two columns are named {twice}",
                "Rename or remove one of them."
            );
        }

        // As a label, "K (adults)" would leave K at its default without a word.
        foreach (var header in names.Where(name => !IsParameter(name)))
        {
            var meant = Spell(header.Split('(', '[')[0].Trim());
            if (IsParameter(meant) && !names.Contains(meant))
            {
                throw new SweepFileException(
                    InputCode.Ambiguous,
                    csv.Header.Line,
                    $"the column '{header}' may or may not be {meant}",
                    $"Name it just {meant}, or something else if it is a label. Rates are per mean lifetime."
                );
            }
        }

        return names;
    }

    private static void RefuseUnnamed(string[] names, CsvRow row)
    {
        for (var i = 0; i < names.Length; i++)
        {
            if (names[i] == "" && row.Cells[i] != "")
            {
                throw new SweepFileException(
                    InputCode.BadTable,
                    row.Line,
                    $"column {i + 1} has '{row.Cells[i]}' but no header",
                    "Name the column."
                );
            }
        }
    }

    private SweepFileException? FindFault(int line, string name, string cell, double value)
    {
        var rule = sizeColumns.Contains(name) ? SizeViolation(value) : model.Violation(name, value);
        return rule is null ? null : new(InputCode.BadValue, line, $"{name} cannot be {cell}", $"Give {rule}.");
    }
}
