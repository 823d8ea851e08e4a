namespace SweepCluster.Cli.Output;

/// <summary>The columns that say which scenario each row of a table is about.</summary>
internal static class ScenarioColumns
{
    /// <param name="parameters">Of each row, as JSON.</param>
    public static List<Column> Of(IEnumerable<string> parameters, bool varyingOnly)
    {
        var rows = parameters.Select(ResultTables.ReadParameters).ToList();
        return
        [
            .. from name in rows[0].Keys
            let cells = rows.Select(row => row[name]).ToArray()
            where !varyingOnly || cells.Distinct().Count() > 1
            select new Column(name, cells),
        ];
    }
}
