using SweepCluster.Numerics.Methods;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads <c>methods</c>: a name, a list of names, or names with their options.</summary>
internal static class MethodParser
{
    public static IReadOnlyList<MethodRequest> Parse(Node? node)
    {
        node ??= new Scalar(1, "asymptotic");
        var fields = new Mapping(node.Line, [.. Entries(node)]).Fields("method", [.. MethodCatalog.All.Select(method => method.Name)]);
        if (fields.Count == 0)
        {
            throw node.Error("there is no method, so nothing to compute", "Name one, as in methods: [exact, asymptotic].");
        }

        fields.TryAdd(MethodCatalog.Exact.Name, new Scalar(node.Line, ""));
        return
        [
            .. MethodCatalog.All
                .Where(method => fields.ContainsKey(method.Name))
                .Select(method => new MethodRequest(method, Settings(method, fields[method.Name]))),
        ];
    }

    private static IEnumerable<(Scalar, Node)> Entries(Node node) => node switch
    {
        Mapping mapping => mapping.Entries,
        Sequence list => list.Items.SelectMany(Entries),
        Scalar { IsEmpty: false } name => [(name, new Scalar(name.Line, ""))],
        _ => [],
    };

    private static MethodSettings Settings(IMethod method, Node node)
    {
        if (method.Options.Count == 0 && node is not (Scalar { IsEmpty: true } or Mapping { Entries.Count: 0 }))
        {
            throw node.Error($"{method.Name} takes no options", $"Write just '{method.Name}:'.");
        }

        var fields = node.AsMapping($"the options of {method.Name}", $"{method.Name}: {{samples: 1000}}")
            .Fields($"option of {method.Name}", [.. method.Options.Select(option => option.Name)]);
        return new(method.Options
            .Where(option => fields.ContainsKey(option.Name))
            .ToDictionary(option => option, option => fields[option.Name].AsNumber(option.Name, option.Minimum, option.Maximum, option.IsWhole)));
    }
}
