using SweepCluster.Numerics;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Benchmarks;

/// <summary>How often a stochastic method's 95% interval holds the exact value. Under 92% it throws.</summary>
internal static class Coverage
{
    private const int Seeds = 400;

    private static readonly string[] AnyModel = ["ssa", "splitting"];
    private static readonly string[] SingleSteps = ["ssa", "crossings", "splitting"];

    public static Task RunAsync()
    {
        var allee = Population.Allee(5, 0.1, 20);
        var catastrophes = new Population().With(1, s => 0.002 + s.N).With(s => -s.N, _ => 0.0003);
        var halvings = allee.With(s => -Math.Floor(s.N / 2), _ => 0.2);
        Population Switching(double rate) =>
            new Population()
                .With(1, s => 0.5 + (5 * (1 + (0.4 * s.E)) * s.N * s.N / (s.N + 20)))
                .With(-1, s => s.N)
                .WithEnvironment((-1, rate), (1, rate / 10));
        (string Name, Population Model, long? Start, long? Target, string[] Methods)[] cases =
        [
            ("B = 5, r = 1, N = 20", Population.Allee(5, 1, 20), null, null, SingleSteps),
            ("B = 5, r = 0.001, N = 40", Population.Allee(5, 0.001, 40), null, null, SingleSteps),
            ("B = 2, r = 0.001, N = 50", Population.Allee(2, 0.001, 50), null, null, ["crossings", "splitting"]),
            .. new long[] { 3, 8, 12, 16, 20, 25 }.Select(start =>
                ($"B = 5, r = 0.1, N = 20, start {start}", allee, (long?)start, (long?)null, SingleSteps)
            ),
            ("rare catastrophes", catastrophes, 50, 150, AnyModel),
            ("halvings, start 0", halvings, 0, 70, AnyModel),
            ("halvings, start 30", halvings, 30, 70, AnyModel),
            ("slow environment, start 0", Switching(1e-3), 0, 70, AnyModel),
            ("slow environment, start 25", Switching(1e-3), 25, 70, AnyModel),
            ("very slow environment", Switching(1e-7), 0, 70, AnyModel),
        ];
        var misses = 0;
        foreach (var (name, model, start, target, methods) in cases)
        {
            var exact = model.Solve(start, target).Log10Mean!.Value;
            foreach (var method in methods)
            {
                // The direct samplers run with their default effort where they accept it, since that is the harder test.
                (string, double)[] options = method == "splitting" ? [("precision", 0.1)] : [("samples", 1000)];
                if (model.Solve(start, target, method: method, options: options).Status != "ok")
                {
                    options = [("precision", 0.2)];
                }

                misses += Report($"{method}, {name}", seed =>
                {
                    var time = model.Solve(start, target, method: method, options: options, seed: seed);
                    return (1 - Math.Pow(10, exact - time.Log10Mean!.Value)) / time.RelativeError!.Value;
                });
            }
        }

        return misses == 0 ? Task.CompletedTask : throw new InvalidOperationException($"{misses} cases are under 92%.");
    }

    private static int Report(string name, Func<int, double> score)
    {
        var scores = Enumerable.Range(1, Seeds).AsParallel().Select(score).ToArray();
        var percent = 100.0 * scores.Count(z => Math.Abs(z) < 1.96) / Seeds;
        Console.WriteLine(
            $"{name}: {percent:F1}% covered, mean z {scores.Average():F2}, rms z {Math.Sqrt(scores.Average(z => z * z)):F2}"
        );
        return percent >= 92 ? 0 : 1;
    }
}
