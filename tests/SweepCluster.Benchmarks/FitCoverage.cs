using MathNet.Numerics.Distributions;

namespace SweepCluster.Benchmarks;

/// <summary>How often a fit's 95% intervals hold the parameters from which its counts were simulated. Under 90% it throws.</summary>
internal static class FitCoverage
{
    private const int Seeds = 200;

    private const string Exact = "data: {file: counts.csv, time: year, observe: {seen: n}}\n";

    // The true values are in the order of the parameters' names.
    private static IEnumerable<(string Name, string File, double[] Truth, Func<Random, string> Simulate)> Cases =>
        [
            (
                "births and deaths, 20 years",
                "model: {events: [{jump: 1, rate: b*n}, {jump: -1, rate: d*n}]}\n"
                    + Exact
                    + "parameters: {b: {fit: 1, from: 0, to: 3}, d: {fit: 1, from: 0, to: 3}}",
                [0.3, 0.25],
                random => Years(Path(random, 25, n => 0.3 * n, n => 0.25 * n).Take(20).Select(n => $"{n}"))
            ),
            (
                "immigration and death, a fifth of the years missing",
                "model: {events: [{jump: 1, rate: a}, {jump: -1, rate: d*n}]}\n"
                    + Exact
                    + "parameters: {a: {fit: 1, from: 0, to: 30}, d: {fit: 1, from: 0.01, to: 3, scale: log}}",
                [6, 0.4],
                random => Years(Path(random, 3, _ => 6, n => 0.4 * n).Take(30).Select((n, year) => year % 5 == 2 ? "NA" : $"{n}"))
            ),
            (
                "deaths at three sites, with animals that are missed",
                """
                model: {events: [{jump: -1, rate: d*n}]}
                data: {file: counts.csv, time: year, series: site, start: poisson(40), observe: {seen: "binomial(n, p)"}}
                parameters: {d: {fit: 0.5, from: 0, to: 1}, p: {fit: 0.2, from: 0, to: 1}}
                """,
                [0.2, 0.6],
                random =>
                    Table(
                        "site,year,seen",
                        "abc".SelectMany(site =>
                            Path(random, Poisson.Sample(random, 40), _ => 0, n => 0.2 * n)
                                .Take(6)
                                .Select((n, year) => $"{site},{year},{Binomial.Sample(random, 0.6, n)}")
                        )
                    )
            ),
            (
                "Ricker's model in steps",
                "model: {step: [{n: poisson(n*exp(r*(1 - n/K)))}]}\n"
                    + Exact
                    + "parameters: {K: {fit: 20, from: 5, to: 500, scale: log}, r: {fit: 0.1, from: 0, to: 2}}",
                [50, 0.6],
                random => Years(Steps(random).Take(20).Select(n => $"{n}"))
            ),
        ];

    public static Task RunAsync()
    {
        var misses = 0;
        foreach (var (name, file, truth, simulate) in Cases)
        {
            var before = Environment.CpuUsage.TotalTime;
            var fits = Enumerable
                .Range(1, Seeds)
                .AsParallel()
                .Select(seed => FitBenchmarks.Parse(file, simulate(new(seed))).Grid.Fitted!.FitAt(0, default))
                .ToArray();

            // An interval without an end reaches that of the range. A fit that has no estimates is a miss.
            double[] percents =
            [
                .. truth.Select(
                    (value, i) =>
                        100.0
                        * fits.Count(fit =>
                            fit.Estimates.ElementAtOrDefault(i) is { } found && !(value < found.Low || value > found.High)
                        )
                        / Seeds
                ),
            ];
            var doubts = fits.Count(fit =>
                fit.Estimates.SelectMany(each => each.Remarks)
                    .Concat(fit.Remarks)
                    .Any(remark => remark.Code == Numerics.Core.ReasonCode.NotConverged)
            );
            var spent = Environment.CpuUsage.TotalTime - before;
            Console.WriteLine(
                $"fit, {name}: {string.Join(", ", percents.Select(percent => $"{percent:F1}%"))}, {doubts} not converged ({Seeds} seeds, {spent.TotalSeconds:F0} s)"
            );
            misses += percents.Count(percent => percent < 90);
        }

        return misses == 0 ? Task.CompletedTask : throw new InvalidOperationException($"{misses} intervals are under 90%.");
    }

    public static string Table(string header, IEnumerable<string> rows) => string.Join('\n', rows.Prepend(header));

    /// <summary>The size in each year, by Gillespie's method and none of the program's code.</summary>
    public static IEnumerable<int> Path(Random random, int size, Func<int, double> births, Func<int, double> deaths)
    {
        while (true)
        {
            yield return size;
            for (var time = 0.0; (time -= Math.Log(1 - random.NextDouble()) / (births(size) + deaths(size))) < 1;)
            {
                size += random.NextDouble() * (births(size) + deaths(size)) < births(size) ? 1 : -1;
            }
        }
    }

    private static string Years(IEnumerable<string> counts) =>
        Table("year,seen", counts.Select((count, year) => $"{year},{count}"));

    private static IEnumerable<int> Steps(Random random)
    {
        for (var n = 10; ; n = n == 0 ? 0 : Poisson.Sample(random, n * Math.Exp(0.6 * (1 - (n / 50.0)))))
        {
            yield return n;
        }
    }
}
