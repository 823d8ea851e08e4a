using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps;

/// <summary>A fault in a sweep file: where it is, what it is and how to fix it.</summary>
/// <param name="code">The kind of fault, for scripts, such as unknown_key.</param>
/// <param name="line">
/// Counted from 1; <see cref="CommandLine"/> for an override; null if the fault is the file's as a whole.
/// </param>
public sealed class SweepFileException(string code, int? line, string cause, string fix) : Exception(Shorten(cause))
{
    /// <summary>The line of whatever <c>--set</c> gave.</summary>
    public const int CommandLine = 0;

    internal SweepFileException(InputCode code, int? line, string cause, string fix)
        : this(code.Text(), line, cause, fix) { }

    public string Code => code;

    public int? Line => line;

    public string Fix => fix;

    /// <summary>The points file or the SBML file as the sweep names it, if the fault is there.</summary>
    public string? SourceFile { get; init; }

    // A cause quotes the text at fault, which may be megabytes of the wrong file.
    private static string Shorten(string cause) => cause.Length <= 600 ? cause : $"{cause[..300]} ... {cause[^200..]}";
}
