using System.Diagnostics;
using Spectre.Console;
using SweepCluster.Cli.Serving;
using SweepCluster.Storage;
using Progress = SweepCluster.Storage.Progress;

namespace SweepCluster.Cli.Output;

/// <summary>Follows sweeps to their end on stderr: a bar each on a terminal, otherwise a line now and then.</summary>
/// <param name="hasOwnWorker">Whether this process is starting a worker for them.</param>
internal sealed class SweepWatcher(Database database, bool hasOwnWorker = false)
{
    private static readonly TimeSpan BetweenLines = TimeSpan.FromSeconds(4);

    private readonly ProgressStore store = new(database);
    private readonly PreviewStore preview = new(database);
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly HashSet<(int, UnitError)> shownErrors = [];
    private readonly Dictionary<int, ProgressClock> clocks = [];

    /// <summary>The time left at the predicted speed; null if nothing is working on it.</summary>
    public static double? PredictSecondsLeft(Progress progress) =>
        progress is { IsActive: true, Threads: > 0, IsPlanned: true, HasPrice: true }
            ? (progress.Seconds - progress.SecondsDone) / progress.Threads
            : null;

    /// <param name="secondsLeft">Null if that is not known.</param>
    public static string Describe(Progress progress, double? secondsLeft)
    {
        if (!progress.IsActive)
        {
            return progress.State;
        }

        if (progress.IsDiskFull)
        {
            return DatabaseFaults.DiskFullText;
        }

        if (progress.Threads == 0)
        {
            return progress.IsOutdated ? "waiting for a worker of an older release; resume moves it to this one"
                : progress.UnitsDone > 0 ? "stopped part-way; waiting for a worker, or for its file to be run again"
                : "waiting for a worker";
        }

        if (progress.IsPlanned && progress.UnitsDone == progress.Units)
        {
            return "building the surfaces";
        }

        var units =
            !progress.IsPlanned ? $"planning, {Words.Count(progress.UnitsDone, "unit")} done"
            : progress.UnitsUnpriced > 0 ? $"{Words.Count(progress.UnitsDone, "unit")} done, {progress.UnitsUnpriced:N0} to price"
            : $"{progress.UnitsDone:N0} of {Words.Count(progress.Units, "unit")}";
        var time =
            secondsLeft is { } left ? $", {Words.Price(Math.Max(left, 0.1), progress.IsLowerBound)} left"
            : progress is { IsPlanned: true, UnitsUnpriced: 0, IsLowerBound: false } ? ", slower than predicted"
            : "";
        var age = progress.StageSeconds > 0 ? $" ({Words.Duration(progress.StageSeconds)})" : "";
        return units + time + (progress.Stage is null ? "" : $"; {progress.Stage}{age}");
    }

    public Task WatchAsync(IReadOnlyList<int> revisions, CancellationToken cancellation) =>
        Terminal.CanAnimate ? WithBarsAsync(revisions, cancellation) : WithLinesAsync(revisions, cancellation);

    private Task WithBarsAsync(IReadOnlyList<int> revisions, CancellationToken cancellation) =>
        Terminal
            .Live.Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn { Width = 30 }, new TaskDescriptionColumn { Alignment = Justify.Left })
            .StartAsync(context =>
            {
                var bars = revisions.ToDictionary(id => id, _ => context.AddTask("starting", maxValue: 1));
                return PollAsync(
                    revisions,
                    (progress, text) =>
                    {
                        // A bar that has once been full counts as finished.
                        var fraction = clocks[progress.Id].Fraction;
                        bars[progress.Id].IsIndeterminate = fraction is null;
                        bars[progress.Id].Value = Math.Min(fraction ?? 0, progress.IsActive ? 0.999 : 1);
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
                if (clock.Elapsed >= due[progress.Id] || !progress.IsActive || Call.Current is not null)
                {
                    Terminal.Progress(text, clocks[progress.Id].Fraction);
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

            // Nor should waiting add much to the time of a quick one.
            pause = Math.Min(pause, 10 + ((int)clock.Elapsed.TotalMilliseconds / 10));
            await Task.Delay(open.Count == 0 ? 0 : pause, cancellation);
        }
    }

    private async Task<Progress?> ShowAsync(int id, Action<Progress, string> show, CancellationToken cancellation)
    {
        var progress = await store.GetAsync(id, cancellation);
        if (progress is null)
        {
            return null;
        }

        foreach (var unit in (await store.UnitErrorsAsync(id, cancellation)).Where(unit => shownErrors.Add((id, unit))))
        {
            var outcome = unit.IsGivenUp ? "was given up" : $"failed (try {unit.FailedAttempts} of {LeasedUnit.MaxAttempts})";
            Terminal.Note($"{progress.Name}: {unit.Method} unit {unit.Number} {outcome}: {unit.Error}");
        }

        progress = await store.CheckDiskAsync(progress, cancellation);
        clocks.TryAdd(id, new());
        var own = clocks[id];
        var running = progress.IsActive ? await preview.LongestLeasedAsync(id, progress.Threads, cancellation) : [];
        own.Update(progress, running, clock.Elapsed.TotalSeconds);
        var failed = progress.FailedResults > 0 ? $" ({Words.Count(progress.FailedResults, "failed result")})" : "";
        var percent = own.Fraction is { } fraction ? $"{Math.Floor(100 * fraction)}" : "?";
        var isStarting = hasOwnWorker && progress is { IsActive: true, Threads: 0, IsDiskFull: false };
        var activity = isStarting ? "starting its worker" : Describe(progress, own.SecondsLeft);
        show(progress, $"{percent,3}% {progress.Name}: {activity}{failed}");
        return progress;
    }
}
