using System.Xml.Linq;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>When a formula is evaluated, which decides what its symbols stand for.</summary>
internal enum Moment
{
    Start,
    Run,
}

/// <summary>Turns an SBML model's symbols into formulas of the sweep's parameters, the species and the time.</summary>
/// <param name="parameters">The sweep's. One that is named like a symbol takes the place of its value or its rule.</param>
/// <param name="givenStart">The size at which the sweep starts a species; null if it leaves that to the file.</param>
internal sealed class SbmlSymbols(
    SbmlDocument document,
    SbmlState state,
    IReadOnlyList<string> parameters,
    Func<int, Expression?> givenStart
)
{
    private readonly Dictionary<string, int> parameterPositions = Positions(parameters);
    private readonly Dictionary<string, int> speciesPositions = Positions(state.Species);

    // Null while it is being worked out.
    private readonly Dictionary<(XElement, Moment), Expression?> values = [];

    public SbmlDocument Document => document;

    public SbmlState State => state;

    public MathReader Math { get; } = new(document);

    public int FirstSpecies => parameters.Count;

    public Variable Time { get; } = new(parameters.Count + state.Species.Count);

    /// <summary>The position among the species of the state; null for anything else.</summary>
    public int? SpeciesOf(string id) => speciesPositions.TryGetValue(id, out var position) ? position : null;

    public Variable SizeOf(int species) => new(FirstSpecies + species);

    /// <summary>Whether a tree reads a species or the time.</summary>
    public bool Varies(Expression tree) => tree.Nodes().OfType<Variable>().Any(variable => variable.Position >= FirstSpecies);

    /// <summary>The formula in an element's math.</summary>
    public Expression Read(XElement owner, Moment moment) => Math.ReadMath(owner, symbol => Lookup(symbol, moment));

    /// <summary>The value of a symbol, which for a species is its amount even if formulas read its concentration.</summary>
    public Expression Amount(XElement symbol, Moment moment = Moment.Run)
    {
        if (values.TryGetValue((symbol, moment), out var known))
        {
            return known
                ?? throw symbol.Error(
                    InputCode.CircularDefinition,
                    $"the value of {symbol.Title()} depends on itself",
                    "Break the circle."
                );
        }

        values[(symbol, moment)] = null;
        return values[(symbol, moment)] = Find(symbol, symbol.Require("id"), moment);
    }

    /// <summary>The amount that the file starts a species at, or the first value of another symbol.</summary>
    public Expression Initial(XElement symbol)
    {
        if (document.InitialAssignments.TryGetValue(symbol.Require("id"), out var assignment))
        {
            return ToAmount(symbol, Read(assignment, Moment.Start), Moment.Start);
        }

        if (symbol.Number("initialConcentration") is { } concentration)
        {
            return Math.Make(symbol, Operation.Multiply, new Number(concentration), Volume(symbol, Moment.Start));
        }

        var value = symbol.Tag() switch
        {
            "species" => symbol.Number("initialAmount"),
            "compartment" => symbol.Number("size"),
            _ => symbol.Number("value"),
        };
        return symbol.Tag() == "speciesReference" ? WrittenStoichiometry(symbol) : Require(symbol, value, symbol.Require("id"));
    }

    /// <summary>The amount that a rule or an assignment means by a value.</summary>
    public Expression ToAmount(XElement symbol, Expression value, Moment moment) =>
        IsConcentration(symbol) ? Math.Make(symbol, Operation.Multiply, value, Volume(symbol, moment)) : value;

    public Expression Stoichiometry(XElement reference) =>
        reference.Child("stoichiometryMath") is { } formula ? Read(formula, Moment.Run)
        : reference.Text("id") is null ? WrittenStoichiometry(reference)
        : Amount(reference);

    // Level 3 has no default, and its files mean 1 all the same.
    private static Number WrittenStoichiometry(XElement reference) => new(reference.Number("stoichiometry") ?? 1);

    private static Dictionary<string, int> Positions(IEnumerable<string> names) =>
        names.Index().ToDictionary(each => each.Item, each => each.Index);

    private Number Require(XElement symbol, double? value, string name)
    {
        var key = SpeciesOf(name) is null ? "parameters" : "start";
        return value is null or double.NaN
            ? throw symbol.Error(
                InputCode.SbmlInvalid,
                $"{symbol.Title()} has no value",
                $"Give it one, here or under {key} as {name}."
            )
            : new(value.Value);
    }

    private Expression Lookup(XElement use, Moment moment)
    {
        if (MathReader.IsTime(use))
        {
            return moment == Moment.Start ? new Number(0) : Time;
        }

        var id = use.Value.Trim();
        var symbol = document.Symbols.GetValueOrDefault(id)
            ?? throw use.Error(InputCode.UnknownName, $"unknown name '{id}'", Spelling.Suggest(id, document.Symbols.Keys));
        var amount = Amount(symbol, moment);
        return IsConcentration(symbol) ? Math.Make(use, Operation.Divide, amount, Volume(symbol, moment)) : amount;
    }

    private Expression Find(XElement symbol, string id, Moment moment)
    {
        if (symbol.Tag() == "reaction")
        {
            return KineticLaw(symbol, moment);
        }

        if (SpeciesOf(id) is { } species)
        {
            return moment == Moment.Start ? givenStart(species) ?? Initial(symbol) : SizeOf(species);
        }

        if (moment == Moment.Run && state.Parameters.TryGetValue(id, out var kind))
        {
            return kind == EventParameter.Steps ? Steps(symbol, id) : Switch(symbol, id);
        }

        return parameterPositions.TryGetValue(id, out var position) ? new Variable(position)
            : document.Rules.TryGetValue(id, out var rule) ? ToAmount(symbol, Read(rule, moment), moment)
            : moment == Moment.Start ? Initial(symbol)
            : Amount(symbol, Moment.Start);
    }

    private Expression Steps(XElement parameter, string id)
    {
        var steps = new List<(Expression Time, Expression Guard, Expression Value)>();
        foreach (var assignment in document.EventAssignments[id])
        {
            var trigger = SbmlTrigger.Read(this, SbmlDocument.EventOf(assignment));
            steps.AddRange(trigger.Times.Select(time => (time, trigger.Guard, Read(assignment, Moment.Run))));
        }

        // Where the sweep decides the order of the steps, one counts only if no later step has come.
        var isOrderKnown = steps.All(step => step.Time is Number);
        var tree = Amount(parameter, Moment.Start);
        Expression? latest = null;
        foreach (var (time, guard, value) in steps.OrderBy(step => isOrderKnown ? ((Number)step.Time).Value : 0))
        {
            Expression hasCome = new Call(Operation.LessOrEqual, time, Time);
            hasCome = guard is Number ? hasCome : new Call(Operation.And, guard, hasCome);
            var counts = latest is null
                ? hasCome
                : new Call(Operation.And, hasCome, new Call(Operation.LessOrEqual, latest, time));
            tree = Math.Make(parameter, Operation.If, counts, value, tree);
            if (!isOrderKnown)
            {
                var since = new Call(Operation.If, hasCome, time, new Number(0));
                latest = latest is null ? since : Math.Make(parameter, Operation.Max, latest, since);
            }
        }

        return tree;
    }

    private Expression Switch(XElement parameter, string id)
    {
        var last = SizeOf(SpeciesOf(SbmlState.SwitchOf(id))!.Value);
        var tree = Amount(parameter, Moment.Start);
        foreach (var (place, assignment) in document.EventAssignments[id].Index())
        {
            var isLast = new Call(Operation.Equal, last, new Number(place + 1));
            tree = Math.Make(parameter, Operation.If, isLast, Read(assignment, Moment.Run), tree);
        }

        return tree;
    }

    private Expression KineticLaw(XElement reaction, Moment moment)
    {
        Expression LookupInLaw(XElement use)
        {
            if (MathReader.IsTime(use) || !document.Locals[reaction].TryGetValue(use.Value.Trim(), out var local))
            {
                return Lookup(use, moment);
            }

            var name = $"{reaction.Require("id")}.{local.Require("id")}";
            return parameterPositions.TryGetValue(name, out var position)
                ? new Variable(position)
                : Require(local, local.Number("value"), name);
        }

        var law = reaction.Child("kineticLaw")
            ?? throw reaction.Error(InputCode.SbmlInvalid, $"{reaction.Title()} has no kinetic law", "Give it one.");
        return Math.ReadMath(law, LookupInLaw);
    }

    private bool IsConcentration(XElement symbol) =>
        symbol.Tag() == "species"
        && symbol.Flag("hasOnlySubstanceUnits") != true
        && !IsSizeless(document.Find(symbol, "compartment", "compartment"));

    // Level 2 gives a compartment of no dimensions no size. In Level 3 it is like any other if it has one.
    private bool IsSizeless(XElement compartment)
    {
        var id = compartment.Require("id");
        var hasSize =
            compartment.Text("size") is not null || document.InitialAssignments.ContainsKey(id) || document.Rules.ContainsKey(id);
        return compartment.Number("spatialDimensions") == 0 && (document.IsLevel2 || !hasSize);
    }

    private Expression Volume(XElement species, Moment moment) =>
        Amount(document.Find(species, "compartment", "compartment"), moment);
}
