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

    public static async Task AgainstSciPyAsync(Bench bench)
    {
        var start = new ProcessStartInfo("/usr/bin/python3", ["-c", SciPy, "500"])
        {
            RedirectStandardOutput = true,
            Environment = { ["OPENBLAS_NUM_THREADS"] = "1" },
        };
        using var python = Process.Start(start)!;
        var printed = (await python.StandardOutput.ReadToEndAsync()).Split(' ');
        var scipy = Array.ConvertAll(printed, text => double.Parse(text, CultureInfo.InvariantCulture));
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
                $"{name}: {seconds:F2} s (predicted {predicted:F2}), {seconds / scipy[0]:F2} of splu's, log10 mean {estimate.Log10Mean:F10}"
            );
        }

        foreach (var scale in new[] { "10", "6000" })
        {
            var (wall, megabytes) = await bench.RunAsync("run", bench.Write("million.yaml", Model(1000, scale)));
            Console.WriteLine($"a million states at N = {scale}, the whole run: {wall:F1} s, {megabytes:F0} MB");
        }
    }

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
