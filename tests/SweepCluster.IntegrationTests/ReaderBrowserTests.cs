using SweepCluster.Reports;
using SweepCluster.Reports.Figures;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.IntegrationTests;

/// <summary>What a reader does in the pages, in a real browser: going back, tapping, typing, saving and reading on a phone.</summary>
public class ReaderBrowserTests
{
    private const string Island = """
        model:
          events:
            - {jump: 1, rate: 0.5*n}
            - {jump: -1, rate: (d + 0.2*n/K)*n}
        start: 10
        target: 0
        labels: {K: carrying capacity, d: death rate, t: years}

        """;

    private const string Caption = "document.querySelector('figcaption')?.textContent";
    private const string Map = "figure[data-name='mtc-exact'] img";

    [Fact(Explicit = true)]
    public async Task The_slice_outlasts_a_reload_and_going_back()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.RunAsync("cube", ReportTests.Cube);
        await using var browser = await BrowserTests.OpenReportAsync(lab, "cube");
        async Task ShowsAsync()
        {
            await browser.UntilAsync($"{Caption}.includes('B = 5.')");
            Assert.Equal("5", await browser.Page.EvaluateExpressionAsync<string>("document.querySelector('[data-pick]').value"));
        }

        await browser.Page.SelectAsync("[data-pick]", "5");
        await ShowsAsync();
        await browser.Page.ReloadAsync();
        await ShowsAsync();
        await browser.Page.GoToAsync("about:blank");
        await browser.Page.EvaluateExpressionAsync("history.back()");
        await ShowsAsync();
        Assert.Empty(browser.Faults);
    }

    [Fact(Explicit = true)]
    public async Task A_tap_and_the_arrow_keys_reach_the_values()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.RunAsync("cube", ReportTests.Cube);
        await using var browser = await BrowserTests.OpenReportAsync(lab, "cube");
        var box = await (await browser.Page.WaitForSelectorAsync(Map)).BoundingBoxAsync();

        await browser.Page.FocusAsync(Map);
        await browser.Page.Keyboard.PressAsync("ArrowUp");
        Assert.Equal("5", (await browser.HintAsync())["N"]);
        await browser.Page.Keyboard.PressAsync("ArrowUp");
        Assert.Equal("10", (await browser.HintAsync())["N"]);
        await browser.Page.Keyboard.PressAsync("Escape");
        Assert.Empty(await browser.HintAsync());

        await browser.Page.Touchscreen.TapAsync(box.X + (box.Width * 0.4m), box.Y + (box.Height * 0.4m));
        var tapped = await browser.HintAsync();
        Assert.NotEmpty(tapped);
        Assert.Equal(await browser.HoverAsync("mtc-exact", 0.4, 0.4), tapped);
        Assert.Empty(browser.Faults);
    }

    [Fact(Explicit = true)]
    public async Task A_figure_is_saved_under_its_slice_with_its_numbers_and_its_resolution()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.RunAsync("cube", ReportTests.Cube);
        await using var browser = await BrowserTests.OpenReportAsync(lab, "cube");
        await browser.Page.SelectAsync("[data-pick]", "5");
        await browser.UntilAsync($"{Caption}.includes('B = 5.')");

        var csv = await browser.DownloadAsync("mtc-exact", "CSV", lab);
        var png = await browser.DownloadAsync("mtc-exact", "PNG", lab);

        var rows = (await File.ReadAllLinesAsync(csv, Lab.Token)).Select(line => line.Split(',')).ToList();
        double Cell(string[] row, string name) => double.Parse(row[Array.IndexOf(rows[0], name)], null);
        var row = rows.Skip(1).Single(each => Cell(each, "N") == 20 && Cell(each, "r") == 1e-5);
        var stored = await lab.ScalarAsync<double>(
            "select mtc from sweep.results where b = 5 and n = 20 and r = 1e-5 and method = 'exact'"
        );
        Assert.Equal(1, Cell(row, "exact") / stored, 1e-3);
        Assert.Equal("mtc-exact-B5.png", Path.GetFileName(png));

        // 11,811 dots a metre, in the browser's file and in the command's.
        byte[] resolution = [.. "pHYs"u8, 0, 0, 0x2e, 0x23, 0, 0, 0x2e, 0x23, 1];
        Assert.All(
            [png, Directory.GetFiles(lab.Folder, "*.png")[0]],
            path => Assert.Equal(37, File.ReadAllBytes(path).AsSpan().IndexOf(resolution))
        );
        Assert.Empty(browser.Faults);
    }

    [Fact(Explicit = true)]
    public async Task A_report_gives_its_methods_and_says_what_is_solved()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        const string Solved = "parameters: {d: [0.2, 0.3], K: {solve: risk(50) <= 0.05, from: 10, to: 200}}\n";
        await lab.RunAsync("solved", Island + Solved + "seed: 7");
        await using var browser = await BrowserTests.OpenReportAsync(lab, "solved");

        await browser.Page.WaitForSelectorAsync("figure[data-name^='mtc']");
        var caption = await browser.TextAsync("figure[data-name^='mtc'] figcaption");

        Assert.Matches("K is solved at each point so that .* changes within the figure", caption);
        Assert.Matches("Markov process.*master equation.*SweepCluster .* the seed 7", await browser.TextAsync("#methods"));
        Assert.Empty(browser.Faults);
    }

    [Fact(Explicit = true)]
    public async Task The_axes_have_the_labels()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.RunAsync("labels", Island + "parameters: {d: 0.3, K: [20, 30]}");
        await using var browser = await BrowserTests.OpenReportAsync(lab, "labels");
        await browser.Page.WaitForSelectorAsync("figure img");
        var gallery = (await Report.ReadAsync(await lab.DatabaseAsync(), "labels", [], Lab.Token)).Galleries([], Budget.Page)[0];

        var figure = (await gallery.DrawAsync([], Lab.Token)).Figures[0];

        Assert.Equal("carrying capacity K", figure.Panels[0].Chart.X.Label);
        Assert.EndsWith("(years)", figure.Panels[0].Chart.Y.Label);
        Assert.Equal(figure.Caption, await browser.TextAsync("figcaption span"));
    }

    [Fact(Explicit = true)]
    public async Task One_value_is_a_number_and_no_figure()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.RunAsync("one", Island + "parameters: {d: 0.3, K: 20}");
        await using var browser = await BrowserTests.OpenReportAsync(lab, "one");

        await browser.Page.WaitForSelectorAsync(".answer");

        var mean = await lab.ScalarAsync<double>("select mtc from sweep.results");
        Assert.Contains(mean.ToString("F1", null), await browser.TextAsync(".answer"));
        Assert.Empty(await browser.Page.QuerySelectorAllAsync("figure"));
    }

    [Fact(Explicit = true)]
    public async Task The_value_and_the_focus_stay_while_results_arrive()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var units = Enumerable.Range(0, 60).Select(i => WorkUnit.Direct(30 * i, 30 * (i + 1), 0.01));
        await lab.SubmitAsync("cube", ReportTests.Cube, units);
        await using var holder = await Lab.ConnectAsync(lab.Address);
        await Dapper.SqlMapper.ExecuteAsync(
            holder,
            "begin; select from sweep_store.units where first_point % 600 >= 300 for update"
        );
        var (_, address) = await UiTests.StartAsync(lab);
        lab.StartWorker(1);
        await lab.UntilAsync("select count(*) = 1 from sweep.results where b = 5 and n = 50 and r = 1e-5 and method = 'exact'");
        await using var browser = await Browser.OpenAsync($"{address}sweep?name=cube#results.B=5");
        await browser.UntilAsync($"{Caption}.includes('B = 5. Hatched cells have no result yet')");
        await browser.Page.FocusAsync(Map);
        await browser.Page.Keyboard.PressAsync("ArrowUp");
        var before = await browser.HintAsync();

        await holder.CloseAsync();
        await browser.UntilAsync($"{Caption}.includes('not in the sweep') && document.querySelector('#agreement') !== null");

        Assert.NotEmpty(before);
        Assert.Equal(before, await browser.HintAsync());
        Assert.True(await browser.Page.EvaluateExpressionAsync<bool>($"document.activeElement.matches(\"{Map}\")"));
        Assert.Empty(browser.Faults);
    }

    [Fact(Explicit = true)]
    public async Task Axes_swap_and_a_lost_axis_or_sweep_leaves_a_way_on()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.RunAsync("cube", ReportTests.Cube);
        var (_, address) = await UiTests.StartAsync(lab);
        await using var browser = await Browser.OpenAsync($"{address}sweep?name=cube&axes=r,N");

        await Task.WhenAll(browser.Page.WaitForNavigationAsync(), browser.Page.SelectAsync("[data-axis=x]", "N"));
        Assert.Contains("axes=N%2Cr", browser.Page.Url);

        await lab.RunAsync("cube", "parameters: {B: [2, 5], r: 1, N: 10}");
        await browser.UntilAsync("document.querySelector('#axes') !== null && document.querySelector('figure img') !== null");
        await browser.UntilAsync("document.querySelector('main').innerText.includes('Revision 2')");

        await browser.Page.GoToAsync($"{address}sweep?name=other");
        await Task.WhenAll(browser.Page.WaitForNavigationAsync(), browser.Page.ClickAsync("main a"));
        Assert.Contains("cube", await browser.TextAsync("#sweeps"));
    }

    [Fact(Explicit = true)]
    public async Task On_a_phone_the_progress_and_the_reasons_are_on_the_screen()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.RunAsync("a-sweep-with-rather-a-long-name", ReportTests.Cube);
        var (_, address) = await UiTests.StartAsync(lab);
        await using var browser = await Browser.OpenAsync(address.AbsoluteUri);
        await browser.Page.SetViewportAsync(new() { Width = 390, Height = 844 });
        Task<double> RightEndAsync(string selector) =>
            browser.Page.EvaluateExpressionAsync<double>(
                $"Math.max(...[...document.querySelectorAll('{selector}')].map(each => each.getBoundingClientRect().right))"
            );

        Assert.InRange(await RightEndAsync("#sweeps td"), 100, 390);
        await Task.WhenAll(browser.Page.WaitForNavigationAsync(), browser.Page.ClickAsync("#sweeps a"));
        await browser.Page.WaitForSelectorAsync("figure img");
        Assert.Contains("with B <= 1", await browser.TextAsync("main"));
        Assert.InRange(await RightEndAsync("#gaps td, figure img"), 100, 390);
    }
}
