using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Benchmarks;

/// <summary>A ring of patches, each with births, deaths and moves to both neighbours. All times are this process's CPU time.</summary>
internal static class ArrayBenchmarks
{
    private const int Events = 5_000_000;

    public static async Task RunAsync(Bench bench)
    {
        // The first is only to compile the program.
        foreach (var (i, patches) in ((int[])[300, 100, 1000, 10_000]).Index())
        {
            var file = bench.Write($"ring{patches}.yaml", Ring(patches));
            var sweep = Time(() => SweepParser.Load(file), out var reading);
            var point = Time(() => sweep.Grid.Points(0, 1).Single(), out var checking);
            var path = Time(() => new PathSimulator(point.Problem, default), out var compiling);
            Time(() => Planner.Survey(sweep, default), out var planning);
            Time(() => Simulate(path), out var simulating);
            Time(() => SimulateByHand(patches), out var byHand);
            var (running, _) = await bench.RunAsync("run", file);
            var (drawing, _) = await bench.RunAsync("report", sweep.Name, "--out", Path.ChangeExtension(file, null));
            if (i > 0)
            {
                Console.WriteLine(
                    $"{patches} patches: reading {reading:F3} s, checking {checking:F3} s, compiling {compiling:F3} s, "
                        + $"pilots {planning:F3} s; {1e9 * simulating / Events:F0} ns an event, "
                        + $"{byHand / simulating:F2} times the speed of a loop for this model alone; "
                        + $"by the clock, run {running:F1} s and report {drawing:F1} s"
                );
            }
        }
    }

    private static string Ring(int patches) =>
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
            outputs: {ensemble: {runs: 4, times: "seq(0.05, 1, by = 0.05)"}}
            """;

    private static T Time<T>(Func<T> work, out double seconds)
    {
        var before = Environment.CpuUsage.TotalTime;
        var result = work();
        seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        return result;
    }

    private static double Simulate(PathSimulator path)
    {
        path.Start(default, 0);
        while (path.Events < Events && path.Step(until: 1e9)) { }

        return path.Time;
    }

    // The logarithmic direct method, with a binary tree of sums and no target to check.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SimulateByHand(int patches)
    {
        var leaves = (int)System.Numerics.BitOperations.RoundUpToPowerOf2(4 * (uint)patches);
        var tree = new double[2 * leaves];
        var sizes = new double[patches];
        void Change(int patch, double jump)
        {
            var n = sizes[patch] += jump;
            var first = leaves + (4 * patch);
            (tree[first], tree[first + 1], tree[first + 2], tree[first + 3]) = (2 * n, n + (n * n / 30), 0.1 * n, 0.1 * n);
            tree[(first / 2) + 1] = 0.2 * n;
            for (var node = first / 2; node > 0; node /= 2)
            {
                tree[node] = tree[2 * node] + tree[(2 * node) + 1];
            }
        }

        for (var patch = 0; patch < patches; patch++)
        {
            Change(patch, 30);
        }

        var random = new Random();
        var time = 0.0;
        for (var i = 0; i < Events; i++)
        {
            time -= Math.Log(1 - random.NextDouble()) / tree[1];
            var choice = random.NextDouble() * tree[1];
            var node = 1;
            while (node < leaves)
            {
                node *= 2;
                choice -= choice >= tree[node] ? tree[node++] : 0;
            }

            var (patch, kind) = Math.DivRem(Math.Min(node - leaves, (4 * patches) - 1), 4);
            Change(patch, kind == 0 ? 1 : -1);
            if (kind >= 2)
            {
                Change((patch + (kind == 2 ? 1 : patches - 1)) % patches, 1);
            }
        }

        return time;
    }
}
