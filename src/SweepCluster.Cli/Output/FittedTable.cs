namespace SweepCluster.Cli.Output;

internal sealed record Column(string Header, string[] Cells)
{
    /// <summary>With the gap before the next column.</summary>
    public int Width => Cells.Append(Header).Max(text => text.Length) + 2;
}

/// <summary>Prints a table within the terminal's width, without breaking a number across lines.</summary>
internal static class FittedTable
{
    /// <summary>If it is too wide, keys that never change go above it, and the values come a few columns at a time.</summary>
    /// <param name="keys">The columns that say what a row is about.</param>
    public static void Print(IReadOnlyList<Column> keys, IReadOnlyList<Column> values)
    {
        if (!Fits(keys.Concat(values)))
        {
            var constant = keys.Where(key => key.Cells.Distinct().Count() == 1).ToList();
            keys = [.. keys.Except(constant)];
            if (constant.Count > 0)
            {
                Terminal.Line($"with {string.Join(", ", constant.Select(key => $"{key.Header} = {key.Cells[0]}"))}");
            }
        }

        // Keys that leave no room for a value get a table of their own, and the rows are then told apart by number.
        if (keys.Count > 1 && !Fits(keys.Append(values.MaxBy(value => value.Width)!)))
        {
            values = [.. keys, .. values];
            keys = [new("row", [.. keys[0].Cells.Select((_, row) => $"{row + 1}")])];
        }

        for (var first = 0; first < values.Count;)
        {
            var count = 1;
            while (first + count < values.Count && Fits(keys.Concat(values.Skip(first).Take(count + 1))))
            {
                count++;
            }

            if (first > 0)
            {
                Terminal.Line();
            }

            Column[] columns = [.. keys, .. values.Skip(first).Take(count)];
            Terminal.Table(
                columns.Select(column => (column.Header, true)),
                columns[0].Cells.Select((_, row) => columns.Select(column => column.Cells[row]))
            );
            first += count;
        }
    }

    private static bool Fits(IEnumerable<Column> columns) => columns.Sum(column => column.Width) <= Terminal.Width;
}
