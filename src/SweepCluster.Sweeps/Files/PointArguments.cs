using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads the words after <c>point</c> as a sweep: a file with overrides, or values for the Allee model.</summary>
public static class PointArguments
{
    private static readonly string[] SweepKeys = ["start", "start_from", "target", "failure", "max_size", "seed"];
    private static readonly string[] OptionKeys = [MethodOption.Horizons.Name, MethodOption.Quantiles.Name];

    // Each output that a word can ask for, and the option that its value sets.
    private static readonly Dictionary<string, string> OutputOptions = new(StringComparer.OrdinalIgnoreCase)
    {
        ["sensitivity"] = "parameters",
        ["distribution"] = "times",
        ["prehistory"] = "times",
    };

    /// <exception cref="SweepFileException">They make no sweep.</exception>
    public static SweepDefinition Read(string[] words, IReadOnlyDictionary<string, string>? given = null) =>
        NamesFile(words) ? SweepParser.Load(words[0], words[1..], given) : SweepParser.Interpret(ToSweepFile(words), "", "point");

    // Not the B of "B = 2", which is a mistake of another kind.
    public static bool NamesFile(string[] words) =>
        !words[0].Contains('=') && (Path.HasExtension(words[0]) || File.Exists(words[0]));

    private static Mapping ToSweepFile(string[] words)
    {
        List<(Scalar Key, Node Value)> keys = [];
        List<(Scalar Key, Node Value)> options = [];
        List<(Scalar Key, Node Value)> outputs = [];
        List<(Scalar Key, Node Value)> parameters = [];
        foreach (var word in words)
        {
            if (word.Split('=', 2, StringSplitOptions.TrimEntries) is not [var key, var value])
            {
                const string Fix = "Write, for example, B=2 r=0.001 N=50, with no space around the =.";
                throw new SweepFileException(InputCode.BadArgument, null, $"'{word}' is not NAME=VALUE", Fix);
            }

            if (OptionKeys.Contains(key, StringComparer.OrdinalIgnoreCase))
            {
                options.Add((Text(key), ReadList(value)));
            }
            else if (OutputOptions.TryGetValue(key, out var option))
            {
                outputs.Add((Text(key), new Mapping(1, value == "all" ? [] : [(Text(option), ReadList(value))])));
            }
            else
            {
                var list = SweepKeys.Contains(key, StringComparer.OrdinalIgnoreCase) ? keys : parameters;
                list.Add((Text(key), value.StartsWith('{') ? YamlReader.Read(value) : Text(value)));
            }
        }

        bool Takes(IMethod method, Scalar key) =>
            method.Options.Any(option => option.Name.Equals(key.Text, StringComparison.OrdinalIgnoreCase));
        Node OptionsOf(IMethod method) => new Mapping(1, options.FindAll(option => Takes(method, option.Key)));
        var methods = new Mapping(1, [.. MethodCatalog.All.Select(method => (Text(method.Name), OptionsOf(method)))]);
        keys.Add((Text("parameters"), new Mapping(1, parameters)));
        keys.Add((Text("methods"), methods));
        keys.Add((Text("outputs"), new Mapping(1, outputs)));
        return new(1, keys);
    }

    // A shell would take the brackets for a pattern, so a list needs none.
    private static Node ReadList(string value) =>
        value is ['[' or '{', ..] ? YamlReader.Read(value)
        : value.Contains(',') && !value.Contains('(') ? YamlReader.Read($"[{value}]")
        : Text(value);

    private static Scalar Text(string text) => new(1, text);
}
