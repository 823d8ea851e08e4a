using SweepCluster.Numerics.Methods.Solving;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Benchmarks;

/// <summary>What solving for a parameter and elasticities cost, beside what plan predicts.</summary>
internal static class QuestionBenchmarks
{
    private const string Harvest = """
        model: {events: [{jump: 1, rate: 1.6*n}, {jump: -1, rate: n + n^2/K + h*n}]}
        start: 50
        target: 5

        """;

    private const string Sexes = """
        model:
          species: [F, M]
          events:
            - {reaction: -> F, rate: b*F*M/(M + 10)}
            - {reaction: -> M, rate: b*F*M/(M + 10)}
            - {reaction: F ->, mass_action: d}
            - {reaction: M ->, mass_action: d}
        start: {F: 20, M: 20}
        target: F + M >= 100
        failure: F == 0 or M == 0

        """;

    private const string Rate = "r: {solve: mtc <= 1e4, from: 1e-6, to: 10, scale: log}";
    private const string Capacities = "K: {from: 100, to: 120, count: 20}";

    private static readonly (string Name, string Text)[] Sweeps =
    [
        ("allee, mtc", $"parameters: {{B: 2, N: {{from: 10, to: 50, count: 400}}, {Rate}}}\nstart: 0\ntarget: 5*N"),
        ("harvest, mtc", $"{Harvest}parameters: {{{Capacities}, h: {{solve: mtc >= 1000, from: 0, to: 0.5}}}}"),
        ("harvest, risk", $"{Harvest}parameters: {{{Capacities}, h: {{solve: risk(50) <= 0.05, from: 0, to: 0.5}}}}"),
        ("harvest, quantile", $"{Harvest}parameters: {{K: [100, 120], h: {{solve: quantile(0.05) >= 50, from: 0, to: 0.5}}}}"),
        ("two sexes, chance", $"{Sexes}parameters: {{b: [0.45, 0.5], d: {{solve: probability >= 0.95, from: 0, to: 0.5}}}}"),
        ("allee, elasticities", "parameters: {B: 2, r: 0.01, N: {from: 10, to: 500, count: 1000}}\noutputs: [sensitivity]"),
        ("two sexes, elasticities", $"{Sexes}parameters: {{b: [0.45, 0.5], d: [0.2, 0.25]}}\noutputs: [sensitivity]"),
    ];

    public static Task RunAsync()
    {
        foreach (var (name, text) in Sweeps)
        {
            var sweep = SweepParser.Parse(text, "x");
            WorkUnit[] units = [.. Planner.Split(sweep, default)];
            double Measure()
            {
                var before = Environment.CpuUsage.TotalTime;
                Array.ForEach(units, unit => new UnitJob(sweep, unit, default).Run(PriorWork.None));
                return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
            }

            var seconds = Enumerable.Range(0, 3).Min(_ => Measure());
            Console.Write($"{name}: {seconds:F3} s of CPU, {seconds / units.Sum(unit => unit.Seconds):F2} of the prediction");
            if (sweep.Grid.Solved is { } solved)
            {
                Solution[] solutions = [.. sweep.Grid.List(0, sweep.Grid.Size, default).Select(solved.Solve)];
                var narrowing = solutions.Select(solution => solution.NarrowingEvaluations).ToList();
                Console.Write($"; {solutions.Average(solution => solution.Evaluations):F1} evaluations a point, ");
                Console.Write($"{narrowing.Average():F1} of them within the bracket (at most {narrowing.Max()})");
            }

            Console.WriteLine();
        }

        return Task.CompletedTask;
    }
}
