namespace SweepCluster.Benchmarks;

/// <summary>How often the 95% intervals hold the exact values of models with steps and draws. Under 92% it throws.</summary>
internal static class StepCoverage
{
    private const string Ricker = "model: {step: poisson(2*n*exp(-n/K))}\nstart: K\ntarget: 0\n";
    private const string Years =
        "model: {step: [g: 'lognormal(0.02, 0.2)', n: poisson(g*n)]}\nstart: 40\nmax_size: 60\ntarget: 5\n";
    private const string Outbreak =
        "model: {step: 'negative_binomial(mean = R*n, size = 0.3)'}\nstart: 1\ntarget: 50\nfailure: 0\n";

    private const string Pulse = """
        model: {events: [{jump: -1, rate: 0.5*n + 0.02*n^2}], step: n + poisson(0.8*n)}
        start: 6
        target: 0

        """;

    private const string Stages = """
        model:
          species: [J, A]
          step:
            - {J: poisson(0.6*A), A: 'binomial(J, 0.4) + binomial(A, 0.7)'}
          interventions: [{at: 2, set: {A: 'binomial(A, beta(8, 2))'}}]
        start: {J: 10, A: 15}
        max_size: {J: 20, A: 20}
        target: J + A == 0

        """;

    public static Task RunAsync()
    {
        (string Name, string Text, string Options)[] direct =
        [
            ("Ricker's model", Ricker + "parameters: {K: 8}\n", "samples: 100, horizons: [10]"),
            ("random years", Years, "samples: 100, horizons: [20]"),
            ("an outbreak", Outbreak + "parameters: {R: 1.5}\n", "samples: 400"),
            ("a birth pulse", Pulse, "samples: 100, horizons: [5.5]"),
        ];
        (string Name, string Text, string Options)[] split =
        [
            ("mean, Ricker's model", Ricker + "parameters: {K: 25}", ""),
            ("risk, random years", Years, "horizons: [3], mean: false"),
            ("chance, an outbreak", Outbreak + "parameters: {R: 0.5}", ""),
            (
                "risk, a birth pulse",
                Pulse.Replace("start: 6", "start: 25", StringComparison.Ordinal),
                "horizons: [1.5], mean: false"
            ),
            ("risk, two stages and a cull", Stages, "horizons: [4], mean: false"),
        ];
        var misses =
            direct.Sum(each => Coverage.CountMisses(each.Name, $"{each.Text}methods: {{ssa: {{{each.Options}}}}}", ["ssa"]))
            + split.Count(each => !SplittingCoverage.Covers(each.Name, each.Text, each.Options));
        return misses == 0 ? Task.CompletedTask : throw new InvalidOperationException($"{misses} cases are under 92%.");
    }
}
