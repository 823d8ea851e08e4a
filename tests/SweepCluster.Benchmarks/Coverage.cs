using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.Benchmarks;

/// <summary>How often a stochastic method's 95% intervals hold the exact values. Under 92% it throws.</summary>
internal static class Coverage
{
    private const double SecondsPerCase = 4;
    private const int FewestSeeds = 400;
    private const int MostSeeds = 1000;

    // Few samples are the harder test. Where a method refuses so few, the precision decides how many it takes.
    private const string Few = "{samples: 100}";
    private const string Rough = "{precision: 0.2}";
    private const string Splitting = "splitting: {precision: 0.1}";

    private const string Births = "{jump: 1, rate: 0.1 + 5*n^2/(n + 20)}, {jump: -1, rate: n}";
    private const string Halvings = "model: {events: [" + Births + ", {jump: -floor(n/2), rate: 0.2}]}\ntarget: 70\n";

    private const string Sexes = """
        model:
          species: [F, M]
          events:
            - {jump: {F: 1}, rate: 0.5 + 6*F*M/(F + M + 8)}
            - {jump: {M: 1}, rate: 0.5 + 6*F*M/(F + M + 8)}
            - {jump: {F: -1}, rate: F}
            - {jump: {M: -1}, rate: M}
        target: F + M >= 30

        """;

    // Nothing bounds the young, so the simulation has only its own samples for the error bar.
    private const string Stages = """
        model:
          species: [J, A]
          events:
            - {jump: {J: 1}, rate: 1 + 6*A^2/(A + 4)}
            - {reaction: J -> A, rate: J}
            - {reaction: J ->, rate: J}
            - {reaction: A ->, rate: A}
        target: A >= 12

        """;

    private const string Seasons = """
        model: {period: 4, events: [{jump: 1, rate: 1 + 3*(1 + 0.8*sin(pi*t/2))*n^2/(n + 6)}, {jump: -1, rate: n}]}
        target: 12

        """;

    private static IEnumerable<(string Name, string File, string Methods)> Cases =>
        [
            ("B = 5, r = 1, N = 20", Allee(5, 1, 20), $"{Both("{samples: 100, horizons: [1, 10, 100]}")}, {Splitting}"),
            ("B = 5, r = 0.001, N = 40", Allee(5, 0.001, 40), $"{Both(Few)}, {Splitting}"),
            ("B = 2, r = 0.001, N = 50", Allee(2, 0.001, 50), $"crossings: {Few}, {Splitting}"),
            .. new[] { 3, 8, 12, 16, 20, 25 }.Select(start =>
                (
                    $"B = 5, r = 0.1, N = 20, start {start}",
                    $"{Allee(5, 0.1, 20)}start: {start}\n",
                    $"{(start <= 12 ? Both(Rough) : $"ssa: {Rough}")}, {Splitting}"
                )
            ),
            (
                "rare catastrophes",
                "model: {events: [{jump: 1, rate: 0.002 + n}, {jump: -n, rate: 0.0003}]}\nstart: 50\ntarget: 150\n",
                $"ssa: {Rough}, {Splitting}"
            ),
            ("halvings, start 0", Halvings, $"ssa: {Few}, {Splitting}"),
            ("halvings, start 30", Halvings + "start: 30\n", $"ssa: {Rough}, {Splitting}"),
            ("slow environment, start 0", Switching(1e-3), $"ssa: {Rough}, {Splitting}"),
            ("slow environment, start 25", Switching(1e-3) + "start: 25\n", $"ssa: {Rough}, {Splitting}"),
            ("very slow environment", Switching(1e-7), $"ssa: {Rough}, {Splitting}"),
            ("a likely success", Allee(2, 0, 10) + "start: 20\nfailure: 0\n", $"ssa: {Few}"),
            ("an unlikely success", Allee(2, 0, 10) + "start: 5\nfailure: 0\n", "ssa: {samples: 400, horizons: [5]}"),
            ("two sexes, start 0", Sexes, "ssa: {samples: 100, horizons: [3, 20]}"),
            ("two sexes, start 14", Sexes + "start: {F: 7, M: 7}\n", $"ssa: {Rough}"),
            ("stages, start 0", Stages, $"ssa: {Few}"),
            ("stages, start 4", Stages + "start: {J: 5, A: 4}\n", $"ssa: {Few}"),
            ("stages, start 7", Stages + "start: {J: 10, A: 7}\n", $"ssa: {Rough}"),
            ("stages, start 10", Stages + "start: {J: 25, A: 10}\n", $"ssa: {Rough}"),
            ("seasons", Seasons, "ssa: {samples: 100, horizons: [2]}"),
            ("seasons, start 9", Seasons + "start: 9\n", $"ssa: {Rough}"),
            ("seasons, a release", Seasons + "start: 3\nfailure: 0\n", $"ssa: {Few}"),
        ];

