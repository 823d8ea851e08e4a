using SweepCluster.Numerics;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Data;

/// <summary>The conditions of <c>--at NAME=VALUE</c>.</summary>
internal static class PointFilter
{
    /// <summary>The text to follow a <c>where</c> clause. A number matches to the six digits that the pages show.</summary>
    /// <param name="values">Gains the values, which reach the server apart from the SQL.</param>
    public static string ToSql(
        IEnumerable<string> conditions,
        List<ParameterColumn> parameters,
        Dictionary<string, object> values
    ) =>
        string.Concat(
            conditions.Select(condition =>
            {
                StorageException Refusal(string problem) => new($"--at {condition}: {problem}", isBadInput: true);
                if (condition.Split('=', 2, StringSplitOptions.TrimEntries) is not [var name, var text])
                {
                    throw Refusal("this is not NAME=VALUE.\nWrite, for example, --at N=50.");
                }

                var parameter = parameters.Find(each => each.Name == name)
                    ?? throw Refusal(
                        $"the sweep has no such parameter.\n{Spelling.Suggest(name, [.. parameters.Select(each => each.Name)])}"
                    );
                var key = $"value{values.Count}";
                if (parameter.IsLabel)
                {
                    values[key] = text;
                    return $" and {parameter.Expression} = @{key}";
                }

                var number = NumberText.TryParse(text, out var parsed) ? parsed : throw Refusal("the value is not a number.");
                var slack = double.IsFinite(number) ? 5e-6 * Math.Abs(number) : 0;
                (values[key], values[key + "top"]) = (number - slack, number + slack);
                return $" and {parameter.Expression} between @{key} and @{key}top";
            })
        );
}
