using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Arrays;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads a model's interventions: each sets sizes, at given times or on a condition.</summary>
internal static class InterventionParser
{
    public const int CountLimit = 10_000;

    // Each that has draws keeps a copy of all the sizes.
    private const double DrawnSizesLimit = 1e7;

    private const int TimeLimit = 100_000;
    private const string Example = "- {at: [1, 2, 3], set: n + 10}";

    public static IReadOnlyList<Intervention> Parse(Node node, ModelScope scope)
    {
        if (node is not Sequence { Items.Count: <= CountLimit } list)
        {
            return node.IsEmpty
                ? []
                : throw node.Error(
                    node is Sequence ? InputCode.OverLimit : InputCode.WrongShape,
                    $"interventions must be a list, within the limit of {CountLimit}",
                    $"Under it, write {Example}"
                );
        }

        var interventions = new List<Intervention>();
        var times = 0;
        var drawn = 0;
        foreach (var (i, item) in list.Items.Index())
        {
            foreach (var each in Expand(item, $"intervention {i + 1}", scope, CountLimit - interventions.Count))
            {
                interventions.Add(each);
                times += each.Times.Length + each.TimeFormulas.Length;
                drawn += each.Update is null ? 0 : 1;
                if (times > TimeLimit)
                {
                    throw TooManyTimes(item);
                }

                if (drawn * scope.Species.Count > DrawnSizesLimit)
                {
                    var cause = "the interventions with draws, times the species, are over the limit of 1e7";
                    throw item.Error(InputCode.OverLimit, cause, "Use fewer, as by moving the for into set.");
                }
            }
        }

        return interventions;
    }

    // Turns that have one trigger and set different species happen at once. Any others are interventions of their own.
    private static IEnumerable<Intervention> Expand(Node node, string name, ModelScope scope, int most)
    {
        var fields = node.AsMapping(name, Example).Fields("key of an intervention", "at", "when", "set", "for", "where");
        fields.Remove("for", out var loops);
        fields.Remove("where", out var where);
        if (fields.Count != 2 || !fields.TryGetValue("set", out var set))
        {
            throw node.Error(
                fields.Count == 3 ? InputCode.ConflictingKeys : InputCode.MissingKey,
                $"{name} needs set, and either at or when",
                $"Write {Example} or - {{when: n > 100, set: 50}}"
            );
        }

        var turns = scope.Reader.Turns(loops, where, name, Turn.None).Take(CountLimit + 1).ToList();
        var trigger = fields.GetValueOrDefault("when") ?? fields["at"];
        if (
            loops is not null
            && turns is [var first, ..]
            && !trigger.Words().Intersect(first.Indices).Any()
            && SetsOwnSpecies(set, turns, name, scope)
        )
        {
            var keys = ((Mapping)node).Entries.Where(entry => entry.Value == loops || entry.Value == where);
            return [Read(node, name, fields, new Mapping(set.Line, [.. keys, .. ((Mapping)set).Entries]), scope)];
        }

        bool MayHappen(Turn turn) =>
            loops is null
            || !fields.ContainsKey("when")
            || !TemplateReader.Blaming(trigger, $"the condition of {name}", () =>
                scope.Reader.ParseOrThrow(trigger, name, turn).IsZero(turn)
            );
        return turns.Count <= most
            ? turns.Where(MayHappen).Select(turn => Read(node, name, fields, set, scope.At(turn)))
            : throw node.Error(InputCode.OverLimit, $"the interventions are over the limit of {CountLimit}", "Use fewer.");
    }

    private static bool SetsOwnSpecies(Node set, List<Turn> turns, string name, ModelScope scope)
    {
        var seen = new HashSet<int>();
        return set is Mapping { Entries.Count: > 0 } map
            && map.Entries.All(entry => scope.Keys.Knows(entry.Key.Text))
            && turns.SelectMany(turn => scope.Keys.Read(map, turn, name).Keys).All(seen.Add);
    }

    private static SweepFileException TooManyTimes(Node node) =>
        node.Error(InputCode.OverLimit, $"the times of the interventions are over the limit of {TimeLimit}", "Give fewer.");

