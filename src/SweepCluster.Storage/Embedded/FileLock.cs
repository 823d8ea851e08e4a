namespace SweepCluster.Storage.Embedded;

/// <summary>Locks between processes. The system lets go of them when a process dies, so none is ever stale.</summary>
internal static class FileLock
{
    /// <summary>Null if another holder is in the way.</summary>
    public static FileStream? TryTake(string path, bool shared = false)
    {
        try
        {
            return new(
                path,
                FileMode.OpenOrCreate,
                shared ? FileAccess.Read : FileAccess.ReadWrite,
                shared ? FileShare.Read : FileShare.None
            );
        }
        catch (IOException error) when (IsHeld(error))
        {
            return null;
        }
    }

    public static async Task<FileStream> TakeAsync(string path, bool shared, CancellationToken cancellation)
    {
        FileStream? held;
        while ((held = TryTake(path, shared)) is null)
        {
            await Task.Delay(25, cancellation);
        }

        return held;
    }

    // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
    private static bool IsHeld(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
