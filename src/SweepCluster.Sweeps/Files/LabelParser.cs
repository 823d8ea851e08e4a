using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;

namespace SweepCluster.Sweeps.Files;

/// <summary>Reads <c>labels</c>: words for the parameters and the species, and the unit of t.</summary>
internal static class LabelParser
{
    private const int LengthLimit = 60;

    /// <param name="names">Of the parameters, the species and the named formulas. An array's stands for all its elements.</param>
    public static Dictionary<string, string> Parse(Node? node, IEnumerable<string> names)
    {
        var labels = new Dictionary<string, string>();
        var entries = node?.AsMapping("labels", "labels: {K: carrying capacity, t: years}").Entries ?? [];
        var known = entries.Count == 0 ? [] : names.SelectMany(name => new[] { name.Split('[')[0], name }).Append("t").ToHashSet();
        foreach (var (key, value) in entries)
        {
            var name = Formula.Fold(key.Text);
            if (!known.Contains(name))
            {
                throw key.Error(
                    InputCode.UnknownName,
                    $"labels names '{name}', which the sweep lacks",
                    Spelling.Suggest(name, known)
                );
            }

            var text = value.AsText($"the label of {name}").Trim().ReplaceLineEndings(" ");
            if (text.Length > LengthLimit)
            {
                throw value.Error(InputCode.OverLimit, $"the label of {name} is over {LengthLimit} characters", "Shorten it.");
            }

            if (!labels.TryAdd(name, text))
            {
                throw key.Error(InputCode.Duplicate, $"{name} has two labels", "Keep one.");
            }
        }

        return labels;
    }
}
