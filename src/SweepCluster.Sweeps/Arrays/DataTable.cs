using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Sweeps.Arrays;

/// <summary>A row of a table as its file has it.</summary>
/// <param name="Numbers">NaN where a cell is not one.</param>
/// <param name="Texts">Null if all cells are numbers, and otherwise null for those that are.</param>
internal sealed record DataRow(int Line, double[] Numbers, string?[]? Texts);

/// <summary>
/// A table under <c>tables</c>. Each column is an array, and with two indices the whole table is one. A cell that is missing is an
/// error only where it is read, since a matrix's diagonal or a last age's survival seldom is.
/// </summary>
/// <param name="header">Empty names if the file has none.</param>
internal sealed class DataTable(string file, string[] header, DataRow[] rows)
{
    private static readonly string[] Missing = ["", "NA", "N/A", "#N/A", "NaN", "NULL", "None", "-", "–", "—", "?", "."];

    private readonly Dictionary<int, TableAxis> texts = [];
    private DataRow[] rows = rows;
    private int[] cellColumns = [];

    public string File => file;

    public string[] Header => header;

    /// <summary>Whether its header names the same things as its rows, or nothing. Its columns are then no arrays.</summary>
    public bool IsMatrix { get; init; }

    /// <summary>The first column as it is written, by which rows that have numbers for names are matched.</summary>
    public string[] Keys { get; init; } = [];

    public required TableAxis Rows { get; set; }

    /// <summary>What the second of two indices runs over.</summary>
    public TableAxis Columns { get; private set; } = null!;

    /// <summary>The columns that the second index reads.</summary>
    public IReadOnlyList<int> CellColumns => cellColumns;

    public static bool IsMissing(string cell) => Missing.Contains(cell, StringComparer.OrdinalIgnoreCase);

    public void SetColumns(TableAxis own, int[] columns) => (Columns, cellColumns) = (own, columns);

    /// <summary>Takes over the rows of another table.</summary>
    /// <param name="order">For each of those, the place of its own.</param>
    public void SetRows(TableAxis own, int[] order) => (Rows, rows) = (own, Array.ConvertAll(order, i => rows[i]));

    /// <exception cref="FormulaException">The cell is missing.</exception>
    public KnownValue Read(int row, int column)
    {
        if (rows[row].Texts?[column] is not { } text)
        {
            return new(rows[row].Numbers[column]);
        }

        if (!texts.TryGetValue(column, out var among))
        {
            var cells = rows.Select(each => each.Texts?[column]);
            string[] names = [.. cells.OfType<string>().Where(cell => !IsMissing(cell))];
            var isText = 2 * names.Length > cells.Count(cell => cell is null || !IsMissing(cell));
            texts[column] = among = new(file, header[column], names.Length, isText ? names : null);
        }

        var name = header[column] == "" ? $"column {column + 1}" : IsMatrix ? $"the column {header[column]}" : header[column];
        return among.Names is not null && !IsMissing(text)
            ? KnownValue.OfText(text, among)
            : throw new FormulaException(
                InputCode.BadTable,
                $"{name} is {(text == "" ? "blank" : $"'{text}', which is not a number,")} on line {rows[row].Line} of {file}",
                "Fill in the cell, with 0 if that is meant."
            );
    }
}
