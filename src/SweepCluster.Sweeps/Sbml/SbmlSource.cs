using System.Xml.Linq;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>Reads <c>model: {sbml: FILE}</c> into the same model that a sweep file's own events give.</summary>
internal sealed class SbmlSource : IModelSource
{
    private const int ObservableLimit = 1000;

    private readonly Dictionary<string, Node> fields;
    private readonly SbmlDocument document;
    private readonly SbmlState state;

    /// <param name="read">Gives the text of the file with this name.</param>
    public SbmlSource(Mapping model, Func<Scalar, string> read)
    {
        fields = model.Fields("key of a model from SBML", "sbml", "period", "interventions");
        var file = new Scalar(fields["sbml"].Line, fields["sbml"].AsText("sbml"));
        string text;
        try
        {
            text = read(file);
        }
        catch (SweepFileException error)
        {
            throw new SweepFileException(error.Code, error.Line, error.Message, error.Fix) { SourceFile = file.Text };
        }

        document = new(SbmlSubset.FindModel(SbmlXml.Load(text, file.Text)));
        state = new(document);
    }

    public IReadOnlyList<string> Species => state.Species;

    public IEnumerable<string> Inputs =>
        [
            .. document.Symbols.Where(each => each.Value.Tag() != "reaction").Select(each => each.Key).Except(Species),
            .. LocalParameters.Select(each => each.Key),
        ];

    /// <summary>The parameters and compartments whose value is a number written in the file.</summary>
    public IEnumerable<(string Name, double Value, bool IsParameter)> Constants =>
        from each in document.Symbols.Where(symbol => IsConstant(symbol.Key, symbol.Value)).Concat(LocalParameters)
        let value = each.Value.Number("value") ?? each.Value.Number("size") ?? double.NaN
        where !double.IsNaN(value)
        select (each.Key, value, each.Value.Tag() != "compartment");

    private IEnumerable<KeyValuePair<string, XElement>> LocalParameters =>
        from reaction in document.Reactions
        from local in document.Locals[reaction]
        select KeyValuePair.Create($"{reaction.Require("id")}.{local.Key}", local.Value);

    public ParsedModel Parse(ParameterSet parameters, QuestionParser question, List<SweepNote> notes)
    {
        CheckParameters(parameters, notes);

        // The sweep's formulas can read the file's symbols, and the file's initial assignments the sweep's start.
        SbmlSymbols? symbols = null;
        string[] others = [.. document.Symbols.Keys.Except(Species).Except(parameters.Names)];
        var scope = new ModelScope(parameters.Names, Species, false, others, id => symbols!.Amount(document.Symbols[id]));
        Expression? GivenStart(int species) =>
            question.ReadStart(species, parameters, scope) is { } rule
                ? new Expression.Call(Operation.Round, rule.Formula.Tree)
                : null;
        symbols = new(document, state, parameters.Names, GivenStart);

        var line = fields["sbml"].Line;
        var definition = new ModelDefinition(parameters.Names, Species, new SbmlReactions(symbols, line, notes).Read())
        {
            Period = fields.TryGetValue("period", out var period) ? (period.Line, scope.ReadConstant(period, "period")) : null,
            Interventions =
            [
                .. new SbmlEvents(symbols, line, notes).Read(),
                .. fields.TryGetValue("interventions", out var list) ? InterventionParser.Parse(list, scope) : [],
            ],
            Observables = Observables(symbols),
        };
        notes.AddRange(ModelNotes.OnTime(definition));
        NoteUnits(notes);
        return new(definition, scope) { DefaultStart = species => Start(symbols, Species[species]) };
    }

    private bool IsConstant(string id, XElement symbol) =>
        symbol.Tag() is "parameter" or "compartment"
        && !document.Rules.ContainsKey(id)
        && !document.InitialAssignments.ContainsKey(id)
        && !Species.Contains(id);

    private Rule? Start(SbmlSymbols symbols, string name)
    {
        if (!document.Symbols.TryGetValue(name, out var species))
        {
            return null;
        }

        var what = $"the initial amount of {species.Title()}";
        var amount = symbols.Math.Compile(what, symbols.Initial(species), species);
        return new(what, species.Line(), amount) { ModelFile = species.File() };
    }

    // The species outside the state, and whatever else follows a rule and changes during a run.
    private List<Observable> Observables(SbmlSymbols symbols)
    {
        var observables = new List<Observable>();
        foreach (var (id, symbol) in document.Symbols.Where(each => symbols.SpeciesOf(each.Key) is null))
        {
            var isSpecies = symbol.Tag() == "species";
            var mayVary = document.Rules.ContainsKey(id) || document.EventAssignments.Contains(id);
            if (isSpecies || (mayVary && symbols.Varies(symbols.Amount(symbol))))
            {
                observables.Add(new(id, symbols.Math.Compile(id, symbols.Amount(symbol), symbol)));
            }

            if (observables.Count > ObservableLimit)
            {
                throw symbol.Error(
                    InputCode.OverLimit,
                    $"the rules and the fixed species are over the limit of {ObservableLimit}",
                    "Use fewer."
                );
            }
        }

        return observables;
    }

    private void CheckParameters(ParameterSet parameters, List<SweepNote> notes)
    {
        foreach (var parameter in parameters.All)
        {
            var name = parameter.Name;
            var line = parameter.Line;
            if (Species.Contains(name))
            {
                throw new SweepFileException(
                    InputCode.Duplicate,
                    line,
                    $"{name} is a species and cannot be a parameter",
                    $"For its first amount, use start: {{{name}: 5}}, or start.{name} as a column or with --set."
                );
            }

            if (document.Symbols.GetValueOrDefault(name)?.Tag() == "reaction")
            {
                throw new SweepFileException(
                    InputCode.Duplicate,
                    line,
                    $"{name} is a reaction and cannot be a parameter",
                    $"Name one of its own, as in {name}.k."
                );
            }

            if (document.Rules.TryGetValue(name, out var rule))
            {
                notes.Add(new(InputCode.SbmlRuleReplaced, $"The parameter {name} takes the place of {rule.TitleAndPlace()}."));
            }
        }
    }

    private void NoteUnits(List<SweepNote> notes)
    {
        var model = document.Model;
        var definitions = model.Items("listOfUnitDefinitions", "unitDefinition").ToLookup(each => each.Text("id"));
        bool IsCount(XElement unit) =>
            unit.Text("kind") is "item" or "dimensionless"
            && (unit.Number("scale") ?? 0) == 0
            && (unit.Number("multiplier") ?? 1) == 1;
        var byDefault = model.Text("substanceUnits") ?? (model.Parent!.Text("level") == "2" ? "substance" : "item");
        var units = model.Items("listOfSpecies", "species").Select(each => each.Text("substanceUnits") ?? byDefault).Distinct();
        bool Counts(string name) =>
            definitions[name].FirstOrDefault()?.Items("listOfUnits", "unit").All(IsCount) ?? name is "item" or "dimensionless";
        if (units.FirstOrDefault(name => !Counts(name)) is { } other)
        {
            notes.Add(
                new(
                    InputCode.SbmlAssumption,
                    $"Amounts in {model.File()} are taken as numbers of molecules, although their unit is '{other}'."
                )
            );
        }
    }
}
