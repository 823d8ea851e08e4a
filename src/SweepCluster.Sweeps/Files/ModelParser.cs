using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads a model that is written in the sweep file.</summary>
internal sealed class ModelParser : IModelSource
{
    private const int DefineLimit = 1000;

    private readonly Mapping model;
    private readonly Dictionary<string, Node> fields;
    private readonly IReadOnlyList<(Scalar Key, Node Value)> defines;

    public ModelParser(Mapping model)
    {
        this.model = model;
        fields = model.Fields("key of a model", Keys);
        defines = fields.GetValueOrDefault("define")?.AsMapping("define", "define: {total: J + A}").Entries ?? [];
        if (defines.Count > DefineLimit)
        {
            throw fields["define"]
                .Error(InputCode.OverLimit, $"{defines.Count} defined names are over the limit of {DefineLimit}", "Use fewer.");
        }

        var species = fields.TryGetValue("species", out var node) ? ListSpecies(node) : [new(model.Line, "n")];
        CheckNames([.. species.Select(name => (name, "a species")), .. defines.Select(each => (each.Key, "a defined formula"))]);
        Species = [.. species.Select(name => name.Text)];
    }

    public static IReadOnlyList<string> Keys { get; } =
    ["species", "define", "events", "period", "environment", "interventions", "sbml"];

    public IReadOnlyList<string> Species { get; }

    public IEnumerable<string> Inputs => [];

    private bool HasEnvironment => fields.ContainsKey("environment");

    /// <summary>The mapping that defines a model of one's own; null for the built-in one.</summary>
    public static Mapping? FindOwn(Node? node)
    {
        if (node is Sequence)
        {
            throw node.Error(
                InputCode.WrongShape,
                "the model is a list",
                "Put the list under events, as in model: {events: [...]}."
            );
        }

        if (node is Scalar)
        {
            new Scalar(node.Line, node.AsText("model")).OneOf(InputCode.UnknownName, "model", [ModelParameters.Allee.Model]);
        }

        return node as Mapping;
    }

    public ParsedModel Parse(ParameterSet parameters, QuestionParser question, List<SweepNote> notes)
    {
        RefuseClashes(parameters);
        var formulas = new Dictionary<string, Formula>();
        string[] defined = [.. defines.Select(each => each.Key.Text)];
        var scope = new ModelScope(parameters.Names, Species, HasEnvironment, defined, name => formulas[name].Tree)
        {
            Labels = [.. parameters.Table?.Labels.Select(label => label.Name) ?? []],
        };
        ReadDefines(scope, formulas);
        var environment = HasEnvironment ? EnvironmentParser.Parse(fields["environment"], scope, notes) : null;
        var events = new EventParser(scope, notes);
        var definition = new ModelDefinition(parameters.Names, Species, events.Parse(fields.GetValueOrDefault("events"), model))
        {
            Environment = environment,
            Period = fields.TryGetValue("period", out var period) ? (period.Line, scope.ReadConstant(period, "period")) : null,
            Interventions = fields.TryGetValue("interventions", out var list) ? InterventionParser.Parse(list, scope) : [],
            Observables = [.. defined.Select(name => new Observable(name, formulas[name]))],
            Shares = events.Shares,
        };
        notes.AddRange(ModelNotes.Find(definition));
        return new(definition, scope);
    }

    private static List<Scalar> ListSpecies(Node node)
    {
        const string Fix = "Write their names, as in species: [J, A], and give their first sizes under start.";
        var items = node is Sequence list ? list.Items : [node];
        if (items.Count > ModelDefinition.SpeciesLimit)
        {
            throw node.Error(
                InputCode.OverLimit,
                $"{items.Count} species are over the limit of {ModelDefinition.SpeciesLimit}",
                "Use fewer."
            );
        }

        return items.Count > 0 && items.All(item => item is Scalar { IsEmpty: false })
            ? [.. items.Cast<Scalar>()]
            : throw node.Error(InputCode.WrongShape, "species must be a list of names", Fix);
    }

    private void CheckNames(IEnumerable<(Scalar Name, string Kind)> names)
    {
        var kinds = new Dictionary<string, string>();
        if (HasEnvironment)
        {
            kinds["e"] = "the environment's value";
        }

        foreach (var (name, kind) in names)
        {
            if (!Formula.IsName(name.Text))
            {
                throw name.Error(
                    InputCode.BadName,
                    $"'{name.Text}' cannot name {kind}",
                    Formula.IsReserved(name.Text)
                        ? "Formulas use that word. Choose another."
                        : "Use letters, digits, _ and dots, starting with a letter, and write a list as [J, A]."
                );
            }

            if (!kinds.TryAdd(Formula.Fold(name.Text), kind))
            {
                var first = kinds[Formula.Fold(name.Text)];
                throw name.Error(
                    InputCode.Duplicate,
                    $"the name {name.Text} is used twice, for {first} and for {kind}",
                    "Rename one of them."
                );
            }
        }
    }

    private void RefuseClashes(ParameterSet parameters)
    {
        var species = Species.Select(Formula.Fold).ToHashSet();
        var defined = defines.Select(each => Formula.Fold(each.Key.Text)).ToHashSet();
        foreach (var parameter in parameters.All)
        {
            var name = Formula.Fold(parameter.Name);
            var isSpecies = species.Contains(name);
            var meaning =
                isSpecies ? (fields.ContainsKey("species") ? "a species" : "the population size")
                : defined.Contains(name) ? "a defined formula"
                : name == "e" && HasEnvironment ? "the environment's value"
                : null;
            if (meaning is not null)
            {
                throw new SweepFileException(
                    InputCode.Duplicate,
                    parameter.Line,
                    $"{parameter.Name} is {meaning} and cannot be a parameter",
                    name == "n" ? "Rename it. Names differ by case, so N will do."
                        : isSpecies ? $"Rename it. For the first size, use start: {{{name}: 5}}, or a column start.{name}."
                        : "Rename one of them."
                );
            }
        }
    }

    // Each after those that it reads, in whatever order they are written.
    private void ReadDefines(ModelScope scope, Dictionary<string, Formula> formulas)
    {
        var written = defines.ToDictionary(each => each.Key.Text, each => each.Value);
        var path = new List<string>();
        void Visit(string name)
        {
            if (formulas.ContainsKey(name))
            {
                return;
            }

            if (path.Contains(name))
            {
                var circle = string.Join(" -> ", path.SkipWhile(each => each != name).Append(name));
                throw written[name]
                    .Error(
                        InputCode.CircularDefinition,
                        $"defined names depend on each other in a circle: {circle}",
                        "Write one of them out."
                    );
            }

            path.Add(name);
            scope.DefinedNamesIn(written[name], name).ToList().ForEach(Visit);
            path.RemoveAt(path.Count - 1);
            formulas[name] = scope.Read(written[name], name);
        }

        written.Keys.ToList().ForEach(Visit);
    }
}