    private static Intervention Read(Node node, string name, Dictionary<string, Node> fields, Node set, ModelScope scope)
    {
        var title = $"{name}{scope.Turn}";
        var update = UpdateParser.IsNeededFor(set) ? UpdateParser.Parse(set, name, scope, rounds: true) : null;
        var assignments = update?.Assignments ?? Assignments(set, name, scope);
        if (fields.TryGetValue("when", out var when))
        {
            var what = $"the condition of {name}";
            var condition = scope.RequireCondition(scope.Read(when, what), when, what);
            return new(node.Line, title, [], condition, assignments) { Update = update };
        }

        var at = new AxisNotation("at", scope.Parameters).Expand(fields["at"]);
        var formulas = new List<Formula>();
        var ranges = new List<TimeRange>();
        var numbers = new List<Node>();
        foreach (var item in Items(at))
        {
            var range =
                item is Mapping written && FormulaRange.HasFormulas(written)
                    ? new(written, RangeEnd.Included)
                    : item as FormulaRange;
            if (range is not null)
            {
                ranges.Add(range.ToTimes(name, scope, Times));
                continue;
            }

            var formula = item is Scalar ? scope.ReadConstant(item, $"the time of {name}") : null;
            if (formula?.Uses.Count > 0)
            {
                formulas.Add(formula);
            }
            else
            {
                numbers.Add(formula is null ? item : new Scalar(item.Line, NumberText.Exact(formula.Evaluate([]))));
            }
        }

        double[] times = numbers.Count > 0 ? Times(new Sequence(at.Line, numbers)) : [];
        return new(node.Line, title, times, null, assignments)
        {
            TimeFormulas = [.. formulas],
            TimeRanges = [.. ranges],
            Update = update,
        };
    }

    private static IEnumerable<Node> Items(Node node) =>
        node is Sequence { Items.Count: > 0 } list ? list.Items.SelectMany(Items) : [node];

    private static double[] Times(Node list)
    {
        var axis = AxisParser.Parse("at", list, time => time is >= 0 and <= double.MaxValue ? null : "a finite time, 0 or more");
        return axis.Written <= TimeLimit ? [.. axis.Values.Order()] : throw TooManyTimes(list);
    }

    private static void RefuseSettingValue(Scalar key, string name, ModelScope scope)
    {
        var isParameter = scope.Parameters.Contains(key.Text);
        if (isParameter || scope.Defined.Contains(key.Text))
        {
            throw key.Error(
                InputCode.UnknownName,
                $"{key.Text} is {(isParameter ? "a parameter" : "a parameter or a formula of the model")}, "
                    + $"and {name} can set only species",
                $"For a change at a date, let the rate read if(t < 5, {key.Text}, 0). On a condition, set a species from 0 to 1, "
                    + "and let the rate read that."
            );
        }
    }

    private static void RefuseRandomJump(Node size, string name, string species)
    {
        if (EventParser.Kinds.FirstOrDefault(kind => (size as Mapping)?[kind] is not null) is { } kind)
        {
            throw size.Error(
                InputCode.WrongShape,
                $"{kind} is a random jump of an event, and {name} takes a new size",
                $"Write a formula, as in set: {{{species}: {(kind == "loss" ? $"0.5*{species}" : $"{species} + 3")}}}."
            );
        }
    }

    private static Assignment[] Assignments(Node set, string name, ModelScope scope)
    {
        Assignment Assign(int species, Node node, ModelScope within)
        {
            if (node is Scalar scalar && scalar.Text.StartsWith('+'))
            {
                var own = scope.Species[species];
                throw node.Error(
                    InputCode.Ambiguous,
                    $"in {name}, '{scalar.Text}' could be the new size or the change",
                    $"Write {own} + {scalar.Text[1..].Trim()} to add, or leave the + out."
                );
            }

            RefuseRandomJump(node, name, scope.Species[species]);
            var size = within.Rounded(within.Read(node, $"the size that {name} sets"), node);
            var violation = size.Uses.Count == 0 ? ModelParameters.SizeViolation(size.Evaluate([])) : null;
            return violation is null
                ? new(species, size)
                : throw node.Error(
                    InputCode.BadValue,
                    $"{name} cannot set {scope.Species[species]} to {size.Text}",
                    $"Give the new size, {violation}, or a formula such as max(0, {scope.Species[species]} - 10)."
                );
        }

        if (set is Mapping { Entries.Count: > 0 } map)
        {
            foreach (var entry in map.Entries.Where(entry => !scope.Keys.Knows(entry.Key.Text)))
            {
                RefuseSettingValue(entry.Key, name, scope);
                RefuseRandomJump(map with { Entries = [entry] }, name, scope.Species[0]);
            }

            return
            [
                .. scope
                    .Keys.Read(map, scope.Turn, name)
                    .Select(each => Assign(each.Key, each.Value.Value, scope.At(each.Value.Turn))),
            ];
        }

        var first = scope.Keys.Example;
        return scope.Species.Count == 1
            ? [Assign(0, set, scope)]
            : throw set.Error(
                InputCode.WrongShape,
                $"{name} must say which species it sets",
                $"Write, for example, set: {{{first}: {first} + 10}}."
            );
    }
}
