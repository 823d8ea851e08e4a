using System.Reflection;
using System.Text.RegularExpressions;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Storage;

/// <summary>
/// The statements in the .sql files beside the code, as <c>file/name</c>. Each follows a <c>-- name:</c> line, and may include
/// another as <c>{name}</c>. <c>{quantities}</c> stands for the columns of all the quantities.
/// </summary>
public static partial class Sql
{
    private const string Folder = "queries/";

    private static readonly Dictionary<string, string> Statements = Load(typeof(Sql).Assembly);

    public static string Get(string name) => Statements[name];

    public static Dictionary<string, string> Load(Assembly assembly)
    {
        var statements = new Dictionary<string, string>();
        statements["results/quantities"] = string.Join(", ", Quantities.All.Select(Quantities.Column));
        var resources = assembly.GetManifestResourceNames().Where(name => name.StartsWith(Folder, StringComparison.Ordinal));
        foreach (var resource in resources)
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(resource)!);
            foreach (var section in reader.ReadToEnd().Split("-- name: ").Skip(1).Select(text => text.Split('\n', 2)))
            {
                statements[$"{resource[Folder.Length..]}/{section[0].Trim()}"] = Comment().Replace(section[1], "").Trim();
            }
        }

        var byName = statements.Keys.ToLookup(key => key[(key.IndexOf('/') + 1)..], key => statements[key]);
        string Expand(string text) => Inclusion().Replace(text, match => Expand(byName[match.Groups[1].Value].Single()));
        return statements.Keys.ToDictionary(key => key, key => Expand(statements[key]));
    }

    [GeneratedRegex(@"^--.*\n", RegexOptions.Multiline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"\{([a-z-]+)\}")]
    private static partial Regex Inclusion();
}
