using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Simulation.Tallies;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.Benchmarks;

/// <summary>
/// How often the 95% intervals of splitting hold the exact mean, chance or risk. A progress formula makes it do without the exact
/// solution. Replicates are independent, so any few of a large pool are as good as a run with a seed of its own, and many such
/// groups measure the coverage at a fraction of the cost. A group that is skipped counts as a miss. Under 92% it throws.
/// </summary>
internal static class SplittingCoverage
{
    private const int Pool = 2000;
    private const int Groups = 2000;
    private const int Replicates = 30;

    private const string Sexes = """
        model:
          species: [F, M]
          events:
            - {jump: {F: 1}, rate: 0.002 + 6*F*M/(F + M + 8)}
            - {jump: {M: 1}, rate: 0.002 + 6*F*M/(F + M + 8)}
            - {jump: {F: -1}, rate: F}
            - {jump: {M: -1}, rate: M}
        target: F + M >= 14
        """;

    private const string Stages = """
        model:
          species: [J, A]
          events:
            - {jump: {J: 1}, rate: 0.05 + 4*A^2/(A + 8)}
            - {reaction: J -> A, rate: J}
            - {reaction: J ->, rate: J/2}
            - {reaction: A ->, rate: A}
        target: A >= 8
        max_size: {J: 40}
        """;

    // X is 7 steps from the target and Y is 18, but Y gets there thousands of times as often.
    private const string TwoQueues = """
        model:
          species: [X, Y]
          events: [{jump: {X: 1}, rate: 0.1}, {jump: {X: -1}, rate: X}, {jump: {Y: 1}, rate: 8}, {jump: {Y: -1}, rate: Y}]
        start: {X: 0, Y: 8}

        """;

    private const string Binding = """
        model:
          species: [A, C]
          events:
            - {reaction: -> A, rate: 0.5}
            - {reaction: A ->, rate: A}
            - {reaction: A -> C, rate: 20*A}
            - {reaction: C -> A, rate: 20*C}
        target: A + C >= 7
        """;

    private const string EitherQueue = TwoQueues + "target: X >= 7 or Y >= 26\n";
    private const string Release = "parameters: {B: 2, r: 0, N: 15}\nstart: 2\ntarget: 30\nfailure: 0";
    private const string Slow = "environment: {values: [0.6, 1.4], leave_rates: [0.002, 0.01]}";
    private const string Founders = "start: 1\ntarget: 10\nfailure: 0";

    public static Task RunAsync()
    {
        static string OneSpecies(string births, string question, string key = "") =>
            $"model:\n  events: [{{jump: 1, rate: {births}}}, {{jump: -1, rate: n}}]\n  {key}\n{question}";
        const string Groups = "model: {events: [{jump: {geometric: 2}, rate: 0.1}, {jump: -1, rate: n}]}\ntarget: 20";
        var slow = OneSpecies("0.02 + 2*e*n^2/(n + 10)", "target: 15", Slow);
        (string Name, string Text, string Options)[] cases =
        [
            ("mean, two sexes, guided", Sexes, ""),
            ("mean, two sexes", Sexes, "progress: F + M"),
            ("mean, stages, a poor progress", Stages, "progress: A"),
            ("mean, rare large groups", Groups, "progress: n"),
            ("mean, slow environment, guided", slow, ""),
            ("mean, slow environment", slow, "progress: n"),
            ("mean, seasons", OneSpecies("0.2*(1 + sin(pi*t))", "target: 4", "period: 2"), ""),
            ("mean, slow noise", OneSpecies("0.05*exp(e)", "target: 3", "environment: {noise: {sd: 0.5, time: 20}}"), ""),
            ("chance, guided", Release, ""),
            ("chance", Release, "progress: n"),
            ("chance, slow noise", OneSpecies("0.3*n*exp(e)", Founders, "environment: {noise: {sd: 0.3, time: 100}}"), ""),
            ("risk, no mean", OneSpecies("0.4*n", "start: 2\ntarget: 12"), "horizons: [3]"),
            ("risk, slow environment", OneSpecies("0.4*e*n", "start: 2\ntarget: 14", Slow), "horizons: [10]"),
            ("mean, two routes, a progress along the wrong one", EitherQueue, "progress: X"),
            ("chance, two routes", EitherQueue + "failure: Y <= 4", "progress: 'max(X - 7, Y - 26)'"),
            ("risk, two routes", EitherQueue, "horizons: [2]"),
            ("risk, two routes of like odds", TwoQueues + "target: X >= 4 or Y >= 24", "horizons: [2]"),
            ("mean, a slow species that hinders", Switched("2 - G", 0.003, 0.01, 10), "progress: n"),
            ("mean, a slow species that helps", Switched("1 + 3*G", 1e-4, 0.05, 12), "progress: n"),
            ("risk, a slow species", Switched("1 + 3*G", 1e-6, 1e-3, 14), "progress: n, horizons: [10], max_events: 3e6"),
            ("mean, fast binding", Binding, "progress: A + C"),
        ];
        var misses = cases.Count(each => !Covers(each.Name, each.Text, each.Options));
        return misses == 0 ? Task.CompletedTask : throw new InvalidOperationException($"{misses} cases are under 92%.");
    }

