using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads <c>parameters</c>: each an axis of values or a formula of the others, beside a points file's columns.</summary>
/// <param name="mentioned">The names in the file's formulas.</param>
/// <param name="notes">Collects what is allowed but likely a mistake.</param>
internal sealed class ParameterParser(ModelParameters model, IReadOnlySet<string> mentioned, List<SweepNote> notes)
{
    public const int CountLimit = 100;

    private const int FormulaListLimit = 1000;

    /// <param name="sizes">Start, target, failure and max_size as given. Each with several values becomes a parameter.</param>
    /// <param name="points">The key <c>points</c> and the table that it names.</param>
    public ParameterSet Parse(
        Node node,
        IEnumerable<(Scalar Key, Node Value)> sizes,
        (Node Key, PointTable Table)? points,
        (Node Key, Sample Design)? sample,
        DrawParser draws
    )
    {
        var written = node.AsMapping("parameters", "parameters: {B: 2, r: 0.1, N: 50}").Entries;
        List<Parameter> parameters =
        [
            .. from column in points?.Table.Parameters ?? []
            select new Parameter(column.Name, points!.Value.Key.Line, column.Values, null, IsColumn: true),
        ];
        var count = written.Count + parameters.Count + draws.Columns.Count();
        if (count > CountLimit)
        {
            throw node.Error(
                InputCode.OverLimit,
                $"{count} parameters are over the limit of {CountLimit}",
                "Use fewer."
            );
        }

        var names = parameters.ConvertAll(column => column.Name);
        var entries = new List<Entry>();
        foreach (var (key, _) in written)
        {
            names.Add(Name(key, names, points?.Table));
        }

        var ofTable = draws.Columns.ToList();
        names.AddRange(ofTable);
        foreach (var (key, value) in written)
        {
            var name = model.Spell(key.Text);
            entries.Add(
                new(name, key.Line, DrawParser.IsDrawn(value) ? value : Expand(name, value, names), number =>
                    model.Violation(name, number)
                )
            );
        }

        entries.AddRange(ofTable.Select(name => new Entry(name, node.Line, new Scalar(node.Line, ""), _ => null)));

        foreach (var (key, value) in sizes)
        {
            var values = Expand(key.Text, value, names);
            if (values is not Scalar)
            {
                names.Add(Name(key, names, points?.Table, isSize: true));
                entries.Add(new(key.Text, key.Line, values, ModelParameters.SizeViolation));
            }
        }

        var solved = entries.FindAll(entry => SolveParser.IsSolved(entry.Value));
        if (solved.Count > 1)
        {
            throw solved[1].Value.Error(
                InputCode.ConflictingKeys,
                $"both {solved[0].Name} and {solved[1].Name} have solve, and a sweep can solve for only one parameter",
                "Give one of them a list or a range of values; the other is then solved for at each."
            );
        }

        var fitted = entries.FindAll(entry => FitParser.IsFitted(entry.Value));
        if (fitted.Count > FitParser.CountLimit)
        {
            var cause = $"{fitted.Count} fitted parameters are over the limit of {FitParser.CountLimit}";
            throw fitted[^1].Value.Error(InputCode.OverLimit, cause, "Give some of them values.");
        }

        var uncertain = draws.Parse(
            [.. entries.Where(entry => DrawParser.IsDrawn(entry.Value)).Select(entry => (entry.Name, entry.Value))],
            names,
            fitted.Count
        );
        var sampled = sample is null ? [] : Sampled(sample.Value.Key, sample.Value.Design, entries);
        foreach (var entry in entries)
        {
            var isSampled = sampled.TryGetValue(entry.Name, out var column);
            parameters.Add(
                isSampled
                    ? new(entry.Name, entry.Line, column, null, IsColumn: true)
                    : uncertain?.Parameters.GetValueOrDefault(entry.Name) ?? Read(entry, names)
            );
        }

        parameters.AddRange(uncertain is null ? [] : [uncertain.Value.Parameters[DrawSet.Name]]);

        RefuseMissing(points?.Key ?? node, parameters, points?.Table);
        return new(parameters, OrderFormulas([.. parameters]), points?.Table.Rows ?? sample?.Design.Count ?? 1, points?.Table)
        {
            Draws = uncertain?.Draws,
        };
    }

