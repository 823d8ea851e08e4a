using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads a model of one's own: its events and its environment.</summary>
internal static class ModelParser
{
    private const string Example = "- {jump: -1, rate: n}";

    /// <summary>The mapping that defines a model of one's own; null for the built-in one.</summary>
    public static Mapping? FindOwn(Node? node)
    {
        if (node is Sequence)
        {
            throw node.Error("the model is a list", "Put the list under events, as in model: {events: [...]}.");
        }

        if (node is Scalar)
        {
            new Scalar(node.Line, node.AsText("model")).OneOf("model", [AlleeModel.Name]);
        }

        return node as Mapping;
    }

    public static ModelDefinition Parse(Mapping model, ParameterSet parameters)
    {
        var fields = model.Fields("key of a model", "events", "environment");
        var environment = fields.TryGetValue("environment", out var node) ? Environment(node, parameters.Names) : null;
        string[] state = environment is null ? ["n"] : ["n", "e"];
        if (parameters.All.FirstOrDefault(parameter => state.Contains(parameter.Name)) is { } clash)
        {
            var meaning = clash.Name == "n" ? "the population size" : "the environment's value";
            throw new SweepFileException(
                clash.Line,
                $"{clash.Name} is {meaning} and cannot be a parameter",
                "Rename it. Names differ by case, so N will do."
            );
        }

        var items = fields.GetValueOrDefault("events") is Sequence { Items.Count: > 0 } list
            ? list.Items
            : throw (fields.GetValueOrDefault("events") ?? model).Error(
                "the model needs a list of events",
                $"Under events, write {Example}"
            );
        string[] names = [.. parameters.Names, "n", "t", .. state[1..]];
        var shares = new List<SizeShares>();
        var events = items.SelectMany((item, i) => Event(item, $"event {i + 1}", parameters.Names, names, shares)).ToArray();
        return events.Length <= ModelDefinition.EventLimit
            ? new(parameters.Names, ["n"], events) { Environment = environment, Shares = shares }
            : throw model.Error($"the events and their sizes are over the limit of {ModelDefinition.EventLimit}", "Use fewer.");
    }

    private static ModelEvent[] Event(Node node, string name, IReadOnlyList<string> constants, IReadOnlyList<string> names, List<SizeShares> shares)
    {
        var fields = node.AsMapping(name, Example).Fields("key of an event", "jump", "rate");
        if (!fields.TryGetValue("jump", out var jump) || !fields.TryGetValue("rate", out var rateNode))
        {
            throw node.Error($"{name} needs a jump and a rate", $"Write, for example, {Example}");
        }

        var rate = rateNode.AsFormula($"the rate of {name}", names);
        var title = $"{name} (rate {rate.Text})";
        if (jump is not Mapping group)
        {
            return [new(node.Line, title, rate, [new(0, JumpKind.Fixed, jump.AsFormula($"the jump of {name}", names))])];
        }

        var kinds = group.Fields("kind of group", "geometric", "poisson", "sizes");
        if (kinds.Count != 1)
        {
            throw group.Error(
                $"the jump of {name} needs one kind of group",
                "Write {geometric: 3}, {poisson: 3} or {sizes: {1: 0.7, 4: 0.3}}."
            );
        }

        var (kind, law) = kinds.Single();
        if (kind != "sizes")
        {
            var mean = Constant(law, $"the mean group of {name}", constants, names);
            return [new(node.Line, title, rate, [new(0, kind == "poisson" ? JumpKind.Poisson : JumpKind.Geometric, mean)])];
        }

        var table = law.AsMapping("sizes", "sizes: {1: 0.7, 4: 0.3}").Entries;
        var sizes = table.Select(entry => entry.Key.AsNumber("a size", -Model.SizeLimit, Model.SizeLimit, whole: true)).ToArray();
        if (sizes.Length == 0 || sizes.Distinct().Count() < sizes.Length)
        {
            throw law.Error($"the sizes of {name} must each be given once", "Write, for example, sizes: {1: 0.7, 4: 0.3}.");
        }

        shares.Add(new(node.Line, title, [.. table.Select(entry => Constant(entry.Value, "a probability", constants, names))]));
        return
        [
            .. from each in sizes.Zip(shares[^1].Probabilities)
            let part = new Formula(rate.Text, new Expression.Call(Operation.Multiply, each.Second.Tree, rate.Tree))
            select new ModelEvent(node.Line, title, part, [new(0, JumpKind.Fixed, Formula.Constant(each.First))]),
        ];
    }

    private static SwitchingDefinition Environment(Node node, IReadOnlyList<string> constants)
    {
        const string Both = "environment: {values: [-1, 1], leave_rates: [0.1, 0.3]}";
        var fields = node.AsMapping("environment", Both).Fields("key of an environment", "values", "leave_rates");
        Formula[] Two(string key) =>
            fields.GetValueOrDefault(key) is Sequence { Items.Count: 2 } list
                ? [.. list.Items.Select(item => Constant(item, key, constants, [.. constants, "n", "e"]))]
                : throw (fields.GetValueOrDefault(key) ?? node).Error(
                    $"the environment needs a list of two {key}",
                    $"Write, for example, {Both}"
                );
        return SwitchingDefinition.OfTwo(node.Line, Two("values"), Two("leave_rates"));
    }

    private static Formula Constant(Node node, string what, IReadOnlyList<string> constants, IReadOnlyList<string> names)
    {
        var formula = node.AsFormula(what, names);
        return formula.Uses.All(position => position < constants.Count)
            ? formula
            : throw node.Error($"{what} cannot depend on n or e", "Give a number or a formula of the parameters.");
    }
}
