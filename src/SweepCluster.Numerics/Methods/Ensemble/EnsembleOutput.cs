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
/// <c>ensemble</c>: the mean, sd and quantiles of each species and named formula at given times. A run that has ended keeps its state.
/// </summary>
internal sealed class EnsembleOutput(LaneWidth width) : IPooledOutput
{
    public static readonly MethodOption Runs = new("runs", 1000, 2, 1e9) { IsWhole = true };
    public static readonly MethodOption Times = new("times", null, 0, 1e300) { MostValues = 100_000, IsRequired = true };

    private const double SecondsPerRecord = 8e-9;
    private const double SecondsPerValue = 2e-9;
    private const double SecondsPerCell = 1.5e-6;

    // Of listing and sorting the few dozen values that a cell has as a rule.
    private const double SecondsPerCountedCell = 1.5e-5;

    // Of a cell's two totals in a tally, which is copied once when tallies are added.
    private const double BytesPerTalliedCell = 260;

    // A pilot whose runs each take this many times their share of the budget leaves no doubt. It may take so long to show that.
    private const double ClearExcess = 1.9;
    private const double SecondsToShowExcess = 1;

    // Fewer would leave lanes idle for much of the time.
    private const int FewestInBatch = 64;

    public EnsembleOutput()
        : this(LaneWidths.Widest) { }

    public string Name => "ensemble";

    public int AlgorithmVersion => 6;

    public Features Supports => Features.All;

    public IReadOnlyList<MethodOption> Options => [Runs, Times, EnsembleQuantiles.Option, MethodOption.Species, Effort.MaxEvents];

    public bool IsSimulation => true;

    public Price PredictSeconds(ProblemAnalysis analysis, MethodSettings settings) => Plan(analysis, settings).Price;

    public double PredictBytes(ProblemAnalysis analysis, MethodSettings settings)
    {
        var rows = CountRows(analysis, settings);
        var shares = SharesFor(analysis, settings).Length;
        var isTallied = settings[Runs] > StateSums.MostRuns || rows <= IOutput.RowLimit / 2 || shares > 0;
        var ofQuantiles = shares == 0 ? 0 : (shares * IOutput.BytesPerRow) + ValueCounts.PredictBytesPerCell(settings[Runs]);
        return rows * (StateSums.BytesPerCell + IOutput.BytesPerRow + (isTallied ? BytesPerTalliedCell : 0) + ofQuantiles);
    }

    // A unit plans a point and then computes it, and one pilot serves both.
    public SamplingPlan Plan(ProblemAnalysis analysis, MethodSettings settings)
    {
        var plan = analysis.Remember((this, settings), () =>
            NoAnswerException.Catch(() => PlanByPilot(analysis, settings), SamplingPlan.Refuse)
        );
        return plan.Refusal is { } refusal ? throw new NoAnswerException(refusal) : plan;
    }

    private SamplingPlan PlanByPilot(ProblemAnalysis analysis, MethodSettings settings)
    {
        var times = settings.List(Times);
        var rows = CountRows(analysis, settings);
        var runs = (long)settings[Runs];
        var shares = SharesFor(analysis, settings).Length;
        var budget = settings[Effort.MaxEvents];
        var storing = rows * (SecondsPerCell + ((1 + shares) * IOutput.SecondsPerRow) + (shares == 0 ? 0 : SecondsPerCountedCell));
        var recording = (times.Length * SecondsPerRecord) + (rows * SecondsPerValue) + (storing / runs);
        DirectPilot pilot;
        try
        {
            var wanted = Math.Min(128, runs / 60);
            pilot = DirectPilot.Run(analysis, times[^1], 2 * budget / runs, each => each.Runs == 0 || each.Runs >= wanted);
            var share = ClearExcess * budget / runs;
            if (
                pilot.StepsPerRun > share
                && pilot.LeastStepsPerRun <= share
                && pilot.OwnSeconds * share / pilot.LeastStepsPerRun < SecondsToShowExcess
            )
            {
                pilot = DirectPilot.Run(analysis, times[^1], 2 * budget / runs, mostSeconds: 2 * SecondsToShowExcess);
            }
        }
        catch (ModelException)
        {
            // The real runs will report it, if they meet it.
            return new(runs, runs, recording);
        }

        // The pilot may be far out, so unless it leaves no doubt, the runs themselves decide whether they are over budget.
        if (runs * pilot.LeastStepsPerRun > ClearExcess * budget)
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
        var inOneSecond = 0.7 / (recording + pilot.SecondsOfSteps(steps, 1, LaneWidth.Bits256));
        var batch = Math.Max(Math.Max(FewestInBatch, inOneSecond), (double)runs * rows / IOutput.RowLimit);
        var (pricedSteps, certainty) = pilot.Forecast(budget / runs);
        var seconds = recording + pilot.Seconds(pricedSteps, 1, width);
        return new(runs, (long)BitOperations.RoundUpToPowerOf2((ulong)batch), seconds)
        {
            IsEstimate = true,
            Certainty = certainty,
        };
    }

    public Series[] Compute(ProblemAnalysis analysis, MethodSettings settings, ContentKey stream)
    {
        var runs = new SampleRange(0, Plan(analysis, settings).Samples);
        if (runs.Count > StateSums.MostRuns || SharesFor(analysis, settings).Length > 0)
        {
            return ToSeries(Sample(analysis, settings, stream, runs));
        }

        // A tally of all the cells at once would take several times the memory of the sums.
        var (sums, _) = Simulate(analysis, settings, stream, runs, settings[Effort.MaxEvents]);
        return ToSeries(sums.Names, sums.Times, runs.Count, sums.TotalsOf, sums.NotFinite);
    }

