using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Sweeps.Files;

/// <summary>A table of draws, as Stan or R writes it. Every row counts, and only the columns that the sweep reads are kept.</summary>
/// <param name="Weights">Null if the rows count alike.</param>
internal sealed record DrawTable(int Rows, IReadOnlyList<(string Name, double[] Values)> Columns, double[]? Weights)
{
    public const int MegabyteLimit = 64;

    private const int NamesShown = 8;

    // Stan writes a column for every element of every quantity.
    private static readonly TableKind Kind = new("no column is named as a parameter that the sweep reads", "b,d")
    {
        LineLimit = 2_000_000,
        ColumnLimit = 20_000,
        SkipsComments = true,
    };

    private static readonly string[] WeightColumns = ["weight", "weights", ".weight", "draw_weight"];
    private static readonly string[] LogWeightColumns = [".log_weight", "log_weight"];

    /// <param name="file">The name to blame.</param>
    /// <param name="wanted">The names that the sweep's formulas read.</param>
    /// <param name="given">The parameters that get their values elsewhere, each with its line.</param>
    public static DrawTable Parse(
        string file,
        Func<string> read,
        ModelParameters model,
        IReadOnlySet<string> wanted,
        IReadOnlyDictionary<string, int> given,
        List<SweepNote> notes
    )
    {
        string Spell(string header) => wanted.Contains(header) ? header : model.Spell(header);
        bool IsRead(string header) =>
            model.Names.Contains(Spell(header)) || (wanted.Contains(Formula.Fold(header)) && Formula.IsName(header));
        try
        {
            var csv = RowNames.Align(CsvText.Open(read(), IsRead, wanted, Kind), IsRead, file, notes);
            string[] names = [.. csv.Header.Cells[..csv.Width].Select(Spell)];
            var kept = FindKept(csv, names, IsRead, given);
            var weight = Array.FindIndex(names, name => !IsRead(name) && WeightColumns.Concat(LogWeightColumns).Contains(name));
            int[] numeric = weight < 0 ? kept : [.. kept, weight];
            var rows = CellNumbers.ReadTable(csv, "the table of draws", notes, numbers =>
                csv.Rows()
                    .Select(row =>
                        (row.Line, Values: Array.ConvertAll(numeric, i => numbers.Read(row.Line, names[i], row.Cells[i])))
                    )
                    .ToList()
            );
            if (rows.Count == 0)
            {
                throw new SweepFileException(
                    InputCode.NoPoints,
                    csv.Header.Line,
                    "there is no row below the header",
                    "Give each draw a row."
                );
            }

            Note(names, kept, weight, notes);
            return new(
                rows.Count,
                [.. kept.Select((column, i) => (names[column], rows.Select(row => row.Values[i]).ToArray()))],
                weight < 0 ? null : ToWeights(names[weight], rows.ConvertAll(row => (row.Line, row.Values[^1])))
            );
        }
        catch (SweepFileException error)
        {
            throw new SweepFileException(error.Code, error.Line, error.Message, error.Fix) { SourceFile = file };
        }
    }

    // What --set gives takes the place of a column.
    private static int[] FindKept(CsvText csv, string[] names, Func<string, bool> isRead, IReadOnlyDictionary<string, int> given)
    {
        int[] kept =
        [
            .. Enumerable
                .Range(0, names.Length)
                .Where(i => isRead(names[i]) && given.GetValueOrDefault(names[i], -1) != SweepFileException.CommandLine),
        ];
        foreach (var name in kept.Select(i => names[i]).Where(name => given.ContainsKey(name) || names.Count(name.Equals) > 1))
        {
            throw new SweepFileException(
                InputCode.Duplicate,
                csv.Header.Line,
                given.ContainsKey(name)
                    ? $"{name} is a column here, and also has values in the sweep file"
                    : $"two columns are named {name}",
                "Keep one of them."
            );
        }

        return kept;
    }

    // A misspelt header must be seen, unlike the sampler's own columns.
    private static void Note(string[] names, int[] kept, int weight, List<SweepNote> notes)
    {
        var unread = names
            .Where(
                (name, i) =>
                    !kept.Contains(i)
                    && i != weight
                    && name != ""
                    && !name.StartsWith('.')
                    && !name.EndsWith("__", StringComparison.Ordinal)
            )
            .ToList();
        if (unread.Count > 0)
        {
            var more = unread.Count > NamesShown ? $" and {unread.Count - NamesShown} more" : "";
            notes.Add(
                new(
                    InputCode.LabelColumns,
                    $"Columns of the table of draws that are not used: {string.Join(", ", unread.Take(NamesShown))}{more}."
                )
            );
        }

        if (weight >= 0)
        {
            notes.Add(new(InputCode.TableAssumption, $"The draws are weighted by their column {names[weight]}."));
        }
    }

    private static double[] ToWeights(string name, List<(int Line, double Value)> cells)
    {
        var most = cells.Max(cell => cell.Value);
        var isLog = LogWeightColumns.Contains(name);
        return
        [
            .. cells.Select(cell =>
                (isLog ? Math.Exp(cell.Value - most) : cell.Value / most) is >= 0 and <= 1 and var weight && (isLog || most > 0)
                    ? Grids.ParameterSet.Tidy(weight)
                    : throw new SweepFileException(
                        InputCode.BadValue,
                        cell.Line,
                        $"{name} cannot be {NumberText.Exact(cell.Value)}",
                        "Give finite weights that are not negative, and not all 0."
                    )
            ),
        ];
    }
}
