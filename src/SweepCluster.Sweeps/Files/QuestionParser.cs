using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Arrays;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads <c>start</c>, <c>start_from</c>, <c>target</c>, <c>failure</c> and <c>max_size</c>.</summary>
internal sealed class QuestionParser
{
    private readonly NameTable species;
    private readonly SpeciesKeys keys;
    private readonly Node? startFrom;

    // By key, or by key and species as in start.A.
    private readonly OrderedDictionary<string, (Scalar Key, Node Value)> given = [];

    // For a key and a species: the name under which its value is given, as start.n may be for start.n[3].
    private readonly Dictionary<(string Key, int Species), (string Name, Turn Turn)> sources = [];

    /// <param name="fields">The keys at the top of the file.</param>
    public QuestionParser(Dictionary<string, Node> fields, SpeciesKeys keys)
    {
        this.keys = keys;
        species = keys.Species;
        startFrom = fields.GetValueOrDefault("start_from");
        foreach (var key in ((string[])["start", "target", "max_size", "failure"]).Where(fields.ContainsKey))
        {
            var node = fields[key];
            if (key is "target" or "failure")
            {
                CheckShapeOfExit(key, node);
            }

            if (ModelParameters.SpeciesKeys.Contains(key) && node is Mapping map && !IsRange(map))
            {
                foreach (var (position, entry) in keys.Read(map, Turn.None, key))
                {
                    var isShared = entry.Breadth > 0 || entry.Turn.Indices.Any();
                    var name = $"{key}.{(isShared ? entry.Key.Text : species[position])}";
                    sources[(key, position)] = (name, entry.Turn);
                    if (given.TryAdd(name, (entry.Key with { Text = name }, entry.Value)) && isShared)
                    {
                        RefuseListOfElements(name, entry);
                    }
                }
            }
            else
            {
                given.Add(key, (new(node.Line, key), node));
            }
        }
    }

    /// <summary>Each value as it is given. One that is a list or a range becomes a parameter, named as its key is here.</summary>
    public IEnumerable<(Scalar Key, Node Value)> Values => given.Values;

    /// <param name="model">Null for the Allee model.</param>
    public GridRules Parse(Node? where, ParameterSet parameters, ParsedModel? model)
    {
        var scope = ScopeOf(parameters, model);
        Rule? Exit(string key) =>
            Read(key, parameters, scope, (node, what) => ReadExit(node, what, scope)) is { } rule
                ? RefuseSize(rule with { IsCondition = scope.ReadsState(rule.Formula) })
                : null;
        var all = Enumerable.Range(0, species.Count);
        return new(
            where is null ? null : new Rule("where", where.Line, where.AsFormula("where", parameters.Names)),
            new(
                [.. all.Select(each => ReadStart(each, parameters, scope) ?? model?.DefaultStart(each))],
                Exit("target"),
                Exit("failure"),
                [.. all.Select(each => ReadSize("max_size", each, parameters, scope))]
            )
            {
                StartsFromQsd = StartsFromQsd(hasTarget: model is null || Exit("target") is not null),
            }
        );
    }

    /// <summary>What the formulas outside the model can read.</summary>
    public ModelScope ScopeOf(ParameterSet parameters, ParsedModel? model) =>
        model?.Scope ?? new(parameters.Names, species, false, [], name => throw new KeyNotFoundException(name));

    /// <summary>Null if the sweep gives this species no start.</summary>
    public Rule? ReadStart(int position, ParameterSet parameters, ModelScope scope) =>
        ReadSize("start", position, parameters, scope);

    private static Formula ReadExit(Node node, string key, ModelScope scope)
    {
        // A target that reads no size is a size even if it is a comparison, as it was before there were conditions.
        var formula = scope.Read(node, key);
        return scope.ReadsState(formula) || (formula.IsCondition && (key == "failure" || scope.Species.Count > 1))
            ? scope.RequireExit(formula, node, key)
            : formula;
    }

    private void RefuseListOfElements(string name, SpeciesEntry entry)
    {
        var array = keys.Arrays.FindOwn(SpeciesKeys.ArrayOf(entry.Key.Text));
        if (entry.Value is Sequence { Items.Count: > 1 } list && list.Items.Count == array?.Count)
        {
            throw list.Error(
                InputCode.Ambiguous,
                $"the list under {name} could be a size for each element, or for all of them at each of {array.Count} points",
                $"For elements, write a line for each, as in {array.NameOf(array.Elements.First())}: 5, or read a table's column. "
                    + "For points, give the list to a parameter, and write that here."
            );
        }
    }

