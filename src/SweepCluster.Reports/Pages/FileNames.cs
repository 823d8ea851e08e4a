namespace SweepCluster.Reports.Pages;

/// <summary>Names for a folder's files that no user's text can lead out of it, and that differ by more than case.</summary>
internal sealed class FileNames
{
    private const int LengthLimit = 100;

    private readonly HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);

    public static string Safe(string name) =>
        string.Concat(name.Take(LengthLimit).Select(each => char.IsAsciiLetterOrDigit(each) || each is '-' or '.' ? each : '_'));

    public string Reserve(string name) =>
        Enumerable.Range(1, int.MaxValue - 1).Select(count => Safe(name) + (count == 1 ? "" : $"-{count}")).First(taken.Add);
}
