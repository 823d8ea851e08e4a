using SweepCluster.Numerics.Core;
using SweepCluster.Reports.Data;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Pages;
using SweepCluster.Storage;
using static SweepCluster.Reports.Pages.Html;

namespace SweepCluster.Reports.Live;

/// <summary>The content of the live pages. A reader's login sees all of it but the progress and the workers.</summary>
/// <param name="describe">Puts a sweep's progress in words.</param>
public sealed class LivePages(Database database, ReportCache cache, Func<Progress, string> describe)
{
    internal async Task<Html> OverviewAsync(CancellationToken cancellation)
    {
        var sweeps = await ReadAsync(snapshot => snapshot.SweepsAsync(), cancellation);
        var unfinished = sweeps.Where(sweep => sweep.State != "done").Select(sweep => sweep.Name);
        var progress = await ProgressAsync([.. unfinished], cancellation);
        object?[] Row(SweepInfo sweep) =>
            [
                Of($"""<a href="sweep?name={Uri.EscapeDataString(sweep.Name)}">{sweep.Name}</a>"""),
                SweepPage.State(sweep.State),
                Of($"{sweep.Points:N0}"),
                sweep.Revision,
                Of($"{sweep.SubmittedAt:yyyy-MM-dd HH:mm}"),
                progress?.GetValueOrDefault(sweep.Name),
            ];
        var list =
            sweeps.Count == 0
                ? Of($"<p>None yet. Try <code>sweepcluster run sweeps/quickstart.yaml</code></p>")
                : Table(["name", "state", "points", "revision", "submitted (UTC)", "progress"], sweeps.Select(Row));
        var workers = progress is null
            ? Of($"<p>This login sees only the views, and so neither workers nor progress.</p>")
            : Workers(await new WorkerRegistry(database).ListAsync(cancellation));
        return Of(
            $"""
            <main><header id="heading"><h1>SweepCluster</h1></header>
            {Section("sweeps", "Sweeps", list)}{Section("workers", "Workers", workers)}</main>
            """
        );
    }

    internal async Task<Html> SweepAsync(string name, string axes, CancellationToken cancellation)
    {
        var entry = await EntryAsync(name, cancellation);
        var results = entry.Report.Results;
        var (galleries, hasAxes) = entry.Galleries(axes);
        var lost = $"This revision cannot have {axes.Replace(",", " and ")} on its axes yet, or at all, so it has its usual ones.";
        var progress =
            results.Sweep.State == "done" ? null : (await ProgressAsync([name], cancellation))?.GetValueOrDefault(name);
        return Of(
            $"""
            <main><nav id="back"><a href="./">All sweeps</a></nav>
            {SweepPage.Heading(entry.Report, progress is null ? None : Of($"<p>{progress}</p>"))}
            {(hasAxes ? None : Of($"""<p id="axes" class="note">{lost}</p>"""))}
            {galleries.Select(gallery => SweepPage.Gallery(gallery, entry.Stamp, AxisChoice(gallery)))}
            {SweepPage.Tables(entry.Report)}</main>
            """
        );
    }

    /// <param name="picks">The text of each selector's option.</param>
    public async Task<byte[]> ViewAsync(
        string name,
        string axes,
        string id,
        IReadOnlyList<string?> picks,
        CancellationToken cancellation
    )
    {
        var gallery = (await EntryAsync(name, cancellation)).Galleries(axes).Galleries.Find(gallery => gallery.Id == id);
        var selectors = gallery?.Selectors ?? [];
        int[] choice = [.. selectors.Zip(picks, (selector, pick) => selector.Options.ToList().IndexOf(pick ?? ""))];
        return gallery is null || picks.Count != gallery.Selectors.Count || choice.Contains(-1)
            ? throw new StorageException(InputCode.BadArgument.Text(), "the sweep has no such slice.", isBadInput: true)
            : ViewPacker.Pack(await gallery.DrawAsync(choice, cancellation));
    }

    private static Html AxisChoice(Gallery gallery)
    {
        var (free, shown) = gallery.Axes;
        IEnumerable<Html> Options(int axis) => free.Select(name => Option(name, name == shown.ElementAtOrDefault(axis)));
        var choice = Of(
            $"""
            <label>x axis <select data-axis="x" autocomplete="off">{Options(0)}</select></label>
            <label>y axis <select data-axis="y" autocomplete="off"><option value="">none</option>{Options(1)}</select></label>
            """
        );
        return free.Count < 2 ? None : choice;
    }

    private static Html Workers(List<WorkerInfo> workers) =>
        workers.Count == 0
            ? Of($"<p>None is up. Start one with <code>sweepcluster worker</code></p>")
            : Table(["host", "process", "address", "threads", "busy", "version", "since (UTC)"], workers.Select(WorkerRow));

    private static object?[] WorkerRow(WorkerInfo worker)
    {
        var address = worker.Cluster is null ? "inside a run" : worker.Address;
        var since = Of($"{worker.StartedAt:yyyy-MM-dd HH:mm}");
        return [worker.Host, worker.ProcessId, address, worker.Threads, worker.Units, worker.Version, since];
    }

    private async Task<ReportCache.Entry> EntryAsync(string name, CancellationToken cancellation) =>
        await cache.GetAsync(await ReadAsync(snapshot => snapshot.SweepAsync(name), cancellation));

    private async Task<T> ReadAsync<T>(Func<Snapshot, Task<T>> read, CancellationToken cancellation)
    {
        await using var snapshot = await Snapshot.TakeAsync(database, cancellation);
        return await read(snapshot);
    }

    // Null if the login may not know.
    private async Task<Dictionary<string, Html>?> ProgressAsync(HashSet<string> names, CancellationToken cancellation)
    {
        if (await database.Control.GetAsync<string>("schema/access", cancellation: cancellation) != "granted")
        {
            return null;
        }

        var bars = new Dictionary<string, Html>();
        var sweeps = await new SweepStore(database).ListAsync(cancellation);
        foreach (var (id, name) in sweeps.Where(sweep => names.Contains(sweep.Name)))
        {
            if (await new ProgressStore(database).GetAsync(id, cancellation) is { } progress)
            {
                var words = progress.Error ?? (progress.IsActive ? describe(progress) : "");
                var failed = progress.FailedResults > 0 ? $" ({progress.FailedResults:N0} failed)" : "";
                var text = $"{Math.Floor(100 * progress.Fraction)}% {words}{failed}";
                bars[name] = Of($"""<progress value="{progress.Fraction:F3}"></progress>{text}""");
            }
        }

        return bars;
    }
}
