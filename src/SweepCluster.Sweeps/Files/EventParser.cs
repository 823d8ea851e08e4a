using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads a model's events: each a jump or a reaction, with its rate.</summary>
/// <param name="notes">Collects what is allowed but likely a mistake.</param>
internal sealed class EventParser(ModelScope scope, List<SweepNote> notes)
{
    private const string Example = "- {jump: -1, rate: n}";

    private readonly List<SizeShares> shares = [];

    /// <summary>The keys of random jumps.</summary>
    public static IReadOnlyList<string> Kinds { get; } = ["geometric", "poisson", "sizes", "loss"];

    public IReadOnlyList<SizeShares> Shares => shares;

    public IReadOnlyList<ModelEvent> Parse(Node? node, Mapping model)
    {
        if (node is not Sequence { Items.Count: > 0 } list)
        {
            throw (node ?? model).Error(
                InputCode.WrongShape,
                "the model needs a list of events",
                $"Under events, write {Example}"
            );
        }

        var events = list
            .Items.SelectMany((item, i) => Event(item, $"event {i + 1}"))
            .Take(ModelDefinition.EventLimit + 1)
            .ToArray();
        return events.Length <= ModelDefinition.EventLimit
            ? events
            : throw model.Error(
                InputCode.OverLimit,
                $"the events and their sizes are over the limit of {ModelDefinition.EventLimit}",
                "Use fewer."
            );
    }

    private IEnumerable<ModelEvent> Event(Node node, string name)
    {
        var fields = node.AsMapping(name, Example).Fields("key of an event", "jump", "reaction", "rate", "mass_action", "name");
        name = fields.TryGetValue("name", out var given) ? $"event '{given.AsText($"the name of {name}")}'" : name;
        if (fields.ContainsKey("reaction"))
        {
            return [Reaction(node, name, fields)];
        }

        if (fields.TryGetValue("mass_action", out var constant))
        {
            throw constant.Error(
                InputCode.ConflictingKeys,
                $"{name} has mass_action but no reaction",
                "Give a reaction, as in A + B -> C, or a jump and a rate."
            );
        }

        if (!fields.TryGetValue("jump", out var jump) || !fields.TryGetValue("rate", out var rateNode))
        {
            throw node.Error(InputCode.MissingKey, $"{name} needs a jump and a rate", $"Write, for example, {Example}");
        }

        // Each combination of tabulated sizes is an event of its own, with its share of the rate.
        var rate = scope.Read(rateNode, $"the rate of {name}");
        IEnumerable<ModelEvent> parts = [new(node.Line, $"{name} (rate {rate.Text})", rate, [])];
        foreach (var (species, law) in JumpsBySpecies(jump, name))
        {
            var outcomes = Outcomes(law, species, name, node.Line, rate);
            parts = parts.SelectMany(part => outcomes.Select(outcome => Extend(part, outcome)));
        }

        return parts;
    }

    private ModelEvent Extend(ModelEvent part, Outcome outcome)
    {
        var rate = part.Rate;
        if (outcome.Probability is { } share)
        {
            rate = scope.Budget.Compile(rate.Text, new Call(Operation.Multiply, share.Tree, rate.Tree), part.Line, part.Name);
        }

        return part with
        {
            Rate = rate,
            Changes = [.. part.Changes, outcome.Change],
        };
    }

    private IEnumerable<(int Species, Node Law)> JumpsBySpecies(Node jump, string name)
    {
        var keys = (jump as Mapping)?.Entries.Select(entry => entry.Key.Text).ToArray() ?? [];
        var namesKind = keys.Any(key => Kinds.Contains(key, StringComparer.OrdinalIgnoreCase));
        if (keys.Any(scope.Species.Contains) || (keys.Length > 0 && !namesKind && scope.Species is not ["n"]))
        {
            return ModelScope
                .BySpecies((Mapping)jump, scope.Species, $"the jump of {name}")
                .Select(each => (each.Key, each.Value.Value));
        }

        var first = scope.Species[0];
        return scope.Species.Count == 1
            ? [(0, jump)]
            : throw jump.Error(
                InputCode.WrongShape,
                $"the jump of {name} must say which species it changes",
                $"Write, for example, jump: {{{first}: 1}} or jump: {{{first}: {{geometric: 3}}}}."
            );
    }