    /// <summary>A parameter that nothing reads is most likely misspelt or misplaced.</summary>
    /// <param name="formulas">Those outside <c>parameters</c>, parsed with the parameters' names first.</param>
    /// <param name="keys">The file's own keys.</param>
    public void CheckUnused(ParameterSet parameters, IEnumerable<Formula> formulas, IReadOnlyCollection<string> keys)
    {
        formulas = formulas.Concat(parameters.All.SelectMany(each => each.Solver?.Requirement.Formulas ?? []));
        var used = parameters
            .All.SelectMany(each => each.Uses)
            .Concat(formulas.SelectMany(each => each.Uses))
            .Concat(parameters.Structural)
            .ToHashSet();
        foreach (
            var unused in parameters.All.Where(
                (each, i) => !used.Contains(i) && i != parameters.DrawPosition && !model.Names.Contains(each.Name)
            )
        )
        {
            // In a model of one's own a misspelling shows as an unknown name in a formula, and an event may be commented out.
            var isKey = keys.Contains(unused.Name, StringComparer.OrdinalIgnoreCase);
            var isFailure = unused.Name.Equals("failure", StringComparison.OrdinalIgnoreCase);
            if (model.Names.Count > 0 || (isKey && !SweepParser.LaterKeys.Contains(unused.Name, StringComparer.OrdinalIgnoreCase)))
            {
                throw new SweepFileException(
                    InputCode.UnusedParameter,
                    unused.Line,
                    $"'{unused.Name}' is not a parameter of the {model.Model} model, and no formula uses it",
                    !isKey ? $"The model's parameters are {List(model.Names)}."
                        : unused.IsColumn ? $"Give {unused.Name} as a column or as a key, not both."
                        : "Move it out of parameters, to the start of its line."
                );
            }

            RefuseMisspeltInput(unused);
            if (unused.Line == SweepFileException.CommandLine)
            {
                var read = parameters.Names.Where((_, i) => used.Contains(i));
                var suggestion = Spelling.Suggest(unused.Name, [.. read, .. keys.Where(key => key != "$schema")]);
                notes.Add(
                    new(
                        InputCode.UnusedParameter,
                        $"Nothing reads {unused.Name}, so --set {unused.Name} changes only the random draws. {suggestion}"
                    )
                );
            }
            else
            {
                var effect = unused.Formula is null ? "changes only the random draws" : "changes no result";
                var hint = isFailure ? " To end a passage there, move it out of parameters, to the start of its line." : "";
                notes.Add(
                    new(
                        InputCode.UnusedParameter,
                        $"Nothing reads the parameter {unused.Name} (line {unused.Line}), so it {effect}.{hint}"
                    )
                );
            }
        }
    }

    private static IEnumerable<Node> Flatten(Node node) => node is Sequence list ? list.Items.SelectMany(Flatten) : [node];

    private static Parameter Read(Entry entry, List<string> names)
    {
        if (SolveParser.IsSolved(entry.Value))
        {
            var solver = SolveParser.Parse(entry.Name, (Mapping)entry.Value, names, entry.Violation);
            return new(entry.Name, entry.Line, Axis.Of(solver.Range.From), null) { Solver = solver };
        }

        if (FitParser.IsFitted(entry.Value))
        {
            var range = FitParser.Parse(entry.Name, (Mapping)entry.Value, entry.Violation);
            return new(entry.Name, entry.Line, Axis.Of(range.Guess), null) { Fit = range };
        }

        Formula? FormulaIn(Node item)
        {
            var formula = item is Scalar text && !NumberText.TryParse(text.Text, out _)
                ? item.AsFormula(entry.Name, names)
                : null;
            return formula?.Uses.Count > 0 ? formula : null;
        }

        if (Flatten(entry.Value).All(item => FormulaIn(item) is null))
        {
            return new(entry.Name, entry.Line, AxisParser.Parse(entry.Name, entry.Value, entry.Violation), null);
        }

        var formulas = Flatten(entry.Value)
            .SelectMany(item =>
                FormulaIn(item) is { } formula
                    ? [formula]
                    : AxisParser.Parse(entry.Name, item, entry.Violation).Values.Select(Formula.Constant)
            )
            .DistinctBy(formula => formula.Tree)
            .Take(FormulaListLimit + 1)
            .ToList();
        return formulas.Count <= FormulaListLimit
            ? new(entry.Name, entry.Line, null, formulas.Count == 1 ? formulas[0] : null) { Formulas = formulas }
            : throw entry.Value.Error(
                InputCode.OverLimit,
                $"the list of {entry.Name} is over the limit of {FormulaListLimit} values for a list with formulas",
                "Give the values to a parameter of their own, and write one formula of it."
            );
    }

    private static string List(IReadOnlyList<string> names) => $"{string.Join(", ", names.SkipLast(1))} and {names[^1]}";

    // An SBML file has a value for everything, so a misspelt name would leave that value in force.
    private void RefuseMisspeltInput(Parameter unused)
    {
        var local = model.Inputs.FirstOrDefault(name => name.EndsWith($".{unused.Name}", StringComparison.Ordinal));
        if (!model.Inputs.Contains(unused.Name) && (local ?? Spelling.FindNearest(unused.Name, model.Inputs)) is { } meant)
        {
            throw new SweepFileException(
                InputCode.UnusedParameter,
                unused.Line,
                $"'{unused.Name}' is not a parameter of the SBML model, and no formula uses it",
                $"Did you mean '{meant}'?"
            );
        }
    }

