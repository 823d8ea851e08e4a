using System.Text.Json;
using SweepCluster.Cli.Output;

namespace SweepCluster.Cli.Serving;

/// <summary>One line from the caller of <c>serve</c>: a command to run, or the wish to stop the one that is running.</summary>
/// <param name="Arguments">As on the command line.</param>
/// <param name="Folder">From which relative paths start.</param>
/// <param name="Files">Texts by path, which take the place of files on the disk.</param>
internal sealed record Request(string[]? Arguments, string? Folder, Dictionary<string, string>? Files, bool Stop);

/// <summary>A command that runs for a caller. What it would print goes to that caller as lines of JSON.</summary>
internal sealed record Call(Request Request, Resources Resources, Stream Output, CancellationToken Stopping)
{
    private static readonly JsonSerializerOptions OneLine = new(Terminal.JsonOptions) { WriteIndented = false };

    private readonly Lock gate = new();

    // Whether its last line has gone out. Work that was abandoned may still try to say something.
    private bool isAnswered;

    /// <summary>The one that is running, if this process serves.</summary>
    public static Call? Current { get; set; }

    public void Note(string text) => Send(new { Note = text }, isLast: false);

    /// <param name="fraction">Null if that is not known.</param>
    public void Show(string text, double? fraction) => Send(new { Progress = new { text, fraction } }, isLast: false);

    public void Answer(object result) => Send(new { result }, isLast: true);

    public void Fail(object error) => Send(new { error }, isLast: true);

    private void Send(object message, bool isLast)
    {
        var line = JsonSerializer.SerializeToUtf8Bytes(message, OneLine);
        lock (gate)
        {
            if (!isAnswered)
            {
                isAnswered = isLast;
                Output.Write([.. line, (byte)'\n']);
            }
        }
    }
}
