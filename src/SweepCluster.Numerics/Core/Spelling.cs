namespace SweepCluster.Numerics.Core;

/// <summary>Finds what a misspelt name was meant to be.</summary>
internal static class Spelling
{
    private const int NamesListed = 60;

    /// <summary>The fix for an unknown name: the nearest known one if it is close, otherwise a list of them.</summary>
    public static string Suggest(string name, IReadOnlyCollection<string> known) =>
        FindNearest(name, known) is { } close ? $"Did you mean '{close}'?"
        : known.Count == 0 ? "Remove it."
        : $"Use one of: {string.Join(", ", known.Take(NamesListed))}{(known.Count > NamesListed ? ", ..." : ".")}";

    /// <summary>Null if none is close.</summary>
    public static string? FindNearest(string name, IEnumerable<string> known) =>
        known
            .Where(candidate => Math.Abs(candidate.Length - name.Length) <= 4)
            .Select(candidate => (Name: candidate, Edits: Distance(name.ToUpperInvariant(), candidate.ToUpperInvariant())))
            .Where(match => match.Edits <= (match.Name.Length + 1) / 3)
            .OrderBy(match => match.Edits)
            .Select(match => match.Name)
            .FirstOrDefault();

    // Insertions, deletions, replacements and swaps of neighbours.
    private static int Distance(string from, string to)
    {
        var edits = new int[from.Length + 1, to.Length + 1];
        for (var i = 0; i <= from.Length; i++)
        {
            for (var j = 0; j <= to.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                            edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[from.Length, to.Length];
    }
}
