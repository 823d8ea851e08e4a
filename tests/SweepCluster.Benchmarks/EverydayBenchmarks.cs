using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Ensemble;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Benchmarks;

/// <summary>
/// Everyday jobs on one thread, in events per CPU second over the textbook loop for the same model. A job is all its work units
/// as a worker computes them, so starting runs, recording them and idle lanes count. The program's start-up and the database do
/// not.
/// </summary>
internal static class EverydayBenchmarks
{
    private const int TextbookEvents = 5_000_000;
    private const string EachYear = "times: {from: 0, to: 50, step: 1}";

    private const string Immigration = "model: {events: [{jump: 1, rate: 11}, {jump: -1, rate: 0.1*n}]}\nmethods: []\n";

    private const string Sis = """
        model: {events: [{jump: 1, rate: 1.25*n*(1 - n/350)}, {jump: -1, rate: n}]}
        start: 70
        target: 0

        """;

    private const string Sirs = """
        model:
          species: [S, I, R]
          events:
            - {reaction: S + I -> 2 I, rate: beta*S*I/N}
            - {reaction: I -> R, rate: gamma*I}
            - {reaction: R -> S, rate: omega*R}
        parameters: {beta: 2, gamma: 1, omega: 0.5, N: 150}
        start: {S: 75, I: 25, R: 50}
        target: I == 0

        """;

    public static Task RunAsync()
    {
        Console.WriteLine($"Vectors of {(int)LaneWidths.Widest} bits");
        (string Name, Func<int, double> Textbook, string File)[] jobs =
        [
            (
                "ensemble, immigration and death",
                Textbook.Simulate<Textbook.Immigration>,
                $"{Immigration}outputs: {{ensemble: {{runs: 1e5, {EachYear}}}}}"
            ),
            (
                "ssa, short passages",
                Textbook.Simulate<Textbook.ShortAllee>,
                "parameters: {B: 5, r: 1, N: 10}\nmethods: {ssa: {samples: 1e6}}"
            ),
            ("ssa, SIS extinction", Textbook.Simulate<Textbook.Sis>, Sis + "methods: {ssa: {samples: 500}}"),
            (
                "ssa, long passages",
                Textbook.Simulate<Textbook.Allee>,
                "parameters: {B: 5, r: 1, N: 90}\nmethods: {ssa: {samples: 1000}}"
            ),
            ("ssa, SIRS", Textbook.SimulateSirs, Sirs + "methods: {ssa: {samples: 4000}}"),
            ("ensemble, SIRS", Textbook.SimulateSirs, $"{Sirs}methods: []\noutputs: {{ensemble: {{runs: 2e4, {EachYear}}}}}"),
        ];
        foreach (var job in jobs)
        {
            Compare(job.Name, job.Textbook, job.File);
        }

        return Task.CompletedTask;
    }

    // The two take turns, so that both meet the same clock speed and neighbours.
    public static void Compare(string name, Func<int, double> textbook, string file, int tries = 15)
    {
        var job = new Job(file);
        var seconds = double.PositiveInfinity;
        var textbookSeconds = double.PositiveInfinity;
        for (var i = 0; i < tries; i++)
        {
            textbookSeconds = Math.Min(textbookSeconds, CpuSeconds(() => textbook(TextbookEvents)));
            seconds = Math.Min(seconds, job.Time());
        }

        var rate = job.Events / seconds;
        var textbookRate = TextbookEvents / textbookSeconds;
        Console.WriteLine(
            $"{name}: {job.Events:0.00e0} events at {rate:0.00e0} a second, {rate / textbookRate:F1} times the textbook loop's "
                + $"{textbookRate:0.00e0}; plan gave {job.Price / seconds:F2} of the time"
        );
    }

    private static double CpuSeconds(Action work)
    {
        var before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    /// <summary>The units of a file's last method or output.</summary>
    internal sealed class Job
    {
        private readonly SweepDefinition sweep;
        private readonly List<WorkUnit> units;

        public Job(string file)
        {
            sweep = SweepParser.Parse(file, "x");
            units = [.. Planner.Split(sweep, default).Where(unit => !unit.IsDirect)];
            if (sweep.Methods[^1].Method is IPooledOutput && units is [{ Batch: null } whole])
            {
                // Only a batch tells its events.
                units = [whole with { Batch = new(0, (long)sweep.Methods[^1].Settings[EnsembleOutput.Runs]) }];
            }
        }

        public long Events { get; private set; }

        public double Price => units.Sum(unit => unit.Seconds);

        public double Time() =>
            CpuSeconds(() => Events = units.Sum(unit => new UnitJob(sweep, unit, default).Run(PriorWork.None).NewEvents));
    }
}
