using SweepCluster.Numerics.Models;

namespace SweepCluster.Reports.Data;

/// <summary>A key of <c>params</c> as a typed column.</summary>
/// <param name="IsLabel">Whether it is text, as the name of a site is.</param>
/// <param name="Expression">The SQL that selects it.</param>
internal sealed record ParameterColumn(string Name, bool IsLabel, string Expression)
{
    /// <summary>The keys of a view's JSON column, in the sweep file's order.</summary>
    /// <param name="values">Gains the keys, which reach the server as values and never as SQL.</param>
    public static async Task<List<ParameterColumn>> FindAsync(
        Snapshot snapshot,
        string view,
        string json,
        Outline outline,
        Dictionary<string, object> values
    )
    {
        var sql = Snapshot
            .Sql("parameters")
            .Replace("{json}", Snapshot.Identifier(json))
            .Replace("{view}", Snapshot.Identifier(view));
        var keys = await snapshot.ListAsync<(string Name, bool IsLabel)>(sql, new { name = values["name"] });
        return
        [
            .. keys.OrderBy(key => outline.PositionOf(key.Name))
                .Select(key =>
                {
                    var placeholder = $"key{values.Count}";
                    values[placeholder] = key.Name;
                    var text = $"{Snapshot.Identifier(json)} ->> @{placeholder}";

                    // The paper's four have columns of their own, which are far quicker to read than JSON.
                    var expression =
                        key.IsLabel ? $"coalesce({text}, '')"
                        : json == "params" && AlleeModel.ParameterNames.Contains(key.Name)
                            ? $"coalesce({key.Name.ToLowerInvariant()}, ({text})::float8)"
                        : $"({text})::float8";
                    return new ParameterColumn(key.Name, key.IsLabel, expression);
                }),
        ];
    }
}
