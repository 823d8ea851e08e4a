using System.Globalization;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads a sweep file. Every fault comes out as a <see cref="SweepFileException"/>.</summary>
internal static class SweepParser
{
    private const int NameLimit = 200;

    public static SweepDefinition Load(string path) => Parse(SweepText.Read(path), Path.GetFileNameWithoutExtension(path));

    public static SweepDefinition Parse(string text, string defaultName) => Interpret(YamlReader.Read(text), text, defaultName);

    public static SweepDefinition Interpret(Node root, string text, string defaultName)
    {
        var fields = root.AsMapping("a sweep file", "parameters: {B: 2, r: 0.1, N: 50}")
            .Fields("key", "name", "model", "parameters", "where", "start", "target", "max_size", "seed", "methods");
        if (fields.TryGetValue("model", out var model))
        {
            new Scalar(model.Line, model.AsText("model")).OneOf("model", [AlleeModel.Name]);
        }

        var parameters = ParameterParser.Parse(fields.GetValueOrDefault("parameters") ?? new Scalar(root.Line, ""));
        var names = parameters.Names;
        Rule? Optional(string key) => fields.TryGetValue(key, out var node) ? new(key, node.Line, node.AsFormula(key, names)) : null;

        var rules = new GridRules(Optional("where"), Optional("start"), Optional("target"), Optional("max_size"));
        var grid = new Grid(parameters, rules);
        ParameterParser.RefuseUnused(parameters, rules.All);
        return new(
            Name(fields.GetValueOrDefault("name"), defaultName),
            text,
            root.Digest(default),
            grid,
            fields.TryGetValue("seed", out var seed) ? Seed(seed) : 1,
            MethodParser.Parse(fields.GetValueOrDefault("methods")));
    }

    private static string Name(Node? node, string defaultName) =>
        (node?.AsText("name") ?? defaultName) is { Length: > 0 and <= NameLimit } name && !name.Any(char.IsControl)
            ? name
            : throw new SweepFileException(
                node?.Line, "this cannot be a sweep's name", $"Give a name of 1 to {NameLimit} characters on one line.");

    private static long Seed(Node node) =>
        long.TryParse(node.AsText("seed"), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var seed)
            ? seed
            : (long)node.AsNumber("seed", -1e15, 1e15, whole: true);
}
