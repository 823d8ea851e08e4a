using System.Xml.Linq;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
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
    MoleculeScale scale,
    IReadOnlyList<string> parameters,
    Func<int, Expression?> givenStart
)
{
    private static readonly Operation[] KeepWhole =
    [
        Operation.Add,
        Operation.Subtract,
        Operation.Multiply,
        Operation.Min,
        Operation.Max,
        Operation.Negate,
        Operation.Abs,
    ];

    private readonly Dictionary<string, int> parameterPositions = Positions(parameters);
    private readonly Dictionary<string, int> speciesPositions = Positions(state.Species);

    // Null while it is being worked out.
    private readonly Dictionary<(XElement, Moment), Expression?> values = [];

    public SbmlDocument Document => document;

    public SbmlState State => state;

    public MoleculeScale Scale => scale;

    public IReadOnlyList<string> Parameters => parameters;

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

    /// <summary>The same during a run, with another value for one symbol.</summary>
    public Expression Read(XElement owner, string id, Expression value) =>
        Math.ReadMath(owner, symbol =>
            !MathReader.IsTime(symbol) && symbol.Value.Trim() == id ? value : Lookup(symbol, Moment.Run)
        );

    /// <summary>Whether a tree plainly gives whole numbers.</summary>
    public bool IsWhole(Expression tree) =>
        tree switch
        {
            Number number => Amounts.IsWhole(number.Value),
            Variable variable => variable.Position >= FirstSpecies && variable != Time,
            Call { Operation: Operation.Floor or Operation.Ceiling } => true,
            Call { Operation: Operation.If } call => IsWhole(call.Second!) && IsWhole(call.Third!),
            Call call when KeepWhole.Contains(call.Operation) => IsWhole(call.First) && IsWhole(call.Second ?? call.First),
            _ => false,
        };

    /// <summary>Of events that are due together, the higher fires first. One that has none comes last.</summary>
    public double PriorityOf(XElement source) =>
        source.Child("priority") is not { HasElements: true } priority || document.Events.Count == 1 ? double.NegativeInfinity
        : Read(priority, Moment.Run) is Number { Value: not double.NaN } constant ? constant.Value
        : throw priority.Error(
            InputCode.SbmlUnsupported,
            $"{source.Title()} has a priority that changes within a run or over the sweep, which is not supported",
            "Make it a number."
        );

    /// <summary>The value of a symbol, which for a species is its molecules even if formulas read its concentration.</summary>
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
        try
        {
            return values[(symbol, moment)] = Find(symbol, symbol.Require("id"), moment);
        }
        catch (SweepFileException)
        {
            // The reading may go on, and must not take the next use for a circle.
            values.Remove((symbol, moment));
            throw;
        }
    }

    /// <summary>The molecules that the file starts a species at, or the first value of another symbol.</summary>
    public Expression Initial(XElement symbol)
    {
        if (document.InitialAssignments.TryGetValue(symbol.Require("id"), out var assignment))
        {
            return ToAmount(symbol, Read(assignment, Moment.Start), Moment.Start);
        }

        if (symbol.Number("initialConcentration") is { } concentration)
        {
            return ToMolecules(
                symbol,
                Math.Make(symbol, Operation.Multiply, new Number(concentration), Volume(symbol, Moment.Start))
            );
        }

        var value = symbol.Tag() switch
        {
            "species" => symbol.Number("initialAmount"),
            "compartment" => symbol.Number("size"),
            _ => symbol.Number("value"),
        };
        return symbol.Tag() == "speciesReference"
            ? WrittenStoichiometry(symbol)
            : ToMolecules(symbol, Require(symbol, value, symbol.Require("id")));
    }

    /// <summary>The molecules that a rule or an assignment means by a value.</summary>
    public Expression ToAmount(XElement symbol, Expression value, Moment moment) =>
        ToMolecules(
            symbol,
            IsConcentration(symbol) ? Math.Make(symbol, Operation.Multiply, value, Volume(symbol, moment)) : value
        );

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

    private Expression ToMolecules(XElement symbol, Expression amount) => Rescale(symbol, Operation.Multiply, amount);

    private Expression Rescale(XElement symbol, Operation operation, Expression value) =>
        scale.IsGiven && symbol.Tag() == "species" ? Math.Make(symbol, operation, value, scale.Of(symbol, parameters)) : value;

    private Expression Lookup(XElement use, Moment moment)
    {
        if (MathReader.IsTime(use))
        {
            return moment == Moment.Start ? new Number(0) : Time;
        }

        var id = use.Value.Trim();
        var symbol = document.Symbols.GetValueOrDefault(id)
            ?? throw use.Error(InputCode.UnknownName, $"unknown name '{id}'", Spelling.Suggest(id, document.Symbols.Keys));
        var amount = Rescale(symbol, Operation.Divide, Amount(symbol, moment));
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
            return kind switch
            {
                EventParameter.Steps => Steps(symbol, id),
                EventParameter.Scaled => new ScaledParameter(this, id).Value(Switch(symbol, id)),
                _ => Switch(symbol, id),
            };
        }

        return parameterPositions.TryGetValue(id, out var position) ? new Variable(position)
            : document.Rules.TryGetValue(id, out var rule) ? ToAmount(symbol, Read(rule, moment), moment)
            : moment == Moment.Start ? Initial(symbol)
            : Amount(symbol, Moment.Start);
    }

    private Expression Steps(XElement parameter, string id)
    {
        var steps = new List<(Expression Time, Expression Guard, Expression Value)>();
        foreach (
            var assignment in document.EventAssignments[id].OrderByDescending(each => PriorityOf(SbmlDocument.EventOf(each)))
        )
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
        var tree = Amount(parameter, Moment.Start);
        foreach (var (place, assignment) in document.EventAssignments[id].Index().Where(each => !state.Varies(each.Item)))
        {
            var last = SizeOf(SpeciesOf(SbmlState.SwitchOf(id))!.Value);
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
