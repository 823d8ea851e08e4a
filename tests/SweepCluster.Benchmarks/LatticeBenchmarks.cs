using System.Diagnostics;
using System.Globalization;
using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.Benchmarks;

/// <summary>The exact solution for two species, on one thread and in CPU time.</summary>
internal static class LatticeBenchmarks
{
    // The same matrix as Model's, with only the factorization and one solution timed.
    private const string SciPy = """
        import sys, time, numpy, scipy.sparse as sparse, scipy.sparse.linalg as linalg
        side = int(sys.argv[1])
        n = numpy.arange(side, dtype=float)
        births = 1 + 3 * n * n / (n + 10)
        one = sparse.diags([-n[1:], births + n, -births[:-1]], [-1, 0, 1])
        matrix = sparse.kronsum(one, one).tocsc()
        before = time.process_time()
        mean = linalg.splu(matrix).solve(numpy.ones(side * side))[0]
        print(time.process_time() - before, numpy.log10(mean))
        """;

    // Measles on a box that was picked by hand, timed from building the matrix on.
    private const string SciPyMeasles = """
        import time, numpy, scipy.sparse as sparse, scipy.sparse.linalg as linalg
        before = time.process_time()
        town, low, high, most = 1e4, 250, 1050, 130
        s, i = (each.ravel() for each in numpy.meshgrid(numpy.arange(low, high + 1), numpy.arange(1, most + 1), indexing="ij"))
        place = lambda s, i: (s - low) * most + i - 1
        matrix = sparse.csr_matrix((s.size, s.size))
        for ds, di, rate in [(1, 0, town / 70 + 0 * s), (-1, 0, s / 70), (-1, 1, 750 * s * i / town), (0, -1, 50.0 * i)]:
            allowed = (s + ds >= low) & (s + ds <= high) & (i + di <= most)
            stays = allowed & (i + di > 0)
            jumps = (rate[stays], (place(s, i)[stays], place(s + ds, i + di)[stays]))
            matrix += sparse.diags(rate * allowed) - sparse.csr_matrix(jumps, matrix.shape)
        mean = linalg.splu(matrix.tocsc()).solve(numpy.ones(s.size))[place(667, 3)]
        print(time.process_time() - before, numpy.log10(mean))
        """;

    /// <summary>Two species whose bounds the program must find.</summary>
    public static async Task MeaslesAsync(Bench bench)
    {
        var scipy = await RunPythonAsync(SciPyMeasles);
        Console.WriteLine($"splu on a box picked by hand: {scipy[0]:F2} s, log10 mean {scipy[1]:F10}");
        var before = Environment.CpuUsage.TotalTime;
        var problem = SweepParser.Parse(Measles("1e4"), "x").Grid.Points(0, 1).Single().Analysis;
        var estimate = new MethodRequest(MethodCatalog.Exact, MethodSettings.Defaults).Solve(problem);
        var seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        Console.WriteLine(
            $"a town of 10,000: {seconds:F2} s, {seconds / scipy[0]:F2} of splu's, log10 mean {estimate.Log10Mean:F10}"
        );
        var (wall, megabytes) = await bench.RunAsync("run", bench.Write("town.yaml", Measles("3e4")));
        Console.WriteLine($"a town of 30,000, the whole run: {wall:F1} s, {megabytes:F0} MB");
    }

    public static async Task AgainstSciPyAsync(Bench bench)
    {
        var scipy = await RunPythonAsync(SciPy, "500");
        Console.WriteLine($"splu, 250,000 states: {scipy[0]:F2} s, log10 mean {scipy[1]:F10}");

        var sweep = SweepParser.Parse(Model(500, "[10, 11, 6000]"), "x");
        string[] names = ["the first point", "the next, with its ordering", "a mean beyond a double"];
        foreach (var (index, name) in names.Index())
        {
            var before = Environment.CpuUsage.TotalTime;
            var problem = sweep.Grid.Points(index, index + 1).Single().Analysis;
            var estimate = new MethodRequest(MethodCatalog.Exact, MethodSettings.Defaults).Solve(problem);
            var seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
            var predicted = MethodCatalog.Exact.PredictSeconds(problem, MethodSettings.Defaults).Seconds;
            Console.WriteLine(
                $"{name}: {seconds:F2} s (predicted {predicted:F2}), {seconds / scipy[0]:F2} of splu's, "
                    + $"log10 mean {estimate.Log10Mean:F10}"
            );
        }

        foreach (var scale in new[] { "10", "6000" })
        {
            var (wall, megabytes) = await bench.RunAsync("run", bench.Write("million.yaml", Model(1000, scale)));
            Console.WriteLine($"a million states at N = {scale}, the whole run: {wall:F1} s, {megabytes:F0} MB");
        }
    }

    public static async Task<double[]> RunPythonAsync(params string[] script)
    {
        var start = new ProcessStartInfo("/usr/bin/python3", ["-c", .. script])
        {
            RedirectStandardOutput = true,
            Environment = { ["OPENBLAS_NUM_THREADS"] = "1" },
        };
        using var python = Process.Start(start)!;
        var printed = (await python.StandardOutput.ReadToEndAsync()).Split(' ');
        return Array.ConvertAll(printed, text => double.Parse(text, CultureInfo.InvariantCulture));
    }

    private static string Measles(string town) =>
        $$"""
            model:
              species: [S, I]
              events:
                - {reaction: -> S, rate: N/70}
                - {reaction: S ->, rate: S/70}
                - {reaction: S + I -> 2 I, rate: 750*S*I/N}
                - {reaction: I ->, rate: 50*I}
            parameters: {N: {{town}}}
            start: {S: N/15, I: 14*N/52500}
            target: I == 0
            """;

    private static string Model(int side, string scales) =>
        $$"""
            model:
              species: [a, b]
              events:
                - {reaction: -> a, rate: r + 3*a^2/(a + N)}
                - {reaction: -> b, rate: r + 3*b^2/(b + N)}
                - {reaction: a ->, rate: a}
                - {reaction: b ->, rate: b}
            parameters: {N: {{scales}}, r: 1}
            target: a >= {{side}} or b >= {{side}}
            """;
}
