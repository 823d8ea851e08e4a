using SweepCluster.Numerics.Core;

namespace SweepCluster.Cli;

/// <summary>Something that the user gave is wrong. The message is complete: where, why and how to fix it.</summary>
internal sealed class BadInputException(string code, string message, Exception? cause = null) : Exception(message, cause)
{
    public BadInputException(InputCode code, string message, Exception? cause = null)
        : this(code.Text(), message, cause) { }

    public string Code => code;

    /// <summary>The file at fault, as the user named it.</summary>
    public string? File { get; init; }

    /// <summary>Counted from 1. Null unless the fault is on a line of that file.</summary>
    public int? Line { get; init; }
}
