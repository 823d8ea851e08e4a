using Npgsql;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Data;

/// <summary>A key of <c>params</c> as a typed column, and the SQL that selects it. A label is text, like a site's name.</summary>
internal sealed record ParameterColumn(string Name, bool IsLabel, string Expression);

/// <summary>Builds queries of one sweep's rows in one view. Users' text reaches the server as values, never as SQL.</summary>
internal sealed class ViewQuery(Snapshot snapshot, SweepInfo sweep, string view)
{
    private readonly Dictionary<string, object> values = new() { ["name"] = sweep.Name };
    private string filter = "";

    public static string Identifier(string name) => $"\"{name.Replace("\"", "\"\"")}\"";

    /// <summary>The keys of a JSON column, in the sweep file's order.</summary>
    public async Task<List<ParameterColumn>> ParametersAsync(string json)
    {
        var sql = Snapshot.Sql("views/parameters").Replace("{JSON}", Identifier(json));
        var keys = await ListAsync<(string Name, bool IsLabel)>(sql);
        return [.. keys.OrderBy(key => sweep.Outline.PositionOf(key.Name)).Select(key => ColumnOf(json, key.Name, key.IsLabel))];
    }

    /// <summary>Sets <c>{FILTER}</c> to the conditions of <c>--at NAME=VALUE</c>, and returns the sweep's parameters.</summary>
    public async Task<List<ParameterColumn>> FilterAsync(IReadOnlyList<string> conditions)
    {
        var parameters = await ParametersAsync("params");
        filter = parameters.Count == 0 ? "" : string.Concat(conditions.Select(each => " and " + ToSql(each, parameters)));
        return parameters;
    }

    /// <summary>Gives <c>@name</c> a value.</summary>
    public void Set(string name, object value) => values[name] = value;

    public Task<List<T>> ListAsync<T>(string sql) => snapshot.ListAsync<T>(Complete(sql), values);

    /// <summary>For rows that are too many to hold.</summary>
    public NpgsqlCommand Command(string sql)
    {
        var command = new NpgsqlCommand(Complete(sql), snapshot.Connection);
        command.Parameters.AddRange(values.Select(value => new NpgsqlParameter(value.Key, value.Value)).ToArray());
        return command;
    }

    private string Complete(string sql) => sql.Replace("{VIEW}", Identifier(view)).Replace("{FILTER}", filter);

    private string Placeholder(object value)
    {
        var key = $"value{values.Count}";
        values[key] = value;
        return "@" + key;
    }

    private ParameterColumn ColumnOf(string json, string name, bool isLabel)
    {
        var text = $"{Identifier(json)} ->> {Placeholder(name)}";

        // The paper's four have columns of their own, which are far quicker to read than JSON.
        var hasColumn = json == "params" && AlleeModel.ParameterNames.Contains(name);
        var number = hasColumn ? $"coalesce({name.ToLowerInvariant()}, ({text})::float8)" : $"({text})::float8";
        return new(name, isLabel, isLabel ? $"coalesce({text}, '')" : number);
    }

    // A number matches to the six digits that the pages show.
    private string ToSql(string condition, List<ParameterColumn> parameters)
    {
        StorageException Error(string problem) =>
            new(InputCode.BadArgument.Text(), $"--at {condition}: {problem}", isBadInput: true);
        if (condition.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var text])
        {
            throw Error("this is not NAME=VALUE.\nWrite, for example, --at N=50.");
        }

        var parameter = parameters.Find(each => each.Name == name)
            ?? throw Error($"the sweep has no such parameter.\n{Spelling.Suggest(name, [.. parameters.Select(p => p.Name)])}");
        if (parameter.IsLabel)
        {
            return $"{parameter.Expression} = {Placeholder(text)}";
        }

        var number = NumberText.TryParse(text, out var parsed) ? parsed : throw Error("the value is not a number.");
        var slack = double.IsFinite(number) ? 5e-6 * Math.Abs(number) : 0;
        return $"{parameter.Expression} between {Placeholder(number - slack)} and {Placeholder(number + slack)}";
    }
}
