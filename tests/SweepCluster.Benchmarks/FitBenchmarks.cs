using System.Globalization;
using System.Text.Json;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.Benchmarks;

/// <summary>The likelihood and the fit of births and deaths, in CPU time; and the summaries of many draws.</summary>
internal static class FitBenchmarks
{
    private const string FolderVariable = "SWEEPCLUSTER_COUNTS";
    private const int Repeats = 2000;

    private const string Linear = """
        model: {events: [{jump: 1, rate: b*n}, {jump: -1, rate: d*n}]}
        data: {file: counts.csv, time: year, observe: {females: n}}

        """;

    // One exponential for each different interval, on the fewest sizes that give the likelihood to 1e-6.
    private const string SciPy = """
        import io, sys, time, numpy, scipy.linalg
        years, counts = numpy.loadtxt(io.StringIO(sys.argv[1]), delimiter=",", skiprows=1, unpack=True)
        counts, gaps = counts.astype(int), numpy.diff(years)
        def log_likelihood(top):
            n = numpy.arange(top + 1.0)
            q = numpy.diag(0.3 * n[:-1], 1) + numpy.diag(0.25 * n[1:], -1) - numpy.diag(0.55 * n)
            moves = {gap: scipy.linalg.expm(q * gap) for gap in set(gaps)}
            return sum(numpy.log(moves[gap][i, j]) for gap, i, j in zip(gaps, counts, counts[1:]))
        limit = log_likelihood(2 * counts.max() + 50)
        top = next(top for top in range(counts.max(), 10**4) if abs(log_likelihood(top) - limit) < 1e-6)
        before = time.process_time()
        for _ in range(100):
            log_likelihood(top)
        print((time.process_time() - before) / 100, limit, top + 1)
        """;

    public static SweepDefinition Parse(string text, string counts) =>
        SweepParser.Parse(
            text,
            "x",
            new([], DataText: JsonSerializer.Serialize(new Dictionary<string, string> { ["counts.csv"] = counts }))
        );

    /// <summary>Of the black robins, if the variable names a folder with robins.csv, and else of simulated counts like theirs.</summary>
    public static async Task RunAsync()
    {
        var folder = Environment.GetEnvironmentVariable(FolderVariable);
        var counts = folder is null
            ? FitCoverage.Table(
                "year,females",
                Enumerable
                    .Range(0, 16)
                    .Zip(FitCoverage.Path(new(1), 30, n => 0.33 * n, n => 0.25 * n), (year, n) => $"{year},{n}")
            )
            : await File.ReadAllTextAsync(Path.Combine(folder, "robins.csv"));
        Console.WriteLine(folder is null ? $"simulated counts, since {FolderVariable} is not set" : "the black robins");

        // First, so that it pays for compiling.
        var before = Environment.CpuUsage.TotalTime;
        var fitted = Parse(
            Linear + "parameters: {b: {fit: 2, from: 0, to: 10}, d: {fit: 2, from: 0, to: 10}}",
            counts
        ).Grid.Fitted!;
        var estimates = fitted
            .FitAt(0, default)
            .Estimates.Select(each => $"{each.Value:F7} ({each.Low:F5} to {each.High:F5})")
            .ToArray();
        Console.WriteLine(
            $"the fit with its intervals: {(Environment.CpuUsage.TotalTime - before).TotalSeconds:F2} s, {string.Join(", ", estimates)}"
        );

        var scipy = await LatticeBenchmarks.RunPythonAsync(SciPy, counts);
        var data = Parse(Linear + "parameters: {b: 0.3, d: 0.25}", counts).Grid.Data!;
        double SecondsEach()
        {
            var start = Environment.CpuUsage.TotalTime;
            _ = Enumerable.Range(0, Repeats).Sum(_ => data.At(0, [0.3, 0.25], default).Log);
            return (Environment.CpuUsage.TotalTime - start).TotalSeconds / Repeats;
        }

        var seconds = Enumerable.Range(0, 3).Min(_ => SecondsEach());
        Console.WriteLine($"expm on {scipy[2]} sizes: {1000 * scipy[0]:F2} ms, log-likelihood {scipy[1]:F9}");
        Console.WriteLine(
            $"one likelihood: {1000 * seconds:F3} ms, {scipy[0] / seconds:F1} times as fast, log-likelihood {data.At(0, [0.3, 0.25], default).Log:F9}"
        );
    }

    /// <summary>The time of the summaries must grow as the draws do.</summary>
    public static async Task MillionDrawsAsync(Bench bench)
    {
        foreach (var count in new[] { 100_000, 1_000_000 })
        {
            var name = string.Create(CultureInfo.InvariantCulture, $"draws-{count}");
            var text =
                $"parameters:\n  B: uniform(3, 5)\n  r: lognormal(-3, 1)\n  N: normal(40, 3)\nseed: {count}\ndraws: {count}\nmethods: exact";
            var (whole, megabytes) = await bench.RunAsync("run", bench.Write(name + ".yaml", text));
            var seconds = await SummariseAgainAsync(bench, name);
            Console.WriteLine(
                $"{count:N0} draws of three parameters: the whole run {whole:F1} s in {megabytes:F0} MB; the summaries {seconds:F2} s of CPU"
            );
        }
    }

    private static async Task<double> SummariseAgainAsync(Bench bench, string name)
    {
        var id = await bench.ScalarAsync<int>(
            $"update sweep_store.revisions set state = 'running' where name = '{name}' returning id"
        );
        var before = Environment.CpuUsage.TotalTime;
        _ = await new Storage.SurfaceStore(bench.Database).TryFinishAsync(id, default);
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }
}
