using SweepCluster.Numerics.Simulation;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Benchmarks;

/// <summary>A ring of patches, each with births, deaths and moves to both neighbours. All times are this process's CPU time.</summary>
internal static class ArrayBenchmarks
{
    public static async Task RunAsync(Bench bench)
    {
        // The first is only to compile the program.
        foreach (var (i, patches) in ((int[])[300, 100, 1000, 10_000]).Index())
        {
            var file = bench.Write(
                $"ring{patches}.yaml",
                $"{Ring(patches)}\noutputs: {{ensemble: {{runs: 4, times: 'seq(0.05, 1, by = 0.05)'}}}}"
            );
            var sweep = Time(() => SweepParser.Load(file), out var reading);
            var point = Time(() => sweep.Grid.Points(0, 1).Single(), out var checking);
            Time(() => new PathSimulator(point.Problem, default), out var compiling);
            Time(() => Planner.Survey(sweep, default), out var planning);
            var (running, _) = await bench.RunAsync("run", file);
            var (drawing, _) = await bench.RunAsync("report", sweep.Name, "--out", Path.ChangeExtension(file, null));
            if (i > 0)
            {
                Console.WriteLine(
                    $"{patches} patches: reading {reading:F3} s, checking {checking:F3} s, compiling {compiling:F3} s, "
                        + $"pilots {planning:F3} s; "
                        + $"by the clock, run {running:F1} s and report {drawing:F1} s"
                );
            }
        }
    }

    public static string Ring(int patches) =>
        $$$"""
            model:
              species: ["n[1:{{{patches}}}]"]
              events:
                - {for: "i in 1:{{{patches}}}", reaction: "n[i] -> 2 n[i]", rate: "2*n[i]"}
                - {for: "i in 1:{{{patches}}}", reaction: "n[i] ->", rate: "n[i] + n[i]*n[i]/30"}
                - {for: "i in 1:{{{patches}}}, k in [-1, 1]", reaction: "n[i] -> n[mod(i + k - 1, {{{patches}}}) + 1]", mass_action: 0.1}
            start: {n: 30}
            target: sum(n) == 0
            methods: []
            """;

    private static T Time<T>(Func<T> work, out double seconds)
    {
        var before = Environment.CpuUsage.TotalTime;
        var result = work();
        seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        return result;
    }
}
