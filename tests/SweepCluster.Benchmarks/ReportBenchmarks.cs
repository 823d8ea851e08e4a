namespace SweepCluster.Benchmarks;

internal static class ReportBenchmarks
{
    public static async Task MillionPointsAsync(Bench bench)
    {
        // Memory that does not grow with the rows shows as the same peak for both.
        foreach (var (name, count) in new[] { ("tenth", 10), ("million", 100) })
        {
            var file = bench.Write(
                $"{name}.yaml",
                $$"""
                parameters:
                  B: {from: 2, to: 11.9, count: 100}
                  N: {from: 2, to: 200, count: 100}
                  r: {from: 1e-6, to: 1, count: {{count}}, scale: log}
                """
            );
            await bench.RunAsync("run", file);
            var folder = Path.ChangeExtension(file, null);
            foreach (
                var (command, output) in new[]
                {
                    ("report", ""),
                    ("export", "x.csv"),
                    ("export", "x.json"),
                    ("export", "x.parquet"),
                }
            )
            {
                var (seconds, memory) = await bench.RunAsync(command, name, "--out", Path.Combine(folder, output));
                var written = new FileInfo(Path.Combine(folder, output == "" ? "index.html" : output));
                Console.WriteLine(
                    $"{10_000 * count:N0} points to {written.Name}: {written.Length / 1e6:F1} MB "
                        + $"in {seconds:F1} s, holding {memory:F0} MB"
                );
            }
        }
    }
}