    private Node Expand(string name, Node value, List<string> names)
    {
        if (AxisNotation.IsSpacedDifference(value))
        {
            notes.Add(
                new(
                    InputCode.SuspectFormula,
                    $"The list of {name} (line {value.Line}) is read as one sum. For several values, put commas between them."
                )
            );
        }

        return new AxisNotation(name, names).Expand(value);
    }

    private string Name(Scalar key, List<string> earlier, PointTable? table, bool isSize = false)
    {
        var name = model.Spell(key.Text);
        return table is not null
            && table.Parameters.Select(each => each.Name).Concat(table.Labels.Select(each => each.Name)).Contains(name)
                ? throw key.Error(
                    InputCode.Duplicate,
                    $"{name} is given both here and as a column of the points file",
                    "Keep one of them."
                )
            : earlier.Contains(name)
                ? throw key.Error(
                    InputCode.Duplicate,
                    $"the parameter {name} is given twice",
                    "Keep one of them, or list its values: [1, 2]."
                )
            : isSize || Formula.IsName(name) ? name
            : Formula.IsReserved(name)
                ? throw key.Error(
                    InputCode.BadName,
                    $"'{name}' cannot name a parameter, because in formulas it is "
                        + (NumberText.TryParse(name, out _) ? "infinity" : "a function or an operator"),
                    $"Rename it, for example to {name}_value."
                )
            : throw key.Error(
                InputCode.BadName,
                $"'{name}' cannot name a parameter",
                NumberText.TryParse(name, out _)
                    ? "Write a decimal comma as a point, as in 0.5, and thousands as in 10000."
                    : "Use letters, digits, _ and dots, starting with a letter, and put a space after the colon."
            );
    }

    // Dimensions go by name, so that the order of the file's lines does not change the points.
    private static Dictionary<string, Axis> Sampled(Node key, Sample design, List<Entry> entries)
    {
        var ranges = entries
            .Where(entry => entry.Value is Mapping && !SolveParser.IsSolved(entry.Value) && !FitParser.IsFitted(entry.Value))
            .Select(entry => (entry.Name, Ends: AxisParser.Ends(entry.Name, (Mapping)entry.Value, entry.Violation)))
            .OrderBy(range => range.Name, StringComparer.Ordinal)
            .ToLookup(range => range.Ends.From != range.Ends.To);
        var count = ranges[true].Count();
        if (count == 0 || (design.IsSobol && count > Sobol.DimensionLimit))
        {
            throw count == 0
                ? key.Error(
                    InputCode.MissingKey,
                    "there is no range to sample",
                    "Give a parameter its ends, as in r: {from: 1e-6, to: 1, scale: log}."
                )
                : key.Error(
                    InputCode.OverLimit,
                    $"{count} ranges are over the limit of {Sobol.DimensionLimit} for sobol",
                    "Use lhs."
                );
        }

        return ranges[true]
            .Select(
                (range, dimension) =>
                {
                    var coordinate = design.Coordinate(dimension);
                    var scale = Ranges.Between(range.Ends.From, range.Ends.To, range.Ends.IsLog);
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
        var known = model.Names.Concat(mentioned).Concat(model.SizeKeys);
        var unknown = parameters.Find(each => !each.IsColumn && !known.Contains(each.Name));
        throw unknown is not null
            ? new(
                InputCode.UnknownName,
                unknown.Line,
                $"{cause}, and has none named '{unknown.Name}'",
                $"Did you mean '{missing}'?"
            )
            : node.Error(
                InputCode.MissingParameter,
                cause,
                table is null
                    ? $"Give {List(model.Required)}, as in parameters: {{B: 2, r: 0.1, N: 50}}."
                    : $"Give the points file a column named {missing}, or give {missing} under parameters."
            );
    }

    // Each formula after those that it reads.
    private static int[] OrderFormulas(Parameter[] parameters)
    {
        var order = new List<int>();
        var path = new List<int>();
        void Visit(int position)
        {
            if (parameters[position].Formulas.Count == 0 || order.Contains(position))
            {
                return;
            }

            if (path.Contains(position))
            {
                var circle = path.SkipWhile(each => each != position).Append(position).Select(each => parameters[each].Name);
                throw new SweepFileException(
                    InputCode.CircularDefinition,
                    parameters[position].Line,
                    $"parameters depend on each other in a circle: {string.Join(" -> ", circle)}",
                    "Give one of them values."
                );
            }

            path.Add(position);
            parameters[position].Uses.ToList().ForEach(Visit);
            path.Remove(position);
            order.Add(position);
        }

        Enumerable.Range(0, parameters.Length).ToList().ForEach(Visit);
        return [.. order];
    }

    /// <param name="Violation">What a value must be, if it is not that; otherwise null.</param>
    private sealed record Entry(string Name, int Line, Node Value, Func<double, string?> Violation);
}
