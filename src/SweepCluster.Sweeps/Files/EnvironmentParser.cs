using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads an environment: states with the rates between them, or noise.</summary>
internal static class EnvironmentParser
{
    private const int StateLimit = 100;
    private const string TwoStates = "environment: {values: [-1, 1], leave_rates: [0.1, 0.3]}";
    private const string Matrix = "rates: [[0, 1, 0], [2, 0, 2], [0, 1, 0]]";

    public static EnvironmentDefinition Parse(Node node, ModelScope scope, List<SweepNote> notes)
    {
        var fields = node.AsMapping("environment", TwoStates)
            .Fields("key of an environment", "values", "leave_rates", "rates", "noise");
        if (fields.TryGetValue("noise", out var noise))
        {
            return fields.Count == 1
                ? Noise(noise, scope)
                : throw node.Error(InputCode.ConflictingKeys, "the environment has both noise and states", "Keep one of them.");
        }

        foreach (var key in fields.Keys.Where(key => key != "rates").ToArray())
        {
            // R writes a list as c(1, 2).
            fields[key] = fields[key] is Scalar text ? new AxisNotation(key, scope.Parameters).Expand(text) : fields[key];
        }

        Formula[] Read(Sequence list, string key) => [.. list.Items.Select(item => scope.ReadConstant(item, key))];
        if (!fields.TryGetValue("rates", out var matrix))
        {
            Formula[] Two(string key) =>
                fields.GetValueOrDefault(key) is Sequence { Items.Count: 2 } list
                    ? Read(list, key)
                    : throw (fields.GetValueOrDefault(key) ?? node).Error(
                        InputCode.WrongShape,
                        $"without rates, the environment needs a list of two {key}",
                        $"Write, for example, {TwoStates}. More states need the rates from each to each, as in {Matrix}."
                    );
            return SwitchingDefinition.OfTwo(node.Line, Two("values"), Two("leave_rates"));
        }

        if (fields.ContainsKey("leave_rates"))
        {
            throw matrix.Error(InputCode.ConflictingKeys, "the environment has both rates and leave_rates", "Keep one of them.");
        }

        if (fields.GetValueOrDefault("values") is not Sequence { Items.Count: >= 2 and <= StateLimit } values)
        {
            throw (fields.GetValueOrDefault("values") ?? node).Error(
                fields.GetValueOrDefault("values") is Sequence { Items.Count: > StateLimit }
                    ? InputCode.OverLimit
                    : InputCode.WrongShape,
                $"the environment needs a list of values, from 2 to the limit of {StateLimit}",
                "Give the value of e in each state, as in values: [0.5, 1, 1.4]."
            );
        }

        var rates = Rows(matrix, values.Items.Count).Select(row => Read(row, "rates")).ToArray();
        if (rates.Where((row, state) => row[state].Tree is Expression.Number { Value: > 0 }).Any())
        {
            notes.Add(
                new(
                    InputCode.NoEffect,
                    $"The diagonal of the environment's rates (line {matrix.Line}) is ignored: they are not probabilities."
                )
            );
        }

        return new SwitchingDefinition(node.Line, Read(values, "values"), rates);
    }

    private static IEnumerable<Sequence> Rows(Node matrix, int states)
    {
        var rows = (matrix as Sequence)?.Items ?? [];
        var wrong = rows.Count == states ? rows.FirstOrDefault(row => (row as Sequence)?.Items.Count != states) : matrix;
        return wrong is null
            ? rows.Cast<Sequence>()
            : throw wrong.Error(
                InputCode.WrongShape,
                $"the environment has {states} values, so its rates must be {states} rows of {states}",
                $"Give the rate from the row's state to the column's, as in {Matrix}."
            );
    }

    private static NoiseDefinition Noise(Node node, ModelScope scope)
    {
        const string Example = "noise: {sd: 0.2, time: 2}";
        var fields = node.AsMapping("noise", Example).Fields("key of noise", "sd", "time");
        return fields.Count == 2
            ? new(node.Line, scope.ReadConstant(fields["sd"], "sd"), scope.ReadConstant(fields["time"], "time"))
            : throw node.Error(
                InputCode.MissingKey,
                "noise needs sd and time, its correlation time",
                $"Write, for example, {Example}"
            );
    }
}
