using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Arrays;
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
                node is null ? "the model needs a list of events, or a step" : "the model needs a list of events",
                $"Under events, write {Example}"
            );
        }

        // All the turns are counted before any is written out.
        var written = new List<WrittenEvent>();
        var count = 0;
        foreach (var (i, item) in list.Items.Index())
        {
            written.Add(Read(item, $"event {i + 1}", ModelDefinition.EventLimit - count));
            count += written[^1].Turns.Count;
            CheckCount(count, item);
        }

        var events = new List<ModelEvent>(count);
        foreach (var each in written)
        {
            var made = each.Fields.ContainsKey("reaction")
                ? Reactions(each)
                : each.Turns.SelectMany(turn => Jumps(each, scope.At(turn)));
            foreach (
                var source in made.Where(source =>
                    source.Changes.Length > 0 && !(each.DropsZeros && source.Rate.Tree is Number { Value: 0 })
                )
            )
            {
                events.Add(source);
                CheckCount(events.Count, each.Node);
            }

            if (each.Turns.Count == 0 && each.Fields.ContainsKey("for"))
            {
                notes.Add(
                    new(
                        InputCode.NoEffect,
                        $"No turn of {each.Name} (line {each.Node.Line}) has a rate above 0, so it never happens."
                    )
                );
            }
        }

        return events;
    }

    private static void CheckCount(double count, Node item)
    {
        if (count > ModelDefinition.EventLimit)
        {
            var cause = $"the events and their sizes are over the limit of {ModelDefinition.EventLimit}";
            throw item.Error(
                InputCode.OverLimit,
                cause,
                "Use fewer. Those whose rate is 0, or that a where leaves out, do not count."
            );
        }
    }

    private WrittenEvent Read(Node node, string name, int most)
    {
        var fields = node.AsMapping(name, Example)
            .Fields("key of an event", "jump", "reaction", "rate", "mass_action", "name", "for", "where");
        name = fields.TryGetValue("name", out var given) ? $"event '{given.AsText($"the name of {name}")}'" : name;
        var turns = scope.Reader.Turns(fields.GetValueOrDefault("for"), fields.GetValueOrDefault("where"), name, Turn.None);
        var dropsZeros = fields.ContainsKey("for") || scope.Keys.Arrays.Simplifies;
        var key = fields.ContainsKey("rate") ? "rate" : "mass_action";
        if (dropsZeros && fields.TryGetValue(key, out var rate))
        {
            var what = $"the {key} of {name}";
            var all = turns;
            turns = TemplateReader.Blaming(rate, what, () =>
                all.Where(turn => !scope.Reader.Parse(rate, what, turn).IsZero(turn)).Take(most + 1).ToList()
            );
        }

        return new(node, name, fields, [.. turns.Take(most + 1)], dropsZeros);
    }

    private IEnumerable<ModelEvent> Jumps(WrittenEvent written, ModelScope within)
    {
        var (node, name, fields, _, _) = written;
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
        var rate = within.Read(rateNode, $"the rate of {name}");
        var title = $"{name}{within.Turn} (rate {rate.Text})";
        Outcome[][] laws =
        [
            .. JumpsBySpecies(jump, name, within.Turn)
                .Select(each => Outcomes(each.Law, each.Species, name, node.Line, title, scope.At(each.Turn))),
        ];
        var combinations = laws.Aggregate(1.0, (product, outcomes) => product * outcomes.Length);
        CheckCount(combinations, node);
        return Enumerable.Range(0, (int)combinations).Select(number => Combine(new(node.Line, title, rate, []), laws, number));
    }

    // The last species' size varies fastest with the number of the combination.
    private ModelEvent Combine(ModelEvent whole, Outcome[][] laws, int number)
    {
        var chosen = new Outcome[laws.Length];
        for (var i = laws.Length - 1; i >= 0; number /= laws[i--].Length)
        {
            chosen[i] = laws[i][number % laws[i].Length];
        }

        var rate = whole.Rate;
        foreach (var share in chosen.Select(each => each.Probability).OfType<Formula>())
        {
            rate = scope.Budget.Compile(rate.Text, new Call(Operation.Multiply, share.Tree, rate.Tree), whole.Line, whole.Name);
        }

        return whole with { Rate = rate, Changes = Array.ConvertAll(chosen, each => each.Change) };
    }

    private IEnumerable<(int Species, Node Law, Turn Turn)> JumpsBySpecies(Node jump, string name, Turn turn)
    {
        var keys = (jump as Mapping)?.Entries.Select(entry => entry.Key.Text).ToArray() ?? [];
        var namesKind = keys.Any(key => Kinds.Contains(key, StringComparer.OrdinalIgnoreCase));
        if (keys.Any(scope.Keys.Knows) || (keys.Length > 0 && !namesKind && scope.Species is not ["n"]))
        {
            return scope
                .Keys.Read((Mapping)jump, turn, $"the jump of {name}")
                .Select(each => (each.Key, each.Value.Value, each.Value.Turn));
        }

        var first = scope.Species[0].Contains('[') ? $"\"{scope.Keys.Example}[i]\"" : scope.Species[0];
        return scope.Species.Count == 1
            ? [(0, jump, turn)]
            : throw jump.Error(
                InputCode.WrongShape,
                $"the jump of {name} must say which species it changes",
                $"Write, for example, jump: {{{first}: 1}} or jump: {{{first}: {{geometric: 3}}}}."
            );
    }

    private Outcome[] Outcomes(Node jump, int species, string name, int line, string title, ModelScope within)
    {
        if (jump is not Mapping group)
        {
            return [new(new(species, JumpKind.Fixed, within.Read(jump, $"the jump of {name}")))];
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
            return [new(new(species, JumpKind.Loss, within.Read(law, $"the loss of {name}")))];
        }

        if (kind != "sizes")
        {
            var mean = within.ReadConstant(law, $"the mean group of {name}");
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

        Formula[] probabilities = [.. table.Select(entry => within.ReadConstant(entry.Value, "a probability"))];
        shares.Add(new(line, title, probabilities));
        var changes = sizes.Select(size => new Change(species, JumpKind.Fixed, Formula.Constant(size)));
        return [.. changes.Zip(probabilities, (change, share) => new Outcome(change, share))];
    }

    private IEnumerable<ModelEvent> Reactions(WrittenEvent written)
    {
        var (node, name, fields, turns, _) = written;
        if (fields.TryGetValue("jump", out var jump))
        {
            throw jump.Error(InputCode.ConflictingKeys, $"{name} has both a jump and a reaction", "Keep one of them.");
        }

        var reaction = Reaction.Parse(fields["reaction"], scope.Keys, name);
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
        var what = $"the {key} of {name}";
        return turns.Select(turn =>
        {
            var own = reaction(turn);
            var given = scope.At(turn).Read(fields[key], what);
            var title = $"{name}{turn} ({own.Text}, {key} {given.Text})";
            if (turn == turns[0])
            {
                NoteLikelyMistakes(own, given, title, isMassAction);
            }

            var isZero = written.DropsZeros && given.Tree is Number { Value: 0 };
            var rate =
                isMassAction && !isZero
                    ? scope.Budget.Compile(given.Text, own.MassAction(given.Tree, scope), node.Line, title)
                    : given;
            return new ModelEvent(node.Line, title, rate, own.Changes);
        });
    }

    private void NoteLikelyMistakes(Reaction reaction, Formula given, string title, bool isMassAction)
    {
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
    }

    /// <param name="Turns">Those in which its rate may be above 0.</param>
    /// <param name="DropsZeros">Whether it is left out where its rate is plainly 0.</param>
    private sealed record WrittenEvent(Node Node, string Name, Dictionary<string, Node> Fields, List<Turn> Turns, bool DropsZeros);

    /// <param name="Probability">Null if it is the only one.</param>
    private sealed record Outcome(Change Change, Formula? Probability = null);
}
