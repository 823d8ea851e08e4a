using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps.Arrays;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads <c>methods</c> and <c>outputs</c>: each a name, a list of names, or names with their options.</summary>
internal static class MethodParser
{
    /// <summary>
    /// The methods, with <c>exact</c> first if any gives a mean and it is not turned off, and then the outputs.
    /// </summary>
    /// <param name="byDefault">The methods if the file names none.</param>
    /// <param name="scope">What an option's formula can read.</param>
    /// <param name="fits">Whether there is a fit, which is something to compute by itself.</param>
    public static IReadOnlyList<MethodRequest> Parse(
        Node? methods,
        Node? outputs,
        IEnumerable<string> byDefault,
        IReadOnlyList<string> parameters,
        ModelScope scope,
        bool fits = false
    )
    {
        methods ??= new Sequence(1, [.. byDefault.Select(name => new Scalar(1, name))]);
        var isExactOff = Entries(methods).Any(TurnsExactOff);
        var requests = Requests(methods, "method", MethodCatalog.All, parameters, scope);
        if (!isExactOff && requests.Exists(each => each.Settings.WantsMean) && requests[0].Method != MethodCatalog.Exact)
        {
            requests.Insert(0, new(MethodCatalog.Exact, MethodSettings.Defaults) { IsImplied = true });
        }

        requests.AddRange(outputs is null ? [] : Requests(outputs, "output", MethodCatalog.Outputs, parameters, scope));
        return requests.Count > 0 || fits
            ? requests.ConvertAll(request => request with { IsExactOff = isExactOff })
            : throw methods.Error(
                InputCode.WrongShape,
                "there is no method or output, so nothing to compute",
                "Name one, as in methods: [exact]."
            );
    }

    /// <summary>Names with their options, whichever way they were written.</summary>
    public static IEnumerable<(Scalar, Node)> Entries(Node node) =>
        node switch
        {
            Mapping mapping => mapping.Entries,
            Sequence list => list.Items.SelectMany(Entries),
            Scalar { IsEmpty: false } name => [(name, new Scalar(name.Line, ""))],
            _ => [],
        };

    private static bool TurnsExactOff((Scalar Name, Node Value) entry) =>
        entry.Name.Text.Equals(MethodCatalog.Exact.Name, StringComparison.OrdinalIgnoreCase) && Truth(entry.Value) == false;

    private static bool? Truth(Node node) => node is Scalar scalar && bool.TryParse(scalar.Text, out var truth) ? truth : null;

    private static List<MethodRequest> Requests(
        Node node,
        string what,
        IReadOnlyList<IMethod> known,
        IReadOnlyList<string> parameters,
        ModelScope scope
    )
    {
        var fields = new Mapping(node.Line, [.. Entries(node)]).Fields(what, [.. known.Select(method => method.Name)]);
        return
        [
            .. from method in known
            where fields.ContainsKey(method.Name)
            let isOn = method == MethodCatalog.Exact ? Truth(fields[method.Name]) : null
            where isOn != false
            select new MethodRequest(
                method,
                isOn == true ? MethodSettings.Defaults : Settings(method, fields[method.Name], parameters, scope)
            ),
        ];
    }

    private static MethodSettings Settings(IMethod method, Node node, IReadOnlyList<string> parameters, ModelScope scope)
    {
        if (method.Options.Count == 0 && node is not (Scalar { IsEmpty: true } or Mapping { Entries.Count: 0 }))
        {
            throw node.Error(InputCode.UnknownKey, $"{method.Name} takes no options", $"Write just '{method.Name}:'.");
        }

        var example = method.Options is [var some, ..]
            ? $"{method.Name}: {{{some.Name}: {(some.NamesParameters ? "[B, r]" : some == MethodOption.Species ? "[J, A]" : "100")}}}"
            : "";
        var fields = node.AsMapping($"the options of {method.Name}", example)
            .Fields($"option of {method.Name}", [.. method.Options.Select(option => option.Name)]);
        foreach (var option in method.Options)
        {
            if (fields.TryGetValue(option.Name, out var value) && fields.ContainsKey(option.Replaces ?? ""))
            {
                throw value.Error(
                    InputCode.ConflictingKeys,
                    $"{option.Name} and {option.Replaces} both set the effort of {method.Name}",
                    "Keep one of them."
                );
            }

            if (value is null && option.IsRequired)
            {
                throw node.Error(
                    InputCode.MissingKey,
                    $"{method.Name} needs {option.Name}",
                    $"Write, for example, {option.Name}: {{from: 0, to: 50, step: 1}}."
                );
            }
        }

        ReadMean(method, fields);
        var given = method.Options.Where(option => fields.ContainsKey(option.Name)).ToLookup(option => option.IsFormula);
        return new(
            given[false]
                .ToDictionary(
                    option => option,
                    option =>
                        option == MethodOption.Species
                            ? Variables(method, fields[option.Name], scope)
                            : Values(option, fields[option.Name], parameters)
                )
        )
        {
            Formulas = given[true].ToDictionary(option => option, option => Measure(option.Name, fields[option.Name], scope)),
        };
    }

