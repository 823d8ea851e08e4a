using System.Collections.Concurrent;
using PuppeteerSharp;

namespace SweepCluster.IntegrationTests.Harness;

/// <summary>A page in headless Chromium: the one that CHROMIUM names, or else the first on the PATH.</summary>
internal sealed class Browser(IBrowser browser, IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    /// <summary>Whatever the page complained of, and any dialog that it opened.</summary>
    public ConcurrentQueue<string> Faults { get; } = [];

    public ConcurrentQueue<string> Requests { get; } = [];

    public static async Task<Browser> OpenAsync(string url)
    {
        string[] names = ["chromium", "chromium-browser", "google-chrome"];
        var path = Environment.GetEnvironmentVariable("CHROMIUM")
            ?? Environment
                .GetEnvironmentVariable("PATH")!
                .Split(Path.PathSeparator)
                .SelectMany(folder => names.Select(name => Path.Combine(folder, name)))
                .FirstOrDefault(File.Exists);
        Assert.True(path is not null, "Install Chromium, or name it in CHROMIUM.");
        var browser = await Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = path,
                DefaultViewport = new() { Width = 1280, Height = 1200 },

                // No name resolves, so the browser's own services reach nothing. Its sandbox does not start as root.
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--no-proxy-server",
                    "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
            }
        );
        var self = new Browser(browser, await browser.NewPageAsync());
        self.Page.Console += (_, said) => self.Faults.Enqueue(said.Message.Text);
        self.Page.PageError += (_, error) => self.Faults.Enqueue(error.Message);
        self.Page.Dialog += (_, opened) => self.Faults.Enqueue(opened.Dialog.Message);
        self.Page.Request += (_, sent) => self.Requests.Enqueue(sent.Request.Url);
        await self.Page.GoToAsync(url);
        return self;
    }

    public Task UntilAsync(string condition) =>
        page.WaitForExpressionAsync(condition, new() { Timeout = 90_000, PollingInterval = 50 });

    public Task<string> TextAsync(string selector) =>
        page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).innerText", selector);

    /// <summary>The hint's lines, by label, with the pointer at a place given in shares of a figure's width and height.</summary>
    public async Task<Dictionary<string, string>> HoverAsync(string figure, double x, double y)
    {
        var box = await (await page.WaitForSelectorAsync($"figure[data-name='{figure}'] img")).BoundingBoxAsync();
        await page.Mouse.MoveAsync(box.X + ((decimal)x * box.Width), box.Y + ((decimal)y * box.Height));
        return await HintAsync();
    }

    /// <summary>Clicks a link under a figure, and gives the path of the file that the browser saves.</summary>
    public async Task<string> DownloadAsync(string figure, string link, Lab lab)
    {
        var folder = Directory.CreateDirectory(Path.Combine(lab.Folder, "downloads")).FullName;
        string? Saved() => Directory.GetFiles(folder, $"*.{link.ToLowerInvariant()}").SingleOrDefault();
        await page.Client.SendAsync("Browser.setDownloadBehavior", new { behavior = "allow", downloadPath = folder });
        await page.EvaluateExpressionAsync(
            $"[...document.querySelectorAll('[data-name={figure}] a')].find(each => each.text === '{link}').click()"
        );
        await lab.UntilAsync(() => Task.FromResult(Saved() is not null), "the file is saved");
        return Saved()!;
    }

    public async Task<Dictionary<string, string>> HintAsync()
    {
        var lines = await page.EvaluateExpressionAsync<string[][]>(
            "[...document.querySelectorAll('#hint:not([hidden]) tr')].map(row => [...row.cells].map(cell => cell.textContent))"
        );
        return lines.ToDictionary(line => line[0], line => line[1]);
    }

    public ValueTask DisposeAsync() => browser.DisposeAsync();
}
