using SweepCluster.Reports.Data;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Pages;
using SweepCluster.Storage;
using static SweepCluster.Reports.Pages.Html;

namespace SweepCluster.Reports.Live;

/// <summary>The content of the live pages. A reader's login sees all of it but the progress and the workers.</summary>
/// <param name="describe">Puts a sweep's progress in words.</param>
internal sealed class LivePages(Database database, ReportCache cache, Func<Progress, string> describe)
{
    public async Task<Html> OverviewAsync(CancellationToken cancellation)
    {
        List<SweepInfo> sweeps;
        await using (var snapshot = await Snapshot.TakeAsync(database, cancellation))
        {
            sweeps = await snapshot.SweepsAsync();
        }

        var progress = await ProgressAsync(
            [.. sweeps.Where(sweep => sweep.State != "done").Select(sweep => sweep.Name)],
            cancellation
        );
        var rows = sweeps.Select(
            Html[] (sweep) =>
                [
                    Of($"""<a href="sweep?name={Uri.EscapeDataString(sweep.Name)}">{sweep.Name}</a>"""),
                    SweepPage.State(sweep.State),
                    Of($"{sweep.Points:N0}"),
                    Of($"{sweep.Revision}"),
                    Of($"{sweep.SubmittedAt:yyyy-MM-dd HH:mm}"),
                    progress?.GetValueOrDefault(sweep.Name) ?? None,
                ]
        );
        var list =
            sweeps.Count == 0
                ? Of($"<p>None yet. Try <code>sweepcluster run sweeps/quickstart.yaml</code></p>")
                : Table(["name", "state", "points", "revision", "submitted (UTC)", "progress"], rows);
        var workers = progress is null
            ? Of($"<p>This login sees only the views, and so neither workers nor progress.</p>")
            : Workers(await new WorkerRegistry(database).ListAsync(cancellation));
        return Of(
            $"""
            <main><header id="heading"><h1>SweepCluster</h1></header>
            <section id="sweeps"><h2>Sweeps</h2>{list}</section>
            <section id="workers"><h2>Workers</h2>{workers}</section></main>
            """
        );
    }

    public async Task<Html> SweepAsync(string name, string axes, CancellationToken cancellation)
    {
        var entry = await EntryAsync(name, cancellation);
        var (results, galleries) = (entry.Report.Results, entry.Galleries(axes));
        var progress =
            results.Sweep.State == "done" ? null : (await ProgressAsync([name], cancellation))?.GetValueOrDefault(name);
        return Of(
            $"""
            <main><nav id="back"><a href="./">All sweeps</a></nav>
            {SweepPage.Heading(results, [], progress is null ? None : Of($"<p>{progress}</p>"))}
            {galleries.Select(gallery => SweepPage.Gallery(gallery, entry.Stamp, AxisChoice(gallery)))}
            {SweepPage.Tables(results)}</main>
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
        var gallery = (await EntryAsync(name, cancellation)).Galleries(axes).Find(gallery => gallery.Id == id);
        int[] choice =
        [
            .. (gallery?.Selectors ?? []).Zip(picks, (selector, pick) => selector.Options.ToList().IndexOf(pick ?? "")),
        ];
        return gallery is null || picks.Count != gallery.Selectors.Count || choice.Contains(-1)
            ? throw new StorageException("the sweep has no such slice.", isBadInput: true)
            : ViewPacker.Pack(await gallery.DrawAsync(choice, cancellation));
    }

    private static Html AxisChoice(Gallery gallery)
    {
        var (free, shown) = gallery.Axes;
        Html Option(string name, int axis) =>
            Of($"""<option{(name == shown.ElementAtOrDefault(axis) ? " selected" : "")}>{name}</option>""");
        return free.Count < 2
            ? None
            : Of(
                $"""
                <label>x axis <select data-axis>{free.Select(name => Option(name, 0))}</select></label>
                <label>y axis <select data-axis><option value="">none</option>{free.Select(name =>
                    Option(name, 1)
                )}</select></label>
                """
            );
    }

    private static Html Workers(List<WorkerInfo> workers) =>
        workers.Count == 0
            ? Of($"<p>None is up. Start one with <code>sweepcluster worker</code></p>")
            : Table(
                ["host", "process", "address", "threads", "busy", "version", "since (UTC)"],
                workers.Select(
                    Html[] (worker) =>
                        [
                            Of($"{worker.Host}"),
                            Of($"{worker.ProcessId}"),
                            Of($"{(worker.Cluster is null ? "inside a run" : worker.Address)}"),
                            Of($"{worker.Threads}"),
                            Of($"{worker.Units}"),
                            Of($"{worker.Version}"),
                            Of($"{worker.StartedAt:yyyy-MM-dd HH:mm}"),
                        ]
                )
            );

    private async Task<ReportCache.Entry> EntryAsync(string name, CancellationToken cancellation)
    {
        SweepInfo sweep;
        await using (var snapshot = await Snapshot.TakeAsync(database, cancellation))
        {
            sweep = await snapshot.SweepAsync(name);
        }

        return await cache.GetAsync(sweep);
    }

    // Null if the login may not know.
    private async Task<Dictionary<string, Html>?> ProgressAsync(HashSet<string> names, CancellationToken cancellation)
    {
        if (await database.Control.GetAsync<string>("schema/access", cancellation: cancellation) != "granted")
        {
            return null;
        }

        var bars = new Dictionary<string, Html>();
        foreach (
            var (id, name) in (await new SweepStore(database).ListAsync(cancellation)).Where(sweep => names.Contains(sweep.Name))
        )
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