    // True is the default, and is dropped so that both spellings share their stored results.
    private static void ReadMean(IMethod method, Dictionary<string, Node> fields)
    {
        if (!fields.TryGetValue(MethodOption.Mean.Name, out var node))
        {
            return;
        }

        if (
            Truth(node)
            ?? throw node.Error(InputCode.BadValue, "mean must be true or false", "Write mean: false to get only the risks.")
        )
        {
            fields.Remove(MethodOption.Mean.Name);
        }
        else if (!fields.ContainsKey(MethodOption.Horizons.Name))
        {
            throw node.Error(
                InputCode.MissingKey,
                $"with mean: false, {method.Name} gives only risks, and so needs horizons",
                "Write, for example, horizons: [10, 50]."
            );
        }
        else if (fields.ContainsKey(MethodOption.Quantiles.Name))
        {
            throw node.Error(
                InputCode.ConflictingKeys,
                "quantiles need the whole passage, which mean: false leaves out",
                "Keep one of them."
            );
        }
    }

    private static Formula Measure(string option, Node node, ModelScope scope)
    {
        var formula = scope.Read(node, option);
        var fix = $"Give a number that rises towards the target, as in {option}: {string.Join(" + ", scope.Species.Take(2))}.";
        return formula.IsCondition ? throw node.Error(InputCode.BadDependence, $"{option}: '{formula.Text}' is a condition", fix)
            : !scope.ReadsState(formula)
                ? throw node.Error(InputCode.BadDependence, $"{option}: '{formula.Text}' reads no size, so it never changes", fix)
            : formula;
    }

    // Their places among the species and then the defined formulas.
    private static double[] Variables(IMethod output, Node node, ModelScope scope)
    {
        var where = $"the species of {output.Name}";
        var known = new NameTable(scope.Species.Concat(output.IsSimulation ? scope.Defined : []));
        var keys = new KeyReader(scope.Reader);
        var items = (node as Sequence)?.Items ?? [node];
        var places = new SortedSet<double>();
        foreach (var item in items)
        {
            foreach (var name in keys.Read(new(item.Line, item.AsText(where)), item, Turn.None, where).Select(each => each.Name))
            {
                places.Add(
                    known.PositionOf(name) is >= 0 and var place ? place
                    : scope.Defined.Contains(name)
                        ? throw item.Error(
                            InputCode.BadValue,
                            $"{output.Name} gives only species, and {name} is a formula",
                            "Ask ensemble for it."
                        )
                    : throw item.Error(
                        InputCode.UnknownName,
                        $"unknown name '{name}' in {where}",
                        Spelling.Suggest(name, [.. known.Select(SpeciesKeys.ArrayOf).Distinct()])
                    )
                );
            }
        }

        return places.Count > 0
            ? [.. places]
            : throw node.Error(
                InputCode.WrongShape,
                $"the list of {where} is empty",
                "Name at least one, or leave the list out to keep all."
            );
    }

    // Their positions.
    private static double[] Parameters(string option, Node node, IReadOnlyList<string> parameters)
    {
        double PositionOf(Node item)
        {
            var name = item.AsText($"a name under {option}");
            var position = parameters.Select(Formula.Fold).ToList().IndexOf(Formula.Fold(name));
            return position >= 0
                ? position
                : throw item.Error(
                    InputCode.UnknownName,
                    $"{option}: unknown parameter '{name}'",
                    Spelling.Suggest(name, parameters)
                );
        }

        var items = (node as Sequence)?.Items ?? [node];
        return items.Count > 0
            ? [.. items.Select(PositionOf).Distinct().Order()]
            : throw node.Error(
                InputCode.WrongShape,
                $"the list of {option} is empty",
                "Name at least one, or leave the list out to take them all."
            );
    }

    private static double[] Values(MethodOption option, Node node, IReadOnlyList<string> parameters)
    {
        if (option.IsSwitch)
        {
            return [0];
        }

        if (option.NamesParameters)
        {
            return Parameters(option.Name, node, parameters);
        }

        if (option.MostValues == 1)
        {
            return [node.AsNumber(option.Name, option.Minimum, option.Maximum, option.IsWhole)];
        }

        var bounds = $"a number from {NumberText.Rounded(option.Minimum)} to {NumberText.Rounded(option.Maximum)}";
        var values = new AxisNotation(option.Name, []).Expand(node);
        var axis = AxisParser.Parse(option.Name, values, value => option.Allows(value) ? null : bounds);
        return axis.Written <= option.MostValues
            ? [.. axis.Values.Order()]
            : throw node.Error(
                InputCode.OverLimit,
                $"{option.Name} has {axis.Written} values, over the limit of {option.MostValues}",
                "Give fewer."
            );
    }
}
