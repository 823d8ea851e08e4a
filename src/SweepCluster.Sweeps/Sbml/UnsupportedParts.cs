using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Sbml;

/// <summary>Collects what a file has outside the subset, so that one refusal names all of it.</summary>
internal sealed class UnsupportedParts
{
    // Of those with the same fix. The others are given by their lines.
    private const int CausesShown = 3;
    private const int LinesShown = 30;

    private readonly List<SweepFileException> found = [];

    public bool IsEmpty => found.Count == 0;

    public void Add(SweepFileException part) => found.Add(part);

    /// <summary>Reads one part, and goes on if that is not supported.</summary>
    public void Try(Action read)
    {
        try
        {
            read();
        }
        catch (SweepFileException part) when (part.Code == InputCode.SbmlUnsupported.Text())
        {
            Add(part);
        }
    }

    /// <summary>Reads on. Any other fault may come of a part that was left out, so those are reported in its place.</summary>
    public T Continue<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (SweepFileException error) when (!IsEmpty)
        {
            if (error.Code == InputCode.SbmlUnsupported.Text())
            {
                Add(error);
            }

            throw Refusal();
        }
    }

    /// <summary>The first part as the fault, with the others below its fix.</summary>
    public SweepFileException Refusal()
    {
        // A rule at fault is met once for each formula that reads it.
        var parts = found.DistinctBy(part => (part.Line, part.Message)).OrderBy(part => part.Line).ToArray();
        var first = parts[0];
        var others = parts[1..].GroupBy(part => part.Fix).SelectMany(kind => Describe([.. kind], kind.Key == first.Fix));
        var fix =
            parts.Length == 1
                ? first.Fix
                : string.Join(
                    '\n',
                    [first.Fix, $"The file has {NumberText.Count(parts.Length - 1, "more such part")}:", .. others]
                );
        return new(first.Code, first.Line, first.Message, fix) { SourceFile = first.SourceFile };
    }

    private static IEnumerable<string> Describe(SweepFileException[] kind, bool isFixKnown)
    {
        foreach (var (i, part) in kind.Take(CausesShown).Index())
        {
            yield return $"  line {part.Line}: {part.Message}.{(i == 0 && !isFixKnown ? $" {part.Fix}" : "")}";
        }

        var lines = kind.Skip(CausesShown).Select(part => part.Line).ToArray();
        if (lines.Length > 0)
        {
            var list = string.Join(", ", lines.Take(LinesShown)) + (lines.Length > LinesShown ? ", ..." : ".");
            yield return $"  and {lines.Length} more like it, on line{(lines.Length == 1 ? "" : "s")} {list}";
        }
    }
}
