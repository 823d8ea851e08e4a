using System.Xml.Linq;
using SkiaSharp;
using SweepCluster.Reports;
using SweepCluster.Reports.Figures;
using SweepCluster.Reports.Pages;
using SweepCluster.Reports.Plotting;
using SweepCluster.Storage;

namespace SweepCluster.IntegrationTests;

public class ReportTests
{
    public const string Hostile = "</script><img src=x onerror=alert(1)> & \"../é\"";

    /// <summary>Three slices of 600 cells, one with no answer at all, and a corner that <c>where</c> leaves out.</summary>
    public const string Cube = """
        parameters: {B: [0.5, 2, 5], N: {from: 5, to: 100, step: 5}, r: {from: 1e-5, to: 10, count: 30, scale: log}, K: 1000*N}
        where: r < N/5
        """;

    [Fact]
    public async Task The_figures_follow_the_shape_of_the_sweep()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        const string Methods = "\nmethods: {asymptotic: , ssa: {samples: 50, max_events: 1e6}}";
        await lab.DatabaseAsync();
        await Task.WhenAll(
            lab.RunAsync("line", "parameters: {B: 5, r: [0.01, 0.1, 1], N: 10}" + Methods),
            lab.RunAsync("map", "parameters: {B: 5, r: [0.1, 1], N: [10, 20, 100]}" + Methods),
            lab.RunAsync("cube", Cube),
            lab.RunAsync(
                "sample",
                "parameters: {B: 2, r: {from: 1e-4, to: 1, scale: log}, N: {from: 9, to: 90}}\nsample: {sobol: 64}"
            )
        );

        var line = await DrawAsync(lab, "line");
        Assert.Equal(["mtc", "ratio-asymptotic", "ratio-ssa", "z-ssa"], line.Keys.Take(4));
        Assert.Superset(Words("r", "0.01", "0.1", "1", "MTC", "γ = 1", "ssa", "B = 5, N = 10"), line["mtc"]);

        var map = await DrawAsync(lab, "map");
        Assert.Equal(["mtc-curves", "mtc-exact", "ratio-asymptotic", "ratio-ssa", "z-ssa"], map.Keys.Take(5));
        Assert.Superset(Words("N", "r", "ssa / exact", "skipped"), map["ratio-ssa"]);

        var cube = await DrawAsync(lab, "cube");
        Assert.Superset(Words("undefined", "B = 0.5"), cube["mtc-exact-B0.5"]);
        Assert.Superset(Words("within 10% of exact", "γ = 1", "10⁻⁵"), cube["ratio-asymptotic-B5"]);
        Assert.Equal(["mtc", "ratio-asymptotic"], (await DrawAsync(lab, "cube", "B=2", "N=50")).Keys);
        Assert.Equal(["mtc", "ratio"], (await DrawAsync(lab, "cube", "B=2", "N=50", "r=1e-5")).Keys);
        Assert.True((await Assert.ThrowsAsync<StorageException>(() => DrawAsync(lab, "cube", "N=51"))).IsBadInput);

