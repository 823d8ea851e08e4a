using SweepCluster.Numerics.Core;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Plotting;
using SweepCluster.Storage;
using static SweepCluster.Reports.Pages.Html;

namespace SweepCluster.Reports.Pages;

/// <summary>
/// Writes index.html, which holds every view and needs no other file, and the figures as SVG and PNG beside it.
/// </summary>
public static class ReportWriter
{
    // Base64 adds a third and the typeface 0.4 MB, which leaves the page under 10 MB.
    private const int PackedLimit = 6_900_000;
    private const int TrialViews = 10;

    // A gallery with more figures than this has files only of the view that the page opens with.
    private const int FileLimit = 16;

    /// <summary>Returns the names of the files, the page's first.</summary>
    public static async Task<List<string>> WriteAsync(Report report, string[] axes, string folder, CancellationToken cancellation)
    {
        var (galleries, views) = await PackAsync(report, axes, cancellation);
        var names = new FileNames();
        var figures = new List<(string Name, Figure Figure)>();
        var answers = new List<string>();
        foreach (var gallery in galleries)
        {
            var first = await gallery.DrawAsync(gallery.Initial, cancellation);
            answers.AddRange(first.Answers);
            var count = gallery.Choices.Count();
            foreach (var choice in first.Figures.Count * count > FileLimit ? [gallery.Initial] : gallery.Choices)
            {
                var suffix = string.Concat(gallery.Selectors.Zip(choice, (selector, i) => selector.SuffixOf(i)));
                var view = choice.SequenceEqual(gallery.Initial) ? first : await gallery.DrawAsync(choice, cancellation);
                figures.AddRange(view.Figures.Select(figure => (names.Reserve(figure.Name + suffix), figure)));
            }
        }

        OutputFile.CreateFolder(folder);
        await Parallel.ForEachAsync(figures, cancellation, async (each, _) =>
            await SaveAsync(each.Figure, Path.Combine(folder, each.Name))
        );
        var content = Of(
            $"""
            <main>{SweepPage.Heading(report, None)}
            {(galleries.Count == 0 ? SweepPage.Note("There is nothing to draw.") : None)}
            {galleries.Select(gallery => SweepPage.Gallery(gallery, "", None))}
            <noscript>{answers.Select(answer => Of($"<p>{answer}</p>"))}
            {figures.Select(each => Of($"""<img src="{each.Name}.svg" alt="{each.Figure.Caption}">"""))}</noscript>
            {SweepPage.Tables(report)}</main>
            {views.Select(view => view.Element)}
            """
        );
        var page = Document.Around(report.Results.Sweep.Name, content, isLive: false);
        await OutputFile.WriteAsync(Path.Combine(folder, "index.html"), page);
        return ["index.html", .. figures.SelectMany(each => new[] { each.Name + ".svg", each.Name + ".png" })];
    }

    /// <param name="stem">The path without an extension.</param>
    internal static async Task SaveAsync(Figure figure, string stem)
    {
        await OutputFile.WriteAsync(stem + ".svg", figure.ToSvg().Svg);
        await OutputFile.WriteAsync(stem + ".png", figure.ToPng());
    }

    // How well the views compress is known only by trying, so a few are packed first, and a page that would be too large shrinks.
    private static async Task<(List<Gallery> Galleries, Packed[] Views)> PackAsync(
        Report report,
        string[] axes,
        CancellationToken cancellation
    )
    {
        for (var budget = Budget.Page; ;)
        {
            var galleries = report.Galleries(axes, budget);
            var views = galleries.SelectMany(gallery => gallery.Choices.Select(choice => new Packed(gallery, choice))).ToArray();
            async Task<double> SizeAsync(int tried)
            {
                var sample = Array.ConvertAll(Budget.Thin(views.Length, tried), i => views[i]);
                await Parallel.ForEachAsync(sample, cancellation, async (view, token) =>
                    view.Bytes ??= ViewPacker.Pack(await view.Gallery.DrawAsync(view.Choice, token))
                );
                return sample.Sum(view => (double)view.Bytes!.Length * views.Length / sample.Length);
            }

            var estimate = await SizeAsync(TrialViews) / 0.95;
            var size = estimate > PackedLimit ? estimate : await SizeAsync(views.Length);
            if (size <= PackedLimit)
            {
                return (galleries, views);
            }

            const string TooLarge = "one view of this sweep alone is too large for a page.\nUse export.";
            budget =
                budget.Figures > 0
                    ? budget.Times(0.85 * PackedLimit / size)
                    : throw new StorageException(InputCode.OverLimit.Text(), TooLarge, isBadInput: true);
        }
    }

    private sealed record Packed(Gallery Gallery, int[] Choice)
    {
        public byte[]? Bytes { get; set; }

        public Html Element =>
            Of(
                $"""
                <script type="text/plain" id="{Gallery.Id}:{string.Join(',', Choice)}">
                {Trusted(Convert.ToBase64String(Bytes!))}</script>
                """
            );
    }
}