    public Tally Sample(ProblemAnalysis analysis, MethodSettings settings, ContentKey stream, SampleRange range)
    {
        var mostSteps = Math.Min(1, 2 * Effort.ShareOfBudget(range, settings[Runs])) * settings[Effort.MaxEvents];
        var tally = Tally.Empty;
        try
        {
            for (var first = range.First; first < range.End; first += StateSums.MostRuns)
            {
                var runs = new SampleRange(first, Math.Min(range.End, first + StateSums.MostRuns));
                var (sums, work) = Simulate(analysis, settings, stream, runs, mostSteps);
                mostSteps -= work.Steps;
                tally += sums.Build(runs.Count, work.Events);
            }

            return tally with
            {
                Hits = [.. tally.Hits, .. SharesFor(analysis, settings).Select(share => (share, 0L))],
            };
        }
        catch (NoAnswerException error) when (range.Count < settings[Runs])
        {
            return Tally.Refused(range.Count, error.Outcome);
        }
    }

    // Whether quantiles that were not asked for are counted depends on the number of runs.
    public bool CanReuse(ProblemAnalysis analysis, MethodSettings settings, Tally tally) =>
        tally.Refusal is null && tally.Hits.Length == settings.List(Times).Length + SharesFor(analysis, settings).Length;

    public Series[] ToSeries(Tally tally)
    {
        if (tally.Refusal is not null)
        {
            throw new NoAnswerException(tally.Refusal.ToEstimate());
        }

        // The horizons are the times, which count the runs, and then the shares of the quantiles.
        double[] times = [.. tally.Hits.Where(each => each.Count > 0).Select(each => each.Horizon)];
        double[] shares = [.. tally.Hits[times.Length..].Select(each => each.Horizon)];
        (Total, Total) TotalsOf(int cell) => (tally.Totals[2 * cell], tally.Totals[(2 * cell) + 1]);
        var notFinite = tally.Bins.Select(each => each.Bin).TakeWhile(bin => bin < ValueCounts.FirstBin).ToHashSet();
        return
        [
            .. ToSeries(tally.Names, times, tally.Samples, TotalsOf, notFinite),
            .. EnsembleQuantiles.ToSeries(tally.Names, times, shares, tally.Bins, notFinite),
        ];
    }

    private static double[] SharesFor(ProblemAnalysis analysis, MethodSettings settings) =>
        EnsembleQuantiles.SharesFor(settings, CountRows(analysis, settings), settings[Runs]);

    private (StateSums Sums, StepCounter Work) Simulate(
        ProblemAnalysis analysis,
        MethodSettings settings,
        ContentKey stream,
        SampleRange runs,
        double mostSteps
    )
    {
        var times = settings.List(Times);
        var sums = new StateSums(IOutput.Recorded(analysis, settings), times)
        {
            Counts = SharesFor(analysis, settings).Length > 0 ? new((int)CountRows(analysis, settings), runs.Count) : null,
        };
        var batch = new BatchSimulator(analysis.Problem, stream, sums, width, analysis.Cancellation);
        batch.Work.StepLimit = mostSteps;
        batch.Run(runs);
        return (sums, batch.Work);
    }

    private static Series[] ToSeries(
        string[] names,
        double[] times,
        long runs,
        Func<int, (Total Sum, Total Squares)> totalsOf,
        IEnumerable<long> notFinite
    )
    {
        var means = Array.ConvertAll(names, _ => new double[times.Length]);
        var sds = Array.ConvertAll(names, _ => new double[times.Length]);
        for (var cell = 0; cell < names.Length * times.Length; cell++)
        {
            // With S = Σx, the variance is (n·Σx² − S²)/(n(n − 1)).
            var (sum, squares) = totalsOf(cell);
            var (time, variable) = int.DivRem(cell, names.Length);
            var scatter = new Total(squares.Whole * runs, squares.Exponent) + new Total(-sum.Whole * sum.Whole, 2 * sum.Exponent);
            means[variable][time] = sum.Whole.Sign * Divide(sum, runs).ToDouble();
            sds[variable][time] = Divide(scatter, runs * (runs - 1)).Sqrt().ToDouble();
        }

        foreach (var cell in notFinite)
        {
            means[cell % names.Length][cell / names.Length] = double.NaN;
        }

        return [.. names.Select((name, i) => Series.OfFinite(name, "", times, means[i], sds[i]))];
    }

    // The size of the quotient, rounded once, so that the mean of equal values is that value.
    private static WideNumber Divide(Total total, long divisor) =>
        WideNumber.From((BigInteger.Abs(total.Whole) << 128) / divisor, total.Exponent - 128);

    private static long CountRows(ProblemAnalysis analysis, MethodSettings settings)
    {
        var rows = (long)settings.List(Times).Length * IOutput.Recorded(analysis, settings).Names.Length;
        return rows <= IOutput.RowLimit
            ? rows
            : throw NoAnswerException.Skip(
                ReasonCode.TooManyRows,
                "the times for all species are over the limit of 2e6 rows; ask for fewer times, or name the species to keep"
            );
    }
}