    // A switch G, which is off at the start, changes the births.
    private static string Switched(string births, double on, double off, int target) =>
        $$"""
            model:
              species: [n, G]
              events:
                - {jump: {n: 1}, rate: {{births}} }
                - {jump: {n: -1}, rate: n}
                - {jump: {G: 1}, rate: {{on}}*(1 - G)}
                - {jump: {G: -1}, rate: {{off}}*G}
            start: {n: 2}
            target: n >= {{target}}
            """;

    public static bool Covers(string name, string text, string options)
    {
        var sweep = SweepParser.Parse($"{text}\nmethods: {{splitting: {{samples: {Replicates}, {options}}}}}", "x");
        var problem = sweep.Grid.Points(0, 1).Single().Analysis;
        var request = sweep.Methods[^1];
        var exact = new MethodRequest(MethodCatalog.Exact, request.Settings).Solve(problem);
        var passage = problem.Question.Failure is null ? exact.Log10Mean : exact.Log10Probability;
        var truth = exact.Risks?[^1].Log10Probability ?? passage!.Value;
        double Score(Estimate estimate)
        {
            if (estimate.Status != Status.Ok && estimate.Risks is null)
            {
                return double.NaN;
            }

            var (log10, error) =
                exact.Risks is not null ? SplittingBenchmarks.ReadRisk(estimate)
                : problem.Question.Failure is null ? SplittingBenchmarks.ReadMean(estimate)
                : (estimate.Log10Probability!.Value, estimate[Quantity.ProbabilityRelativeError]!.Value);

            // A risk's interval is symmetric in the logarithm, and the others are the estimate ± 1.96 standard errors.
            var excess = (log10 - truth) * Math.Log(10);
            return (exact.Risks is null ? 1 - Math.Exp(-excess) : excess) / error;
        }

        var start = Environment.CpuUsage.TotalTime;
        var method = (ISamplingMethod)request.Method;
        var settings = request.Settings;
        var stream = default(ContentKey).With(name);
        Tally[] pool = [.. Enumerable.Range(0, Pool).Select(i => method.Sample(problem, settings, stream, new(i, i + 1)))];
        var random = new Random(1);
        var scores = new double[Groups];
        for (var i = 0; i < Groups; i++)
        {
            random.Shuffle(pool);
            scores[i] = Score(method.Summarise(pool.Take(Replicates).Aggregate((sum, each) => sum + each)));
        }

        var pooled = Score(method.Summarise(pool.Aggregate((sum, each) => sum + each)));
        var percent = 100.0 * scores.Count(z => Math.Abs(z) < Risk.NormalQuantile) / Groups;
        var rms = Math.Sqrt(scores.Where(double.IsFinite).Average(z => z * z));
        Console.WriteLine(
            $"splitting, {name}: {percent:F1}% covered, {scores.Count(double.IsNaN)} of {Groups} skipped, rms z {rms:F2}, "
                + $"z of the whole pool {pooled:F2}, {(Environment.CpuUsage.TotalTime - start).TotalSeconds:F0} s"
        );
        return percent >= 92;
    }
}