    /// <param name="methods">Those to try.</param>
    public static Task RunAsync(params string[] methods)
    {
        var misses = Cases.Sum(each => CountMisses(each.Name, $"{each.File}methods: {{{each.Methods}}}", methods));
        return misses == 0 ? Task.CompletedTask : throw new InvalidOperationException($"{misses} cases are under 92%.");
    }

    /// <summary>Tries these methods of a sweep file, and returns the number of quantities that are covered too seldom.</summary>
    public static int CountMisses(string name, string text, string[] methods) =>
        SweepParser
            .Parse(text, "x")
            .Methods.Where(request => methods.Contains(request.Method.Name))
            .Sum(request => Report(name, text, request));

    private static string Both(string options) => $"ssa: {options}, crossings: {options}";

    private static string Allee(double b, double r, double n) => $"parameters: {{B: {b}, r: {r}, N: {n}}}\n";

    private static string Switching(double rate) =>
        "model: {events: [{jump: 1, rate: 0.5 + 5*(1 + 0.4*e)*n^2/(n + 20)}, {jump: -1, rate: n}], "
        + $"environment: {{values: [-1, 1], leave_rates: [{rate}, {rate / 10}]}}}}\ntarget: 70\n";

    // Returns the number of quantities that are covered too seldom. An estimate that lacks one counts as a miss.
    private static int Report(string name, string text, MethodRequest request)
    {
        var grid = SweepParser.Parse(text, "x").Grid;
        using var problem = new ThreadLocal<ProblemAnalysis>(() => grid.List(0, 1, default).Single().Analysis);
        var horizons = new Dictionary<MethodOption, double[]> { [MethodOption.Horizons] = request.Horizons };
        var exact = new MethodRequest(MethodCatalog.Exact, new(horizons)).Solve(problem.Value!);
        var seeds = (int)Math.Clamp(SecondsPerCase / request.Plan(problem.Value!).Seconds, FewestSeeds, MostSeeds);
        var before = Environment.CpuUsage.TotalTime;
        var estimates = Enumerable
            .Range(1, seeds)
            .AsParallel()
            .Select(seed => request.Answer(problem.Value!, default(ContentKey).StreamFor(name, seed)))
            .ToArray();
        bool IsNear(Estimate estimate, Quantity value, Quantity error) =>
            Math.Abs(1 - Math.Pow(10, exact[value] - estimate[value] ?? double.NaN)) <= Risk.NormalQuantile * estimate[error];

        List<(string Name, Func<Estimate, bool> Covers)> quantities = [];
        if (estimates.Any(estimate => estimate.Log10Mean is not null) || exact.Log10Probability is null)
        {
            quantities.Add(("mean", estimate => IsNear(estimate, Quantity.Log10Mean, Quantity.RelativeError)));
        }

        if (exact.Log10Probability is not null)
        {
            quantities.Add(("chance", each => IsNear(each, Quantity.Log10Probability, Quantity.ProbabilityRelativeError)));
        }

        foreach (var (i, horizon) in request.Horizons.Index())
        {
            var risk = exact.Risks![i].Probability;
            quantities.Add(($"risk by {horizon}", estimate => estimate.Risks?[i].Low <= risk && risk <= estimate.Risks[i].High));
        }

        var percents = quantities.ConvertAll(quantity => 100.0 * estimates.Count(quantity.Covers) / seeds);
        var found = string.Join(", ", quantities.Zip(percents, (quantity, percent) => $"{quantity.Name} {percent:F1}%"));
        var spent = Environment.CpuUsage.TotalTime - before;
        Console.WriteLine($"{request.Method.Name}, {name}: {found} ({seeds} seeds, {spent.TotalSeconds:F0} s)");
        return percents.Count(percent => percent < 92);
    }
}
