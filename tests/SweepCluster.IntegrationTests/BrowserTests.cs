using SweepCluster.Numerics.Core;
using SweepCluster.Reports;
using SweepCluster.Reports.Figures;
using SweepCluster.Storage;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.IntegrationTests;

/// <summary>The pages in a real browser. They run only with <c>--explicit only</c>, since a machine may have none.</summary>
public class BrowserTests
{
    [Fact(Explicit = true)]
    public async Task Hovering_over_a_report_shows_the_stored_values_of_the_chosen_slice()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.RunAsync("cube", ReportTests.Cube);
        await using var browser = await OpenReportAsync(lab, "cube");
        var gallery = (await Report.ReadAsync(await lab.DatabaseAsync(), "cube", [], Lab.Token)).Galleries([], Budget.Page)[0];

        foreach (var (option, b) in new[] { (2, 5), (1, 2) })
        {
            await browser.Page.SelectAsync("[data-pick]", $"{b}");
            await browser.UntilAsync($"document.querySelector('figcaption')?.textContent.includes('B = {b}.')");
            var figure = (await gallery.DrawAsync([option], Lab.Token)).Figures[1];
            var area = figure.ToSvg().Area;
            var rows = await lab.QueryAsync<(double R, double N, double Exact, double Own)>(
                $"""
                select r, n, max(log10_mtc) filter (where method = 'exact'), max(log10_mtc) filter (where method = 'asymptotic')
                from sweep.results where b = {b} group by r, n having count(log10_mtc) = 2 order by md5((r, n)::text) limit 25
                """
            );
            Assert.Equal(25, rows.Count);
            foreach (var (r, n, exact, own) in rows)
            {
                var at = figure.Panels[0].Chart.PixelOf(Math.Log10(r), n, area);
                var hint = await browser.HoverAsync("ratio-asymptotic", at.X / figure.Width, at.Y / figure.Height);
                Assert.Equal(($"{b}", NumberText.Rounded(r, 6), $"{n}"), (hint["B"], hint["r"], hint["N"]));
                Assert.Equal(NumberText.PowerOfTen(exact, 4), hint["exact"]);
                Assert.Equal(
                    $"{NumberText.PowerOfTen(own, 4)}   ratio {NumberText.PowerOfTen(own - exact, 4)}",
                    hint["asymptotic"]
                );
            }
        }

        await browser.Page.FocusAsync("input[type=range]");
        await browser.Page.Keyboard.PressAsync("Home");
        await browser.UntilAsync("document.querySelector('figcaption').textContent.includes('B = 0.5')");
        Assert.StartsWith("undefined: with B <= 1", (await browser.HoverAsync("mtc-exact", 0.4, 0.4))["exact"]);
        Assert.Empty(browser.Faults);
        Assert.Single(browser.Requests, url => url.Split(':')[0] is not ("blob" or "data"));
    }

    [Fact(Explicit = true)]
    public async Task Names_stay_text_in_the_browser()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await ReportTests.RunSitesAsync(lab);
        await using var browser = await OpenReportAsync(lab, ReportTests.Hostile);

        var hint = await browser.HoverAsync("mtc-by-name", 0.8, 0.05);

        Assert.Equal("<b>Lake</b> & \"x\"", hint["site"]);
        Assert.StartsWith(ReportTests.Hostile, await browser.TextAsync("h1"));
        Assert.Empty(await browser.Page.QuerySelectorAllAsync("b, img:not(figure > img)"));
        Assert.Empty(browser.Faults);
    }

    [Fact(Explicit = true)]
    public async Task The_live_page_fills_in_and_keeps_the_readers_slice()
    {
        await using var lab = await Lab.OnSharedServerAsync();

        // A unit for each N of each slice, and those of the larger N held back.
        var units = Enumerable.Range(0, 60).Select(i => WorkUnit.Direct(30 * i, 30 * (i + 1), 0.01));
        var id = await lab.SubmitAsync(ReportTests.Hostile, ReportTests.Cube, units);
        await using var holder = await Lab.ConnectAsync(lab.Address);
        await Dapper.SqlMapper.ExecuteAsync(
            holder,
            "begin; select from sweep_store.units where first_point % 600 >= 300 for update"
        );
        var (ui, address) = await UiTests.StartAsync(lab);
        await using var browser = await Browser.OpenAsync(address.AbsoluteUri);
        Assert.Contains("waiting for a worker", await browser.TextAsync("#sweeps"));

        var worker = lab.StartWorker(1);
        await browser.UntilAsync($"document.querySelector('#workers').innerText.includes('{worker.Id}')");
        await browser.UntilAsync("document.querySelector('#sweeps').innerText.includes('30 of 60 units')");
        await Task.WhenAll(browser.Page.WaitForNavigationAsync(), browser.Page.ClickAsync("#sweeps a"));
        await browser.Page.SelectAsync("[data-pick]", "5");
        await browser.UntilAsync(
            "document.querySelector('figcaption')?.textContent.includes('B = 5. Hatched cells have no result yet')"
        );
        Assert.Equal("no result", (await browser.HoverAsync("mtc-exact", 0.4, 0.2))["exact"]);
        Assert.Contains("e", (await browser.HoverAsync("mtc-exact", 0.3, 0.6))["exact"]);

        await holder.CloseAsync();
        await browser.UntilAsync("document.querySelector('figcaption').textContent.includes('not in the sweep')");
        var hint = await browser.HoverAsync("mtc-exact", 0.4, 0.2);
        Assert.Equal(("5", true), (hint["B"], NumberText.TryParse(hint["exact"], out _)));
        await browser.UntilAsync("document.querySelector('#agreement') !== null");
        Assert.Empty(browser.Faults);
        Assert.All(browser.Requests, url => Assert.Matches($"^(data:|(blob:)?{address})", url));
        Assert.Equal("done", (await new ProgressStore(await lab.DatabaseAsync()).GetAsync(id, Lab.Token))!.State);

        ui.Kill();
        await browser.UntilAsync("document.querySelector('#fault').innerText.includes('out of date')");
    }

    internal static async Task<Browser> OpenReportAsync(Lab lab, string name)
    {
        await lab.CommandAsync("report", name, "--out", lab.Folder);
        return await Browser.OpenAsync(new Uri(Path.Combine(lab.Folder, "index.html")).AbsoluteUri);
    }
}
