using SweepCluster.Numerics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads <c>parameters</c>: each an axis of values or a formula of the others, beside a points file's columns.</summary>
/// <param name="mentioned">The names in the file's formulas.</param>
internal sealed class ParameterParser(ModelParameters model, IReadOnlySet<string> mentioned)
{
    private const int CountLimit = 100;

    /// <param name="points">The key <c>points</c> and the table that it names.</param>
    public ParameterSet Parse(Node node, (Node Key, PointTable Table)? points, (Node Key, Sample Design)? sample)
    {
        var entries = node.AsMapping("parameters", "parameters: {B: 2, r: 0.1, N: 50}").Entries;
        List<Parameter> parameters =
        [
            .. from column in points?.Table.Parameters ?? []
            select new Parameter(column.Name, points!.Value.Key.Line, column.Values, null, IsColumn: true),
        ];
        if (entries.Count + parameters.Count > CountLimit)
        {
            throw node.Error($"{entries.Count + parameters.Count} parameters are over the limit of {CountLimit}", "Use fewer.");
        }

        var names = parameters.ConvertAll(column => column.Name);
        foreach (var (key, _) in entries)
        {
            names.Add(Name(key, names, points?.Table));
        }

        var sampled = sample is var (sampleKey, design) ? Sampled(sampleKey, design, entries) : [];
        foreach (var (key, value) in entries)
        {
            var name = model.Spell(key.Text);
            parameters.Add(
                sampled.TryGetValue(name, out var column) ? new(name, key.Line, column, null, IsColumn: true)
                : value is Scalar && value.AsFormula(name, names) is { Uses.Count: > 0 } formula
                    ? new(name, key.Line, null, formula)
                : new(name, key.Line, AxisParser.Parse(name, value, number => model.Violation(name, number)), null)
            );
        }

        RefuseMissing(points?.Key ?? node, parameters, points?.Table);
        return new(parameters, OrderFormulas([.. parameters]), points?.Table.Rows ?? sample?.Design.Count ?? 1, points?.Table);
    }

    /// <summary>A parameter that nothing reads is most likely misspelt or misplaced, and would only repeat the points.</summary>
    /// <param name="formulas">Those outside <c>parameters</c>, parsed with the parameters' names first.</param>
    /// <param name="keys">The file's own keys.</param>
    public void RefuseUnused(ParameterSet parameters, IEnumerable<Formula> formulas, IReadOnlyCollection<string> keys)
    {
        var used = parameters
            .All.Select(each => each.Formula)
            .OfType<Formula>()
            .Concat(formulas)
            .SelectMany(each => each.Uses)
            .ToHashSet();
        var strays = parameters.All.Where((each, i) => !used.Contains(i) && !model.Names.Contains(each.Name));
        bool IsKey(Parameter parameter) => keys.Contains(parameter.Name, StringComparer.OrdinalIgnoreCase);

        // In a model of one's own a misspelling shows as an unknown name in a formula, and an event may just be commented out.
        if (strays.FirstOrDefault(each => model.Names.Count > 0 || IsKey(each)) is { } unused)
        {
            throw new SweepFileException(
                unused.Line,
                $"'{unused.Name}' is not a parameter of the {model.Model} model, and no formula uses it",
                !IsKey(unused) ? $"The model's parameters are {List(model.Names)}."
                    : unused.IsColumn ? $"Give {unused.Name} as a column or as a key, not both."
                    : "Move it out of parameters, to the start of its line."
            );
        }
    }

    private static string List(IReadOnlyList<string> names) => $"{string.Join(", ", names.SkipLast(1))} and {names[^1]}";

    private string Name(Scalar key, List<string> earlier, PointTable? table)
    {
        var name = model.Spell(key.Text);
        return table is not null
            && table.Parameters.Select(each => each.Name).Concat(table.Labels.Select(each => each.Name)).Contains(name)
                ? throw key.Error($"{name} is given both here and as a column of the points file", "Keep one of them.")
            : earlier.Contains(name)
                ? throw key.Error($"the parameter {name} is given twice", "Keep one of them, or list its values: [1, 2].")
            : Formula.IsName(name) ? name
            : Formula.IsReserved(name)
                ? throw key.Error(
                    $"'{name}' cannot name a parameter, because in formulas it is "
                        + (NumberText.TryParse(name, out _) ? "infinity" : "a function or an operator"),
                    $"Rename it, for example to {name}_value."
                )
            : throw key.Error(
                $"'{name}' cannot name a parameter",
                NumberText.TryParse(name, out _)
                    ? "Write a decimal comma as a point, as in 0.5."
                    : "Use letters, digits, _ and dots, starting with a letter, and put a space after the colon."
            );
    }

    // Dimensions go by name, so that the order of the file's lines does not change the points.
    private Dictionary<string, Axis> Sampled(Node key, Sample design, IEnumerable<(Scalar Key, Node Value)> entries)
    {
        var ranges = (
            from entry in entries
            where entry.Value is Mapping
            let name = model.Spell(entry.Key.Text)
            select (Name: name, Ends: AxisParser.Ends(name, (Mapping)entry.Value, number => model.Violation(name, number)))
        )
            .OrderBy(range => range.Name, StringComparer.Ordinal)
            .ToLookup(range => range.Ends.From != range.Ends.To);
        var count = ranges[true].Count();
        if (count == 0 || (design.IsSobol && count > Sobol.DimensionLimit))
        {
            throw count == 0
                ? key.Error("there is no range to sample", "Give a parameter its ends, as in r: {from: 1e-6, to: 1, scale: log}.")
                : key.Error($"{count} ranges are over the limit of {Sobol.DimensionLimit} for sobol", "Use lhs.");
        }

        return ranges[true]
            .Select(
                (range, dimension) =>
                {
                    var (coordinate, scale) = (
                        design.Coordinate(dimension),
                        Ranges.Between(range.Ends.From, range.Ends.To, range.Ends.IsLog)
                    );
                    return (range.Name, new Axis(design.Count, index => scale(coordinate(index))));
                }
            )
            .Concat(ranges[false].Select(range => (range.Name, new Axis(design.Count, _ => range.Ends.From))))
            .ToDictionary();
    }

    private void RefuseMissing(Node node, List<Parameter> parameters, PointTable? table)
    {
        if (model.Required.Except(parameters.Select(parameter => parameter.Name)).FirstOrDefault() is not { } missing)
        {
            return;
        }

        var cause = $"the {model.Model} model needs the parameter {missing}";
        throw parameters.Find(each => !each.IsColumn && !model.Names.Contains(each.Name) && !mentioned.Contains(each.Name))
            is { } stray
            ? new(stray.Line, $"{cause}, and has none named '{stray.Name}'", $"Did you mean '{missing}'?")
            : node.Error(
                cause,
                table is null
                    ? $"Give {List(model.Required)}, as in parameters: {{B: 2, r: 0.1, N: 50}}."
                    : $"Give the points file a column named {missing}, or give {missing} under parameters."
            );
    }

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
                    parameters[position].Line,
                    $"parameters depend on each other in a circle: {string.Join(" -> ", circle)}",
                    "Give one of them values."
                );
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
