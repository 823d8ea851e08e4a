using SweepCluster.Sweeps;

namespace SweepCluster.Cli.Output;

/// <summary>A file's notes as two arrays in the same order, which are empty for a command that read no file.</summary>
internal static class NoteJson
{
    public static IEnumerable<string> Texts(this IEnumerable<SweepNote>? notes) => notes?.Select(note => note.Text) ?? [];

    public static IEnumerable<string> Codes(this IEnumerable<SweepNote>? notes) => notes?.Select(note => note.Code) ?? [];
}
