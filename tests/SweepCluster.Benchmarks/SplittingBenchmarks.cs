using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Simulation.Tallies;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.Benchmarks;

/// <summary>Splitting where there is no exact solution to design by: its CPU time, its price and its error bars.</summary>
internal static class SplittingBenchmarks
{
    private const string Seasons = """
        model:
          period: 4
          events: [{jump: 1, rate: 0.1 + 3*(1 + 0.5*sin(pi*t/2))*n^2/(n + 20)}, {jump: -1, rate: n}]
        target: 60
        methods: {splitting: {precision: 0.05}}
        """;

    // After Allen, Warren and ten Wolde (2005). Some 99 of 100 events are dimers that form or fall apart.
    private const string ExclusiveSwitch = """
        model:
          species: [A, B, A2, B2, O, OA, OB]
          define: {lam: (B + 2*B2 + 2*OB) - (A + 2*A2 + 2*OA)}
          events:
            - {reaction: 2 A -> A2, rate: 5*A*(A-1)}
            - {reaction: A2 -> 2 A, mass_action: 5}
            - {reaction: 2 B -> B2, rate: 5*B*(B-1)}
            - {reaction: B2 -> 2 B, mass_action: 5}
            - {reaction: O + A2 -> OA, mass_action: 5}
            - {reaction: OA -> O + A2, mass_action: 1}
            - {reaction: O + B2 -> OB, mass_action: 5}
            - {reaction: OB -> O + B2, mass_action: 1}
            - {reaction: -> A, rate: O + OA}
            - {reaction: -> B, rate: O + OB}
            - {reaction: A ->, mass_action: 0.25}
            - {reaction: B ->, mass_action: 0.25}
        start: {A: 4, A2: 15, OA: 1}
        target: lam >= 25
        methods: {splitting: {precision: 0.1, progress: lam}}
        """;

    public static Task RunAsync()
    {
        string[] patches = ["a", "b", "c", "d", "f", "g"];
        var events = patches.Select(x =>
            $"{{jump: {{{x}: 1}}, rate: 0.01 + 3*{x}^2/({x} + 30)}}, {{jump: {{{x}: -1}}, rate: {x}}}"
        );
        var sixPatches = $$$"""
            model: {species: [a, b, c, d, f, g], events: [{{{string.Join(", ", events)}}}]}
            target: {{{string.Join(" or ", patches.Select(x => $"{x} >= 40"))}}}
            methods: {splitting: {precision: 0.05}}
            """;

        Time("six patches, mean", sixPatches, 6.614418404, ReadMean);
        var futileCycle = TransientBenchmarks.FutileCycle + "methods: {splitting: {horizons: [100], precision: 0.05}}";
        Time("futile cycle, risk by 100", futileCycle, Math.Log10(1.738153122e-7), ReadRisk);
        Time("seasons, mean", Seasons, 4.244334747, ReadMean);
        Time("exclusive switch, mean, against 160 passages of ssa (± 8.6%)", ExclusiveSwitch, 6.0354, ReadMean);
        return Task.CompletedTask;
    }

    public static (double Log10, double Error) ReadMean(Estimate estimate) =>
        (estimate.Log10Mean ?? throw new InvalidOperationException(estimate.Reason), estimate.RelativeError!.Value);

    public static (double Log10, double Error) ReadRisk(Estimate estimate)
    {
        var risk = estimate.Risks![^1];
        return (risk.Log10Probability, Math.Log(risk.Probability / risk.Low) / Risk.NormalQuantile);
    }

    // The pilot and then the batches, which share its design as the units of a run do.
    private static void Time(string name, string text, double log10Reference, Func<Estimate, (double Log10, double Error)> read)
    {
        var sweep = SweepParser.Parse(text, "x");
        var (request, analysis) = (sweep.Methods[^1], sweep.Grid.Points(0, 1).Single().Analysis);
        var start = Environment.CpuUsage.TotalTime;
        var plan = request.Plan(analysis);
        var planned = Environment.CpuUsage.TotalTime;
        var tally = Tally.Empty;
        for (var first = 0L; first < plan.Samples; first += plan.BatchSize)
        {
            tally += request.Sample(analysis, default, new(first, Math.Min(plan.Samples, first + plan.BatchSize)));
        }

        var seconds = (Environment.CpuUsage.TotalTime - planned).TotalSeconds;
        var (log10, error) = read(((ISamplingMethod)MethodCatalog.Named("splitting")).Summarise(tally));
        Console.WriteLine(
            $"{name}: {Math.Pow(10, log10):0.000e0} ± {error:P1} (reference {Math.Pow(10, log10Reference):0.000e0}), "
                + $"{tally.Events:0.0e0} events at {tally.Events / seconds:0.0e0} a second; CPU {(planned - start).TotalSeconds:F1} s to plan, {seconds:F1} s to run "
                + $"(predicted {plan.Samples * plan.SecondsPerSample:F1})"
        );
    }
}
