using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Files;

/// <summary>Applies <c>--set KEY=VALUE</c> to a file's nodes, so that an override is checked like anything in the file.</summary>
internal static class Overrides
{
    private const int Line = SweepFileException.CommandLine;
    private const int DepthLimit = 8;

    /// <param name="keys">The file's own keys. Any other is a parameter's, unless dots give its whole path.</param>
    public static Mapping Apply(
        Mapping root,
        IEnumerable<string> overrides,
        IReadOnlyCollection<string> keys,
        ModelParameters model
    )
    {
        var seen = new HashSet<string>();
        foreach (var text in overrides)
        {
            var (path, value) = Read(text);
            path = WholePath(path, (root["parameters"] as Mapping)?.Entries ?? [], keys);

            // Only the user's own names differ by case.
            var hasName = path.Length > 1 && path[0].Equals("parameters", StringComparison.OrdinalIgnoreCase);
            string Spell(string key, int depth) =>
                hasName && depth == 1 ? model.Spell(key)
                : IsOwnName(path, depth, key) ? key
                : key.ToLowerInvariant();
            root = seen.Add(string.Join('.', path.Select(Spell)))
                ? With(root, [.. path.Select(Spell)], 0, value, Spell)
                : throw new SweepFileException(
                    InputCode.Duplicate,
                    Line,
                    $"{path[^1]} is set twice",
                    $"Keep one, or list the values: '{path[^1]}=[1, 2]'."
                );
        }

        return root;
    }

    // A species under start or max_size, or a name under tables, labels or define.
    private static bool IsOwnName(string[] path, int depth, string key) =>
        depth switch
        {
            1 => (HasSpecies(path) && !AxisParser.IsRangeKey(key)) || path[0].ToLowerInvariant() is "tables" or "labels",
            2 =>
                path[0].Equals("model", StringComparison.OrdinalIgnoreCase)
                && path[1].Equals("define", StringComparison.OrdinalIgnoreCase),
            _ => false,
        };

    private static bool HasSpecies(string[] path) =>
        ModelParameters.SpeciesKeys.Contains(path[0], StringComparer.OrdinalIgnoreCase);

    // Dots separate keys, except within a parameter's name, as in r.max.
    private static string[] WholePath(
        string[] path,
        IReadOnlyList<(Scalar Key, Node Value)> parameters,
        IReadOnlyCollection<string> keys
    )
    {
        Node? Given(string name) => parameters.FirstOrDefault(entry => entry.Key.Text == name).Value;
        var isQualified = path.Length > 1 && path[0].Equals("parameters", StringComparison.OrdinalIgnoreCase);
        var parts = isQualified ? path[1..] : path;
        var name = string.Join('.', parts);
        if (Given(name) is not null)
        {
            return ["parameters", name];
        }

        if (!isQualified && keys.Contains(path[0], StringComparer.OrdinalIgnoreCase))
        {
            return HasSpecies(path) && path.Length > 2 && !AxisParser.IsRangeKey(path[^1])
                ? [path[0], string.Join('.', path[1..])]
                : path;
        }

        var owner = string.Join('.', parts[..^1]);
        return parts.Length > 1 && (AxisParser.IsRangeKey(parts[^1]) || Given(owner) is not null)
            ? ["parameters", owner, parts[^1]]
            : ["parameters", name];
    }

    private static (string[] Path, Node Value) Read(string text)
    {
        var sides = text.Split('=', 2, StringSplitOptions.TrimEntries);
        var path = sides[0].Split('.');
        var value = sides[^1];
        if (sides.Length < 2 || path.Length > DepthLimit || path.Contains("") || text.Any(char.IsControl))
        {
            throw new SweepFileException(
                InputCode.BadArgument,
                Line,
                $"'{text}' is not KEY=VALUE",
                "Write, for example, --set N=100, with no spaces."
            );
        }

        try
        {
            return (path, value is ['[' or '{' or '"', ..] ? Relocate(YamlReader.Read(value)) : new Scalar(Line, value));
        }
        catch (SweepFileException error)
        {
            throw new SweepFileException(error.Code, Line, error.Message, error.Fix);
        }
    }

    private static Node Relocate(Node node) =>
        node switch
        {
            Sequence list => new Sequence(Line, [.. list.Items.Select(Relocate)]),
            Mapping map => new Mapping(
                Line,
                [.. map.Entries.Select(each => (each.Key with { Line = Line }, Relocate(each.Value)))]
            ),
            _ => node with { Line = Line },
        };

    private static Mapping With(Node? parent, string[] path, int depth, Node value, Func<string, int, string> spell)
    {
        // An option added to no methods at all would quietly drop the default ones.
        List<(Scalar Key, Node Value)> entries = (depth, path[0], parent) switch
        {
            (1, "methods", null) => throw new SweepFileException(
                InputCode.MissingKey,
                Line,
                "the file names no methods",
                "Set all: 'methods=[ssa]'."
            ),
            (_, _, null) => [],
            (1, "methods" or "outputs", _) => [.. MethodParser.Entries(parent)],
            _ => [.. parent.AsMapping(depth == 0 ? "a sweep file" : path[depth - 1], "{key: value}").Entries],
        };
        var at = entries.FindIndex(entry => spell(entry.Key.Text, depth) == path[depth]);
        var child = depth == path.Length - 1 ? value : With(at < 0 ? null : entries[at].Value, path, depth + 1, value, spell);
        if (at < 0)
        {
            entries.Add((new(Line, path[depth]), child));
        }
        else
        {
            entries[at] = (depth == path.Length - 1 ? new(Line, path[depth]) : entries[at].Key, child);
        }

        return new(parent?.Line ?? Line, entries);
    }
}
