using System.Diagnostics;
using System.Globalization;
using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Benchmarks;

/// <summary>Single methods on one thread, with no database.</summary>
internal static class MethodBenchmarks
{
    // The mean alone, in plain doubles, at B = 2, r = 0.1, N = 612.5.
    private const string NumPy = """
        import timeit, numpy
        def mean_time():
            n = numpy.arange(2500.0)
            births = 0.1 + 2 * n * n / (n + 612.5)
            odds = numpy.ones(2500)
            odds[1:] = numpy.cumprod(n[1:] / births[1:])
            return (odds * numpy.cumsum(1 / (births * odds))).sum()
        numpy.seterr(all="ignore")
        print(min(timeit.repeat(mean_time, number=2000, repeat=5)) / 2000)
        """;

    private const string Hard = "parameters: {B: 2, r: 0.001, N: 50}\n";
    private const string Many = "parameters: {B: 2, r: {from: 0.01, to: 1, count: 200}, N: [30, 100]}\n";
    private const string Groups =
        "model: {events: [{jump: 1, rate: 2*n^2/(n + N)}, {jump: -1, rate: n}, {jump: JUMP, rate: r}]}\ntarget: 5*N\n";
    private const string Some = "parameters: {r: {from: 0.01, to: 0.1, count: 250}, N: [30, 100]}\n";

    public static async Task ExactAsync()
    {
        using var python = Process.Start(
            new ProcessStartInfo("/usr/bin/python3", ["-c", NumPy]) { RedirectStandardOutput = true }
        )!;
        var numpy = double.Parse(await python.StandardOutput.ReadToEndAsync(), CultureInfo.InvariantCulture);
        const string Grid = "{B: 2, N: {from: 500, to: 699, step: 1}, r: {from: 1e-3, to: 1, count: 1000, scale: log}}";
        const string Text = $"parameters: {Grid}\ntarget: 2500\nmethods: exact";
        var grid = SweepParser.Parse(Text, "x").Grid;
        var units = grid.Points(0, grid.Size).Select(point => point.Analysis).Chunk(5000).ToList();
        var solving = Enumerable
            .Range(0, 5)
            .Min(_ => Bench.Time(() => units.ForEach(unit => MethodCatalog.Exact.SolveTogether(unit, MethodSettings.Defaults))));
        foreach (
            var (what, seconds) in new[] { ("solving", solving / grid.Size), ("a whole unit", Best(Text, "exact") / grid.Size) }
        )
        {
            Console.WriteLine(
                $"{what}, 2,500 states a point: {1e6 * seconds:F2} µs, "
                    + $"{numpy / seconds:F1} times as fast as NumPy's {1e6 * numpy:F1} µs"
            );
        }
    }

    public static Task RareEventsAsync()
    {
        var textbook = Textbook.EventsPerSecond<Textbook.Allee>();
        foreach (var (method, options) in new[] { ("crossings", "samples: 10000"), ("splitting", "precision: 0.02") })
        {
            var seconds = Best($"{Hard}methods: {{{method}: {{{options}}}}}", method);
            Console.WriteLine($"{method}, {options}: {seconds:F3} s, the time of {seconds * textbook:0.0e0} textbook events");
        }

        return Task.CompletedTask;
    }

    public static Task PredictionsAsync()
    {
        string Own(string jump, string points) => Groups.Replace("JUMP", jump) + points;
        (string Method, string Case, string Points)[] cases =
        [
            ("exact", "allee", "parameters: {B: 2, r: {from: 0.01, to: 1, count: 1000}, N: [3000, 10000]}\nmethods: exact"),
            ("exact", "horizons", Many + "methods: {exact: {horizons: [10, 1000]}}"),
            ("exact", "own steps", Own("1", Some)),
            ("exact", "fixed groups", Own("3", Some)),
            ("exact", "geometric", Own("{geometric: 3}", Some)),
            .. new[] { "matched", "wkb", "diffusion" }.SelectMany(name =>
                new[] { (name, "allee", $"{Many}methods: {name}"), (name, "fixed groups", $"{Own("3", Some)}methods: {name}") }
            ),
            ("ssa", "long", "parameters: {B: 5, r: 1, N: 100}\nmethods: {ssa: {samples: 2000}}"),
            ("ssa", "short", "parameters: {B: 5, r: 1, N: 20}\nmethods: {ssa: {samples: 3e5}}"),
            ("ssa", "fixed groups", Own("3", "parameters: {r: 0.1, N: 25}\n") + "methods: ssa"),
            ("ssa", "geometric", Own("{geometric: 3}", "parameters: {r: 0.1, N: 30}\n") + "methods: {ssa: {samples: 4000}}"),
            ("crossings", "N = 50", Hard + "methods: crossings"),
            ("crossings", "N = 2000", "parameters: {B: 2, r: 1, N: 2000}\nmethods: crossings"),
            ("splitting", "allee", Hard + "methods: splitting"),
            ("splitting", "geometric", Own("{geometric: 3}", "parameters: {r: 0.01, N: 50}\n") + "methods: splitting"),
            ("qsd", "allee", Many + "outputs: qsd"),
            ("trajectories", "allee", "parameters: {B: 5, r: 1, N: 100}\noutputs: {trajectories: {runs: 20}}"),
            ("ensemble", "allee", "parameters: {B: 5, r: 1, N: 100}\noutputs: {ensemble: {runs: 10000, times: [10, 500]}}"),
        ];
        foreach (var (method, name, points) in cases)
        {
            // A direct method runs in the exact units, so its prediction is judged together with theirs.
            var sweep = SweepParser.Parse(points, "x");
            var unit = sweep.DirectMethods.Any(request => request.Method.Name == method) ? "exact" : method;
            var predicted = Planner.Split(sweep, default).Where(each => each.Method == unit).Sum(each => each.Seconds);
            var real = Best(points, unit);
            Console.WriteLine($"{method}, {name}: predicted {predicted:F3} s, took {real:F3} s: {predicted / real:F2}");
        }

        return Task.CompletedTask;
    }

    // The units of one method as a worker computes them, the grid's points included. It is the best of at least three tries
    // and two seconds, since a quick case is otherwise over before its code is optimised, unless an earlier case ran that code.
    private static double Best(string text, string method)
    {
        var sweep = SweepParser.Parse(text, "x");
        var units = Planner.Split(sweep, default).Where(unit => unit.Method == method).ToList();
        var times = new List<double>();
        while (times.Count < 3 || times.Sum() < 2)
        {
            times.Add(Bench.Time(() => units.ForEach(unit => new UnitJob(sweep, unit, default).Run(PriorWork.None))));
        }

        return times.Min();
    }
}