    private Outcome[] Outcomes(Node jump, int species, string name, int line, Formula rate)
    {
        if (jump is not Mapping group)
        {
            return [new(new(species, JumpKind.Fixed, scope.Read(jump, $"the jump of {name}")))];
        }

        var kinds = group.Fields("kind of group", Kinds);
        if (kinds.Count != 1)
        {
            throw group.Error(
                InputCode.WrongShape,
                $"the jump of {name} needs one kind of group",
                "Write {geometric: 3}, {poisson: 3}, {sizes: {1: 0.7, 4: 0.3}} or {loss: 0.5}."
            );
        }

        var (kind, law) = kinds.Single();
        if (kind == "loss")
        {
            return [new(new(species, JumpKind.Loss, scope.Read(law, $"the loss of {name}")))];
        }

        if (kind != "sizes")
        {
            var mean = scope.ReadConstant(law, $"the mean group of {name}");
            return [new(new(species, kind == "poisson" ? JumpKind.Poisson : JumpKind.Geometric, mean))];
        }

        var table = law.AsMapping("sizes", "sizes: {1: 0.7, 4: 0.3}").Entries;
        var sizes = table.Select(entry => entry.Key.AsNumber("a size", -Model.SizeLimit, Model.SizeLimit, whole: true)).ToArray();
        if (sizes.Length == 0 || sizes.Distinct().Count() < sizes.Length)
        {
            throw law.Error(
                InputCode.WrongShape,
                $"the sizes of {name} must each be given once",
                "Write, for example, sizes: {1: 0.7, 4: 0.3}."
            );
        }

        Formula[] probabilities = [.. table.Select(entry => scope.ReadConstant(entry.Value, "a probability"))];
        shares.Add(new(line, $"{name} (rate {rate.Text})", probabilities));
        var changes = sizes.Select(size => new Change(species, JumpKind.Fixed, Formula.Constant(size)));
        return [.. changes.Zip(probabilities, (change, share) => new Outcome(change, share))];
    }

    private ModelEvent Reaction(Node node, string name, Dictionary<string, Node> fields)
    {
        if (fields.TryGetValue("jump", out var jump))
        {
            throw jump.Error(InputCode.ConflictingKeys, $"{name} has both a jump and a reaction", "Keep one of them.");
        }

        var reaction = Files.Reaction.Parse(fields["reaction"], scope.Species, name);
        var isMassAction = fields.ContainsKey("mass_action");
        if (isMassAction == fields.ContainsKey("rate"))
        {
            throw node.Error(
                isMassAction ? InputCode.ConflictingKeys : InputCode.MissingKey,
                $"{name} needs either rate or mass_action",
                "Give rate for the whole rate, or mass_action for the rate per combination of reactants."
            );
        }

        var key = isMassAction ? "mass_action" : "rate";
        var given = scope.Read(fields[key], $"the {key} of {name}");
        var title = $"{name} ({reaction.Text}, {key} {given.Text})";
        var readsReactant = reaction.Reactants.Keys.Any(species => given.Uses.Contains(scope.SizeOf(species).Position));
        if (isMassAction && readsReactant)
        {
            notes.Add(
                new(
                    InputCode.SuspectFormula,
                    $"In {title}, the reactants multiply the rate once more. If {given.Text} is the whole rate, write rate."
                )
            );
        }
        else if (!isMassAction && !readsReactant && reaction.Reactants.Count > 0)
        {
            notes.Add(
                new(
                    InputCode.SuspectFormula,
                    $"In {title}, the rate is the whole rate and reads no reactant. For a rate per individual, write mass_action."
                )
            );
        }

        // A rate that is above 0 with no reactant at all is a fault where it leads below 0, and else as its author wants it.
        var groups = reaction
            .Reactants.Where(each => each.Value > 1 && !isMassAction)
            .Select(each => (each.Key, (double)each.Value));
        notes.AddRange(
            ShortReactant.Describe([.. ShortReactant.Find(title, given.Tree, groups, scope.Parameters.Count, scope.Species)])
        );
        var rate = isMassAction
            ? scope.Budget.Compile(given.Text, reaction.MassAction(given.Tree, scope), node.Line, title)
            : given;
        return new(node.Line, title, rate, reaction.Changes);
    }

    /// <param name="Probability">Null if it is the only one.</param>
    private sealed record Outcome(Change Change, Formula? Probability = null);
}
