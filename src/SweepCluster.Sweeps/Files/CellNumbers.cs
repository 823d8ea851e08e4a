using System.Text.RegularExpressions;
using SweepCluster.Numerics;

namespace SweepCluster.Sweeps.Files;

/// <summary>
/// Reads a table's numbers, with a decimal point or a decimal comma. 1,500 and 1.500 could each be a thousand times what
/// they seem, so they stand only if the table's other numbers show what the mark means.
/// </summary>
internal sealed partial class CellNumbers(char delimiter)
{
    private readonly HashSet<char> decimalMarks = [];
    private readonly Dictionary<char, (int Line, string Column, string Cell)> doubts = [];

    public double Read(int line, string column, string cell)
    {
        if (!NumberText.TryParse(cell.Replace(',', '.').Replace('\u2212', '-'), out var value))
        {
            throw new SweepFileException(
                line,
                cell == "" ? $"{column} is blank" : $"{column} is '{cell}', which is not a number",
                Grouped().IsMatch(cell) ? "Write it without thousands separators." : "Give a number, or remove the row."
            );
        }

        if (cell.AsSpan().IndexOfAny('.', ',') is var at and >= 0 && double.IsFinite(value))
        {
            _ = Doubtful().IsMatch(cell) ? doubts.TryAdd(cell[at], (line, column, cell)) : decimalMarks.Add(cell[at]);
        }

        return value + 0.0;
    }

    /// <summary>To be called once every number has been read.</summary>
    public void RefuseDoubts()
    {
        // Semicolons are the sign of a locale that groups digits with points.
        if (decimalMarks.Count == 0 && delimiter != ';' && !doubts.ContainsKey(','))
        {
            return;
        }

        foreach (var (mark, (line, column, cell)) in doubts.Where(doubt => !decimalMarks.SetEquals([doubt.Key])))
        {
            throw new SweepFileException(
                line,
                $"{column} is '{cell}', whose {(mark == ',' ? "comma" : "point")} could mark either decimals or thousands",
                $"Write {cell}0 for decimals, or {cell.Replace(mark.ToString(), "")} for thousands."
            );
        }
    }

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Doubtful();

    [GeneratedRegex(@"^[-+]?[0-9]{1,3}([.,'’_\s][0-9]{3})+([.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
