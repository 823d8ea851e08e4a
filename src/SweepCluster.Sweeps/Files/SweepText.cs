using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Files;

/// <summary>Turns a file's bytes into text.</summary>
internal static partial class SweepText
{
    private static readonly SearchValues<char> ControlCharacters = SearchValues.Create([
        .. Enumerable.Range(0, 0xA0).Select(code => (char)code).Where(char.IsControl).Except("\n\t\r"),
    ]);

    /// <param name="given">What stands for the file's content; null to read the disk.</param>
    public static string Read(string path, int megabyteLimit, string fixIfMissing, string? given = null)
    {
        try
        {
            // Through a stream, because a pipe has no length to ask for.
            using Stream stream = given is null ? File.OpenRead(path) : new MemoryStream(Encoding.UTF8.GetBytes(given));
            var bytes = GC.AllocateUninitializedArray<byte>((megabyteLimit << 20) + 1);
            var length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return length == bytes.Length
                    ? throw new SweepFileException(
                        InputCode.OverLimit,
                        null,
                        $"the file is over the limit of {megabyteLimit} MB",
                        "Use ranges, or split it."
                    )
                : bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..]
                    ? throw new SweepFileException(
                        InputCode.WrongFileType,
                        null,
                        "this is a workbook or an archive, not text",
                        "Save it as CSV or plain text."
                    )
                : Decode(bytes[..length]);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var (code, cause) =
                Directory.Exists(path) ? (InputCode.WrongFileType, "this is a folder")
                : File.Exists(path) ? (InputCode.UnreadableFile, "the file cannot be read")
                : (InputCode.MissingFile, "no such file");
            throw new SweepFileException(code, null, cause, fixIfMissing);
        }
    }

    public static void RefuseControlCharacters(string text)
    {
        var at = text.AsSpan().IndexOfAny(ControlCharacters);
        if (at >= 0)
        {
            throw new SweepFileException(
                InputCode.BadEncoding,
                text.AsSpan(0, at).Count('\n') + 1,
                $"the file has the control character U+{(int)text[at]:X4}",
                "Save it as plain text, in UTF-8."
            );
        }
    }

    /// <summary>The text with the lines of a Markdown code fence left empty, so that the others keep their numbers.</summary>
    public static string WithoutFences(string text) => Fence().Replace(text, "");

    /// <summary>As its byte order mark says. Without one it is UTF-8, or Windows-1252 if it cannot be.</summary>
    public static string Decode(byte[] bytes)
    {
        // The libraries that detect an encoding take a small file with one accent for some other code page.
        var unmarked = System.Text.Unicode.Utf8.IsValid(bytes)
            ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(1252);
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);

        // Old DOS tools end a file with Ctrl-Z.
        return reader.ReadToEnd().TrimStart('\uFEFF').TrimEnd('\u001A').Replace("\r\n", "\n").Replace('\r', '\n');
    }

    [GeneratedRegex(@"^ *(?:```+|~~~+)[\w .-]*$", RegexOptions.Multiline)]
    private static partial Regex Fence();
}
