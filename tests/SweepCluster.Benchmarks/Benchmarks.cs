namespace SweepCluster.Benchmarks;

/// <summary>Runs the benchmarks that are named, or all. They measure whole processes, so the machine should be idle.</summary>
internal static class Benchmarks
{
    private static readonly Dictionary<string, Func<Bench, Task>> All = new()
    {
        ["ssa"] = SimulationBenchmarks.AlleeAsync,
        ["ssa-own"] = SimulationBenchmarks.OwnModelsAsync,
        ["everyday"] = _ => EverydayBenchmarks.RunAsync(),
        ["real-models"] = _ => RealModelBenchmarks.EpidemicsAsync(),
        ["rings"] = _ => RealModelBenchmarks.RingsAsync(),
        ["steps"] = _ => RealModelBenchmarks.StepsAsync(),
        ["arrays"] = ArrayBenchmarks.RunAsync,
        ["exact"] = _ => MethodBenchmarks.ExactAsync(),
        ["exact-own"] = _ => GridBenchmarks.OwnModelAsync(),
        ["risks-and-time"] = _ => TransientBenchmarks.RunAsync(),
        ["two-species"] = LatticeBenchmarks.AgainstSciPyAsync,
        ["measles"] = LatticeBenchmarks.MeaslesAsync,
        ["rare-events"] = _ => MethodBenchmarks.RareEventsAsync(),
        ["predictions"] = _ => MethodBenchmarks.PredictionsAsync(),
        ["questions"] = _ => QuestionBenchmarks.RunAsync(),
        ["splitting"] = _ => SplittingBenchmarks.RunAsync(),
        ["coverage"] = _ => Coverage.RunAsync("ssa", "crossings"),
        ["splitting-starts"] = _ => Coverage.RunAsync("splitting"),
        ["splitting-coverage"] = _ => SplittingCoverage.RunAsync(),
        ["steps-coverage"] = _ => StepCoverage.RunAsync(),
        ["fit"] = _ => FitBenchmarks.RunAsync(),
        ["fit-coverage"] = _ => FitCoverage.RunAsync(),
        ["million-draws"] = FitBenchmarks.MillionDrawsAsync,
        ["two-workers"] = ClusterBenchmarks.TwoWorkersAsync,
        ["empty-units"] = ClusterBenchmarks.EmptyUnitsAsync,
        ["recovery"] = ClusterBenchmarks.RecoveryAsync,
        ["million"] = GridBenchmarks.MillionPointsAsync,
        ["ten-million"] = GridBenchmarks.TenMillionPointsAsync,
        ["first-results"] = GridBenchmarks.FirstResultsAsync,
        ["report"] = ReportBenchmarks.MillionPointsAsync,
    };

    private static async Task<int> Main(string[] args)
    {
        if (args.Except(All.Keys).Any())
        {
            Console.Error.WriteLine($"Name any of: {string.Join(' ', All.Keys)}");
            return 2;
        }

        foreach (var name in args.Length > 0 ? args : [.. All.Keys])
        {
            Console.WriteLine($"== {name}");
            await using var bench = await Bench.StartAsync();
            await All[name](bench);
        }

        return 0;
    }
}