    private bool StartsFromQsd(bool hasTarget) =>
        startFrom switch
        {
            null => false,
            Scalar { Text: "qsd" } when hasTarget => true,
            Scalar { Text: "qsd" } => throw startFrom.Error(
                InputCode.MissingKey,
                "start_from: qsd needs a target, since that law is of the runs that have not yet reached it",
                "Give one, as in target: 0."
            ),
            _ => throw startFrom.Error(
                InputCode.BadValue,
                "start_from can only be qsd",
                "Write start_from: qsd to start from the quasi-stationary law, or give sizes under start."
            ),
        };

    private void CheckShapeOfExit(string key, Node node)
    {
        if (node is Mapping map && !IsRange(map))
        {
            throw node.Error(
                InputCode.WrongShape,
                $"{key} must be a size or a condition",
                $"Write, for example, {key}: {species[0]} >= 50."
            );
        }

        if (node is Sequence && node.Words().Any(keys.Knows))
        {
            throw node.Error(
                InputCode.BadCondition,
                $"{key} cannot be a list of conditions",
                $"Join them into one. To try several, let a parameter vary, as in {key}: {species[0]} >= level."
            );
        }
    }

    private Rule? ReadSize(string key, int position, ParameterSet parameters, ModelScope scope)
    {
        var unnamed = Read(key, parameters, scope, scope.ReadConstant);
        var own = $"{key}.{species[position]}";
        var (name, turn) = sources.GetValueOrDefault(
            (key, position),
            ($"{key}.{SpeciesKeys.ArrayOf(species[position])}", Turn.None)
        );
        var within = scope.At(turn);
        Rule? Named(string by) =>
            Read(by, parameters, scope, (node, what) => within.Rounded(within.ReadConstant(node, what), node));

        // A column for one element wins over what is given for its array.
        var named = Named(own)
            ?? (name != own && (!given.ContainsKey(name) || sources.ContainsKey((key, position))) ? Named(name) : null);
        named = named is null || named.Key == own || named.Formula.Text == named.Key ? named : named with { Key = own };
        if (unnamed is not null && (species.Count > 1 || named is not null))
        {
            throw new SweepFileException(
                species.Count > 1 ? InputCode.WrongShape : InputCode.ConflictingKeys,
                unnamed.Line,
                species.Count > 1 ? $"with several species, {key} must name them" : $"{key} and {named!.Key} are both given",
                $"Write just {key}: {{{keys.Example}: 10}}, or name a column {key}.{keys.Example}."
            );
        }

        return unnamed ?? named;
    }

    private bool IsRange(Mapping map) =>
        !map.Entries.Any(entry => keys.Knows(entry.Key.Text))
        && (map.Entries.Count == 0 ? species is ["n"] : map.Entries.Any(entry => AxisParser.IsRangeKey(entry.Key.Text)));

    private Rule RefuseSize(Rule exit) =>
        exit.IsCondition || species.Count == 1
            ? exit
            : throw new SweepFileException(
                InputCode.BadCondition,
                exit.Line,
                $"with several species, {exit.Key} must be a condition and not a size",
                $"Write, for example, {exit.Key}: {(keys.Example == species[0] ? $"{species[0]} + {species[1]}" : $"sum({keys.Example})")} {(exit.Key == "target" ? ">= 50" : "== 0")}."
            );

    // A column named like a key stands in for it, and so does the parameter made of a key's several values.
    private Rule? Read(string key, ParameterSet parameters, ModelScope scope, Func<Node, string, Formula> parse)
    {
        var position = parameters.PositionOf(key);
        Rule FromParameter(int line) => new(key, line, new(key, new Expression.Variable(position)));
        if (given.GetValueOrDefault(key).Value is not { } node)
        {
            // Tables had columns named failure before there was such a key, and start.n before there were species.
            var canBeColumn = key != "failure" && (species is not ["n"] || !key.Contains('.'));
            return canBeColumn && parameters.Table?.Parameters.Any(column => column.Name == key) == true
                ? FromParameter(parameters.All[position].Line)
                : null;
        }

        var isAxis = new AxisNotation(key, scope.Parameters).Expand(node) is not Scalar;
        return isAxis ? FromParameter(node.Line) : new(key, node.Line, parse(node, key));
    }
}
