using SweepCluster.Numerics.Core;

namespace SweepCluster.Storage;

/// <summary>A fault with the database that the user can act on. The message says how, and never holds a password.</summary>
/// <param name="code">The kind of fault, for scripts: the text of an <see cref="InputCode"/>.</param>
/// <param name="isBadInput">Whether the fault lies in what the user gave.</param>
public sealed class StorageException(string code, string message, Exception? cause = null, bool isBadInput = false)
    : Exception(message, cause)
{
    public string Code => code;

    public bool IsBadInput => isBadInput;
}
