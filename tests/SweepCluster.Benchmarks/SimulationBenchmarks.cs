namespace SweepCluster.Benchmarks;

internal static class SimulationBenchmarks
{
    /// <summary>Every core is charged for the whole wall time, so start-up, idle lanes and the database all count.</summary>
    public static async Task WholeRunAsync(Bench bench)
    {
        var textbook = Textbook.EventsPerSecond(5, 1, 110);
        Console.WriteLine($"textbook loop: {textbook:0.00e0} events/s");
        foreach (var (name, avx512, samples) in new[] { ("widest", "1", 40_000), ("avx2", "0", 15_000) })
        {
            bench.Environment["DOTNET_EnableAVX512"] = avx512;
            var (seconds, _) = await bench.RunAsync("run", bench.Write($"{name}.yaml", $$$"""
                parameters: {B: 5, r: 1, N: {from: 100, to: 112, step: 2}}
                seed: {{{samples}}}
                methods: {ssa: {samples: {{{samples}}}, max_events: 1e12}}
                """));
            var events = await bench.ScalarAsync<double>($"select sum(events) from sweep.results where sweep = '{name}' and method = 'ssa'");
            var rate = events / (seconds * Environment.ProcessorCount);
            Console.WriteLine($"run, {name} vectors: {events:0.00e0} events in {seconds:F1} s, {rate:0.00e0} per core second, {rate / textbook:F1} times the textbook loop");
        }
    }
}
