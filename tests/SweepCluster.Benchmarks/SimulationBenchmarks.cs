using SweepCluster.Sweeps.Files;

namespace SweepCluster.Benchmarks;

/// <summary>Whole runs. Every core is charged for the wall time, so start-up, idle lanes and the database all count.</summary>
internal static class SimulationBenchmarks
{
    private const string Allee = "parameters: {B: 5, r: 1, N: {from: 100, to: 112, step: 2}}";

    public static async Task AlleeAsync(Bench bench)
    {
        await CompareAsync<Textbook.Allee>(bench, "widest", Allee, 3e11);
        bench.Environment["DOTNET_EnableAVX512"] = "0";
        await CompareAsync<Textbook.Allee>(bench, "avx2", Allee, 1.3e11);
    }

    public static async Task OwnModelsAsync(Bench bench)
    {
        static string Model(string up, string down, string more, string rest) =>
            $"model: {{events: [{{jump: 1, rate: {up}}}, {{jump: -1, rate: {down}}}{more}}}\n{rest}";

        await CompareAsync<Textbook.Allee>(
            bench,
            "own-allee",
            Model("1 + 5*n^2/(n + N)", "n", "]", "parameters: {N: [106, 110]}\nstart: 1\ntarget: N + 50"),
            2e11
        );
        await CompareAsync<Textbook.Schloegl>(
            bench,
            "schloegl",
            Model("0.18*n*(n-1) + 2200", "0.00025*n*(n-1)*(n-2) + 37.5*n", "]", "start: 100\ntarget: 400"),
            5e10
        );
        await CompareAsync<Textbook.Groups>(
            bench,
            "groups",
            Model("5*n^2/(n + 90)", "n", ", {jump: 3, rate: 0.25}]", "target: 140"),
            4e10
        );
        const string Environment = "], environment: {values: [-1, 1], leave_rates: [0.5, 0.5]}";
        await CompareAsync<Textbook.Switching>(
            bench,
            "environment",
            Model("1 + 5*(1 + 0.2*e)*n^2/(n + 110)", "n", Environment, "target: 160"),
            4e10
        );
    }

    private static async Task CompareAsync<T>(Bench bench, string name, string points, double wantedEvents)
        where T : struct, Textbook.IRates
    {
        var textbook = Textbook.EventsPerSecond<T>();
        var grid = SweepParser.Parse(points, name).Grid;
        var samples = (long)(
            wantedEvents / grid.Points(0, grid.Size).Sum(point => point.Analysis.States.Moments.Events.ToDouble())
        );
        var file = bench.Write(
            $"{name}.yaml",
            $"{points}\nseed: {samples}\nmethods: {{ssa: {{samples: {samples}, max_events: 1e12}}}}"
        );
        var (seconds, _) = await bench.RunAsync("run", file);
        var events = await bench.ScalarAsync<double>(
            $"select sum(events) from sweep.results where sweep = '{name}' and method = 'ssa'"
        );
        var rate = events / (seconds * Environment.ProcessorCount);
        Console.WriteLine(
            $"{name}: {events:0.00e0} events in {seconds:F1} s, {rate:0.00e0} per core second, "
                + $"{rate / textbook:F1} times the textbook loop's {textbook:0.00e0}"
        );
    }
}
