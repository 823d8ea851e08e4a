using System.Text.Json;

namespace SweepCluster.Sweeps.Files;

/// <summary>Some tables that a sweep file names. They are stored as one text, a JSON object with a member for each path.</summary>
/// <param name="stored">That text, if the sweep is being read again.</param>
/// <param name="readFile">Null if it is.</param>
internal sealed class ModelFiles(string? stored, FileReader? readFile, int megabyteLimit = PointsParser.MegabyteLimit)
{
    private readonly SortedDictionary<string, string> texts = new(StringComparer.Ordinal);

    /// <summary>Null if none was read.</summary>
    public string? ToText() => texts.Count == 0 ? null : JsonSerializer.Serialize(texts);

    private Dictionary<string, string> Stored =>
        field ??= JsonSerializer.Deserialize<Dictionary<string, string>>(stored ?? "{}")!;

    public string Read(Scalar path) =>
        texts[path.Text] = readFile?.Invoke(path, megabyteLimit, "Give the path of a CSV file.")
            ?? Stored.GetValueOrDefault(path.Text, "");
}
