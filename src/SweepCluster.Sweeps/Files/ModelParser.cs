using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Arrays;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads a model that is written in the sweep file.</summary>
internal sealed class ModelParser : IModelSource
{
    private readonly Mapping model;
    private readonly ArrayScope arrays;
    private readonly MatrixParser? matrix;
    private readonly Dictionary<string, Node> fields;
    private readonly DefineParser defines;

    /// <param name="readTable">Gives the text of a table that the model names.</param>
    public ModelParser(Mapping model, Func<Scalar, string> readTable, ArrayScope arrays)
    {
        this.model = model;
        this.arrays = arrays;
        fields = model.Fields("key of a model", Keys);
        defines = new(fields.GetValueOrDefault("define"));
        CheckKeysOfStep();
        matrix = fields.TryGetValue("matrix", out var tables)
            ? new(tables, fields.GetValueOrDefault("weights"), readTable)
            : null;
        var species = matrix?.Stages
            ?? (fields.TryGetValue("species", out var node) ? SpeciesReader.Read(node, arrays) : [new(model.Line, "n")]);
        var ofArrays = species
            .Where(name => name.Text.Contains('['))
            .Select(name => name with { Text = SpeciesKeys.ArrayOf(name.Text) });
        CheckNames([
            .. species.Select(name => (name, "a species")),
            .. ofArrays.DistinctBy(name => name.Text).Select(name => (name, "an array of species")),
            .. defines.PlainNames.Select(name => (name, "a defined formula")),
        ]);
        Species = new NameTable(species.Select(name => name.Text));
    }

    public static IReadOnlyList<string> Keys { get; } =
    ["species", "define", "events", "period", "environment", "interventions", "step", "every", "matrix", "weights", "sbml"];

    public IReadOnlyList<string> Species { get; }

    public IEnumerable<string> Inputs => matrix?.Words.Distinct() ?? [];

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
        var withDefined = arrays.Extend();
        var defined = defines.Declare(new(new([.. parameters.Names, .. Species, "t"]), parameters.Names.Count, withDefined));
        var scope = new ModelScope(parameters.Names, Species, HasEnvironment, defined, name => formulas[name].Tree, withDefined)
        {
            Labels = [.. parameters.Table?.Labels.Select(label => label.Name) ?? []],
        };
        defines.Read(scope, formulas);
        var environment = HasEnvironment ? EnvironmentParser.Parse(fields["environment"], scope, notes) : null;
        var events = new EventParser(scope, notes);
        var needsEvents = fields.ContainsKey("events") || !fields.Keys.Any(key => key is "step" or "matrix" or "interventions");
        var definition = new ModelDefinition(
            parameters.Names,
            Species,
            needsEvents ? events.Parse(fields.GetValueOrDefault("events"), model) : []
        )
        {
            Step = ReadStep(scope, notes),
            Environment = environment,
            Period = fields.TryGetValue("period", out var period) ? (period.Line, scope.ReadConstant(period, "period")) : null,
            Interventions = fields.TryGetValue("interventions", out var list) ? InterventionParser.Parse(list, scope) : [],
            Observables = [.. defined.Select(name => new Observable(name, formulas[name]))],
            Shares = events.Shares,
        };
        notes.AddRange(ModelNotes.Find(definition));
        return new(definition, scope);
    }

    private void CheckKeysOfStep()
    {
        if (fields.ContainsKey("matrix") && fields.Keys.FirstOrDefault(key => key is "step" or "species") is { } other)
        {
            throw fields[other]
                .Error(InputCode.ConflictingKeys, $"matrix gives the {other} already", $"Leave out {other}, or matrix.");
        }

        var idle = fields.Keys.FirstOrDefault(key => key == "weights" || (key == "every" && !fields.ContainsKey("step")));
        if (idle is not null && !fields.ContainsKey("matrix"))
        {
            var needed = idle == "every" ? "a step or a matrix" : "a list of matrices";
            throw fields[idle]
                .Error(InputCode.MissingKey, $"{idle} needs {needed}", $"Give the model that, or leave out {idle}.");
        }
    }

    private Step? ReadStep(ModelScope scope, List<SweepNote> notes)
    {
        var every = fields.TryGetValue("every", out var time) ? scope.ReadConstant(time, "every") : Formula.Constant(1);
        return fields.TryGetValue("step", out var items)
            ? new((time ?? items).Line, every, UpdateParser.Parse(items, "the step", scope, rounds: false))
            : matrix?.Parse(every, scope, notes);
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
            if (!Formula.IsName(SpeciesKeys.ArrayOf(name.Text)))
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
        var species = Species.Select(SpeciesKeys.ArrayOf).Select(Formula.Fold).ToHashSet();
        var defined = defines.PlainNames.Select(each => Formula.Fold(each.Text)).ToHashSet();
        foreach (var parameter in parameters.All)
        {
            RefuseHiding(parameter);
            var name = Formula.Fold(parameter.Name);
            var isSpecies = species.Contains(name);
            var meaning =
                isSpecies ? (fields.ContainsKey("species") || matrix is not null ? "a species" : "the population size")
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

    private void RefuseHiding(Parameter parameter)
    {
        var name = parameter.Name;
        var column = arrays.Tables.FindColumns(name).FirstOrDefault();
        if ((column?.Table ?? arrays.Tables.FindTable(name)) is { } table)
        {
            throw new SweepFileException(
                InputCode.Duplicate,
                parameter.Line,
                $"the {(column is null ? "table" : "column")} {name} of {table.File} hides the parameter {name}",
                "Rename one of them."
            );
        }
    }
}