        Assert.Equal(
            ["mtc-exact", "mtc-exact-by-r", "mtc-exact-by-N", "ratio-asymptotic", "ratio-asymptotic-by-gamma"],
            (await DrawAsync(lab, "sample")).Keys
        );
    }

    [Fact]
    public async Task Every_output_is_drawn_and_a_model_needs_neither_parameters_nor_methods()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.DatabaseAsync();
        const string Ensemble = "ensemble: {runs: 20, times: {from: 0, to: 5, step: 1}}";
        await Task.WhenAll(
            lab.RunAsync(
                "all",
                $$"""
                parameters: {B: 5, r: 1, N: 20}
                methods: {exact: {horizons: [0.01, 10]}, crossings: {samples: 100, horizons: [0.01, 10]} }
                outputs: {qsd: , trajectories: {runs: 2}, {{Ensemble}} }
                """
            ),
            lab.RunAsync(
                "bare",
                $"model: {{events: [{{jump: 1, rate: 1}}]}}\nstart: 0\nmethods: []\noutputs: {{{Ensemble}, qsd: }}"
            )
        );

        var all = await DrawAsync(lab, "all");

        Assert.Equal("mtc ratio z qsd qsd-bulk trajectories ensemble quantiles risks risks-log", string.Join(' ', all.Keys));
        Assert.Superset(Words("exact", "zero_flux", "tail", "boundary_layer"), all["qsd"]);
        Assert.Superset(Words("exponential, with the exact mean", "crossings"), all["quantiles"]);
        Assert.Superset(Words("run 1", "run 2"), all["trajectories"]);
        Assert.Superset(Words("0.01", "10", "exact", "crossings"), all["risks"]);
        Assert.Equal(["ensemble"], (await DrawAsync(lab, "bare")).Keys);
        Assert.Contains("there is no target", await File.ReadAllTextAsync(Path.Combine(lab.Folder, "index.html"), Lab.Token));
        await Assert.ThrowsAsync<StorageException>(() => DrawAsync(lab, "bare", "r=1"));
    }

    [Fact]
    public async Task Each_cell_has_the_colour_of_its_row_and_a_small_page_says_what_it_lacks()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        await lab.RunAsync("cube", Cube);
        var report = await Report.ReadAsync(await lab.DatabaseAsync(), "cube", [], Lab.Token);
        var colors = ColorScale.Ratio("", await lab.ScalarAsync<double>("select max(abs(log10_ratio)) from sweep.surfaces"));
        var stored = await lab.QueryAsync<(double R, double N, double Ratio)>(
            "select r, n, log10_ratio from sweep.surfaces where b = 5"
        );

        var figure = (await report.Galleries([], Budget.Page)[0].DrawAsync([2], Lab.Token)).Figures[1];
        using var picture = SKBitmap.Decode(figure.ToPng());
        var chart = figure.Panels[0].Chart;
        var area = figure.ToSvg().Area;
        var zoom = picture.Width / figure.Width;
        SKColor ColourAt(double r, double n) =>
            picture.GetPixel(
                (int)(zoom * chart.PixelOf(Math.Log10(r), n, area).X),
                (int)(zoom * chart.PixelOf(Math.Log10(r), n, area).Y)
            );

        // The line γ = 1 covers some centres.
        var clear = stored.FindAll(row => Math.Abs(Math.Log10(row.N * row.R / 5)) > 0.3);
        Assert.InRange(clear.Count, 500, 600);
        Assert.All(clear, row => Assert.Equal(colors.Of(row.Ratio).ToSKColor(), ColourAt(row.R, row.N)));
        Assert.True(ColourAt(0.1, 50).Red < 100, "γ = 1 passes through r = B/N");

        var small = report.Galleries(["r"], new(Figures: 20, Values: 10_000))[0];
        Assert.Equal([3, 3], small.Selectors.Select(selector => selector.Options.Count));
        Assert.Equal(["5", "50", "100"], small.Selectors[1].Options);
        Assert.Contains("3 of the 20 values of N", small.Notes.Single());
    }

    [Fact]
    public async Task A_reader_gets_a_page_on_which_names_stay_text()
    {
        await using var lab = await Lab.OnSharedServerAsync();
        var folder = Path.Combine(lab.Folder, "report");
        await RunSitesAsync(lab);
        var settings = lab.Address.Settings;
        settings.Username = $"reader_{Guid.NewGuid():N}";
        settings.Password = "reading";
        await lab.ExecuteAsync($"create role {settings.Username} login password 'reading'");
        await lab.CommandAsync("db", "grant", settings.Username);
        lab.Environment["SWEEPCLUSTER_DB"] = settings.ConnectionString;

        var command = await lab.CommandAsync("report", Hostile, "--out", folder, "--json");

        var page = await File.ReadAllTextAsync(Path.Combine(folder, "index.html"), Lab.Token);
        Assert.Empty(command.Errors);
        Assert.Equal(
            command.Json.GetProperty("files").EnumerateArray().Select(file => Path.Combine(folder, file.GetString()!)).Order(),
            Directory.GetFileSystemEntries(folder).Order()
        );
        Assert.DoesNotContain("<img src=x", page);
        Assert.DoesNotContain("<b>", page);
        Assert.DoesNotMatch("https?:", page);
        Assert.Contains("&lt;/script&gt;&lt;img src=x", page);
        Assert.Contains("--set N=30", page);
        Assert.Contains("raise B or give a target", page);
        Assert.Superset(Words("<b>Lake</b> & \"x\"", "exact: undefined"), TextOf(Path.Combine(folder, "mtc-by-name.svg")));
        Assert.Contains(
            "Use one of: B, r",
            (await lab.Start("report", Hostile, "--out", folder, "--axes", "site").ExitsAsync(2)).Errors
        );
    }

    [Fact]
    public void Text_is_drawn_from_the_built_in_typeface()
    {
        static byte[] Png(string title) =>
            new Figure("", "", new Chart(Scale.Linear("", 0, 1), Scale.Linear("", 0, 1), title)).ToPng();

        Assert.Equal("Inter", Typeface.Inter.FamilyName);
        Assert.True(Typeface.Inter.ContainsGlyphs("γτπ₀₁₂₃ₙ⁻⁰¹²³⁴⁵⁶⁷⁸⁹×−±∞…"));
        Assert.NotEqual(Png("γ"), Png("τ"));
    }

    internal static async Task RunSitesAsync(Lab lab)
    {
        lab.Write("sites.csv", "site,B,r\n\"<b>Lake</b> & \"\"x\"\"\",2,0.1\nRidge,0.5,1\nMarsh,3,0.01\n");
        await lab.CommandAsync(
            "run",
            lab.Write("sites.yaml", $"name: '{Hostile}' # <b>\npoints: sites.csv\nparameters: {{N: 20}}"),
            "--set",
            "N=30"
        );
    }

    private static HashSet<string> Words(params string[] words) => [.. words];

    internal static HashSet<string> TextOf(string path)
    {
        var svg = XDocument.Load(path);
        Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName is "text" or "script");
        return [.. svg.Descendants().Where(element => element.HasElements).Attributes("aria-label").Select(label => label.Value)];
    }

    // The text in each figure.
    private static async Task<Dictionary<string, HashSet<string>>> DrawAsync(Lab lab, string name, params string[] only)
    {
        var report = await Report.ReadAsync(await lab.DatabaseAsync(), name, only, Lab.Token);
        var files = await ReportWriter.WriteAsync(report, [], lab.Folder, Lab.Token);
        return files
            .Where(file => file.EndsWith(".svg", StringComparison.Ordinal))
            .ToDictionary(file => file[..^4], file => TextOf(Path.Combine(lab.Folder, file)));
    }
}
