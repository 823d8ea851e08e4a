namespace SweepCluster.Benchmarks;

/// <summary>Models with what real ones have, timed as <see cref="EverydayBenchmarks"/> are.</summary>
internal static class RealModelBenchmarks
{
    private const string Ensemble = "methods: []\noutputs: {ensemble: {runs: 1e4, times: {from: 0, to: 50, step: 1}}}";
    private const int Years = 50;
    private const int RunsOfStages = 100_000;

    private const string Stages = """
        model:
          species: [J, A]
          step:
            - s: beta(mean = 0.8, sd = 0.05)
            - J: poisson(1.2*A*exp(-(J + A)/K))
              A: binomial(A, s) + binomial(J, 0.4)
        start: {J: K/4, A: K/2}
        target: J + A == 0
        methods: []
        outputs: {ensemble: {runs: 1e5, times: [10, 20, 30, 40, 50]}}

        """;

    private const string NumPy = """
        import sys, time, numpy
        K, runs, years = map(int, sys.argv[1:])
        def simulate():
            start, random = time.process_time(), numpy.random.default_rng(1)
            J, A = numpy.full(runs, K // 4), numpy.full(runs, K // 2)
            for year in range(years):
                s = random.beta(0.8 * 63, 0.2 * 63, runs)
                J, A = random.poisson(1.2 * A * numpy.exp(-(J + A) / K)), random.binomial(A, s) + random.binomial(J, 0.4)
            return time.process_time() - start
        print(min(simulate() for _ in range(2)))
        """;

    /// <summary>Each against the textbook loop for the plain SIRS model.</summary>
    public static Task EpidemicsAsync()
    {
        (string Name, string Infection, string Event, string More)[] jobs =
        [
            ("a power and an exp", "2.6*S*I^0.95*exp(-I/250)/150", "", ""),
            ("a Hill function", "2*S*I/150*(0.8 + 0.4*I^3/(I^3 + 25^3))", "", ""),
            ("seasons", "2*(1 + 0.3*sin(2*pi*t))*S*I/150", "", "period: 1"),
            ("noise", "2*exp(e)*S*I/150", "", "environment: {noise: {sd: 0.2, time: 1}}"),
            (
                "catastrophes, 1 event in 400",
                "2*S*I/150",
                "- {jump: {I: {loss: 0.2}}, rate: 0.2}\n    - {reaction: -> S, rate: 1}",
                ""
            ),
            (
                "groups, 1 event in 75",
                "2*S*I/150",
                "- {jump: {I: {geometric: 2}}, rate: 1}\n    - {reaction: R ->, rate: R/25}",
                ""
            ),
        ];
        foreach (var (name, infection, others, more) in jobs)
        {
            var file = $$"""
                model:
                  species: [S, I, R]
                  {{more}}
                  events:
                    - {reaction: S + I -> 2 I, rate: {{infection}}}
                    - {reaction: I -> R, rate: I}
                    - {reaction: R -> S, rate: R/2}
                    {{others}}
                start: {S: 75, I: 25, R: 50}
                target: I == 0
                {{Ensemble}}
                """;
            EverydayBenchmarks.Compare($"SIRS with {name}", Textbook.SimulateSirs, file, tries: 5);
        }

        return Task.CompletedTask;
    }

    public static Task RingsAsync()
    {
        foreach (var patches in (int[])[10, 50, 200, 2000])
        {
            var runs = patches == 10 ? 2000 : 20_000 / patches;
            var file = $"{ArrayBenchmarks.Ring(patches)}\noutputs: {{ensemble: {{runs: {runs}, times: [5]}}}}";
            EverydayBenchmarks.Compare($"A ring of {patches}", events => Textbook.SimulateRing(patches, events), file, tries: 3);
        }

        return Task.CompletedTask;
    }

    /// <summary>Against NumPy with all the runs at once. Small counts are drawn by inversion, and large ones by rejection.</summary>
    public static async Task StepsAsync()
    {
        foreach (var capacity in (int[])[40, 200, 10_000])
        {
            var numpy = (await LatticeBenchmarks.RunPythonAsync(NumPy, $"{capacity}", $"{RunsOfStages}", $"{Years}"))[0];
            var job = new EverydayBenchmarks.Job($"{Stages}parameters: {{K: {capacity}}}");
            var seconds = Enumerable.Range(0, 3).Min(_ => job.Time());
            Console.WriteLine(
                $"Two stages in yearly steps, K = {capacity}: {1e9 * seconds / job.Events:F0} ns a step, "
                    + $"{numpy / (Years * RunsOfStages) / (seconds / job.Events):F1} times as fast as NumPy; "
                    + $"plan gave {job.Price / seconds:F2} of the time"
            );
        }
    }
}
