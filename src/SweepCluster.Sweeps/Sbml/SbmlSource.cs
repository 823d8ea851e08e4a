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

    // Rounding an initial amount by a larger share gets a note.
    private const double HarmlessRounding = 0.01;

    private readonly Dictionary<string, Node> fields;
    private readonly SbmlDocument document;
    private readonly MoleculeScale scale;
    private readonly SbmlState state;
    private readonly UnsupportedParts unsupported = new();
    private readonly List<SweepNote> fileNotes = [];

    /// <param name="read">Gives the text of the file with this name.</param>
    /// <param name="sweep">The whole sweep file.</param>
    /// <param name="namesColumn">Whether its table of points has this name.</param>
    public SbmlSource(Mapping model, Func<Scalar, string> read, Mapping sweep, Func<string, bool> namesColumn)
    {
        fields = model.Fields("key of a model from SBML", "sbml", "molecules", "period", "interventions");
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

        var root = SbmlXml.Load(text, file.Text);
        var element = unsupported.Continue(() => SbmlSubset.FindModel(root, unsupported, fileNotes));
        SbmlRepairs.Apply(element, fileNotes);
        document = unsupported.Continue(() => new SbmlDocument(element, unsupported));
        scale = new(document, fields.GetValueOrDefault("molecules"));
        state = unsupported.Continue(() => FindState(sweep, namesColumn));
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
        notes.AddRange(fileNotes);
        var model = unsupported.Continue(() => Read(parameters, question, notes));
        return unsupported.IsEmpty ? model : throw unsupported.Refusal();
    }

    // A first reading takes each parameter that events change for a whole number, and shows which cannot be one.
    private SbmlState FindState(Mapping sweep, Func<string, bool> namesColumn)
    {
        string[] KeysOf(string key) => [.. ((sweep[key] as Mapping)?.Entries ?? []).Select(entry => entry.Key.Text).Distinct()];
        var (swept, started) = (KeysOf("parameters"), KeysOf("start"));
        bool HasStart(string id) => started.Contains(id) || namesColumn($"start.{id}");
        var first = new SbmlState(document, scale, []);
        var symbols = new SbmlSymbols(document, first, scale, swept, _ => null);
        var scaled = first
            .Parameters.Where(each => each.Value == EventParameter.Counter)
            .Select(each => each.Key)
            .Where(id => ScaledParameter.Suits(symbols, id, swept.Contains(id), HasStart(id)))
            .ToHashSet();
        return scaled.Count == 0 ? first : new(document, scale, scaled);
    }

    private ParsedModel Read(ParameterSet parameters, QuestionParser question, List<SweepNote> notes)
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
        symbols = new(document, state, scale, parameters.Names, GivenStart);

        var line = fields["sbml"].Line;
        var definition = new ModelDefinition(
            parameters.Names,
            Species,
            new SbmlReactions(symbols, line, notes, unsupported).Read()
        )
        {
            Period = fields.TryGetValue("period", out var period) ? (period.Line, scope.ReadConstant(period, "period")) : null,
            Interventions =
            [
                .. new SbmlEvents(symbols, line, notes, unsupported).Read(),
                .. fields.TryGetValue("interventions", out var list) ? InterventionParser.Parse(list, scope) : [],
            ],
            Observables = Observables(symbols),
        };
        notes.AddRange(ModelNotes.OnTime(definition));
        notes.AddRange(scale.NoteUnits() is { } note ? [note] : []);
        if (scale.IsGiven || !unsupported.IsEmpty)
        {
            CheckStarts(symbols, Species.Where((_, species) => GivenStart(species) is null), notes);
        }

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
        var amount = symbols.Initial(species);
        if (scale.IsGiven && species.Tag() == "species")
        {
            // Where a formula makes molecules 0 or less, the start is no number, and the point is refused.
            Expression Make(Operation operation, Expression first, Expression? second = null, Expression? third = null) =>
                symbols.Math.Make(species, operation, first, second, third);
            var isAllowed = Make(Operation.Less, new Expression.Number(0), scale.Of(species, symbols.Parameters));
            amount = Make(Operation.If, isAllowed, Make(Operation.Round, amount), new Expression.Number(double.NaN));
        }

        return new(what, species.Line(), symbols.Math.Compile(what, amount, species)) { ModelFile = species.File() };
    }

    // Each point checks its own start. Here fractional amounts get a note if they are rounded, or else join the other faults.
    private void CheckStarts(SbmlSymbols symbols, IEnumerable<string> names, List<SweepNote> notes)
    {
        var rounded = new List<string>();
        foreach (var species in names.Select(document.Symbols.GetValueOrDefault).Where(each => each?.Tag() == "species"))
        {
            Expression? start = null;
            unsupported.Try(() => start = symbols.Initial(species!));
            if (start is not Expression.Number { Value: > 0 and var amount } || Amounts.IsWhole(amount))
            {
                continue;
            }

            if (!scale.IsGiven)
            {
                var cause = $"{species!.Title()} starts at {NumberText.Exact(amount)}, a fractional amount";
                unsupported.Add(species!.Error(InputCode.SbmlUnsupported, cause, MoleculeScale.Advice));
            }
            else if (Math.Abs(Arithmetic.Round(amount) - amount) > HarmlessRounding * amount)
            {
                rounded.Add(
                    $"{species!.Text("id")} from {NumberText.Rounded(amount)} to {NumberText.Exact(Arithmetic.Round(amount))}"
                );
            }
        }

        if (rounded.Count > 0)
        {
            var text = $"Whole molecules change these initial amounts by over 1%: {string.Join(", ", rounded)}.";
            notes.Add(new(InputCode.SbmlAssumption, text));
        }
    }

    // The species outside the state, and whatever else follows a rule and changes during a run.
    private List<Observable> Observables(SbmlSymbols symbols)
    {
        var observables = new List<Observable>();
        foreach (var (id, symbol) in document.Symbols.Where(each => symbols.SpeciesOf(each.Key) is null))
        {
            var isSpecies = symbol.Tag() == "species";
            var mayVary = document.Rules.ContainsKey(id) || document.EventAssignments.Contains(id);
            unsupported.Try(() =>
            {
                if (isSpecies || (mayVary && symbols.Varies(symbols.Amount(symbol))))
                {
                    observables.Add(new(id, symbols.Math.Compile(id, symbols.Amount(symbol), symbol)));
                }
            });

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
}
