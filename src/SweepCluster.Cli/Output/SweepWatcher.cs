using System.Diagnostics;
using Spectre.Console;
using SweepCluster.Storage;
using Progress = SweepCluster.Storage.Progress;

namespace SweepCluster.Cli.Output;

/// <summary>Follows sweeps to their end on stderr: a bar each on a terminal, otherwise a line now and then.</summary>
internal sealed class SweepWatcher(Database database)
{
    private static readonly TimeSpan BetweenLines = TimeSpan.FromSeconds(5);

    private readonly ProgressStore store = new(database);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly HashSet<(int, UnitError)> shownErrors = [];
    private readonly Dictionary<int, Queue<(double At, double Done)>> histories = [];

    /// <summary>The time left at the predicted speed; null if nothing is working on it.</summary>
    public static double? PredictSecondsLeft(Progress progress) =>
        progress is { IsActive: true, Threads: > 0, IsPlanned: true }
            ? (progress.Seconds - progress.SecondsDone) / progress.Threads
            : null;

    public static string Describe(Progress progress, double? secondsLeft) =>
        !progress.IsActive ? progress.State
        : progress is { Threads: 0, IsOutdated: true } ? "waiting for a worker of an older release; resume moves it to this one"
        : progress.Threads == 0 ? "waiting for a worker"
        : secondsLeft is not { } left ? $"planning{(progress.UnitsDone > 0 ? $", {Words.Count(progress.UnitsDone, "unit")} done" : "")}"
        : progress.UnitsDone == progress.Units ? "building the surfaces"
        : $"{progress.UnitsDone:N0} of {Words.Count(progress.Units, "unit")}, {Words.Duration(Math.Max(left, 0.1))} left";

    public Task WatchAsync(IReadOnlyList<int> revisions, CancellationToken cancellation) =>
        Terminal.CanAnimate ? WithBarsAsync(revisions, cancellation) : WithLinesAsync(revisions, cancellation);

    private Task WithBarsAsync(IReadOnlyList<int> revisions, CancellationToken cancellation) =>
        Terminal
            .Live.Progress()
            .AutoClear(true)
            .Columns(
                new ProgressBarColumn { Width = 30 },
                new PercentageColumn(),
                new TaskDescriptionColumn { Alignment = Justify.Left }
            )
            .StartAsync(context =>
            {
                var bars = revisions.ToDictionary(id => id, _ => context.AddTask("starting", maxValue: 1));
                return PollAsync(
                    revisions,
                    (progress, text) =>
                    {
                        bars[progress.Id].Value = progress.Fraction;
                        bars[progress.Id].Description = Markup.Escape(text);
                    },
                    cancellation
                );
            });

    private Task WithLinesAsync(IReadOnlyList<int> revisions, CancellationToken cancellation)
    {
        var due = revisions.ToDictionary(id => id, _ => TimeSpan.FromSeconds(2));
        return PollAsync(
            revisions,
            (progress, text) =>
            {
                if (clock.Elapsed >= due[progress.Id] || !progress.IsActive)
                {
                    Terminal.Note($"{Math.Floor(100 * progress.Fraction),3}% {text}");
                    due[progress.Id] = clock.Elapsed + BetweenLines;
                }
            },
            cancellation
        );
    }

    private async Task PollAsync(IReadOnlyList<int> revisions, Action<Progress, string> show, CancellationToken cancellation)
    {
        var open = revisions.ToHashSet();
        while (open.Count > 0)
        {
            var started = clock.Elapsed;
            foreach (var id in open.ToList())
            {
                var progress = await database.Retry.RunAsync(
                    () => ShowAsync(id, show, cancellation),
                    RetryRule.Transient,
                    cancellation
                );
                if (progress is not { IsActive: true })
                {
                    open.Remove(id);
                }
            }

            // A sweep of a million units takes a while to sum up, and watching it should not load the server.
            var longestPause = clock.Elapsed.TotalSeconds < 30 ? 500 : 5000;
            var pause = (int)Math.Clamp(10 * (clock.Elapsed - started).TotalMilliseconds, 150, longestPause);
            await Task.Delay(open.Count == 0 ? 0 : pause, cancellation);
        }
    }

    private async Task<Progress?> ShowAsync(int id, Action<Progress, string> show, CancellationToken cancellation)
    {
        if (await store.GetAsync(id, cancellation) is not { } progress)
        {
            return null;
        }

        foreach (var unit in (await store.UnitErrorsAsync(id, cancellation)).Where(unit => shownErrors.Add((id, unit))))
        {
            var outcome = unit.IsGivenUp ? "was given up" : $"failed (try {unit.FailedAttempts} of {LeasedUnit.MaxAttempts})";
            Terminal.Note($"{progress.Name}: {unit.Method} unit {unit.Number} {outcome}: {unit.Error}");
        }

        var failed = progress.FailedResults > 0 ? $" ({Words.Count(progress.FailedResults, "failed result")})" : "";
        show(progress, $"{progress.Name}: {Describe(progress, SecondsLeft(progress))}{failed}");
        return progress;
    }

    // From the pace of the last minute once a unit or so per thread is done, since no machine runs at quite the predicted speed.
    private double? SecondsLeft(Progress progress)
    {
        var history = histories[progress.Id] = histories.GetValueOrDefault(progress.Id) ?? [];
        var now = clock.Elapsed.TotalSeconds;
        if (PredictSecondsLeft(progress) is not { } predicted)
        {
            history.Clear();
            return null;
        }

        history.Enqueue((now, progress.SecondsDone));
        var (then, doneThen) = now - history.Peek().At > 60 ? history.Dequeue() : history.Peek();
        var gained = progress.SecondsDone - doneThen;
        return now - then > 3 && gained > progress.Threads
            ? (progress.Seconds - progress.SecondsDone) * (now - then) / gained
            : predicted;
    }
}
