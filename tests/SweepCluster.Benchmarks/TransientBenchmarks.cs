using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.Benchmarks;

/// <summary>Exact risks, quantiles and distributions, also under time and noise: their CPU time, and the price of each.</summary>
internal static class TransientBenchmarks
{
    public const string FutileCycle = """
        model:
          species: [E1, S, C1, E2, P, C2]
          events:
            - {reaction: E1 + S -> C1, mass_action: 1}
            - {reaction: C1 -> E1 + S, mass_action: 1}
            - {reaction: C1 -> E1 + P, mass_action: 0.1}
            - {reaction: E2 + P -> C2, mass_action: 1}
            - {reaction: C2 -> E2 + P, mass_action: 1}
            - {reaction: C2 -> E2 + S, mass_action: 0.1}
        start: {E1: 1, S: 50, E2: 1, P: 50}
        target: P <= 25

        """;

    private const string Sexes = """
        model:
          species: [a, b]
          events:
            - {jump: {a: 1}, rate: 0.05 + 6*a*b/(a + b + 20)}
            - {jump: {b: 1}, rate: 0.05 + 6*a*b/(a + b + 20)}
            - {jump: {a: -1}, rate: a}
            - {jump: {b: -1}, rate: b}
        target: a + b >= 80

        """;

    private const string Wave = "(1 + 0.5*sin(2*pi*t))";
    private const string Year = ", period: 1";
    private const string Noise = ", environment: {noise: {sd: 0.2, time: 2}}";

    public static Task RunAsync()
    {
        (string Name, string Text)[] cases =
        [
            ("the futile cycle's risk", FutileCycle + Exact("horizons: 100")),
            ("two sexes, an early risk", Sexes + Exact("horizons: 20")),
            ("two sexes, a risk at 1e18", Sexes + Exact("horizons: 1e18")),
            ("two sexes, the median", Sexes + Exact("quantiles: 0.5")),
            ("two sexes, distributions", Sexes + "methods: []\noutputs: {distribution: {times: [1, 10, inf]}}"),
            ("a release, 1,500 sizes", Allee(0, "1", 300) + "start: 5\nfailure: 0\n" + Exact("horizons: [10, 20]")),
            ("seasons, 100 sizes", Allee(0.01, Wave, 20, Year)),
            ("seasons, 300 sizes", Allee(0.01, Wave, 60, Year)),
            ("seasons, 300 sizes, a mean beyond a double", Allee(1e-300, Wave, 60, Year)),
            ("seasons, 100 sizes, late risks", Allee(0.01, Wave, 20, Year) + Exact("horizons: [10, 1e12]")),
            ("a trend, 100 sizes", Allee(0.1, "(1 + t/100)", 20) + Exact("horizons: [10, 50]")),
            ("noise, 100 sizes", Allee(0.1, "exp(e)", 20, Noise)),
            ("noise, 100 sizes, a risk", Allee(0.1, "exp(e)", 20, Noise) + Exact("horizons: 20")),
        ];
        foreach (var (name, text) in cases)
        {
            // The first try includes compiling.
            var sweep = SweepParser.Parse(text, "x");
            var request = sweep.Methods.LastOrDefault(each => each.Method is IOutput) ?? sweep.Methods[0];
            var seconds = new double[3];
            for (var i = 0; i < seconds.Length; i++)
            {
                var before = Environment.CpuUsage.TotalTime;
                var fresh = sweep.Grid.Points(0, 1).Single().Analysis;
                _ = request.Method is IOutput ? request.Compute(fresh, default) : (object)request.Solve(fresh);
                seconds[i] = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
            }

            var problem = sweep.Grid.Points(0, 1).Single().Analysis;
            var predicted = (request.Method as IDirectMethod)?.PredictSeconds(problem, request.Settings).Seconds
                ?? request.Plan(problem).Seconds;
            Console.WriteLine(
                $"{name}: {seconds[0]:F3} s at first, {seconds.Min():F3} s at best, predicted "
                    + $"{predicted / seconds.Min():F2} times that"
            );
        }

        return Task.CompletedTask;
    }

    private static string Exact(string options) => $"methods: {{exact: {{{options}}}}}";

    private static string Allee(double r, string factor, int n, string more = "") =>
        $"model: {{events: [{{jump: 1, rate: {r} + 2*{factor}*n^2/(n + {n})}}, {{jump: -1, rate: n}}]{more}}}\ntarget: {5 * n}\n";
}
