using System.Numerics;
using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Lanes;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods.Ensemble;

/// <summary>
/// <c>ensemble</c>: the mean and sd of each species and named formula at given times. A run that has ended keeps its state.
/// </summary>
internal sealed class EnsembleOutput(LaneWidth width) : IPooledOutput
{
    public static readonly MethodOption Runs = new("runs", 1000, 2, 1e9) { IsWhole = true };
    public static readonly MethodOption Times = new("times", null, 0, 1e300) { MostValues = 100_000, IsRequired = true };

    private const double SecondsPerRecord = 8e-9;
    private const double SecondsPerValue = 2e-9;
    private const double SecondsPerCell = 1e-6;

    // Fewer would leave lanes idle for much of the time.
    private const int FewestInBatch = 64;

    public EnsembleOutput()
        : this(LaneWidths.Widest) { }

    public string Name => "ensemble";

    public int AlgorithmVersion => 4;

    public Features Supports => Features.All;

    public IReadOnlyList<MethodOption> Options => [Runs, Times, Effort.MaxEvents];

    public double PredictSeconds(ProblemAnalysis analysis, MethodSettings settings) => Plan(analysis, settings).Seconds;

    public SamplingPlan Plan(ProblemAnalysis analysis, MethodSettings settings)
    {
        var times = settings.List(Times);
        var rows = CountRows(analysis, times);
        var runs = (long)settings[Runs];
        var budget = settings[Effort.MaxEvents];
        var storing = rows * (SecondsPerCell + IOutput.SecondsPerRow);
        var recording = (times.Length * SecondsPerRecord) + (rows * SecondsPerValue) + (storing / runs);
        DirectPilot pilot;
        try
        {
            var wanted = Math.Min(128, runs / 60);
            pilot = DirectPilot.Run(analysis, times[^1], 2 * budget / runs, each => each.Runs == 0 || each.Runs >= wanted);
        }
        catch (ModelException)
        {
            // The real runs will report it, if they meet it.
            return new(runs, runs, recording);
        }

        // The pilot may be far out, so unless it leaves no doubt, the runs themselves decide whether they are over budget.
        if (runs * pilot.LeastStepsPerRun > 1.9 * budget)
        {
            var events = NumberText.Rounded(runs * pilot.StepsPerRun, 2);
            throw NoAnswerException.Skip(
                ReasonCode.OverMaxEvents,
                $"by a pilot's estimate, {NumberText.Count(runs, "run")} would take about {events} events, over max_events = "
                    + $"{NumberText.Rounded(budget, 4)}; raise it, or ask for fewer or shorter runs"
            );
        }

        // About a second's work, unless all the batches' sums together would be larger than an output may be.
        var steps = Math.Min(pilot.StepsPerRun, budget / runs);
        var inOneSecond = 0.7 / (recording + pilot.Seconds(steps, 1, LaneWidth.Bits256));
        var batch = Math.Max(Math.Max(FewestInBatch, inOneSecond), (double)runs * rows / IOutput.RowLimit);
        var seconds = recording + pilot.Seconds(steps, 1, width);
        return new(runs, (long)BitOperations.RoundUpToPowerOf2((ulong)batch), seconds) { IsEstimate = true };
    }

    public Series[] Compute(ProblemAnalysis analysis, MethodSettings settings, ContentKey stream) =>
        ToSeries(Sample(analysis, settings, stream, new(0, Plan(analysis, settings).Samples)));

    public Tally Sample(ProblemAnalysis analysis, MethodSettings settings, ContentKey stream, SampleRange range)
    {
        var times = settings.List(Times);
        var variables = new RecordedVariables(analysis.Model.Definition);
        var mostSteps = Math.Min(1, 2 * Effort.ShareOfBudget(range, settings[Runs])) * settings[Effort.MaxEvents];
        var tally = Tally.Empty;
        try
        {
            for (var first = range.First; first < range.End; first += StateSums.MostRuns)
            {
                var runs = new SampleRange(first, Math.Min(range.End, first + StateSums.MostRuns));
                var sums = new StateSums(variables, times);
                var batch = new BatchSimulator(analysis.Problem, stream, sums, width, analysis.Cancellation);
                batch.Path.StepLimit = mostSteps;
                batch.Run(runs);
                mostSteps -= batch.Path.Steps;
                tally += sums.Build(runs.Count, batch.Path.Events);
            }

            return tally;
        }
        catch (NoAnswerException error) when (range.Count < settings[Runs])
        {
            return Tally.Refused(range.Count, error.Outcome);
        }
    }

    public Series[] ToSeries(Tally tally)
    {
        if (tally.Refusal is not null)
        {
            throw new NoAnswerException(tally.Refusal.ToEstimate());
        }

        var times = Array.ConvertAll(tally.Hits, each => each.Horizon);
        var means = new double[tally.Totals.Length / 2];
        var sds = new double[means.Length];
        for (var cell = 0; cell < means.Length; cell++)
        {
            // With S = Σx, the variance is (n·Σx² − S²)/(n(n − 1)).
            var sum = tally.Totals[2 * cell];
            var squares = tally.Totals[(2 * cell) + 1];
            var scatter =
                new Total(squares.Whole * tally.Samples, squares.Exponent) + new Total(-sum.Whole * sum.Whole, 2 * sum.Exponent);
            means[cell] = sum.Whole.Sign * Divide(sum, tally.Samples).ToDouble();
            sds[cell] = Divide(scatter, tally.Samples * (tally.Samples - 1)).Sqrt().ToDouble();
        }

        foreach (var (cell, _) in tally.Bins)
        {
            means[cell] = double.NaN;
        }

        double[] Column(double[] values, int variable) =>
            [.. times.Select((_, time) => values[(time * tally.Names.Length) + variable])];
        return [.. tally.Names.Select((name, i) => Series.OfFinite(name, "", times, Column(means, i), Column(sds, i)))];
    }

    // The size of the quotient, rounded once, so that the mean of equal values is that value.
    private static WideNumber Divide(Total total, long divisor) =>
        WideNumber.From((BigInteger.Abs(total.Whole) << 128) / divisor, total.Exponent - 128);

    private static long CountRows(ProblemAnalysis analysis, double[] times)
    {
        var rows = (long)times.Length * new RecordedVariables(analysis.Model.Definition).Names.Length;
        return rows <= IOutput.RowLimit
            ? rows
            : throw NoAnswerException.Skip(
                ReasonCode.TooManyRows,
                "the times for all species are over the limit of 2e6 rows; ask for fewer times"
            );
    }
}
