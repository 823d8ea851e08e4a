using System.Text.RegularExpressions;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Files;

/// <summary>
/// Reads a table's numbers, with a decimal point or a decimal comma, and with thousands separators. 1,500 and 1.500 could
/// each be a thousand times what they seem, so they stand only if the table's other numbers show what the mark means.
/// </summary>
/// <param name="thousandsMark">The point or comma that an earlier reading of the table showed to separate thousands.</param>
internal sealed partial class CellNumbers(char delimiter, char? thousandsMark = null)
{
    private readonly HashSet<char> decimalMarks = [];
    private readonly Dictionary<char, Cell> firstAmbiguous = [];

    public static bool IsNumber(string cell) =>
        NumberText.TryParse(cell.Replace(',', '.'), out _) || NumberText.TryParseGrouped(cell, out _, out _);

    /// <summary>Reads a table's numbers, and reads them again if they show that a mark separates thousands.</summary>
    public static T ReadTable<T>(CsvText csv, string file, List<SweepNote> notes, Func<CellNumbers, T> read)
    {
        var numbers = new CellNumbers(csv.Delimiter);
        var table = read(numbers);
        if (numbers.FindThousands() is not { } cell)
        {
            return table;
        }

        notes.Add(cell.Note(file));
        return read(new(csv.Delimiter, cell.Mark));
    }

    public double Read(int line, string column, string cell)
    {
        if (!NumberText.TryParse(cell.Replace(',', '.'), out var value))
        {
            return ReadGrouped(line, column, cell);
        }

        var at = cell.AsSpan().IndexOfAny('.', ',');
        if (at < 0 || !double.IsFinite(value))
        {
            return value + 0.0;
        }

        if (!Ambiguous().IsMatch(cell))
        {
            decimalMarks.Add(cell[at]);
        }
        else if (cell[at] == thousandsMark)
        {
            return Math.Round(value * 1000);
        }
        else
        {
            firstAmbiguous.TryAdd(cell[at], new(line, column, cell, cell[at]));
        }

        return value + 0.0;
    }

    /// <summary>
    /// Once every number has been read: the first whose mark turns out to separate thousands, or null. If there is one, the
    /// table has to be read again.
    /// </summary>
    /// <exception cref="SweepFileException">The table does not show what a mark means.</exception>
    public Cell? FindThousands()
    {
        // Semicolons are the sign of a locale that groups digits with points.
        if (decimalMarks.Count == 0 && delimiter != ';' && !firstAmbiguous.ContainsKey(','))
        {
            return null;
        }

        var cell = firstAmbiguous.Values.FirstOrDefault(each => !decimalMarks.SetEquals([each.Mark]));
        return cell is null || decimalMarks.Count == 1
            ? cell
            : throw new SweepFileException(
                InputCode.Ambiguous,
                cell.Line,
                $"{cell.Column} is '{cell.Text}', whose {cell.MarkName} could mark either decimals or thousands",
                $"Write {cell.Text}0 for decimals, or {cell.WithoutMark} for thousands."
            );
    }

    [GeneratedRegex(@"^[-+\u2212\u2013]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Ambiguous();

    private double ReadGrouped(int line, string column, string cell)
    {
        if (!NumberText.TryParseGrouped(cell, out var value, out var separator))
        {
            throw new SweepFileException(
                InputCode.BadValue,
                line,
                cell == "" ? $"{column} is blank" : $"{column} is '{cell}', which is not a number",
                "Give a number, or remove the row."
            );
        }

        decimalMarks.UnionWith(
            separator switch
            {
                '.' => ",",
                ',' => ".",
                _ => cell.Where(character => character is '.' or ','),
            }
        );
        return value;
    }

    internal sealed record Cell(int Line, string Column, string Text, char Mark)
    {
        public string MarkName => Mark == ',' ? "comma" : "point";

        public string WithoutMark => Text.Replace($"{Mark}", "");

        /// <summary>Says that its mark is read as separating thousands.</summary>
        public SweepNote Note(string file) =>
            new(
                InputCode.TableAssumption,
                $"'{Text}' on line {Line} of {file} is read as {WithoutMark}, since the other numbers show that a {MarkName} "
                    + "separates thousands."
            );
    }
}
