using SweepCluster.Numerics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Files;

/// <summary>
/// Reads the file that <c>points</c> names. A column that the sweep reads is a parameter, and any other a label.
/// </summary>
internal sealed class PointsParser(ModelParameters model, IReadOnlySet<string> mentioned, IReadOnlySet<string> overridden)
{
    public const int MegabyteLimit = 16;

    /// <summary>The keys that a column may stand in for.</summary>
    public static IReadOnlyList<string> SizeKeys { get; } = ["start", "target", "max_size"];

    /// <param name="file">The name to blame.</param>
    public PointTable Parse(string file, Func<string> read)
    {
        try
        {
            return Parse(CsvText.Open(read(), header => IsParameter(Spell(header))));
        }
        catch (SweepFileException error)
        {
            throw new SweepFileException(error.Line, error.Message, error.Fix) { PointsFile = file };
        }
    }

    private string Spell(string header) =>
        SizeKeys.FirstOrDefault(key => !mentioned.Contains(header) && key.Equals(header, StringComparison.OrdinalIgnoreCase))
        ?? model.Spell(header);

    private bool IsParameter(string name) =>
        model.Names.Contains(name) || SizeKeys.Contains(name) || (mentioned.Contains(name) && Formula.IsName(name));

    private PointTable Parse(CsvText csv)
    {
        var names = Names(csv);
        var kept = Enumerable.Range(0, names.Length).Where(i => names[i] != "" && !overridden.Contains(names[i])).ToArray();
        int[] numeric = [.. kept.Where(i => IsParameter(names[i]))],
            textual = [.. kept.Except(numeric)];
        var (columns, labels) = (
            Array.ConvertAll(numeric, _ => new List<double>()),
            Array.ConvertAll(textual, _ => new List<string>())
        );
        var (numbers, seen, repeats) = (new CellNumbers(csv.Delimiter), new HashSet<ContentKey>(), 0);
        var content = numeric.Concat(textual).Aggregate(default(ContentKey), (key, i) => key.With(names[i]));
        foreach (var row in csv.Rows())
        {
            RefuseUnnamed(names, row);
            var values = Array.ConvertAll(numeric, i => Value(numbers, row.Line, names[i], row.Cells[i]));
            var key = default(ContentKey).With(string.Join('\0', textual.Select(i => row.Cells[i])), values);
            if (!seen.Add(key))
            {
                repeats++;
                continue;
            }

            content = content.With(key.ToGuid().ToString());
            for (var i = 0; i < numeric.Length; i++)
            {
                columns[i].Add(values[i]);
            }

            for (var i = 0; i < textual.Length; i++)
            {
                labels[i].Add(row.Cells[textual[i]]);
            }
        }

        numbers.RefuseDoubts();
        return seen.Count > 0
            ? new(
                seen.Count,
                [.. numeric.Select((column, i) => (names[column], Axis.Column(columns[i])))],
                [.. textual.Select((column, i) => (names[column], labels[i]))],
                repeats,
                content
            )
            : throw new SweepFileException(csv.Header.Line, "there is no row below the header", "Give each point a row.");
    }

    private string[] Names(CsvText csv)
    {
        var names = csv.Header.Cells[..csv.Width].Select(Spell).ToArray();

        // R and pandas write their row names first, under no header.
        names[0] =
            names[0] == "" && !names.Contains("row") && !IsParameter("row") && csv.Rows().Any(row => row.Cells[0] != "")
                ? "row"
                : names[0];
        if (names.Where(name => name != "").CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new SweepFileException(csv.Header.Line, $"two columns are named {twice}", "Rename or remove one of them.");
        }

        // As a label, "K (adults)" would leave K at its default without a word.
        foreach (var header in names.Where(name => !IsParameter(name)))
        {
            var meant = Spell(header.Split('(', '[')[0].Trim());
            if (IsParameter(meant) && !names.Contains(meant))
            {
                throw new SweepFileException(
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
                throw new SweepFileException(row.Line, $"column {i + 1} has '{row.Cells[i]}' but no header", "Name the column.");
            }
        }
    }

    private double Value(CellNumbers numbers, int line, string name, string cell)
    {
        var value = numbers.Read(line, name, cell);
        var isBadSize = SizeKeys.Contains(name) && !(value is >= 0 and <= Problem.SizeLimit && double.IsInteger(value));
        return (isBadSize ? "a whole number from 0 to the limit of 1e15" : model.Violation(name, value)) is { } rule
            ? throw new SweepFileException(line, $"{name} cannot be {cell}", $"Give {rule}.")
            : value;
    }
}
