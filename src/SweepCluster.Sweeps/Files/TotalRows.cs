using System.Text.RegularExpressions;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Files;

/// <summary>Finds the rows that a spreadsheet adds to sum up the others. A label alone could also be a site's name.</summary>
/// <param name="columns">Those of the parameters.</param>
/// <param name="kept">What a note says of such a row that stays.</param>
internal sealed partial class TotalRows(int[] columns, CellNumbers numbers, string file, string kept)
{
    private const int NoteLimit = 5;

    private readonly double[] sums = new double[columns.Length];
    private readonly List<SweepNote> notes = [];
    private bool hasPoints;

    public IEnumerable<SweepNote> Notes => notes.TakeLast(NoteLimit);

    public void Add(double[] point)
    {
        hasPoints = true;
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] += point[i];
        }
    }

    /// <summary>Whether the row has a label such as Total, and either lacks a number or sums the points so far.</summary>
    public bool ShouldLeaveOut(CsvRow row)
    {
        var label = Array.Find(row.Cells, Label().IsMatch);
        if (label is null)
        {
            return false;
        }

        var isPoint = columns.All(column => CellNumbers.IsNumber(row.Cells[column])) && !HasSums(row);
        var outcome = isPoint ? $"but {kept}. Remove the row if it is not one" : "and is left out";
        notes.Add(
            new(
                isPoint ? InputCode.TableAssumption : InputCode.RowsLeftOut,
                $"Line {row.Line} of {file}, '{label}', looks like a summary of other rows, {outcome}."
            )
        );
        return !isPoint;
    }

    [GeneratedRegex(@"^(?:(?:grand |sub-?)?totals?|sum|summe|gesamt|mean|average):?$", RegexOptions.IgnoreCase)]
    private static partial Regex Label();

    private bool HasSums(CsvRow row)
    {
        bool IsSum(int i)
        {
            var value = numbers.Read(row.Line, $"column {columns[i] + 1}", row.Cells[columns[i]]);
            return value == sums[i] || Math.Abs((value / sums[i]) - 1) <= 1e-9;
        }

        return hasPoints && columns.Length > 0 && Enumerable.Range(0, columns.Length).All(IsSum);
    }
}
