using System.Diagnostics;

namespace SweepCluster.Cli.Output;

/// <summary>
/// Says on stderr what a command is doing, whenever it has been silent for a while. A quick command never does.
/// </summary>
internal sealed class ActivityLine : IDisposable
{
    // With the runtime's start, the first line comes within two seconds.
    private static readonly TimeSpan FirstSilence = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan LaterSilence = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(250);

    private readonly long startedAt = Stopwatch.GetTimestamp();
    private readonly Lock gate = new();
    private readonly Timer timer;
    private Func<string?>? describe;

    public ActivityLine() => timer = new(_ => Look(), null, FirstSilence, BetweenLooks);

    /// <param name="activity">Called on another thread. While it is or gives null, nothing is said.</param>
    public void Show(Func<string?>? activity)
    {
        lock (gate)
        {
            describe = activity;
        }
    }

    public void Show(string activity) => Show(() => activity);

    /// <summary>No line comes after this returns.</summary>
    public void Hide() => Show((Func<string?>?)null);

    public void Dispose()
    {
        Hide();
        timer.Dispose();
    }

    private void Look()
    {
        lock (gate)
        {
            var isDue = Terminal.LastNoteAt < startedAt || Stopwatch.GetElapsedTime(Terminal.LastNoteAt) >= LaterSilence;
            if (isDue && describe?.Invoke() is { } text)
            {
                Terminal.Progress($"[{Words.Duration(Stopwatch.GetElapsedTime(startedAt).TotalSeconds)}] {text}");
            }
        }
    }
}
