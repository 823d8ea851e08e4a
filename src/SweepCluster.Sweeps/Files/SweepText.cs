using System.Text;

namespace SweepCluster.Sweeps.Files;

/// <summary>Turns a file's bytes into text, however an editor saved it.</summary>
internal static class SweepText
{
    public const int ByteLimit = 4 << 20;

    public static string Read(string path)
    {
        try
        {
            // Through a stream, because a pipe has no length to ask for.
            using var stream = File.OpenRead(path);
            var bytes = new byte[ByteLimit + 1];
            var length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return length <= ByteLimit
                ? Decode(bytes[..length])
                : throw new SweepFileException(null, "the file is over the limit of 4 MB", "Write long lists as ranges.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "this is a folder" : File.Exists(path) ? "the file cannot be read" : "no such file";
            throw new SweepFileException(null, cause, "Give the path of a readable sweep file, such as sweeps/quickstart.yaml.");
        }
    }

    public static string Decode(byte[] bytes)
    {
        var encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when System.Text.Unicode.Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };

        // Old DOS tools end a file with Ctrl-Z.
        return encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A').Replace("\r\n", "\n").Replace('\r', '\n');
    }
}
