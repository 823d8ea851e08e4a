using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps;

/// <summary>A remark on how a file was read, or on what is allowed but likely a mistake.</summary>
/// <param name="Code">Its kind, for scripts.</param>
/// <param name="Text">Sentences for the user.</param>
public sealed record SweepNote(string Code, string Text)
{
    internal SweepNote(InputCode code, string text)
        : this(code.Text(), text) { }
}
