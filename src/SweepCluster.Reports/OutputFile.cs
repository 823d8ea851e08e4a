using SweepCluster.Numerics.Core;
using SweepCluster.Storage;

namespace SweepCluster.Reports;

/// <summary>Writes a file whole or not at all: it takes its name, and replaces an older one, only once it is complete.</summary>
public static class OutputFile
{
    public static async Task WriteAsync(string path, Func<Stream, Task> write)
    {
        var draft = Attempt(path, CreateDraftBeside);
        try
        {
            await using (draft)
            {
                await write(draft);
            }

            File.Move(draft.Name, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft.Name);
        }
    }

    public static Task WriteAsync(string path, byte[] bytes) => WriteAsync(path, stream => stream.WriteAsync(bytes).AsTask());

    public static Task WriteAsync(string path, string text) => WriteAsync(path, System.Text.Encoding.UTF8.GetBytes(text));

    public static void CreateFolder(string path) => Attempt(path, Directory.CreateDirectory);

    private static FileStream CreateDraftBeside(string path)
    {
        var folder = Directory.Exists(path)
            ? throw new IOException("it is a folder")
            : Path.GetDirectoryName(Path.GetFullPath(path))!;
        Directory.CreateDirectory(folder);
        return new(Path.Combine(folder, $".sweepcluster-{Guid.NewGuid():N}"), FileMode.CreateNew, FileAccess.ReadWrite);
    }

    private static T Attempt<T>(string path, Func<string, T> create)
    {
        try
        {
            return create(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var message = $"cannot write to '{path}': {error.Message.TrimEnd('.')}.\nGive another --out.";
            throw new StorageException(InputCode.UnwritableFile.Text(), message, error, isBadInput: true);
        }
    }
}
