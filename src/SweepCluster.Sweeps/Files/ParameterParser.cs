using SweepCluster.Numerics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads <c>parameters</c>: each an axis of values, or a formula of the others.</summary>
internal static class ParameterParser
{
    private const int CountLimit = 100;

    public static ParameterSet Parse(Node node)
    {
        var entries = node.AsMapping("parameters", "parameters: {B: 2, r: 0.1, N: 50}").Entries;
        if (entries.Count > CountLimit)
        {
            throw node.Error($"{entries.Count} parameters are over the limit of {CountLimit}", "Use fewer.");
        }

        var names = new List<string>();
        foreach (var (key, _) in entries)
        {
            var name = AlleeModel.ParameterNames.FirstOrDefault(known => known.Equals(key.Text, StringComparison.OrdinalIgnoreCase)) ?? key.Text;
            names.Add(
                names.Contains(name) ? throw key.Error($"the parameter {name} is given twice", "Keep one of them, or list its values: [1, 2].")
                : Formula.IsName(name) ? name
                : throw key.Error($"'{name}' cannot name a parameter", NumberText.TryParse(name, out _)
                    ? "Write a decimal comma as a point, as in 0.5."
                    : "Use letters, digits and _, starting with a letter, and put a space after the colon."));
        }

        var parameters = entries.Select((entry, i) => Read(names[i], entry.Key.Line, entry.Value, names)).ToArray();
        var set = new ParameterSet(parameters, OrderFormulas(parameters));
        if (AlleeModel.ParameterNames.Except(names).FirstOrDefault(name => name != "K") is { } missing)
        {
            throw node.Error($"the allee model needs the parameter {missing}", "Give B, r and N, as in parameters: {B: 2, r: 0.1, N: 50}.");
        }

        return set;
    }

    /// <summary>A parameter that nothing reads is most likely misspelt or misplaced, and would only repeat the points.</summary>
    public static void RefuseUnused(ParameterSet parameters, IEnumerable<Rule> rules)
    {
        var used = parameters.All.Select(parameter => parameter.Formula).Concat(rules.Select(rule => rule.Formula))
            .SelectMany(formula => formula?.Uses ?? Enumerable.Empty<int>()).ToHashSet();
        if (parameters.All.Where((each, i) => !used.Contains(i) && !AlleeModel.ParameterNames.Contains(each.Name)).FirstOrDefault() is { } unused)
        {
            throw new SweepFileException(
                unused.Line,
                $"'{unused.Name}' is not a parameter of the allee model, and no formula uses it",
                unused.Name is "where" or "start" or "target" or "max_size" or "seed" or "methods"
                    ? "Move it out of parameters, to the start of its line."
                    : "The model's parameters are B, r, N and K.");
        }
    }

    private static Parameter Read(string name, int line, Node value, IReadOnlyList<string> names) =>
        value is Scalar && value.AsFormula(name, names) is { Uses.Count: > 0 } formula
            ? new(name, line, null, formula)
            : new(name, line, AxisParser.Parse(name, value, number => AlleeModel.Violation(name, number)), null);

    // Each formula after those that it reads.
    private static List<int> OrderFormulas(Parameter[] parameters)
    {
        var (order, path) = (new List<int>(), new List<int>());
        void Visit(int position)
        {
            if (parameters[position].Formula is not { } formula || order.Contains(position))
            {
                return;
            }

            if (path.Contains(position))
            {
                var circle = path.SkipWhile(each => each != position).Append(position).Select(each => parameters[each].Name);
                throw new SweepFileException(
                    parameters[position].Line, $"parameters depend on each other in a circle: {string.Join(" -> ", circle)}", "Give one of them values.");
            }

            path.Add(position);
            formula.Uses.ToList().ForEach(Visit);
            path.Remove(position);
            order.Add(position);
        }

        Enumerable.Range(0, parameters.Length).ToList().ForEach(Visit);
        return order;
    }
}
